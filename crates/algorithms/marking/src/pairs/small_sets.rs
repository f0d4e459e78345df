//! Branching on a set with at most d free vertices.

use std::ops::ControlFlow::{self, Continue};

use bdvd_search::branching::{BranchingVector, Fraction};
use bdvd_search::{Anchor, Branches, Rule, Vertex, View};

use super::potentials::{b, q};

/// A set with the fewest free vertices, if that number s is at most d − `BELOW`.
#[derive(Debug, Clone, Copy)]
pub struct SmallSet<const BELOW: usize> {
    v: Vertex,
    s: usize,
}

impl<const BELOW: usize> Rule for SmallSet<BELOW> {
    const STEP: u32 = 3;
    const NAME: &str = if BELOW == 0 { "lone-set" } else { "small-set" };
    const RADIUS: usize = 0;
    const LOWEST_CASE_FIRST: bool = true;

    #[inline(always)]
    fn find<B>(
        graph: impl View,
        v: Vertex,
        mut found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let s = graph.free(graph.closed(v)).len();
        if s + BELOW <= graph.d() { found(Self { v, s }) } else { Continue(()) }
    }

    fn branches<G: View>(&self, graph: G, out: &mut impl Branches<G>) {
        out.in_turn([self.v]);
        out.in_turn(graph.neighbors(self.v));
    }

    fn potential(d: usize, s: usize, z: &Fraction) -> Fraction {
        q(s, d, z)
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
        if BELOW == 0 { vec![d] } else { (0..d).collect() }
    }

    fn case_name(s: usize) -> String {
        format!("s={s}")
    }
}

/// Two marked heavy neighbours v and w of a marked vertex, whose sets have different free vertices.
#[derive(Debug, Clone, Copy)]
pub struct Pair {
    v: Vertex,
    w: Vertex,
}

impl Rule for Pair {
    const STEP: u32 = 3;
    const NAME: &str = "pair";
    const RADIUS: usize = 1;
    const ANCHOR: Anchor = Anchor::Any;

    fn find<B>(
        graph: impl View,
        u: Vertex,
        mut found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if !graph.is_marked(u) {
            return Continue(());
        }
        let centres = graph.heavy_neighbors(u) - graph.free(graph.neighbors(u));
        for v in centres {
            for w in centres {
                if !(graph.free(graph.closed(v)) - graph.closed(w)).is_empty() {
                    found(Self { v, w })?;
                }
            }
        }
        Continue(())
    }

    /// The vertices that N\[w\] misses go last. Their children keep that set, less the shared ones.
    fn branches<G: View>(&self, graph: G, out: &mut impl Branches<G>) {
        out.in_turn(graph.closed(self.v) & graph.closed(self.w));
        out.in_turn(graph.closed(self.v));
    }

    fn potential(d: usize, _: usize, z: &Fraction) -> Fraction {
        b(d, z)
    }

    fn recurrence(d: usize, _: usize) -> BranchingVector {
        BranchingVector::new([d])
    }

    fn vertices(&self) -> Vec<Vertex> {
        vec![self.v, self.w]
    }
}
