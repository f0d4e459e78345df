//! A cycle a, b, c, d without chords, in which a and c together have at most two further neighbours, and so have b and d.
//! If those two sets are disjoint, {a, c} and {b, d} are alternatives.

use itertools::{Itertools, iproduct};

use super::draft::{Change, Draft};

pub fn find(graph: &Draft, a: u32) -> Option<Change> {
    let is_light = |&v: &u32| graph.degree(v) <= 4;
    let light_neighbors = |v| graph.neighbors(v).iter().copied().filter(is_light);
    let further = |[u, v]: [u32; 2], others: [u32; 2]| {
        let both = graph.neighbors(u).iter().merge(graph.neighbors(v)).dedup();
        Vec::from_iter(both.filter(|w| !others.contains(w)))
    };
    let is_desk = |&(b, d, c): &(u32, u32, u32)| {
        c != a && graph.adjacent(c, d) && !graph.adjacent(a, c) && !graph.adjacent(b, d) && {
            let (one, other) = (further([a, c], [b, d]), further([b, d], [a, c]));
            one.len() <= 2 && other.len() <= 2 && iproduct!(one, other).all(|(u, v)| u != v)
        }
    };
    if !is_light(&a) {
        return None;
    }
    let pairs = light_neighbors(a).array_combinations();
    let (b, d, c) =
        pairs.flat_map(|[b, d]| light_neighbors(b).map(move |c| (b, d, c))).find(is_desk)?;
    Some(Change::Alternatives(vec![a, c], vec![b, d]))
}
