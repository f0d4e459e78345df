//! The baseline of the paper's introduction: some vertex of any (d+1)-star must go.
//! Vector `[d+2]`.

use std::ops::ControlFlow;
use std::sync::Arc;

use bdvd_search::branching::BranchingVector;
use bdvd_search::{Branches, Engine, Rule, Vertex, View, engine_of};

/// The star on a heavy vertex and its d+1 lowest neighbours.
#[derive(Debug, Clone, Copy)]
pub struct Star {
    centre: Vertex,
}

#[inline(never)]
pub fn engine() -> Arc<dyn Engine> {
    engine_of::<(Star,)>(claim)
}

pub fn claim(d: usize) -> Option<f64> {
    Some(d as f64 + 2.0)
}

impl Rule for Star {
    const STEP: u32 = 1;
    const NAME: &str = "star";
    const RADIUS: usize = 0;

    #[inline(always)]
    fn find<B>(
        _: impl View,
        centre: Vertex,
        mut found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        found(Self { centre })
    }

    #[inline(always)]
    fn branches<G: View>(&self, graph: G, out: &mut impl Branches<G>) {
        out.each([self.centre]);
        for leaf in graph.neighbors(self.centre).into_iter().take(graph.d() + 1) {
            out.each([leaf]);
        }
    }

    fn vertices(&self) -> Vec<Vertex> {
        vec![self.centre]
    }

    fn recurrence(d: usize, _: usize) -> BranchingVector {
        BranchingVector::new([d + 2])
    }
}
