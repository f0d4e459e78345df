//! Step 4: close triples. Assumes that Steps 1 to 3 do not apply. Vector `[d, 3]`.
//!
//! The paper's recurrence counts d−1 single deletions, but its text makes d. This follows the text.

use std::ops::ControlFlow::{self, Continue};

use bdvd_search::branching::BranchingVector;
use bdvd_search::{Branches, Rule, Vertex, View};

use super::pairs::{are_close, close_pair_cycle, common, outer};

/// Step 4: {v1, v2} and {v2, v3} are close pairs, and v1 and v3 are not adjacent.
#[derive(Debug, Clone, Copy)]
pub struct CloseTriple {
    v1: Vertex,
    v2: Vertex,
    v3: Vertex,
}

impl Rule for CloseTriple {
    const STEP: u32 = 4;
    const NAME: &str = "close-triple";
    const RADIUS: usize = 1;

    #[inline]
    fn find<B>(
        graph: impl View,
        v2: Vertex,
        mut found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let heavy = graph.heavy_neighbors(v2);
        for v1 in heavy.into_iter().filter(|&v1| are_close(graph, v1, v2)) {
            for v3 in heavy - graph.closed(v1) {
                if are_close(graph, v2, v3) {
                    found(Self { v1, v2, v3 })?;
                }
            }
        }
        Continue(())
    }

    #[inline(always)]
    fn branches<G: View>(&self, graph: G, out: &mut impl Branches<G>) {
        let Self { v1, v2, v3 } = *self;
        let (v0, v4) = (outer(graph, v1, v2), outer(graph, v3, v2));
        debug_assert!(common(graph, v1, v2) == common(graph, v2, v3));
        out.each(graph.closed(v2).without([v1, v3]));
        out.one([v1, v3]);
        out.each_pair([v1], v4);
        out.each_pair(v0, [v3]);
    }

    fn anchor_cycle(d: usize) -> Option<usize> {
        close_pair_cycle(d)
    }

    fn vertices(&self) -> Vec<Vertex> {
        vec![self.v1, self.v2, self.v3]
    }

    fn recurrence(d: usize, _: usize) -> BranchingVector {
        BranchingVector::new([d, 3])
    }

    /// For d ≥ 2 only the cocktail-party graph on d+3 vertices gets this far. The argument is in
    /// `docs/findings.md`.
    fn can_fire(d: usize) -> bool {
        d % 2 == 1
    }
}
