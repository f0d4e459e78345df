//! Which vertices lie on a short cycle. Deleting vertices makes no new cycle, so a rule that
//! needs one can ignore all other anchors for the whole search. Sparse graphs have few.

use bdvd_graph::Graph;

/// Near a vertex of higher degree, looking for a cycle costs more than it saves, so one is assumed.
pub const HIGHEST_TESTED_DEGREE: usize = 16;

/// False only if `v` is certainly on no cycle of `length`.
pub fn may_be_on_cycle(graph: &Graph, v: u32, length: usize) -> bool {
    let near = graph.neighbors(v);
    if near.iter().chain([&v]).any(|&u| graph.degree(u) > HIGHEST_TESTED_DEGREE) {
        return true;
    }
    let mut pairs =
        near.iter().flat_map(|&a| near.iter().take_while(move |&&b| b < a).map(move |&b| (a, b)));
    match length {
        3 => pairs.any(|(a, b)| graph.has_edge(a, b)),
        4 => pairs.any(|(a, b)| graph.neighbors(a).iter().any(|&w| w != v && graph.has_edge(b, w))),
        _ => true,
    }
}
