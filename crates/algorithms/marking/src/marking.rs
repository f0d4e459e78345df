//! The solver `marking`, whose factor is d + ½ in the limit. `docs/marking.md` has its rules.
//!
//! A vertex is *heavy* if its degree is above d. After Rule 1, a solution has to hit the *set* N\[v\]
//! of each heavy v. A *marked* vertex may not be deleted, and the others are *free*.
//!
//! Rule 3 branches *in turn* on the free vertices of one set: each branch deletes one of them, and
//! marks those before it. There is a type for each way to choose v, which is a row of that page's
//! table. A row's *potential* φ bounds the tree below its node to a constant times φ·Z^k leaves, for
//! the factor Z.

pub(crate) mod shared;

use std::ops::ControlFlow::{self, Continue};

use bdvd_paper::steps::HighDegree;
use bdvd_search::branching::{BranchingVector, Fraction};
use bdvd_search::{Branches, Rule, Vertex, View};
use shared::Variant;

pub use crate::domination::Dominated;
use crate::root;

/// The list. Each rule assumes that none before it applies anywhere in the graph.
pub type Steps = (HighDegree, Dominated, SmallSet, MarkedNeighbor, MarkedCentre, NoMark);

/// The root of Z³ − 2Z² − (d² − d + 1)·Z − (d − 2), rounded up. It claims nothing below d = 2.
pub fn claim(d: usize) -> Option<f64> {
    let cubic = |z: &Fraction| z.pow(3) - z.pow(2) * 2 - z * d * (d - 1) - z - (d - 2);
    (d >= 2).then(|| root::rounded_up(d, cubic))
}

/// Selects this solver's potentials and order in the rows that it shares with `marking-pairs`.
#[doc(hidden)]
#[derive(Debug, Clone, Copy)]
pub struct Marking;

impl Variant for Marking {
    /// Here a is the potential of a node in which a heavy vertex has a marked neighbour.
    fn a(d: usize, z: &Fraction) -> Fraction {
        (z.pow(2) - 1) / (z.pow(2) + d - 1)
    }

    /// The order is v, those in N\[y\], and the rest. Here y is a heavy neighbour whose set misses a
    /// free vertex of N\[v\], which exists since v is not dominated. A child that deletes one of the
    /// rest still has the set N\[y\], with at least v and y marked, so it has a small set.
    fn branch_on_large_set<G: View>(graph: G, v: Vertex, out: &mut impl Branches<G>) {
        let free = graph.free(graph.closed(v));
        let misses_some = |&y: &Vertex| !(free - graph.closed(y)).is_empty();
        out.in_turn([v]);
        if let Some(y) = graph.heavy_neighbors(v).into_iter().find(misses_some) {
            out.in_turn(free & graph.closed(y));
        }
        out.in_turn(free);
    }
}

/// A set with the fewest free vertices, if that number s is at most d. Its potential is q(s).
pub type SmallSet = shared::SmallSet<Marking>;

/// A heavy vertex with a marked neighbour. That is the only mark in its set, since a set with two would
/// be a `SmallSet`. Its potential is a.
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
        Marking::branch_on_large_set(graph, self.0, out);
    }

    fn potential(d: usize, _: usize, z: &Fraction) -> Fraction {
        Marking::a(d, z)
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
pub type NoMark = shared::NoMark<Marking>;
