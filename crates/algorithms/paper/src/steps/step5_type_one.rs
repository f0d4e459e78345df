//! Step 5: type-I close quadruples. Assumes that Steps 1 to 4 do not apply.
//! Vector `[0, d²]` for a cycle and `[0, d(d+2)]` for a path.
//!
//! The paper gives the two cases no order. Every cycle in the graph must go before any path, or
//! vertices that the path case takes to be distinct coincide. So they are two rules.

use std::ops::ControlFlow::{self, Continue};

use bdvd_search::branching::BranchingVector;
use bdvd_search::{Branches, Rule, Vertex, View};

use super::pairs::{are_close, close_pair_cycle, common, outer};

/// Step 5, Case 1: the close pairs {v1, v2} and {v3, v4} induce a cycle.
#[derive(Debug, Clone, Copy)]
pub struct TypeOneCycle([Vertex; 4]);

/// Step 5, Case 2: the close pairs {v1, v2} and {v3, v4} induce a path.
#[derive(Debug, Clone, Copy)]
pub struct TypeOnePath([Vertex; 4]);

#[inline]
fn quadruples<B>(
    graph: impl View,
    v2: Vertex,
    is_cycle: bool,
    mut found: impl FnMut([Vertex; 4]) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let heavy = graph.heavy_neighbors(v2);
    for v1 in heavy.into_iter().filter(|&v1| are_close(graph, v1, v2)) {
        for v3 in heavy - graph.closed(v1) {
            for v4 in graph.heavy_neighbors(v3) - graph.closed(v2) {
                if are_close(graph, v3, v4) && graph.adjacent(v1, v4) == is_cycle {
                    found([v1, v2, v3, v4])?;
                }
            }
        }
    }
    Continue(())
}

impl Rule for TypeOneCycle {
    const STEP: u32 = 5;
    const NAME: &str = "type-I-quadruple";
    const RADIUS: usize = 2;

    #[inline]
    fn find<B>(
        graph: impl View,
        v2: Vertex,
        mut found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        quadruples(graph, v2, true, |vertices| found(Self(vertices)))
    }

    #[inline(always)]
    fn branches<G: View>(&self, graph: G, out: &mut impl Branches<G>) {
        let [v1, v2, v3, v4] = self.0;
        let (n12, n34) = (common(graph, v1, v2), common(graph, v3, v4));
        debug_assert!((n12 & n34).is_empty());
        out.each_pair(n12, n34); // Case 1.1
        out.each_pair([v1], n34); // Case 1.2
        out.each_pair([v3], n12); // Case 1.3
        out.one([v1, v3]); // Case 1.4
    }

    fn anchor_cycle(d: usize) -> Option<usize> {
        close_pair_cycle(d)
    }

    fn vertices(&self) -> Vec<Vertex> {
        self.0.into()
    }

    fn recurrence(d: usize, _: usize) -> BranchingVector {
        BranchingVector::new([0, d * d])
    }

    fn case_name(_: usize) -> String {
        "cycle".into()
    }

    fn can_fire(d: usize) -> bool {
        d >= 2
    }
}

impl Rule for TypeOnePath {
    const STEP: u32 = 5;
    const NAME: &str = TypeOneCycle::NAME;
    const RADIUS: usize = 2;

    #[inline]
    fn find<B>(
        graph: impl View,
        v2: Vertex,
        mut found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        quadruples(graph, v2, false, |vertices| found(Self(vertices)))
    }

    #[inline(always)]
    fn branches<G: View>(&self, graph: G, out: &mut impl Branches<G>) {
        let [v1, v2, v3, v4] = self.0;
        let (v0, v5) = (outer(graph, v1, v2), outer(graph, v4, v3));
        let (n12, n34) = (common(graph, v1, v2), common(graph, v3, v4));
        debug_assert!((n12 & n34).is_empty());
        out.one([v1, v4]); // Case 2.1
        out.each_pair(v0, [v3]);
        out.each_pair([v2], v5);
        out.each_pair(v0.with([v1]), n34); // Case 2.2
        out.each_pair(v5.with([v4]), n12); // Case 2.3
        out.each_pair(n12, n34); // Case 2.4
    }

    fn anchor_cycle(d: usize) -> Option<usize> {
        close_pair_cycle(d)
    }

    fn vertices(&self) -> Vec<Vertex> {
        self.0.into()
    }

    fn recurrence(d: usize, _: usize) -> BranchingVector {
        BranchingVector::new([0, d * (d + 2)])
    }

    fn case_name(_: usize) -> String {
        "path".into()
    }

    fn can_fire(d: usize) -> bool {
        d >= 2
    }
}
