//! Branching on one of two sets that have d free vertices each.

use std::ops::ControlFlow::{self, Continue};

use bdvd_search::branching::{BranchingVector, Fraction};
use bdvd_search::{Anchor, Branches, Rule, Vertex, View};

use super::variant::b;

/// Two marked heavy vertices v and w with a marked neighbour u in common, where N\[w\] misses a free
/// vertex of N\[v\]. Each set has two marks, and so d free vertices.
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

    /// The vertices outside N\[w\] go last. A child that deletes one of them still has the set N\[w\],
    /// in which the shared vertices are marked by then.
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
