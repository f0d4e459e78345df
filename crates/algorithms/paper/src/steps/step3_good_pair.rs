//! Step 3: good pairs. Assumes that Steps 1 and 2 do not apply. Vector `[x+2, (d−x)²]`.

use std::ops::ControlFlow::{self, Continue};

use bdvd_search::branching::BranchingVector;
use bdvd_search::{Branches, Rule, Vertex, View};

use super::pairs::common;

/// Step 3: adjacent vertices of degree d+1 with x common neighbours, where 1 ≤ x ≤ d−2.
#[derive(Debug, Clone, Copy)]
pub struct GoodPair {
    v1: Vertex,
    v2: Vertex,
    x: usize,
}

impl Rule for GoodPair {
    const STEP: u32 = 3;
    const NAME: &str = "good-pair";
    const RADIUS: usize = 1;

    #[inline]
    fn find<B>(
        graph: impl View,
        v1: Vertex,
        mut found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        for v2 in graph.heavy_neighbors(v1) {
            let x = graph.common_count(v1, v2);
            if v1 < v2 && 1 <= x && x + 2 <= graph.d() {
                found(Self { v1, v2, x })?;
            }
        }
        Continue(())
    }

    #[inline(always)]
    fn branches<G: View>(&self, graph: G, out: &mut impl Branches<G>) {
        let Self { v1, v2, .. } = *self;
        let n_plus = common(graph, v1, v2).with([v1, v2]);
        out.each(n_plus);
        out.each_pair(graph.neighbors(v1) - n_plus, graph.neighbors(v2) - n_plus);
    }

    fn anchor_cycle(_: usize) -> Option<usize> {
        Some(3)
    }

    fn vertices(&self) -> Vec<Vertex> {
        vec![self.v1, self.v2]
    }

    fn recurrence(d: usize, x: usize) -> BranchingVector {
        BranchingVector::new([x + 2, (d - x).pow(2)])
    }

    fn cases(d: usize) -> Vec<usize> {
        (1..=d.saturating_sub(2)).collect()
    }

    fn can_fire(d: usize) -> bool {
        d >= 3
    }

    #[inline]
    fn case(&self) -> usize {
        self.x
    }

    fn case_name(x: usize) -> String {
        format!("x={x}")
    }
}
