//! Splits an instance into parts that no binding edge joins.

use super::subproblem::{StampedSet, Subproblem};

/// The components that have a heavy vertex, smallest first, each in ascending order. If the technique
/// is off, their union is returned as one part.
pub fn split(instance: &Subproblem, seen: &mut StampedSet, is_on: bool) -> Vec<Vec<u32>> {
    seen.clear();
    let mut parts = Vec::new();
    for start in instance.vertices().filter(|&v| instance.is_heavy(v)) {
        if seen.insert(start) {
            let (mut part, mut done) = (vec![start], 0);
            while let Some(&v) = part.get(done) {
                part.extend(instance.binding_neighbors(v).filter(|&u| seen.insert(u)));
                done += 1;
            }
            parts.push(part);
        }
    }
    if parts.len() == 1 || !is_on && !parts.is_empty() {
        return vec![instance.vertices().filter(|&v| seen.contains(v)).collect()];
    }
    parts.iter_mut().for_each(|part| part.sort_unstable());
    parts.sort_by_key(Vec::len);
    parts
}
