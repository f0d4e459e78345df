//! Keeps a vertex u if any solution that deletes u can delete some other vertex v instead.
//!
//! Deleting u helps only the heavy vertices of N\[u\]. Let each of them be v itself, or a
//! neighbour of v with excess 1. Then none of them is heavy once v is deleted, so a solution can trade
//! u for v, or drop u if it has v already. The excess of 1 is the condition that the paper's first
//! domination lemma leaves out.

use super::proof::Proof;
use super::subproblem::{Fate, Subproblem};

/// The vertex v that a solution deletes in place of u. None is needed if N\[u\] has no heavy vertex.
#[derive(Clone, Copy)]
pub struct Trade(Option<u32>);

/// The trade that allows `u` to be kept, if there is one.
pub fn trade(instance: &Subproblem, u: u32) -> Option<Trade> {
    if instance.excess(u) > 1 {
        return None;
    }
    let helped =
        || instance.neighbors(u).iter().copied().chain([u]).filter(|&w| instance.is_heavy(w));
    let stands_in = |&v: &u32| {
        v != u
            && instance.is_free(v)
            && helped().all(|w| w == v || instance.excess(w) == 1 && instance.adjacent(w, v))
    };
    let stand_in = match helped().max_by_key(|&w| (instance.excess(w), -instance.degree(w))) {
        None => return Some(Trade(None)),
        Some(w) if stands_in(&w) => w,
        Some(w) if instance.excess(w) > 1 => return None,
        Some(w) => instance.free_neighbors(w).find(stands_in)?,
    };
    Some(Trade(Some(stand_in)))
}

/// Adds "`u` is kept" to the proof. The checker needs no hints: after the trade, each degree constraint
/// with `u` in it holds by the decisions so far and the deletion of the stand-in.
pub fn justify(proof: &mut Proof, u: u32, Trade(stand_in): Trade) {
    // Before the graph is split, a vertex with no heavy vertex in N[u] needs no line. It will be in no
    // piece, so no later line depends on it. Most vertices of a real network are such.
    if stand_in.is_some() || proof.is_in_piece() {
        proof.exchange(&[proof.literal(u, Fate::Kept)], u, stand_in, &[]);
    }
}
