//! A lower bound from disjoint groups of free vertices, each of which must lose some: the
//! neighbours of a kept vertex, cliques, and stars.

use super::context::Context;
use super::subproblem::{Fate, StampedSet, Subproblem};

/// The most members of a clique that can stay: t of them, if each has capacity t−1.
fn most_kept(instance: &Subproblem, clique: &mut [u32]) -> usize {
    clique.sort_by_key(|&v| -instance.capacity(v));
    (0..).zip(clique).take_while(|(others, v)| instance.capacity(**v) >= *others).count()
}

fn sort_by_degree(instance: &Subproblem, vertices: &mut [u32]) {
    vertices.sort_by_key(|&v| instance.degree(v));
}

/// A bound on the deletions still to be made within `part`. It packs the three kinds of group greedily,
/// in that order.
pub fn lower_bound(instance: &Subproblem, part: &[u32], used: &mut StampedSet) -> usize {
    used.clear();
    let (mut bound, mut group, mut candidates) = (0, Vec::new(), Vec::new());
    let (mut kept, mut free): (Vec<u32>, Vec<u32>) = part
        .iter()
        .filter(|&&v| instance.is_heavy(v))
        .partition(|&&v| instance.fate(v) == Fate::Kept);
    let unused = |v, used: &StampedSet| {
        instance.free_neighbors(v).filter(|&u| !used.contains(u)).count() as i32
    };
    // A kept vertex loses all but `capacity` of its unused neighbours. Of the next 16 kept vertices,
    // take the one with the largest loss / (capacity + 1).
    let loss =
        |v, used: &StampedSet| (unused(v, used) - instance.capacity(v), instance.capacity(v) + 1);
    let by_ratio = |(a, of_a): (i32, i32), (b, of_b): (i32, i32)| {
        (i64::from(a) * i64::from(of_b)).cmp(&(i64::from(b) * i64::from(of_a)))
    };
    while let Some((index, (gain, _))) =
        kept.iter().map(|&v| loss(v, used)).enumerate().take(16).max_by(|a, b| by_ratio(a.1, b.1))
    {
        let v = kept.swap_remove(index);
        if gain > 0 {
            bound += gain as usize;
            instance.free_neighbors(v).for_each(|u| _ = used.insert(u));
        }
    }
    // A maximal clique from each unused vertex.
    sort_by_degree(instance, &mut free);
    for &v in &free {
        if used.contains(v) {
            continue;
        }
        candidates.clear();
        candidates.extend(instance.free_neighbors(v).filter(|&u| !used.contains(u)));
        group.clear();
        group.push(v);
        while let Some(u) = candidates.pop() {
            group.push(u);
            candidates.retain(|&w| instance.adjacent(u, w));
        }
        let lost = group.len() - most_kept(instance, &mut group);
        if lost > 0 {
            bound += lost;
            group.iter().for_each(|&u| _ = used.insert(u));
        }
    }
    for &v in &free {
        if !used.contains(v) && unused(v, used) > instance.capacity(v) {
            candidates.clear();
            candidates.extend(instance.free_neighbors(v).filter(|&u| !used.contains(u)));
            sort_by_degree(instance, &mut candidates);
            candidates.truncate((instance.capacity(v) + 1).max(0) as usize);
            candidates.iter().chain([&v]).for_each(|&u| _ = used.insert(u));
            bound += 1;
        }
    }
    bound
}

/// A bound in one pass, for when the time is up: the total excess, over the most that one deletion can
/// remove. A deletion removes the vertex's own excess, and at most one from each neighbour.
pub fn by_counting(instance: &Subproblem) -> usize {
    let excess = |v| if instance.is_heavy(v) { instance.excess(v) as usize } else { 0 };
    let most = instance.free_vertices().map(|v| excess(v) + instance.neighbors(v).len()).max();
    instance.vertices().map(excess).sum::<usize>().div_ceil(most.unwrap_or(0).max(1))
}

/// The bound to report when a run is stopped. It is 0 with a certificate, which cannot prove
/// `by_counting`.
pub fn when_stopped(context: &Context, instance: &Subproblem) -> usize {
    if context.proof.is_some() { 0 } else { by_counting(instance) }
}
