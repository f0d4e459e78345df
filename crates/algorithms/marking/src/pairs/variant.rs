//! The potentials of `marking-pairs`, and its order on a large set. The potentials ascend in the order
//! q(0), …, q(d−1), b, q(d), a and 1.

use bdvd_search::branching::Fraction;
use bdvd_search::{Branches, Vertex, View};

use crate::marking::shared::Variant;

#[derive(Debug, Clone, Copy)]
pub struct Pairs;

impl Variant for Pairs {
    /// Here a is the potential of a node in which a heavy vertex has a marked light neighbour.
    fn a(d: usize, z: &Fraction) -> Fraction {
        (z.pow(3) - d) / (z.pow(3) + d * (d - 1))
    }

    /// The order *towards a pair*: v, those in N\[y\], z, and the rest. Unless y and z have the same
    /// neighbours, the children after z have all three marked. Then N\[y\] and N\[z\] form a `Pair`, or
    /// one of them is smaller still.
    fn branch_on_large_set<G: View>(graph: G, v: Vertex, out: &mut impl Branches<G>) {
        let mut rest = graph.neighbors(v);
        out.in_turn([v]);
        if let Some((y, z)) = future_pair(graph, v) {
            out.in_turn(rest & graph.closed(y));
            rest = rest.without([z]);
            // If N(y) = N(z), a solution whose only vertex in N[v] is z can have y instead.
            if !graph.have_same_neighbors(y, z) {
                out.in_turn([z]);
            }
        }
        out.in_turn(rest);
    }
}

/// b = d·q(d) / Z, the potential of a node that has a `Pair`.
pub fn b(d: usize, z: &Fraction) -> Fraction {
    Pairs::q(d, d, z) * d / z
}

/// Two free heavy neighbours y and z of v that are not adjacent. If possible, y shares a neighbour with v.
fn future_pair(graph: impl View, v: Vertex) -> Option<(Vertex, Vertex)> {
    let near = graph.free(graph.heavy_neighbors(v));
    let sharing = near.into_iter().find(|&y| graph.common_count(v, y) > 0);
    let y = sharing.or_else(|| near.into_iter().next())?;
    Some((y, (near - graph.closed(y)).into_iter().next()?))
}
