//! Deletes a vertex v by refuting that every largest independent set has it.
//!
//! Let S be vertices that each such set would have, at first just v. A *child* is a vertex with exactly one neighbour in S.
//! It could take that one's place, unless one of its neighbours outside N\[S\] stays. So if it has just one such neighbour,
//! that joins S. If it has none, the claim is refuted, and v is *unconfined*.

use super::draft::{Change, Draft};
use crate::subproblem::StampedSet;

/// S grows no further than this, which keeps a pass over the graph linear.
const LARGEST_SET: usize = 32;

/// Scratch space.
pub struct Confinement {
    /// N\[S\].
    near: StampedSet,
    /// The vertices with two or more neighbours in S.
    shared: StampedSet,
    children: Vec<u32>,
}

impl Confinement {
    pub fn new(vertices: usize) -> Self {
        Self {
            near: StampedSet::new(vertices),
            shared: StampedSet::new(vertices),
            children: Vec::new(),
        }
    }

    pub fn find(&mut self, graph: &Draft, v: u32) -> Option<Change> {
        self.near.clear();
        self.shared.clear();
        self.children.clear();
        let mut next = Some(v);
        for _ in 0..LARGEST_SET {
            self.add(graph, next.take()?);
            for &child in &self.children {
                let mut outside =
                    graph.neighbors(child).iter().filter(|&&u| !self.near.contains(u));
                match (outside.next(), outside.next()) {
                    (None, _) => return Some(Change::Delete(vec![v])),
                    (Some(&only), None) => next = Some(only),
                    (Some(_), Some(_)) => {}
                }
            }
        }
        None
    }

    /// Puts `v` into S.
    fn add(&mut self, graph: &Draft, v: u32) {
        self.near.insert(v);
        for &u in graph.neighbors(v) {
            if self.near.insert(u) { self.children.push(u) } else { _ = self.shared.insert(u) }
        }
        self.children.retain(|&u| !self.shared.contains(u));
    }
}
