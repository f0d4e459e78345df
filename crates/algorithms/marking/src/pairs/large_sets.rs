//! Branching on a set with one mark or none. Assumes that no set has more.

use std::ops::ControlFlow::{self, Continue};

use bdvd_search::branching::{BranchingVector, Fraction};
use bdvd_search::{Branches, Rule, Vertex, View};

use super::potentials::a;

/// Two free heavy neighbours y and z of v that are not adjacent. If possible, y shares a neighbour with v.
fn helpers(graph: impl View, v: Vertex) -> Option<(Vertex, Vertex)> {
    let near = graph.free(graph.heavy_neighbors(v));
    let sharing = near.into_iter().find(|&y| graph.common_count(v, y) > 0);
    let y = sharing.or_else(|| near.into_iter().next())?;
    Some((y, (near - graph.closed(y)).into_iter().next()?))
}

/// The branches on N\[v\], in an order that leaves most children the pair N\[y\] and N\[z\].
fn towards_a_pair<G: View>(graph: G, v: Vertex, out: &mut impl Branches<G>) {
    let mut rest = graph.neighbors(v);
    out.in_turn([v]);
    if let Some((y, z)) = helpers(graph, v) {
        out.in_turn(rest & graph.closed(y));
        rest = rest.without([z]);
        // A solution with z can have its twin y instead.
        if !graph.have_same_neighbors(y, z) {
            out.in_turn([z]);
        }
    }
    out.in_turn(rest);
}

/// A heavy vertex with a marked light neighbour.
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
        towards_a_pair(graph, self.0, out);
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
        towards_a_pair(graph, self.0, out);
    }

    fn recurrence(d: usize, _: usize) -> BranchingVector {
        BranchingVector::new([d + 2])
    }

    fn vertices(&self) -> Vec<Vertex> {
        vec![self.0]
    }
}
