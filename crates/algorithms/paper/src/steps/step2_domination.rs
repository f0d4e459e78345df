//! Step 2: proper dominations. Assumes that Step 1 does not apply. Vector `[d+1]`.
//!
//! Lemma 2 is false as printed if u may have a degree above d+1. Step 1 has removed those.

use std::ops::ControlFlow::{self, Continue};

use bdvd_search::branching::BranchingVector;
use bdvd_search::{Branches, Rule, Vertex, View};

/// Step 2: `v` has degree d+1, and either it or its neighbour `u` dominates the other.
#[derive(Debug, Clone, Copy)]
pub struct Domination {
    v: Vertex,
    u: Vertex,
    v_dominates: bool,
}

impl Rule for Domination {
    const STEP: u32 = 2;
    const NAME: &str = "domination";
    const RADIUS: usize = 2;
    const NEEDS_DOMINATION: bool = true;

    #[inline(always)]
    fn find<B>(
        graph: impl View,
        v: Vertex,
        mut found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        for u in graph.neighbors(v) {
            if graph.dominates(u, v) {
                found(Self { v, u, v_dominates: false })?;
            }
            if graph.dominates(v, u) {
                found(Self { v, u, v_dominates: true })?;
            }
        }
        Continue(())
    }

    #[inline(always)]
    fn branches<G: View>(&self, graph: G, out: &mut impl Branches<G>) {
        let Self { v, u, v_dominates } = *self;
        let spared = if v_dominates { u } else { v }; // Lemma 2, and Lemma 3
        out.each(graph.closed(v).without([spared]));
    }

    fn vertices(&self) -> Vec<Vertex> {
        vec![self.v, self.u]
    }

    fn recurrence(d: usize, _: usize) -> BranchingVector {
        BranchingVector::new([d + 1])
    }

    #[inline]
    fn case(&self) -> usize {
        self.v_dominates.into()
    }

    fn cases(_: usize) -> Vec<usize> {
        vec![0, 1]
    }

    fn case_name(case: usize) -> String {
        if case == 0 { "dominated" } else { "dominates" }.into()
    }
}
