//! The anchors at which one rule may match, kept current while the search moves.
//!
//! The set always contains every anchor that has a match. An anchor leaves when it is tested and
//! has none, and returns when a vertex within the rule's reach is deleted. Deletions and
//! backtracking are only looked at when the rule is next asked, so one that is rarely reached
//! costs next to nothing. An anchor that fails with no deletion in reach leaves for good.

use super::Vertex;
use super::cycles::may_be_on_cycle;
use super::lists::Deletion;
use super::ordered_set::OrderedSet;
use super::sites::Sites;

const OUT_OF_REACH: u8 = u8::MAX;

#[derive(Clone, Copy)]
struct Before {
    was_candidate: bool,
    was_touched: bool,
}

pub struct Candidates {
    pub set: OrderedSet,
    /// Until an anchor has failed for a reason other than its degree, which can only fall, no
    /// deletion can bring one back. Most rules never get that far.
    pub is_watching: bool,
    /// For each time on the current path that the rule was asked: how many vertices were deleted,
    /// the number of the last deletion, and the length of the trail before.
    visits: Vec<(usize, u64, usize)>,
    /// Each change, with the state that the anchor had before it.
    trail: Vec<(Vertex, Before)>,
    is_touched: Vec<bool>,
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
            is_touched: vec![false; vertices],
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

    /// Undoes what the search has backed out of. Adds to `new` the vertices deleted since then
    /// that an anchor can see.
    #[inline]
    pub fn catch_up(&mut self, sites: Sites, deleted: &[Deletion], new: &mut Vec<Vertex>) {
        while let Some(&(depth, number, length)) = self.visits.last()
            && deleted.get(depth - 1).is_none_or(|deletion| deletion.number != number)
        {
            self.visits.pop();
            while self.trail.len() > length
                && let Some((v, before)) = self.trail.pop()
            {
                self.is_touched[v.index()] = before.was_touched;
                if before.was_candidate { self.set.insert(v) } else { self.set.remove(v) }
            }
        }
        let unseen = &deleted[self.visits.last().map_or(0, |visit| visit.0)..];
        if self.is_watching {
            new.extend(
                unseen
                    .iter()
                    .map(|deletion| deletion.vertex)
                    .filter(|v| sites[v.0].seen_by.get() & self.bit != 0),
            );
        }
        self.visits
            .extend(unseen.last().map(|last| (deleted.len(), last.number, self.trail.len())));
    }

    /// False only if no vertex that can ever be an anchor is within `steps` of `v`.
    #[inline(always)]
    pub fn has_anchor_within(&self, v: Vertex, steps: usize) -> bool {
        usize::from(self.distance[v.index()]) <= steps
    }

    /// A new deletion is within reach of `v`.
    #[inline]
    pub fn touch(&mut self, v: Vertex) {
        let was_candidate = self.set.contains(v);
        let was_touched = self.is_touched[v.index()];
        if self.distance[v.index()] == 0 && !(was_candidate && was_touched) {
            self.trail.push((v, Before { was_candidate, was_touched }));
            self.is_touched[v.index()] = true;
            self.set.insert(v);
        }
    }

    /// The candidate `v` has no match here.
    #[inline]
    pub fn reject(&mut self, v: Vertex) {
        let was_touched = self.is_touched[v.index()];
        if was_touched || !self.is_watching {
            self.trail.push((v, Before { was_candidate: true, was_touched }));
        }
        self.set.remove(v);
    }

    /// Goes back to the root, so that the next `catch_up` sees every deletion.
    #[cold]
    pub fn start_watching(&mut self, sites: Sites) {
        self.catch_up(sites, &[], &mut Vec::new());
        self.is_watching = true;
    }
}
