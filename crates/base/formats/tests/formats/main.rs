//! Graph files, each checked from outside.

mod columns;
mod dialects;
mod encodings;
mod files;
mod hitting_sets;
mod layouts;

use bdvd_formats::{Format, Hints};
use clap::ValueEnum;
use itertools::Itertools;

/// What a user who follows a `message` would try. Each clause of it offers one choice of flags.
fn offers(message: &str) -> Vec<Hints> {
    let offer = |clause: &str| {
        let value = |flag| clause.split(' ').tuple_windows().find(|&(word, _)| word == flag);
        let format = value("--format").and_then(|(_, name)| Format::from_str(name, true).ok());
        let columns = value("--columns").and_then(|(_, columns)| columns.parse().ok());
        let min_weight = value("--min-weight").and_then(|(_, least)| least.parse().ok());
        Some(Hints { format, columns, encoding: None, min_weight })
            .filter(|own| *own != Hints::default())
    };
    message.split(';').filter_map(offer).collect()
}
