//! Branching on a set with one mark. Assumes that no set has more.

use std::ops::ControlFlow::{self, Continue};

use bdvd_search::branching::{BranchingVector, Fraction};
use bdvd_search::{Branches, Rule, Vertex, View};

use super::variant::Pairs;
use crate::marking::shared::Variant;

/// A heavy vertex with a marked neighbour that is *light*, or not heavy. Its potential is a.
#[derive(Debug, Clone, Copy)]
pub struct LightMark(Vertex);

impl Rule for LightMark {
    const STEP: u32 = 3;
    const NAME: &str = "light-mark";
    const RADIUS: usize = 1;

    fn find<B>(
        graph: impl View,
        v: Vertex,
        mut found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let has_one =
            graph.neighbors(v).into_iter().any(|u| graph.is_marked(u) && !graph.is_heavy(u));
        if has_one { found(Self(v)) } else { Continue(()) }
    }

    fn branches<G: View>(&self, graph: G, out: &mut impl Branches<G>) {
        Pairs::branch_on_large_set(graph, self.0, out);
    }

    fn potential(d: usize, _: usize, z: &Fraction) -> Fraction {
        Pairs::a(d, z)
    }

    fn recurrence(d: usize, _: usize) -> BranchingVector {
        BranchingVector::new([d + 1])
    }

    fn vertices(&self) -> Vec<Vertex> {
        vec![self.0]
    }
}

/// A set with any other mark. Its potential is 1.
#[derive(Debug, Clone, Copy)]
pub struct OneMark(Vertex);

impl Rule for OneMark {
    const STEP: u32 = 3;
    const NAME: &str = "one-mark";
    const RADIUS: usize = 0;

    fn find<B>(
        graph: impl View,
        v: Vertex,
        mut found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let has_one = graph.closed(v).into_iter().any(|u| graph.is_marked(u));
        if has_one { found(Self(v)) } else { Continue(()) }
    }

    fn branches<G: View>(&self, graph: G, out: &mut impl Branches<G>) {
        out.in_turn([self.0]);
        out.in_turn(graph.neighbors(self.0));
    }

    fn recurrence(d: usize, _: usize) -> BranchingVector {
        BranchingVector::new([d + 1])
    }

    fn vertices(&self) -> Vec<Vertex> {
        vec![self.0]
    }
}
