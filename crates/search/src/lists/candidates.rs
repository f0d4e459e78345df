//! The anchors at which one rule may match, kept current while the search moves.
//!
//! The set always contains every anchor that has a match. An anchor leaves when it is tested and
//! has none, and returns when a vertex within the rule's reach is deleted. The test also holds for
//! the ancestors back to the last deletion in reach, so the anchor stays out until that is undone.
//! With no deletion in reach it leaves for good. Deletions and backtracking are only looked at when
//! the rule is next asked, so one that is rarely reached costs next to nothing.

use super::Deletion;
use super::ordered_set::OrderedSet;
use super::sites::{Site, Sites};
use crate::Vertex;
use crate::cycles::may_be_on_cycle;

const OUT_OF_REACH: u8 = u8::MAX;

/// A point on the path from the root, up to which the deletions have been looked at.
#[derive(Clone, Copy)]
struct Visit {
    depth: usize,
    /// That of the last deletion.
    number: u64,
    /// The length of the trail before.
    changes: usize,
}

pub struct Candidates {
    pub set: OrderedSet,
    /// Until an anchor has failed for a reason other than its degree, which can only fall, no
    /// deletion can bring one back. Most rules never get that far.
    pub is_watching: bool,
    visits: Vec<Visit>,
    /// Each anchor that may have changed, and whether it was a candidate before.
    trail: Vec<(Vertex, bool)>,
    /// Each vertex's distance from one that can ever be an anchor, or `OUT_OF_REACH`.
    distance: Vec<u8>,
    /// This rule's bit in `Site::seen_by`. To share one with another rule would only cost time.
    bit: u16,
}

impl Candidates {
    /// For the rule at `index` of its list, which has this radius, and whose anchors have
    /// `least_degree` and are on a cycle of the given length, if any.
    pub fn new(
        sites: Sites,
        index: usize,
        least_degree: usize,
        radius: usize,
        cycle: Option<usize>,
    ) -> Self {
        let (graph, vertices) = (sites.graph, sites.graph.vertex_count());
        let is_possible = |&v: &u32| {
            graph.degree(v) >= least_degree
                && cycle.is_none_or(|length| may_be_on_cycle(graph, v, length))
        };
        let mut frontier: Vec<_> = graph.vertices().filter(is_possible).collect();
        let mut all = Self {
            set: OrderedSet::new(vertices),
            is_watching: false,
            visits: Vec::new(),
            trail: Vec::new(),
            distance: vec![OUT_OF_REACH; vertices],
            bit: 1 << (index % 16),
        };
        for &v in &frontier {
            all.distance[v as usize] = 0;
            all.set.insert(Vertex(v));
        }
        for steps in (0..=radius.min(vertices)).map(|step| step.min(100) as u8 + 1) {
            for &u in std::mem::take(&mut frontier).into_iter().flat_map(|v| graph.neighbors(v)) {
                if all.distance[u as usize] == OUT_OF_REACH {
                    all.distance[u as usize] = steps;
                    frontier.push(u);
                }
            }
        }
        for v in graph.vertices().filter(|&v| all.distance[v as usize] != OUT_OF_REACH) {
            sites[v].seen_by.update(|rules| rules | all.bit);
        }
        all
    }

    /// True only if catching up would leave no candidate. `seen_by` has the rules that may see any
    /// of the deletions on the path.
    #[inline(always)]
    pub fn are_none(&self, seen_by: u16) -> bool {
        seen_by & self.bit == 0 && self.trail.is_empty() && self.set.first().is_none()
    }

    /// Undoes what the search has backed out of. Returns how many of the `deleted` it has seen.
    #[inline]
    pub fn back_up(&mut self, deleted: &[Deletion]) -> usize {
        while let Some(&Visit { depth, number, changes }) = self.visits.last() {
            if deleted.get(depth - 1).is_some_and(|deletion| deletion.number == number) {
                return depth;
            }
            self.visits.pop();
            for (v, was_candidate) in self.trail.drain(changes..).rev() {
                if was_candidate { self.set.insert(v) } else { self.set.remove(v) }
            }
        }
        0
    }

    /// The changes from now on hold for as long as all of `deleted` stay deleted.
    #[inline]
    pub fn visit(&mut self, deleted: &[Deletion]) {
        let (depth, changes) = (deleted.len(), self.trail.len());
        self.visits.extend(deleted.last().map(|last| Visit {
            depth,
            number: last.number,
            changes,
        }));
    }

    /// False only if no anchor can see the deletion of this site.
    #[inline(always)]
    pub fn may_see(&self, site: &Site) -> bool {
        site.seen_by.get() & self.bit != 0
    }

    /// False only if no vertex that can ever be an anchor is within `steps` of `v`.
    #[inline(always)]
    pub fn has_anchor_within(&self, v: Vertex, steps: usize) -> bool {
        usize::from(self.distance[v.index()]) <= steps
    }

    /// A deletion of the last visit is within reach of `v`.
    #[inline]
    pub fn touch(&mut self, v: Vertex) {
        if self.distance[v.index()] == 0 {
            self.trail.push((v, self.set.contains(v)));
            self.set.insert(v);
        }
    }

    /// The candidate `v` has no match here. Once deletions are watched, the last to touch it has
    /// put it on the trail.
    #[inline]
    pub fn reject(&mut self, v: Vertex) {
        if !self.is_watching {
            self.trail.push((v, true));
        }
        self.set.remove(v);
    }

    /// Goes back to the root, so that every deletion is looked at.
    #[cold]
    pub fn start_watching(&mut self) {
        self.back_up(&[]);
        self.is_watching = true;
    }
}
