//! Finds a rule's matches in a large graph, without trying every anchor.

use std::ops::ControlFlow;

use super::candidates::Candidates;
use super::exposure::Exposure;
use super::{Deletion, Lists};
use crate::view::State;
use crate::{Anchor, Rule, Vertex, View};

/// The last deletions are looked at one by one, so that siblings share the work for their parent's.
/// Any before those are taken together, so that many around one hub do not each pass through it.
const MOST_SINGLE_DELETIONS: usize = 8;

impl Lists<'_> {
    /// Passes on the matches of `R`, the rule at `index` of its list, by ascending anchor.
    #[inline(always)]
    pub(super) fn matches_of_rule<R: Rule, B>(
        &self,
        index: usize,
        mut found: impl FnMut(Vertex, R) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let least_degree = match R::ANCHOR {
            Anchor::Heavy => self.d + 1,
            Anchor::HighDegree if self.high.get() == 0 => return ControlFlow::Continue(()),
            Anchor::HighDegree => self.d + 2,
        };
        if R::NEEDS_DOMINATION {
            return self.matches_by_exposure(least_degree, found);
        }
        // A rule that asks for nothing but a high degree matches at once, and needs no candidates.
        let tried = (R::ANCHOR == Anchor::HighDegree && R::RADIUS == 0).then(|| self.first_high());
        if let Some(anchor) = tried {
            self.matches_at(anchor, &mut found)?;
        }
        self.matches_by_candidates(index, least_degree, tried, found)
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
    fn matches_at<R: Rule, B>(
        &self,
        anchor: Vertex,
        found: &mut impl FnMut(Vertex, R) -> ControlFlow<B>,
    ) -> ControlFlow<B, bool> {
        let mut has_match = false;
        self.scoped(|| {
            R::find(self, anchor, |matched| {
                has_match = true;
                found(anchor, matched)
            })
        })?;
        ControlFlow::Continue(has_match)
    }

    #[inline(always)]
    fn matches_by_exposure<R: Rule, B>(
        &self,
        least_degree: i32,
        mut found: impl FnMut(Vertex, R) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut slot = self.exposure.borrow_mut();
        let exposure = slot.get_or_insert_with(|| Exposure::new(self.sites(), self.d()));
        let log = self.log.borrow();
        exposure.catch_up(self.sites(), log.deleted.len(), log.lost(self.heavy.get()), self.d);
        let (mut next, mut has_passed_any) = (exposure.set.first(), false);
        while let Some(anchor) = next {
            let is_exposed = || {
                self.near(anchor, 0).any(|u| self.dominates(anchor, u) || self.dominates(u, anchor))
            };
            let has_match =
                self.degree_of(anchor) >= least_degree && self.matches_at(anchor, &mut found)?;
            if has_match || self.is_heavy(anchor) && is_exposed() {
                has_passed_any = true;
            } else {
                exposure.reject(anchor);
            }
            next = if has_passed_any { exposure.set.after(anchor) } else { exposure.set.first() };
        }
        ControlFlow::Continue(())
    }

    /// Tries the anchors after the one that has been `tried`, if any.
    #[inline(never)]
    fn matches_by_candidates<R: Rule, B>(
        &self,
        index: usize,
        least_degree: i32,
        tried: Option<Vertex>,
        mut found: impl FnMut(Vertex, R) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut slot = self.candidates[index].borrow_mut();
        let candidates = slot.get_or_insert_with(|| {
            self.new_candidates(index, least_degree, R::RADIUS, R::anchor_cycle(self.d()))
        });
        if candidates.are_none(self.log.borrow().seen_by()) {
            return ControlFlow::Continue(());
        }
        self.refresh(candidates, R::RADIUS);
        let mut next = tried.map_or(candidates.set.first(), |tried| candidates.set.after(tried));
        while let Some(anchor) = next {
            if self.degree_of(anchor) < least_degree {
                candidates.reject(anchor);
            } else if !self.matches_at(anchor, &mut found)? {
                if !candidates.is_watching {
                    candidates.start_watching();
                    self.refresh(candidates, R::RADIUS);
                }
                candidates.reject(anchor);
            }
            next = candidates.set.after(anchor);
        }
        ControlFlow::Continue(())
    }

    #[cold]
    fn new_candidates(
        &self,
        index: usize,
        least_degree: i32,
        radius: usize,
        cycle: Option<usize>,
    ) -> Candidates {
        let candidates = Candidates::new(self.sites(), index, least_degree as usize, radius, cycle);
        // The deletions so far were logged before this rule had marked what it can see.
        let mut seen_by = 0;
        for deletion in &mut self.log.borrow_mut().deleted {
            seen_by |= self.sites[deletion.vertex.index()].seen_by.get();
            deletion.seen_by = seen_by;
        }
        candidates
    }

    /// Makes a candidate of each anchor that may see a vertex deleted since last time.
    fn refresh(&self, candidates: &mut Candidates, radius: usize) {
        let deleted = &self.log.borrow().deleted[..];
        let mut seen = candidates.back_up(deleted);
        let singles = if candidates.is_watching { MOST_SINGLE_DELETIONS } else { 0 };
        while seen < deleted.len() {
            let (earlier, later) =
                deleted.split_at(deleted.len().saturating_sub(singles).max(seen + 1));
            candidates.visit(earlier);
            if candidates.is_watching {
                self.touch_around(candidates, radius, &earlier[seen..], later);
            }
            seen = earlier.len();
        }
    }

    /// Touches the anchors that could see one of the `deleted` before the `later` ones followed.
    #[inline]
    fn touch_around(
        &self,
        candidates: &mut Candidates,
        radius: usize,
        deleted: &[Deletion],
        later: &[Deletion],
    ) {
        let (sites, (queue, reached, search)) = (self.sites(), &mut *self.ball.borrow_mut());
        queue.clear();
        queue.extend(
            deleted
                .iter()
                .map(|deletion| deletion.vertex)
                .filter(|v| candidates.may_see(&sites[v.0])),
        );
        if queue.is_empty() {
            return;
        }
        *search += 1;
        let was_there =
            |u: u32| sites.degree(u) >= 0 || later.iter().any(|deletion| deletion.vertex.0 == u);
        let mut done = 0;
        // A deletion changes the degrees one step away, so it is seen from radius + 1.
        for steps_left in (0..=radius.min(reached.len())).rev() {
            for index in std::mem::replace(&mut done, queue.len())..queue.len() {
                for &u in sites.neighbors(queue[index].0) {
                    if candidates.has_anchor_within(Vertex(u), steps_left)
                        && was_there(u)
                        && std::mem::replace(&mut reached[u as usize], *search) != *search
                    {
                        queue.push(Vertex(u));
                    }
                }
            }
        }
        queue.iter().for_each(|&v| candidates.touch(v));
    }
}
