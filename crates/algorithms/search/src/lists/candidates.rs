//! The anchors at which one rule may match. An anchor leaves this set when the rule fails there, and comes back when a
//! deletion nearby may have changed that. An anchor *sees* a deletion if that changes anything within the rule's radius.
//!
//! **Invariant.** After `catch_up`, the set has every anchor with a match. It may have others too.
//!
//! The search never tells the cache that it has moved. When the rule is next asked, `catch_up` compares
//! its checkpoints with the path from the root, undoes those that the search has backed out of, and
//! takes in the new deletions. So a rule that is rarely reached costs next to nothing.
//!
//! Say that an anchor fails its test after the deletions a, b, c, and can see only a. It then fails
//! after a alone too, and so in all that the search tries below a. Hence:
//!
//! - Taking in a deletion makes a candidate of each anchor that can see it, and writes on the trail
//!   what that anchor was before.
//! - A failed test removes the anchor and writes nothing. It stays out until a nearby deletion brings
//!   it back, or until a is undone and the trail restores it. If it saw no deletion, it is out for good.

use super::log::Deletion;
use super::ordered_set::OrderedSet;
use super::reach::{Ball, Reach};
use super::sites::Sites;
use crate::Vertex;

/// In catching up, so many of the latest deletions get a checkpoint each. A sibling node can then reuse the work for
/// all but the last. Earlier deletions share one checkpoint, so that the neighbours of a hub are visited once.
const MOST_SINGLE_DELETIONS: usize = 8;

pub struct Candidates {
    pub set: OrderedSet,
    /// The rule has `MARKS_MAKE_NO_MATCH`. A mark then brings no anchor back into the set.
    pub ignores_marks: bool,
    reach: Reach,
    mode: Mode,
    /// Along the path from the root, as it was at the last `catch_up`.
    checkpoints: Vec<Checkpoint>,
    /// Each anchor that may have changed, and whether it was a candidate before.
    trail: Vec<(Vertex, bool)>,
}

#[derive(PartialEq)]
enum Mode {
    /// Anchors have left only for too low a degree. A deletion cannot raise one, so nothing has to be
    /// looked for around it. Most rules never get further.
    DegreesOnly,
    /// An anchor has failed the rule's own test, and a deletion nearby may change that.
    WatchingDeletions,
}

/// The set is up to date for the first `depth` deletions of the path.
#[derive(Clone, Copy)]
struct Checkpoint {
    depth: usize,
    /// The number of the deletion at that depth. While it is on the path, so are all before it.
    deletion: u64,
    /// Undoing this checkpoint cuts the trail back to this length.
    trail_length: usize,
}

impl Candidates {
    /// For the rule at `index` of its list, which can never match outside `anchors`.
    pub fn new(sites: Sites, index: usize, radius: usize, anchors: Vec<u32>) -> Self {
        let mut set = OrderedSet::new(sites.graph.vertex_count());
        anchors.iter().for_each(|&v| set.insert(Vertex(v)));
        let reach = Reach::new(sites, index, radius, anchors);
        let mode = Mode::DegreesOnly;
        Self { set, ignores_marks: false, reach, mode, checkpoints: Vec::new(), trail: Vec::new() }
    }

    /// True only if catching up would leave no candidate. `seen_by` has the rules that may see any
    /// of the deletions on the path.
    #[inline(always)]
    pub fn are_none(&self, seen_by: u16) -> bool {
        !self.reach.is_among(seen_by) && self.trail.is_empty() && self.set.first().is_none()
    }

    /// Restores the invariant for the graph without the deletions of `path`.
    pub fn catch_up(&mut self, sites: Sites, path: &[Deletion], ball: &mut Ball) {
        let mut done = self.back_up_to(path);
        let is_watching = self.mode == Mode::WatchingDeletions;
        let singles = if is_watching { MOST_SINGLE_DELETIONS } else { 0 };
        while done < path.len() {
            let depth = path.len().saturating_sub(singles).max(done + 1);
            let (deletion, trail_length) = (path[depth - 1].number, self.trail.len());
            self.checkpoints.push(Checkpoint { depth, deletion, trail_length });
            if is_watching {
                let (new, later) = (&path[done..depth], &path[depth..]);
                let may_match = !self.ignores_marks || new.iter().any(|change| !change.is_mark);
                self.reach.for_each_anchor_near(sites, new, later, ball, |anchor| {
                    self.trail.push((anchor, self.set.contains(anchor)));
                    if may_match {
                        self.set.insert(anchor);
                    }
                });
            }
            done = depth;
        }
    }

    /// Undoes the checkpoints that are not on `path`. Returns the depth of the last one that is.
    #[inline]
    fn back_up_to(&mut self, path: &[Deletion]) -> usize {
        while let Some(&Checkpoint { depth, deletion, trail_length }) = self.checkpoints.last() {
            if path.get(depth - 1).is_some_and(|present| present.number == deletion) {
                return depth;
            }
            self.checkpoints.pop();
            for (v, was_candidate) in self.trail.drain(trail_length..).rev() {
                if was_candidate { self.set.insert(v) } else { self.set.remove(v) }
            }
        }
        0
    }

    /// The degree of `anchor` has fallen too low.
    #[inline]
    pub fn reject_for_degree(&mut self, anchor: Vertex) {
        // In the other mode, the deletion that lowered its degree has put it on the trail already.
        if self.mode == Mode::DegreesOnly {
            self.trail.push((anchor, true));
        }
        self.set.remove(anchor);
    }

    /// The rule has found no match at `anchor`, in the graph without the deletions of `path`.
    #[inline]
    pub fn reject_after_test(
        &mut self,
        anchor: Vertex,
        sites: Sites,
        path: &[Deletion],
        ball: &mut Ball,
    ) {
        if self.mode == Mode::DegreesOnly {
            std::hint::cold_path();
            // The deletions so far have put nothing on the trail, so they are all taken in again.
            self.back_up_to(&[]);
            self.mode = Mode::WatchingDeletions;
            self.catch_up(sites, path, ball);
        }
        self.set.remove(anchor);
    }
}
