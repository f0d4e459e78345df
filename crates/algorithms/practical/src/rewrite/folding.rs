//! A vertex v with just two neighbours. Either v stays, or both of them do, so the three are *folded* into one vertex
//! that stands for the two. If they are adjacent, or v has only one neighbour, v stays.

use super::draft::{Change, Draft};

pub fn find(graph: &Draft, v: u32) -> Option<Change> {
    if graph.degree(v) > 2 {
        return None;
    }
    Some(match *graph.neighbors(v) {
        [u, w] if !graph.adjacent(u, w) => {
            // The other neighbour takes over the edges of this one.
            let lighter = if graph.degree(u) <= graph.degree(w) { u } else { w };
            Change::Alternatives(vec![v], vec![lighter])
        }
        ref all => Change::Delete(all.to_vec()),
    })
}
