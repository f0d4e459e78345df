//! The anchors at which one rule may match, kept current while the search moves.
//!
//! The set always contains every anchor that has a match. An anchor leaves when it is tested and
//! has none, and returns when a vertex within the rule's reach is deleted. Deletions and
//! backtracking are only looked at when the rule is next asked, so one that is rarely reached
//! costs next to nothing. An anchor that fails with no deletion in reach leaves for good.

use super::Vertex;
use super::cycles::may_be_on_cycle;
use crate::graph::Graph;

const OUT_OF_REACH: u8 = u8::MAX;

#[derive(Clone, Copy)]
struct Before {
    was_candidate: bool,
    was_touched: bool,
}

pub struct Candidates {
    /// A tree of bitsets. A bit above the lowest level says that the word below it is not zero.
    levels: Vec<Vec<u64>>,
    /// For each time on the current path that the rule was asked: how many vertices were deleted,
    /// the number of the last deletion, and the length of the trail before.
    visits: Vec<(usize, u64, usize)>,
    /// Each change, with the state that the anchor had before it.
    trail: Vec<(Vertex, Before)>,
    is_touched: Vec<bool>,
    /// Each vertex's distance from one that can ever be an anchor, or `OUT_OF_REACH`.
    distance: Vec<u8>,
}

impl Candidates {
    /// For a rule with this radius, whose anchors are all on a cycle of the given length, if any.
    pub fn new(graph: &Graph, radius: usize, cycle: Option<usize>) -> Self {
        let vertices = graph.vertex_count();
        let mut levels = vec![vec![0; vertices / 64 + 1]];
        while let Some(words @ 2..) = levels.last().map(Vec::len) {
            levels.push(vec![0; words / 64 + 1]);
        }
        let is_possible = |&v: &u32| cycle.is_none_or(|length| may_be_on_cycle(graph, v, length));
        let mut frontier: Vec<_> = graph.vertices().filter(is_possible).collect();
        let mut all = Self {
            levels,
            visits: Vec::new(),
            trail: Vec::new(),
            is_touched: vec![false; vertices],
            distance: vec![OUT_OF_REACH; vertices],
        };
        for &v in &frontier {
            all.distance[v as usize] = 0;
            all.insert(Vertex(v));
        }
        for steps in (0..=radius.min(vertices)).map(|step| step.min(100) as u8 + 1) {
            for &u in std::mem::take(&mut frontier).into_iter().flat_map(|v| graph.neighbors(v)) {
                if all.distance[u as usize] == OUT_OF_REACH {
                    all.distance[u as usize] = steps;
                    frontier.push(u);
                }
            }
        }
        all
    }

    /// Undoes what the search has backed out of. Adds to `new` the vertices deleted since then
    /// that an anchor can see.
    #[inline]
    pub fn catch_up(&mut self, deleted: &[(Vertex, u64)], new: &mut Vec<Vertex>) {
        while let Some(&(depth, number, length)) = self.visits.last()
            && deleted.get(depth - 1).is_none_or(|deletion| deletion.1 != number)
        {
            self.visits.pop();
            while self.trail.len() > length
                && let Some((v, before)) = self.trail.pop()
            {
                self.is_touched[v.index()] = before.was_touched;
                if before.was_candidate { self.insert(v) } else { self.remove(v) }
            }
        }
        let unseen = &deleted[self.visits.last().map_or(0, |visit| visit.0)..];
        new.extend(
            unseen.iter().map(|&(v, _)| v).filter(|v| self.distance[v.index()] != OUT_OF_REACH),
        );
        self.visits
            .extend(unseen.last().map(|&(_, number)| (deleted.len(), number, self.trail.len())));
    }

    /// A new deletion is within reach of `v`.
    #[inline]
    pub fn touch(&mut self, v: Vertex) {
        let was_candidate = self.levels[0][v.index() / 64] >> (v.0 % 64) & 1 == 1;
        let was_touched = self.is_touched[v.index()];
        if self.distance[v.index()] == 0 && !(was_candidate && was_touched) {
            self.trail.push((v, Before { was_candidate, was_touched }));
            self.is_touched[v.index()] = true;
            self.insert(v);
        }
    }

    /// The candidate `v` has no match here.
    #[inline]
    pub fn reject(&mut self, v: Vertex) {
        if self.is_touched[v.index()] {
            self.trail.push((v, Before { was_candidate: true, was_touched: true }));
        }
        self.remove(v);
    }

    #[inline]
    fn insert(&mut self, v: Vertex) {
        let mut position = v.index();
        for level in &mut self.levels {
            let before = level[position / 64];
            level[position / 64] |= 1 << (position % 64);
            if before != 0 {
                break;
            }
            position /= 64;
        }
    }

    #[inline]
    fn remove(&mut self, v: Vertex) {
        let mut position = v.index();
        for level in &mut self.levels {
            level[position / 64] &= !(1 << (position % 64));
            if level[position / 64] != 0 {
                break;
            }
            position /= 64;
        }
    }

    /// The lowest candidate that is not below `start`.
    #[inline]
    pub fn next_from(&self, start: usize) -> Option<Vertex> {
        let (mut level, mut position) = (0, start);
        loop {
            let rest = self.levels.get(level)?.get(position / 64)? >> (position % 64);
            if rest != 0 {
                position += rest.trailing_zeros() as usize;
                break;
            }
            (level, position) = (level + 1, position / 64 + 1);
        }
        for words in self.levels[..level].iter().rev() {
            position = 64 * position + words[position].trailing_zeros() as usize;
        }
        Some(Vertex(position as u32))
    }
}
