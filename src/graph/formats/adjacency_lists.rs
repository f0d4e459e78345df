//! Adjacency lists: `1: 2 3` from House of Graphs, or `1 2 3` from networkx.

use anyhow::{Result, ensure};
use rustc_hash::FxHashSet;

use super::names::Names;
use super::text::{Words, is_filler};
use super::{Reading, Text};

pub fn read(text: &mut Text) -> Result<Reading> {
    let (mut names, mut heads) = (Names::default(), FxHashSet::default());
    while let Some(line) = text.next_line()? {
        let mut words = Words(line).filter(|word| word != ":");
        let Some(first) = words.next().filter(|_| !is_filler(line)) else { continue };
        let head = first.trim_end_matches(':');
        ensure!(
            heads.insert(head.to_owned()),
            "vertex {head} has a second list; a file holds one graph"
        );
        names.builder.lists_both_ends |= line.contains(':');
        names.vertex(head)?;
        words.try_for_each(|neighbor| names.edge(head, neighbor.trim_end_matches([',', ';'])))?;
    }
    names.finish()
}
