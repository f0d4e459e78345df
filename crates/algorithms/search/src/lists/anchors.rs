//! Finds a pattern's matches in a large graph, without trying every anchor.
//!
//! One of two caches offers the anchors. Each is a set that has every anchor with a match and may
//! have more, so the pattern's own `find` always decides. An anchor that fails is reported back.
//!
//! - [`DominationAnchors`] has those where a domination may be. All rules that need one share it.
//! - [`Candidates`] has those that one rule has not failed at since a deletion nearby.

use std::ops::ControlFlow::{self, Continue};

use super::Lists;
use super::candidates::Candidates;
use super::dominations::DominationAnchors;
use crate::cycles::may_be_on_cycle;
use crate::{Anchor, Pattern, Storage, Vertex, View};

impl Lists<'_> {
    /// As `State::matches`.
    #[inline(always)]
    pub(super) fn matches_of<P: Pattern, B>(
        &self,
        index: usize,
        pattern: P,
        mut found: impl FnMut(Vertex, P::Match) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if P::ANCHOR == Anchor::HighDegree && self.high.get() == 0 {
            return Continue(());
        } else if P::NEEDS_DOMINATION {
            return self.matches_near_dominations(pattern, found);
        }
        // A rule such as Step 1 asks for nothing but a high degree. It matches at the first such vertex, with no cache.
        let tried = (P::ANCHOR == Anchor::HighDegree && P::RADIUS == 0).then(|| self.first_high());
        if let Some(anchor) = tried {
            self.matches_at(pattern, anchor, &mut found)?;
        }
        self.matches_by_candidates(index, pattern, tried, found)
    }

    #[inline(always)]
    fn least_degree(&self, anchor: Anchor) -> i32 {
        anchor.least_degree(self.d()) as i32
    }

    /// The lowest vertex of degree at least d+2, of which there must be one.
    #[inline(always)]
    fn first_high(&self) -> Vertex {
        let mut place = self.no_longer_high.get();
        while self.degree_of(self.once_high[place as usize]) <= self.d + 1 {
            place += 1;
        }
        self.no_longer_high.set(place);
        self.once_high[place as usize]
    }

    /// Passes on the matches at one anchor, and says whether there was any.
    #[inline(always)]
    fn matches_at<P: Pattern, B>(
        &self,
        pattern: P,
        anchor: Vertex,
        found: &mut impl FnMut(Vertex, P::Match) -> ControlFlow<B>,
    ) -> ControlFlow<B, bool> {
        let mut has_match = false;
        self.scoped(|| {
            pattern.find(self, anchor, |matched| {
                has_match = true;
                found(anchor, matched)
            })
        })?;
        Continue(has_match)
    }

    #[inline(always)]
    fn matches_near_dominations<P: Pattern, B>(
        &self,
        pattern: P,
        mut found: impl FnMut(Vertex, P::Match) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let (mut slot, log) = (self.dominations.borrow_mut(), self.log.borrow());
        let dominations =
            slot.get_or_insert_with(|| DominationAnchors::new(self.sites(), self.d()));
        dominations.catch_up(self.sites(), log.deleted.len(), log.lost(self.heavy.get()), self.d);
        let (mut next, mut has_kept_any) = (dominations.set.first(), false);
        while let Some(anchor) = next {
            let has_match = self.degree_of(anchor) >= self.least_degree(P::ANCHOR)
                && self.matches_at(pattern, anchor, &mut found)?;
            // The set is shared, and another rule may match where this one does not. So an anchor leaves it only
            // if it has no domination at all.
            if has_match || self.has_domination(anchor) {
                has_kept_any = true;
            } else {
                dominations.reject(anchor);
            }
            // If every anchor so far has left the set, the next one is its first, which is quicker to find.
            next =
                if has_kept_any { dominations.set.after(anchor) } else { dominations.set.first() };
        }
        Continue(())
    }

    /// Whether `v` is heavy, and dominates a neighbour or is dominated by one.
    #[inline(always)]
    fn has_domination(&self, v: Vertex) -> bool {
        self.is_heavy(v) && self.near(v, 0).any(|u| self.dominates(v, u) || self.dominates(u, v))
    }

    /// Tries the anchors after the one that has been `tried`, if any.
    #[inline(never)]
    fn matches_by_candidates<P: Pattern, B>(
        &self,
        index: usize,
        pattern: P,
        tried: Option<Vertex>,
        mut found: impl FnMut(Vertex, P::Match) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut slot = self.candidates[index].borrow_mut();
        let candidates = slot.get_or_insert_with(|| {
            let mut new =
                self.new_candidates(index, P::ANCHOR, P::RADIUS, P::anchor_cycle(self.d()));
            new.ignores_marks = P::MARKS_MAKE_NO_MATCH;
            new
        });
        let log = self.log.borrow();
        if candidates.are_none(log.seen_by()) {
            return Continue(());
        }
        let (sites, path, ball) = (self.sites(), &log.deleted, &mut *self.ball.borrow_mut());
        candidates.catch_up(sites, path, ball);
        let mut next = tried.map_or(candidates.set.first(), |tried| candidates.set.after(tried));
        while let Some(anchor) = next {
            if self.degree_of(anchor) < self.least_degree(P::ANCHOR) {
                candidates.reject_for_degree(anchor);
            } else if !self.matches_at(pattern, anchor, &mut found)? {
                candidates.reject_after_test(anchor, sites, path, ball);
            }
            next = candidates.set.after(anchor);
        }
        Continue(())
    }

    /// Deletions raise no degree and make no cycle, so the whole graph shows all possible anchors.
    #[cold]
    fn new_candidates(
        &self,
        index: usize,
        anchor: Anchor,
        radius: usize,
        cycle: Option<usize>,
    ) -> Candidates {
        let anchors = self.graph.vertices().filter(|&v| {
            self.graph.degree(v) >= self.least_degree(anchor) as usize
                && cycle.is_none_or(|length| may_be_on_cycle(self.graph, v, length))
        });
        let candidates = Candidates::new(self.sites(), index, radius, anchors.collect());
        // This rule has only now set its bit in `seen_by`, so the deletions in the log lack it.
        let mut seen_by = 0;
        for deletion in &mut self.log.borrow_mut().deleted {
            seen_by |= self.sites[deletion.vertex.index()].seen_by.get();
            deletion.seen_by = seen_by;
        }
        candidates
    }
}
