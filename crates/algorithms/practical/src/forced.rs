//! Deletions that every solution within the budget makes.

use super::context::Context;
use super::subproblem::{Fate, Subproblem};

/// Deletes a free `v` if it has more than d kept neighbours, or if keeping it takes so many deletions
/// around it that they reach the `cutoff`. If `v` is kept and has no capacity left, deletes its free
/// neighbours.
///
/// Only the second case writes to a proof. The checker finds the others by unit propagation on the
/// degree constraint of `v`.
#[inline]
pub fn apply(context: &mut Context, instance: &mut Subproblem, v: u32, cutoff: usize) {
    let Some(budget) = cutoff.checked_sub(instance.deleted + 1) else { return };
    match instance.fate(v) {
        Fate::Free if instance.capacity(v) < 0 => instance.delete(v),
        Fate::Free if instance.excess(v).max(0) as usize > budget => {
            context.justify(|proof| proof.add_to_cutoff(cutoff, 1, format!(" {} +", proof.row(v))));
            instance.delete(v)
        }
        Fate::Kept if instance.capacity(v) == 0 && instance.degree(v) > 0 => {
            for u in instance.free_neighbors(v).collect::<Vec<_>>() {
                instance.delete(u);
            }
        }
        _ => {}
    }
}
