//! Rule 2: domination. Assumes that no degree exceeds d+1, so that the task is to hit the *set* N\[v\] of each
//! heavy vertex v.

use std::ops::ControlFlow::{self, Continue};

use bdvd_search::branching::BranchingVector;
use bdvd_search::{Anchor, Branches, Rule, Vertex, View};

/// If x ≠ y are free and each set with x also has y, mark x: a solution can take y in its place.
#[derive(Debug, Clone, Copy)]
pub struct Dominated {
    x: Vertex,
    y: Vertex,
}

impl Rule for Dominated {
    const STEP: u32 = 2;
    const NAME: &str = "dominated";
    const RADIUS: usize = 1;
    const ANCHOR: Anchor = Anchor::Free;
    const ONLY_MARKS: bool = true;
    const MARKS_MAKE_NO_MATCH: bool = true;

    #[inline(always)]
    fn find<B>(
        graph: impl View,
        x: Vertex,
        mut found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        for y in graph.free(graph.dominators(x)) {
            found(Self { x, y })?;
        }
        Continue(())
    }

    /// If x and y lie in the same sets, each dominates the other, and only the higher is marked.
    #[inline(always)]
    fn branches<G: View>(&self, graph: G, out: &mut impl Branches<G>) {
        let Self { x, y } = *self;
        out.mark([if x < y && graph.dominates(x, y) { y } else { x }]);
    }

    fn vertices(&self) -> Vec<Vertex> {
        vec![self.x, self.y]
    }

    fn recurrence(_: usize, _: usize) -> BranchingVector {
        BranchingVector::new([])
    }
}
