//! One cell that holds both ends of an edge.

use itertools::Itertools;
use rustc_hash::FxHashSet;

/// The ends in `A (pp) B`, `A -> B` or `A B`.
pub fn split(cell: &str) -> Option<(&str, &str)> {
    split_interaction(cell)
        .or_else(|| split_at_arrow(cell))
        .or_else(|| cell.split_whitespace().collect_tuple())
}

/// Cytoscape names an edge `A (pp) B`.
pub fn split_interaction(cell: &str) -> Option<(&str, &str)> {
    let (first, rest) = cell.split_once(" (")?;
    let (_, second) = rest.split_once(") ")?;
    (!second.contains(") ")).then_some((first, second))
}

fn split_at_arrow(cell: &str) -> Option<(&str, &str)> {
    let (u, v) =
        ["<->", "-->", "->", " -- ", "→"].iter().find_map(|arrow| cell.split_once(arrow))?;
    Some((u.trim(), v.trim()))
}

/// Whether each of the `cells` is an edge. Two words are one if the firsts come again as seconds.
pub fn are_edges(cells: &[&str]) -> bool {
    let ends: Option<Vec<_>> = cells.iter().map(|cell| split(cell)).collect();
    let Some(ends) = ends.filter(|ends| !ends.is_empty()) else { return false };
    let firsts: FxHashSet<_> = ends.iter().map(|(u, _)| u).collect();
    cells.iter().all(|cell| split_at_arrow(cell).is_some())
        || 4 * ends.iter().filter(|(_, v)| firsts.contains(v)).count() >= ends.len()
}
