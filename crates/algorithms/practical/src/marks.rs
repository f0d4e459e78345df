//! Branching on a smallest star. Each branch marks the earlier branches' vertices as kept, so
//! no set is tried twice, and stars with kept vertices have fewer ways to be hit.

use std::cmp::Reverse;

use super::subproblem::Subproblem;

/// The free vertices of a star with the fewest of them, or `None` if no vertex is heavy.
/// Ties go to the largest excess, and leaves of high degree come first.
pub fn smallest_star(instance: &Subproblem) -> Option<Vec<u32>> {
    let leaves = |v| (instance.capacity(v) + 1).max(0) as usize;
    let heavy = instance.vertices().filter(|&v| instance.is_heavy(v));
    let centre = heavy.min_by_key(|&v| {
        (leaves(v) + usize::from(instance.is_free(v)), Reverse(instance.excess(v)))
    })?;
    let mut star: Vec<_> = instance.free_neighbors(centre).collect();
    star.sort_by_key(|&u| -instance.excess(u));
    star.truncate(leaves(centre));
    if instance.is_free(centre) {
        star.insert(0, centre);
    }
    Some(star)
}
