//! The anchors of a large graph that may dominate a neighbour, or be dominated by one.
//!
//! A vertex can be dominated only once it has lost enough of its heavy neighbours. So it is enough to
//! count those losses, and a deletion changes few of the counts. They are brought up to date only when
//! a rule asks.

use std::cell::Cell;

use super::Vertex;
use super::cycles::losses_before_domination;
use super::ordered_set::OrderedSet;
use crate::graph::Graph;

/// One catching up, with what it takes to undo it.
struct Visit {
    /// The number of deleted vertices.
    depth: usize,
    counted: usize,
    changes: usize,
}

pub struct Exposure {
    pub set: OrderedSet,
    /// For each vertex, how many more losses it takes.
    margin: Vec<i32>,
    /// How many of the vertices that are no longer heavy have been counted as lost.
    counted: usize,
    /// Each vertex that joined or left the set, and whether it joined.
    changes: Vec<(Vertex, bool)>,
    visits: Vec<Visit>,
}

impl Exposure {
    pub fn new(graph: &Graph, d: usize) -> Self {
        let margin: Vec<_> =
            graph.vertices().map(|u| losses_before_domination(graph, d, u)).collect();
        let mut set = OrderedSet::new(graph.vertex_count());
        for u in graph.vertices().filter(|&u| margin[u as usize] <= 0) {
            graph
                .neighbors(u)
                .iter()
                .chain([&u])
                .filter(|&&v| graph.degree(v) > d)
                .for_each(|&v| set.insert(Vertex(v)));
        }
        Self { set, margin, counted: 0, changes: Vec::new(), visits: Vec::new() }
    }

    /// `lost` are the vertices that have ceased to be heavy, in order. A deleted vertex has a
    /// negative degree.
    #[inline(never)]
    pub fn catch_up(
        &mut self,
        graph: &Graph,
        depth: usize,
        lost: &[Vertex],
        d: i32,
        degrees: &[Cell<i32>],
    ) {
        if self.depth() == depth {
            return;
        }
        self.visits.push(Visit { depth, counted: self.counted, changes: self.changes.len() });
        let margin = &mut self.margin[..degrees.len()];
        for &w in &lost[std::mem::replace(&mut self.counted, lost.len())..] {
            for &u in graph.neighbors(w.0) {
                margin[u as usize] -= 1;
                if (margin[u as usize] <= 0) & (degrees[u as usize].get() >= 0) {
                    let mut expose = |v: u32| {
                        if degrees[v as usize].get() > d && !self.set.contains(Vertex(v)) {
                            self.set.insert(Vertex(v));
                            self.changes.push((Vertex(v), true));
                        }
                    };
                    expose(u);
                    graph.neighbors(u).iter().for_each(|&v| expose(v));
                }
            }
        }
    }

    /// The number of deleted vertices at the last catching up.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.visits.last().map_or(0, |visit| visit.depth)
    }

    /// `v` is no such anchor here. Only a further loss can make it one.
    #[inline(always)]
    pub fn reject(&mut self, v: Vertex) {
        self.set.remove(v);
        self.changes.push((v, false));
    }

    /// Undoes the last catching up, before any of `lost` comes back.
    #[inline(always)]
    pub fn undo(&mut self, graph: &Graph, lost: &[Vertex]) {
        let Some(visit) = self.visits.pop() else { return };
        let margin = &mut self.margin[..];
        for &w in &lost[visit.counted..self.counted] {
            graph.neighbors(w.0).iter().for_each(|&u| margin[u as usize] += 1);
        }
        for &(v, has_joined) in self.changes[visit.changes..].iter().rev() {
            if has_joined { self.set.remove(v) } else { self.set.insert(v) }
        }
        self.changes.truncate(visit.changes);
        self.counted = visit.counted;
    }
}
