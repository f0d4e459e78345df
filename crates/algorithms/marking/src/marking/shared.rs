//! The rows of Rule 3 that `marking` and `marking-pairs` both have.

use std::marker::PhantomData;
use std::ops::ControlFlow::{self, Continue};

use bdvd_search::branching::{BranchingVector, Fraction};
use bdvd_search::{Branches, Rule, Vertex, View};

/// What the two solvers do differently in these rows.
pub trait Variant: Copy + 'static {
    /// The potential a. It bounds every child but the first of a branching that starts with v.
    fn a(d: usize, z: &Fraction) -> Fraction;

    /// Branches in turn on N\[v\], for a free v whose set has more than d free vertices.
    fn branch_on_large_set<G: View>(graph: G, v: Vertex, out: &mut impl Branches<G>);

    /// q(s) = (1 + (s − 1)·a) / Z, the potential of a node that has a set with s free vertices.
    fn q(s: usize, d: usize, z: &Fraction) -> Fraction {
        (Self::a(d, z) * (Fraction::from(s) - 1) + 1) / z
    }
}

/// A set with the fewest free vertices, if that number s is at most d − `BELOW_D`.
///
/// With `IS_LONE` it is the row `lone-set`. Earlier rows have then taken every smaller set, so s = d.
#[derive(Debug, Clone, Copy)]
pub struct SmallSet<V, const BELOW_D: usize = 0, const IS_LONE: bool = false> {
    v: Vertex,
    s: usize,
    variant: PhantomData<V>,
}

impl<V: Variant, const BELOW_D: usize, const IS_LONE: bool> Rule for SmallSet<V, BELOW_D, IS_LONE> {
    const STEP: u32 = 3;
    const NAME: &str = if IS_LONE { "lone-set" } else { "small-set" };
    const RADIUS: usize = 0;
    const LOWEST_CASE_FIRST: bool = true;

    #[inline(always)]
    fn find<B>(
        graph: impl View,
        v: Vertex,
        mut found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let s = graph.free(graph.closed(v)).len();
        let is_small = s + BELOW_D <= graph.d();
        if is_small { found(Self { v, s, variant: PhantomData }) } else { Continue(()) }
    }

    #[inline(always)]
    fn branches<G: View>(&self, graph: G, out: &mut impl Branches<G>) {
        out.in_turn([self.v]);
        out.in_turn(graph.neighbors(self.v));
    }

    fn potential(d: usize, s: usize, z: &Fraction) -> Fraction {
        V::q(s, d, z)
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
        if IS_LONE { vec![d] } else { (0..d + 1 - BELOW_D).collect() }
    }

    fn case_name(s: usize) -> String {
        format!("s={s}")
    }
}

/// Any heavy vertex. Earlier rows have taken every set with a mark. Its potential is 1.
#[derive(Debug, Clone, Copy)]
pub struct NoMark<V>(Vertex, PhantomData<V>);

impl<V: Variant> Rule for NoMark<V> {
    const STEP: u32 = 3;
    const NAME: &str = "no-mark";
    const RADIUS: usize = 0;

    fn find<B>(
        _: impl View,
        v: Vertex,
        mut found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        found(Self(v, PhantomData))
    }

    fn branches<G: View>(&self, graph: G, out: &mut impl Branches<G>) {
        V::branch_on_large_set(graph, self.0, out);
    }

    fn recurrence(d: usize, _: usize) -> BranchingVector {
        BranchingVector::new([d + 2])
    }

    fn vertices(&self) -> Vec<Vertex> {
        vec![self.0]
    }
}
