//! The free vertices of an instance as a graph that can be changed, and the way back from it.
//!
//! Two disjoint independent sets A and B of one size are *alternatives* if some largest independent set has all of one and
//! none of the other (Xiao and Nagamochi, "Confining sets and avoiding bottleneck cases", 2013). Either way their common
//! neighbours are deleted, and so are all other neighbours of A or all those of B. New edges between those two sets say just
//! that, so A and B can be taken out.

use std::cell::Cell;
use std::mem::take;

use bdvd_graph::Graph;
use itertools::Itertools;

use crate::subproblem::{Fate, Subproblem};

pub enum Change {
    /// Some minimum solution deletes all of these.
    Delete(Vec<u32>),
    Alternatives(Vec<u32>, Vec<u32>),
}

/// Alternatives that were taken out. A can stay unless one of `blockers` does, and then B can.
struct Choice {
    a: Vec<u32>,
    b: Vec<u32>,
    blockers: Vec<u32>,
}

pub struct WayBack {
    /// The instance's number for each vertex that is left.
    names: Vec<u32>,
    /// For each vertex of the instance. It is false too for one that a choice or the search has still to decide.
    is_deleted: Vec<bool>,
    choices: Vec<Choice>,
    /// A solution gets so many more vertices on its way back.
    pub added: usize,
}

pub struct Draft {
    /// In ascending order. A vertex that was taken out has none, and one that loses its last stays.
    neighbors: Vec<Vec<u32>>,
    way_back: WayBack,
    work: Cell<usize>,
}

impl Draft {
    /// It has only the free vertices that no kept one is adjacent to, so no rule can delete a kept vertex.
    pub fn new(instance: &Subproblem) -> Self {
        let is_open = |&v: &u32| instance.is_free(v) && instance.capacity(v) >= 0;
        let open_neighbors = |v| match is_open(&v) {
            true => instance.neighbors(v).iter().copied().filter(is_open).collect(),
            false => Vec::new(),
        };
        let is_deleted = Vec::from_iter(
            instance.vertices().map(|v| !is_open(&v) && instance.fate(v) != Fate::Kept),
        );
        let added = is_deleted.iter().filter(|&&is_deleted| is_deleted).count();
        Self {
            neighbors: instance.vertices().map(open_neighbors).collect(),
            way_back: WayBack { names: Vec::new(), is_deleted, choices: Vec::new(), added },
            work: Cell::new(0),
        }
    }

    pub fn len(&self) -> usize {
        self.neighbors.len()
    }

    /// Those that have an edge.
    pub fn vertices(&self) -> impl Iterator<Item = u32> {
        (0..self.len() as u32).filter(|&v| self.degree(v) > 0)
    }

    pub fn degree(&self, v: u32) -> usize {
        self.neighbors[v as usize].len()
    }

    /// Counts the work of reading them, so that no rule has to.
    pub fn neighbors(&self, v: u32) -> &[u32] {
        self.work.update(|work| work + 10 + self.degree(v));
        &self.neighbors[v as usize]
    }

    pub fn adjacent(&self, u: u32, v: u32) -> bool {
        self.work.update(|work| work + 10);
        self.neighbors[u as usize].binary_search(&v).is_ok()
    }

    pub fn take_work(&self) -> usize {
        self.work.take()
    }

    /// Returns the vertices whose neighbours have changed.
    pub fn apply(&mut self, change: Change) -> Vec<u32> {
        match change {
            Change::Delete(vertices) => self.delete(&vertices),
            Change::Alternatives(a, b) => self.join(a, b),
        }
    }

    /// Returns their other neighbours, in ascending order.
    fn take_out(&mut self, vertices: &[u32]) -> Vec<u32> {
        let mut around = Vec::new();
        for &v in vertices {
            for u in take(&mut self.neighbors[v as usize]) {
                let place = self.neighbors(u).partition_point(|&w| w < v);
                self.neighbors[u as usize].remove(place);
                around.push(u);
            }
        }
        around.retain(|u| !vertices.contains(u));
        around.sort_unstable();
        around.dedup();
        around
    }

    fn delete(&mut self, vertices: &[u32]) -> Vec<u32> {
        self.way_back.added += vertices.len();
        vertices.iter().for_each(|&v| self.way_back.is_deleted[v as usize] = true);
        vertices.iter().flat_map(|&v| self.take_out(&[v])).collect()
    }

    fn join(&mut self, a: Vec<u32>, b: Vec<u32>) -> Vec<u32> {
        let (mut near_a, mut near_b) = (self.take_out(&a), self.take_out(&b));
        near_a.retain(|v| !b.contains(v));
        let common = Vec::from_iter(near_a.extract_if(.., |v| near_b.binary_search(v).is_ok()));
        near_b.retain(|v| common.binary_search(v).is_err());
        let touched = [&self.delete(&common)[..], &near_a, &near_b].concat();
        for (one, other) in [(&near_a, &near_b), (&near_b, &near_a)] {
            for &v in one {
                let joined = itertools::merge(self.neighbors(v), other).dedup().copied().collect();
                self.neighbors[v as usize] = joined;
            }
        }
        self.way_back.added += a.len();
        self.way_back.choices.push(Choice { a, b, blockers: near_a });
        touched
    }

    pub fn finish(mut self) -> (Subproblem, WayBack) {
        let (names, mut number) = (Vec::from_iter(self.vertices()), vec![0; self.len()]);
        (0..).zip(&names).for_each(|(new, &v)| number[v as usize] = new);
        let later =
            |&v: &u32| self.neighbors(v).iter().filter(move |&&u| v < u).map(move |&u| (v, u));
        let edges =
            names.iter().flat_map(later).map(|(v, u)| (number[v as usize], number[u as usize]));
        let graph = Graph::new(names.len(), &Vec::from_iter(edges));
        self.way_back.names = names;
        (Subproblem::new(&graph, 0), self.way_back)
    }
}

impl WayBack {
    /// The instance's solution for a `solution` of what is left. If that is minimum, so is this.
    pub fn lift(mut self, solution: &[u32]) -> Vec<u32> {
        let is_deleted = &mut self.is_deleted;
        solution.iter().for_each(|&v| is_deleted[self.names[v as usize] as usize] = true);
        for Choice { a, b, blockers } in self.choices.into_iter().rev() {
            let can_a_stay = blockers.iter().all(|&v| is_deleted[v as usize]);
            (if can_a_stay { b } else { a })
                .into_iter()
                .for_each(|v| is_deleted[v as usize] = true);
        }
        (0..is_deleted.len() as u32).filter(|&v| is_deleted[v as usize]).collect()
    }
}
