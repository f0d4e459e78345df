//! Local solutions and the exchange lemma.
//!
//! A set T is a *local solution* if no vertex outside it has more than d known neighbours outside
//! it. Every solution of a graph that fits the patch contains one. A vertex is *safe* under T if it
//! is in T, or its degree is at most d whatever else is deleted.
//!
//! **Exchange lemma.** Let R be closed vertices of T, and let T′ = (T − R) ∪ A. If all of N\[R\] is
//! safe under T′, then for every solution K that contains T, (K − R) ∪ A is a solution too, because
//! only the vertices of N\[R\] can gain a neighbour.

#[cfg(test)]
mod tests;

use std::ops::ControlFlow::{self, Continue};

use bdvd_graph::bitmask::members;

use super::{Mask, Patch, bit, set_of};

/// In any solution that contains `given`, `added` can take the place of `removed`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Exchange {
    pub given: Mask,
    pub removed: Mask,
    pub added: Mask,
}

pub fn size(set: Mask) -> usize {
    set.count_ones() as usize
}

impl Patch {
    pub fn is_safe(&self, v: usize, deleted: Mask) -> bool {
        deleted & bit(v) != 0 || self.hi(v) <= self.d + size(self.edges(v) & deleted)
    }

    /// Branches on stars to list the ways in which a solution that avoids `kept` can extend `deleted`.
    /// A set for which `is_settled` holds is not extended. Each local solution that is reached and not
    /// settled is passed to `left_over`.
    pub fn local_solutions<B>(
        &self,
        (deleted, kept): (Mask, Mask),
        is_settled: &mut impl FnMut(Mask) -> bool,
        left_over: &mut impl FnMut(Mask) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.grow((deleted, kept), self.crowded(), is_settled, left_over)
    }

    /// The vertices with more than d known neighbours.
    pub fn crowded(&self) -> Mask {
        self.those(|v| self.known_degree(v) > self.d)
    }

    /// Only the `crowded` vertices can still have too many neighbours.
    fn grow<B>(
        &self,
        (deleted, mut kept): (Mask, Mask),
        crowded: Mask,
        is_settled: &mut impl FnMut(Mask) -> bool,
        left_over: &mut impl FnMut(Mask) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if is_settled(deleted) {
            return Continue(());
        }
        let left = |v| self.edges(v) & !deleted;
        let Some(centre) = members(crowded & !deleted).find(|&v| size(left(v)) > self.d) else {
            return left_over(deleted);
        };
        // Every solution has the centre or one of any d+1 of its neighbours.
        let star =
            members(left(centre)).take(self.d + 1).fold(bit(centre), |star, v| star | bit(v));
        for v in members(star & !kept) {
            let crowded = crowded & !(bit(centre) - 1);
            self.grow((deleted | bit(v), kept), crowded, is_settled, left_over)?;
            kept |= bit(v);
        }
        Continue(())
    }

    /// An exchange for the solutions that contain `given`, which takes out at most `most` vertices
    /// and adds no more than it takes. Its result contains one of `targets`, and `is_wanted` accepts
    /// what it removes and adds. One that takes out fewer is preferred.
    pub fn find_exchange<T: Iterator<Item = Mask>>(
        &self,
        given: Mask,
        most: usize,
        targets: impl Fn() -> T,
        is_wanted: impl Fn(Mask, Mask) -> bool,
    ) -> Option<Exchange> {
        let closed = set_of(members(given).filter(|&v| self.is_closed(v)));
        let mut removing = |removed: Mask| {
            let (rest, near) = (given & !removed, self.around(removed));
            let is_wanted = |after: Mask| is_wanted(removed, after & !rest);
            targets().filter(|target| target & removed == 0).find_map(|target| {
                let room = size(removed).checked_sub(size(target & !rest))?;
                let after = self.repaired(removed, near, rest | target, room, &is_wanted)?;
                Some(Exchange { given, removed, added: after & !rest })
            })
        };
        (1..=most).find_map(|count| find_subset(closed, count, 0, &mut removing))
    }

    /// Adds at most `room` vertices to `deleted`, none of them `removed`, so that all of `near` is
    /// safe and `is_wanted` holds.
    fn repaired(
        &self,
        removed: Mask,
        near: Mask,
        deleted: Mask,
        room: usize,
        is_wanted: &impl Fn(Mask) -> bool,
    ) -> Option<Mask> {
        let helpers = |v: usize| (self.edges(v) | bit(v)) & !deleted & !removed;
        // A lower bound: unsafe vertices whose possible helpers are disjoint each need a deletion.
        let (mut at_risk, mut taken, mut needed) = (0, 0, 0);
        for v in members(near).filter(|&v| !self.is_safe(v, deleted)) {
            at_risk |= bit(v);
            if helpers(v) & taken == 0 {
                (taken, needed) = (taken | helpers(v), needed + 1);
                if needed > room {
                    return None;
                }
            }
        }
        let Some(v) = members(at_risk).next() else { return is_wanted(deleted).then_some(deleted) };
        members(helpers(v))
            .find_map(|u| self.repaired(removed, at_risk, deleted | bit(u), room - 1, is_wanted))
    }
}

/// What `attempt` first gives for `chosen` with `count` more of the vertices `among`.
fn find_subset<T>(
    among: Mask,
    count: usize,
    chosen: Mask,
    attempt: &mut impl FnMut(Mask) -> Option<T>,
) -> Option<T> {
    if count == 0 {
        return attempt(chosen);
    }
    members(among)
        .find_map(|v| find_subset(among & (bit(v) - 1), count - 1, chosen | bit(v), attempt))
}
