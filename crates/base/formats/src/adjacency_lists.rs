//! Adjacency lists: `1: 2 3` from House of Graphs, `1 2 3` from networkx, or `1;2;3` from Gephi.

use anyhow::{Result, ensure};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::cells::Separator;
use super::fit::Fit;
use super::head::Head;
use super::names::Names;
use super::{Reading, Source};

fn has_colons(head: &Head) -> bool {
    head.data().all(|line| {
        let words = Separator::Blanks.split(line);
        words[0].ends_with(':') && !words[0].contains('{')
            || words.get(1).is_some_and(|word| word == ":")
    })
}

pub fn is_announced(head: &Head) -> bool {
    has_colons(head) || head.ends_in(&["adjlist"]) && head.data().all(|line| !line.ends_with('}'))
}

/// Any words can be taken for lists. They are believed only if every vertex has a list of its own.
pub fn explain(source: &Source, head: &Head) -> Fit {
    let Ok((reading, lists)) = read_lists(source, head) else { return Fit::No };
    let (graph, widths) = (&reading.graph, || lists.iter().map(|list| list.length));
    if lists.len() < graph.vertex_count() || widths().max() < Some(2) {
        return Fit::No;
    }
    let is_symmetric = lists.iter().all(|list| list.is_simple)
        && widths().sum::<usize>() == 2 * graph.edge_count();
    let is_ragged = widths().min() != widths().max();
    let is_sure = is_symmetric && lists.len() > 3 || is_ragged;
    if is_sure { Fit::Confirmed(reading) } else { Fit::Plausible(reading) }
}

pub fn read(source: &Source, head: &Head) -> Result<Reading> {
    Ok(read_lists(source, head)?.0)
}

struct List {
    length: usize,
    /// Whether it names no vertex twice, counting its own.
    is_simple: bool,
}

fn read_lists(source: &Source, head: &Head) -> Result<(Reading, Vec<List>)> {
    let (mut names, mut heads, mut lists) = (Names::default(), FxHashSet::default(), Vec::new());
    let has_colons = has_colons(head);
    let separator = if has_colons { Separator::Blanks } else { Separator::of(head) };
    names.builder.lists_both_ends = true;
    separator.data_rows(source, |cells| {
        let own = if has_colons { cells[0].trim_end_matches(':') } else { &cells[0] };
        ensure!(!own.is_empty(), "a list starts with an empty cell, as the header of a table may");
        let is_new = heads.insert(own.to_owned());
        ensure!(is_new, "vertex {own} has a second list; a file holds one graph");
        names.vertex(own)?;
        let marks: &[char] = if has_colons { &[',', ';', ':', '[', ']'] } else { &[] };
        let neighbors =
            cells[1..].iter().flat_map(|cell| cell.split(marks)).filter(|cell| !cell.is_empty());
        let is_simple = neighbors.clone().chain([own]).all_unique();
        lists.push(List { length: neighbors.clone().count(), is_simple });
        neighbors.into_iter().try_for_each(|neighbor| names.edge(own, neighbor))?;
        Ok(true)
    })?;
    Ok((names.finish()?, lists))
}
