//! The solver `marking`, whose factor is d + ½ in the limit. `docs/marking.md` has its rules.
//!
//! Rule 3 branches in turn on the free vertices of one set N\[v\]. It has a type for each way to choose v.

use std::ops::ControlFlow::{self, Continue};

use bdvd_paper::steps::HighDegree;
use bdvd_search::branching::{BranchingVector, Fraction};
use bdvd_search::{Branches, Rule, Vertex, View};

pub use crate::domination::Dominated;
use crate::root;

/// The list. Each rule assumes that none before it applies anywhere in the graph.
pub type Steps = (HighDegree, Dominated, SmallSet, MarkedNeighbor, MarkedCentre, NoMark);

/// The root of Z³ − 2Z² − (d² − d + 1)·Z − (d − 2), rounded up. It claims nothing below d = 2.
pub fn claim(d: usize) -> Option<f64> {
    let cubic = |z: &Fraction| z.pow(3) - z.pow(2) * 2 - z * d * (d - 1) - z - (d - 2);
    (d >= 2).then(|| root::rounded_up(d, cubic))
}

/// The potential of a node in which a heavy vertex has a marked neighbour.
fn a(d: usize, z: &Fraction) -> Fraction {
    (z.pow(2) - 1) / (z.pow(2) + d - 1)
}

/// The branches on N\[v\] for a free v with more than d free vertices there. v is not dominated, so it has a
/// heavy neighbour y whose set misses some of those. They go last, when N\[y\] has become small.
fn with_the_missed_last<G: View>(graph: G, v: Vertex, out: &mut impl Branches<G>) {
    let free = graph.free(graph.closed(v));
    let misses_some = |&y: &Vertex| !(free - graph.closed(y)).is_empty();
    out.in_turn([v]);
    if let Some(y) = graph.heavy_neighbors(v).into_iter().find(misses_some) {
        out.in_turn(free & graph.closed(y));
    }
    out.in_turn(free);
}

/// A set with the fewest free vertices, if that number s is at most d.
#[derive(Debug, Clone, Copy)]
pub struct SmallSet {
    v: Vertex,
    s: usize,
}

impl Rule for SmallSet {
    const STEP: u32 = 3;
    const NAME: &str = "small-set";
    const RADIUS: usize = 0;
    const LOWEST_CASE_FIRST: bool = true;

    #[inline(always)]
    fn find<B>(
        graph: impl View,
        v: Vertex,
        mut found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let s = graph.free(graph.closed(v)).len();
        if s <= graph.d() { found(Self { v, s }) } else { Continue(()) }
    }

    #[inline(always)]
    fn branches<G: View>(&self, graph: G, out: &mut impl Branches<G>) {
        out.in_turn([self.v]);
        out.in_turn(graph.neighbors(self.v));
    }

    /// q(s) = (1 + (s − 1)·a) / Z.
    fn potential(d: usize, s: usize, z: &Fraction) -> Fraction {
        (a(d, z) * (Fraction::from(s) - 1) + 1) / z
    }

    fn recurrence(_: usize, s: usize) -> BranchingVector {
        BranchingVector::new([s])
    }

    fn vertices(&self) -> Vec<Vertex> {
        vec![self.v]
    }

    #[inline]
    fn case(&self) -> usize {
        self.s
    }

    fn cases(d: usize) -> Vec<usize> {
        (0..=d).collect()
    }

    fn case_name(s: usize) -> String {
        format!("s={s}")
    }
}

/// A heavy vertex with a marked neighbour. No set is small, so that is its set's only mark.
#[derive(Debug, Clone, Copy)]
pub struct MarkedNeighbor(Vertex);

impl Rule for MarkedNeighbor {
    const STEP: u32 = 3;
    const NAME: &str = "marked-neighbour";
    const RADIUS: usize = 0;

    fn find<B>(
        graph: impl View,
        v: Vertex,
        mut found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let has_one = graph.neighbors(v).into_iter().any(|u| graph.is_marked(u));
        if has_one { found(Self(v)) } else { Continue(()) }
    }

    fn branches<G: View>(&self, graph: G, out: &mut impl Branches<G>) {
        with_the_missed_last(graph, self.0, out);
    }

    fn potential(d: usize, _: usize, z: &Fraction) -> Fraction {
        a(d, z)
    }

    fn recurrence(d: usize, _: usize) -> BranchingVector {
        BranchingVector::new([d + 1])
    }

    fn vertices(&self) -> Vec<Vertex> {
        vec![self.0]
    }
}

/// A heavy vertex that is marked. Its potential is 1.
#[derive(Debug, Clone, Copy)]
pub struct MarkedCentre(Vertex);

impl Rule for MarkedCentre {
    const STEP: u32 = 3;
    const NAME: &str = "marked-centre";
    const RADIUS: usize = 0;

    fn find<B>(
        graph: impl View,
        v: Vertex,
        mut found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if graph.is_marked(v) { found(Self(v)) } else { Continue(()) }
    }

    fn branches<G: View>(&self, graph: G, out: &mut impl Branches<G>) {
        out.in_turn(graph.neighbors(self.0));
    }

    fn recurrence(d: usize, _: usize) -> BranchingVector {
        BranchingVector::new([d + 1])
    }

    fn vertices(&self) -> Vec<Vertex> {
        vec![self.0]
    }
}

/// Any heavy vertex. Its set has no mark, and its potential is 1.
#[derive(Debug, Clone, Copy)]
pub struct NoMark(Vertex);

impl Rule for NoMark {
    const STEP: u32 = 3;
    const NAME: &str = "no-mark";
    const RADIUS: usize = 0;

    fn find<B>(
        _: impl View,
        v: Vertex,
        mut found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        found(Self(v))
    }

    fn branches<G: View>(&self, graph: G, out: &mut impl Branches<G>) {
        with_the_missed_last(graph, self.0, out);
    }

    fn recurrence(d: usize, _: usize) -> BranchingVector {
        BranchingVector::new([d + 2])
    }

    fn vertices(&self) -> Vec<Vertex> {
        vec![self.0]
    }
}
