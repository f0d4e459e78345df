//! Step 6: type-II close quadruples. Assumes that Steps 1 to 5 do not apply. Vector `[0, d²]`.

use std::ops::ControlFlow::{self, Continue};

use bdvd_search::branching::BranchingVector;
use bdvd_search::{Branches, Rule, Vertex, View};

use super::pairs::are_similar;

/// Step 6: a cycle v1, v2, v3, v4 in which {v1, v3} and {v2, v4} are similar pairs.
#[derive(Debug, Clone, Copy)]
pub struct TypeTwo([Vertex; 4]);

impl Rule for TypeTwo {
    const STEP: u32 = 6;
    const NAME: &str = "type-II-quadruple";
    const RADIUS: usize = 2;

    #[inline]
    fn find<B>(
        graph: impl View,
        v2: Vertex,
        mut found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let heavy = graph.heavy_neighbors(v2);
        for v1 in heavy {
            for v3 in heavy.into_iter().filter(|&v3| are_similar(graph, v1, v3)) {
                for v4 in graph.heavy_neighbors(v3) {
                    if are_similar(graph, v2, v4) {
                        found(Self([v1, v2, v3, v4]))?;
                    }
                }
            }
        }
        Continue(())
    }

    #[inline(always)]
    fn branches<G: View>(&self, graph: G, out: &mut impl Branches<G>) {
        let [v1, v2, v3, v4] = self.0;
        let n13 = graph.neighbors(v1).without([v2, v4]);
        let n24 = graph.neighbors(v2).without([v1, v3]);
        debug_assert!((n13 & n24).is_empty());
        out.each_pair(n13, n24); // Case 1
        out.each_pair([v1], n13); // Case 2
        out.each_pair([v2], n24); // Case 3
        out.one([v1, v2]); // Case 4
    }

    fn anchor_cycle(_: usize) -> Option<usize> {
        Some(4)
    }

    fn vertices(&self) -> Vec<Vertex> {
        self.0.into()
    }

    fn recurrence(d: usize, _: usize) -> BranchingVector {
        BranchingVector::new([0, d * d])
    }

    fn can_fire(d: usize) -> bool {
        d >= 2
    }
}
