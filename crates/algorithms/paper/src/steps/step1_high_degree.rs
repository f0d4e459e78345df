//! Step 1: a vertex of degree at least d+2. Assumes nothing.
//! One branch of size 1, and C(deg, d) of size deg − d.

use std::ops::ControlFlow;

use bdvd_search::branching::BranchingVector;
use bdvd_search::{Anchor, Branches, Rule, Vertex, View};

/// Step 1: delete `v`, or all but d of its neighbours.
#[derive(Debug, Clone, Copy)]
pub struct HighDegree {
    v: Vertex,
    degree: usize,
}

impl Rule for HighDegree {
    const STEP: u32 = 1;
    const NAME: &str = "high-degree";
    const RADIUS: usize = 0;
    const ANCHOR: Anchor = Anchor::HighDegree;

    #[inline(always)]
    fn find<B>(
        graph: impl View,
        v: Vertex,
        mut found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        found(Self { v, degree: graph.degree(v) })
    }

    #[inline(always)]
    fn branches<G: View>(&self, graph: G, out: &mut impl Branches<G>) {
        let Self { v, degree } = *self;
        out.each([v]); // Lemma 1: either v,
        out.subsets(graph.neighbors(v), degree - graph.d()); // or d(v) − d of its neighbours.
    }

    fn vertices(&self) -> Vec<Vertex> {
        vec![self.v]
    }

    fn recurrence(d: usize, degree: usize) -> BranchingVector {
        BranchingVector::new([1]).with_subsets(degree, degree - d)
    }

    #[inline]
    fn case(&self) -> usize {
        self.degree
    }

    /// Every degree is a case. By Lemma 5 the lowest has the largest factor.
    fn cases(d: usize) -> Vec<usize> {
        vec![d + 2]
    }

    fn case_name(degree: usize) -> String {
        format!("deg={degree}")
    }
}
