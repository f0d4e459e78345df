//! The anchors at which one rule may match, kept current while the search moves.
//!
//! The set always contains every anchor that has a match. An anchor leaves when it is tested and
//! has none. It returns when a vertex within the rule's reach is deleted or restored. Those
//! changes are only looked at when the rule is next asked, so a rule that is rarely reached costs
//! next to nothing, and backtracking has nothing to undo.

use super::Vertex;
use super::cycles::may_be_on_cycle;
use crate::graph::Graph;

const OUT_OF_REACH: u8 = u8::MAX;

pub struct Candidates {
    /// A tree of bitsets. A bit above the lowest level says that the word below it is not zero.
    levels: Vec<Vec<u64>>,
    /// The deleted vertices when the rule was last asked, each with the number of its deletion.
    seen: Vec<(Vertex, u64)>,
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
        let mut all = Self { levels, seen: Vec::new(), distance: vec![OUT_OF_REACH; vertices] };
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

    /// Adds to `changed` each vertex deleted or restored since the last call, if an anchor can see it.
    #[inline]
    pub fn catch_up(&mut self, deleted: &[(Vertex, u64)], changed: &mut Vec<Vertex>) {
        let mut shared = self.seen.len().min(deleted.len());
        while shared > 0 && self.seen[shared - 1].1 != deleted[shared - 1].1 {
            shared -= 1;
        }
        changed.extend(self.seen.drain(shared..).map(|(v, _)| v));
        changed.extend(deleted[shared..].iter().map(|&(v, _)| v));
        changed.retain(|v| self.distance[v.index()] != OUT_OF_REACH);
        self.seen.extend_from_slice(&deleted[shared..]);
    }

    #[inline]
    pub fn insert(&mut self, v: Vertex) {
        if self.distance[v.index()] != 0 {
            return;
        }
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
    pub fn remove(&mut self, v: Vertex) {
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
