//! Domination with capacities, which also covers twins.
//!
//! v *dominates* u if any solution that keeps v and deletes u stays a solution with the two
//! swapped. So if some minimum solution keeps v, one keeps everything that v dominates as well.
//! If those cannot all stay, v can go.

use super::proof::Proof;
use super::subproblem::{Fate, StampedSet, Subproblem};

/// Whether keeping `u` in the place of `v` takes no vertex past its capacity. `near` holds N\[v\].
///
/// Each heavy neighbour of u must be in N\[v\], so that it loses v as it gains u. If u is heavy, its
/// capacity must cover that of v, and all its own free neighbours outside N\[v\] as well.
#[inline]
fn dominates(instance: &Subproblem, v: u32, near: &StampedSet, u: u32) -> bool {
    let mut room =
        if instance.is_heavy(u) { instance.capacity(u) - instance.capacity(v) } else { i32::MAX };
    for &w in instance.neighbors(u).iter().filter(|&&w| !near.contains(w)) {
        room -= i32::from(instance.is_free(w));
        if instance.is_heavy(w) || room < 0 {
            return false;
        }
    }
    room >= 0
}

/// The free neighbours that `v` dominates.
pub fn dominated_by(instance: &Subproblem, v: u32, near: &mut StampedSet) -> Vec<u32> {
    near.clear();
    near.insert(v);
    instance.neighbors(v).iter().for_each(|&u| _ = near.insert(u));
    instance.free_neighbors(v).filter(|&u| dominates(instance, v, near, u)).collect()
}

/// Whether `v` cannot stay together with all that it dominates. It leaves `instance` as it was.
pub fn can_delete(instance: &mut Subproblem, v: u32, near: &mut StampedSet) -> bool {
    if !instance.is_heavy(v) {
        return false;
    }
    let dominated = dominated_by(instance, v, near);
    if dominated.len() as i32 > instance.capacity(v) {
        return true;
    } else if dominated.is_empty() {
        return false;
    }
    let start = instance.trail.len();
    dominated.iter().for_each(|&u| instance.keep(u));
    let is_overfull = |&w: &u32| instance.fate(w) == Fate::Kept && instance.capacity(w) < 0;
    let is_impossible = !instance.has_room_for(v) || instance.neighbors(v).iter().any(is_overfull);
    instance.undo_to(start);
    is_impossible
}

/// Adds "`v` is deleted or u is kept" to the proof, for each u that `v` dominates. It stops after
/// capacity + 1 of them, since those already force the deletion of `v`.
pub fn justify(proof: &mut Proof, instance: &Subproblem, v: u32, near: &mut StampedSet) {
    let needed = (instance.capacity(v) + 1).max(0) as usize;
    for u in dominated_by(instance, v, near).into_iter().take(needed) {
        // After the swap, the degree constraint of a common neighbour follows from itself, since that
        // vertex loses v and gains u. The constraint of u follows from that of v.
        let others = instance.neighbors(u).iter().filter(|&&w| w != v).map(|&w| (w, w));
        let heavy = others.chain([(u, v)]).filter(|&(w, _)| instance.is_heavy(w));
        let rows = Vec::from_iter(heavy.map(|(w, reason)| (proof.row(w), proof.row(reason))));
        let wanted = [proof.literal(v, Fate::Deleted), proof.literal(u, Fate::Kept)];
        proof.exchange(&wanted, u, Some(v), &rows);
    }
}
