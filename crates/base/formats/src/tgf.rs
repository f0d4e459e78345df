//! The Trivial Graph Format: a line for each vertex with its label, then `#`, then the edges.

use anyhow::{Context, Result, ensure};
use rustc_hash::FxHashSet;

use super::fit::Fit;
use super::head::Head;
use super::names::Declared;
use super::text::weight;
use super::{Reading, Source};

pub fn explain(source: &Source, head: &Head) -> Fit {
    match read(source) {
        Ok(reading) => Fit::Confirmed(reading),
        Err(error) if head.ends_in(&["tgf"]) => Fit::Flawed(error),
        Err(_) => Fit::No,
    }
}

pub fn read(source: &Source) -> Result<Reading> {
    let (mut text, mut declared, mut ids) =
        (source.text()?, Declared::default(), FxHashSet::default());
    let mut is_at_edges = false;
    while let Some(line) = text.next_line()? {
        let (first, rest) = line.trim().split_once([' ', '\t']).unwrap_or((line.trim(), ""));
        if first == "#" {
            let is_in_place = !is_at_edges && rest.is_empty() && !ids.is_empty();
            ensure!(is_in_place, "TGF has one line '#', after its vertices");
            is_at_edges = true;
        } else if is_at_edges && !first.is_empty() {
            let second = rest.split_whitespace().next().context("an edge of TGF has two ends")?;
            let label = rest.split_whitespace().nth(1);
            declared.builder.has_weights |= label.and_then(weight).is_some();
            declared.edge(first, second)?;
        } else if !first.is_empty() {
            ensure!(ids.insert(first.to_owned()), "two vertices of the TGF have the id {first:?}");
            let vertex = declared.vertex(first)?;
            declared.label(vertex, rest.trim().into());
        }
    }
    ensure!(!declared.builder.edges.is_empty(), "TGF has a line '#' and then edges");
    declared.finish()
}
