//! Keeps a vertex whose deletion another vertex would always do at least as well.
//!
//! Deleting u helps only the heavy vertices of N\[u\]. Let each of them be v itself, or a
//! neighbour of v with excess 1. Then deleting v settles them all, so a solution can trade u for
//! v, or drop u if it has v already. The excess of 1 is the condition that the paper's first
//! domination lemma leaves out.

use super::subproblem::Subproblem;

pub fn can_keep(instance: &Subproblem, u: u32) -> bool {
    if instance.excess(u) > 1 {
        return false;
    }
    let helped =
        || instance.neighbors(u).iter().copied().chain([u]).filter(|&w| instance.is_heavy(w));
    let stands_in = |v: u32| {
        v != u
            && instance.is_free(v)
            && helped().all(|w| w == v || instance.excess(w) == 1 && instance.adjacent(w, v))
    };
    match helped().max_by_key(|&w| (instance.excess(w), -instance.degree(w))) {
        None => true,
        Some(w) if instance.excess(w) > 1 => stands_in(w),
        Some(w) => stands_in(w) || instance.free_neighbors(w).any(stands_in),
    }
}
