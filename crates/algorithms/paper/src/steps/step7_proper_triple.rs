//! Step 7: proper triples. Assumes that Steps 1 to 6 do not apply.
//! Vector `[1, 2d+1+(d−1)x, (d−1)(d−x)²]`, where v1 and v3 share x neighbours besides v2.

use std::ops::ControlFlow::{self, Continue};

use bdvd_search::branching::BranchingVector;
use bdvd_search::{Branches, Rule, Vertex, View};

use super::pairs::{are_close, are_similar};

/// Step 7: an induced path v1, v2, v3 of degree d+1, with no close or similar pair.
#[derive(Debug, Clone, Copy)]
pub struct ProperTriple {
    v1: Vertex,
    v2: Vertex,
    v3: Vertex,
    x: usize,
}

impl Rule for ProperTriple {
    const STEP: u32 = 7;
    const NAME: &str = "proper-triple";
    const RADIUS: usize = 1;

    #[inline]
    fn find<B>(
        graph: impl View,
        v2: Vertex,
        mut found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let heavy = graph.heavy_neighbors(v2);
        for v1 in heavy.into_iter().filter(|&v1| !are_close(graph, v1, v2)) {
            for v3 in heavy - graph.closed(v1) {
                if !are_close(graph, v2, v3) && !are_similar(graph, v1, v3) {
                    found(Self { v1, v2, v3, x: graph.common_count(v1, v3) - 1 })?;
                }
            }
        }
        Continue(())
    }

    #[inline(always)]
    fn branches<G: View>(&self, graph: G, out: &mut impl Branches<G>) {
        let Self { v1, v2, v3, .. } = *self;
        let (n1, n3) = (graph.neighbors(v1).without([v2]), graph.neighbors(v3).without([v2]));
        let n2 = graph.neighbors(v2).without([v1, v3]);
        debug_assert!((n2 & (n1 | n3)).is_empty());
        out.one([v2]); // Case 1
        out.one([v1, v3]); // Case 2
        out.each_pair([v3], n1); // Case 3
        out.each_pair([v1], n3); // Case 4
        out.each_pair(n2, n1 & n3); // Case 5
        out.each_triple(n2, n1 - n3, n3 - n1);
    }

    fn vertices(&self) -> Vec<Vertex> {
        vec![self.v1, self.v2, self.v3]
    }

    fn recurrence(d: usize, x: usize) -> BranchingVector {
        let n2 = d.saturating_sub(1);
        BranchingVector::new([1, 2 * d + 1 + n2 * x, n2 * d.saturating_sub(x).pow(2)])
    }

    fn cases(d: usize) -> Vec<usize> {
        (0..d).collect()
    }

    #[inline]
    fn case(&self) -> usize {
        self.x
    }

    fn case_name(x: usize) -> String {
        format!("x={x}")
    }

    fn can_fire(d: usize) -> bool {
        d >= 2
    }
}
