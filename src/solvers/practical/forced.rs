//! Deletions that every solution within the budget makes.

use super::instance::{Instance, Status};

/// Deletes `v` if it has too many kept neighbours, or if keeping it would cost more than `budget`.
/// If `v` is kept and full, deletes its free neighbours.
pub fn apply(instance: &mut Instance, v: u32, budget: usize) {
    match instance.status(v) {
        Status::Free if instance.capacity(v) < 0 || instance.excess(v).max(0) as usize > budget => {
            instance.delete(v)
        }
        Status::Kept if instance.capacity(v) == 0 && instance.degree(v) > 0 => {
            for u in instance.free_neighbors(v).collect::<Vec<_>>() {
                instance.delete(u);
            }
        }
        _ => {}
    }
}
