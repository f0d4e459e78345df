//! Deletions that every solution within the budget makes.

use super::subproblem::{Fate, Subproblem};

/// Deletes `v` if it has too many kept neighbours, or if keeping it would reach the `cutoff`.
/// If `v` is kept and full, deletes its free neighbours.
pub fn apply(instance: &mut Subproblem, v: u32, cutoff: usize) {
    let Some(budget) = cutoff.checked_sub(instance.deleted + 1) else { return };
    match instance.fate(v) {
        Fate::Free if instance.capacity(v) < 0 || instance.excess(v).max(0) as usize > budget => {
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
