//! Two vertices with the same three neighbours. Either both stay, or all three neighbours do, so the five are folded into
//! one. If two of the neighbours are adjacent, the twins stay.

use super::draft::{Change, Draft};

pub fn find(graph: &Draft, v: u32) -> Option<Change> {
    let &[a, b, c] = graph.neighbors(v) else { return None };
    let lightest = [a, b, c].into_iter().min_by_key(|&u| graph.degree(u))?;
    let is_twin = |&&u: &&u32| u != v && graph.degree(u) == 3 && graph.neighbors(u) == [a, b, c];
    let &twin = graph.neighbors(lightest).iter().find(is_twin)?;
    Some(match graph.adjacent(a, b) || graph.adjacent(a, c) || graph.adjacent(b, c) {
        true => Change::Delete(vec![a, b, c]),
        false => Change::Alternatives(vec![v, twin], vec![b, c]),
    })
}
