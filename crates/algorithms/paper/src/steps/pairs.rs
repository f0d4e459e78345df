//! The relations of Section 3 between two vertices of degree d+1.

use bdvd_search::{Set, Vertex, View};

#[inline]
pub fn common<G: View>(graph: G, u: Vertex, v: Vertex) -> Set<G> {
    graph.neighbors(u) & graph.neighbors(v)
}

/// For adjacent vertices: exactly d−1 common neighbours.
#[inline]
pub fn are_close(graph: impl View, u: Vertex, v: Vertex) -> bool {
    graph.common_count(u, v) + 1 == graph.d()
}

/// From d = 2 on, a close pair and a common neighbour make a triangle.
pub fn close_pair_cycle(d: usize) -> Option<usize> {
    (d >= 2).then_some(3)
}

/// Distinct, with the same neighbours, and so not adjacent.
#[inline]
pub fn are_similar(graph: impl View, u: Vertex, v: Vertex) -> bool {
    u != v && graph.have_same_neighbors(u, v)
}

/// The one neighbour of `v` that its close partner does not have.
#[inline]
pub fn outer<G: View>(graph: G, v: Vertex, partner: Vertex) -> Set<G> {
    let outer = graph.neighbors(v) - graph.closed(partner);
    debug_assert_eq!(outer.len(), 1);
    outer
}
