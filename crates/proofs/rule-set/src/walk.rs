//! A rule set's forks, written out for a walk.

use anyhow::Result;
use bdvd_graph::bitmask::members;
use bdvd_search::vertex::{number, numbered};
use bdvd_search::{Bundle, Fork, Forks, State, Subtree, Task, Vertices};

use super::search::{hub_fork, search};
use super::step::{Branch, Images, Leaf, Link};
use super::tree::{Applicable, Carried, QuestionTree};

pub struct Walker<'a> {
    tree: &'a QuestionTree,
    counts_by_rule: bool,
    /// What each branch that was taken carries.
    path: Vec<Option<(&'a Link, Images)>>,
}

impl<'a> Walker<'a> {
    pub fn new(tree: &'a QuestionTree, counts_by_rule: bool) -> Self {
        Self { tree, counts_by_rule, path: Vec::new() }
    }

    fn carried(&self) -> Carried<'_> {
        self.path.last()?.as_ref().map(|(link, images)| (*link, images))
    }

    fn carried_by(&self, fork: &Fork, branch: &[u32]) -> Option<(&'a Link, Images)> {
        let is_hub = fork.rule == 0;
        if is_hub || !self.tree.carries {
            return None;
        }
        let mut images = [numbered(0); 64];
        images.iter_mut().zip(&fork.vertices).for_each(|(image, &v)| *image = numbered(v));
        Some((self.tree.leaf(fork.patch)?.link_after(&images, branch)?, images))
    }
}

impl Forks for Walker<'_> {
    fn fire(&self, graph: impl State) -> Option<Fork> {
        let (carried, mut images) = (self.carried(), [numbered(0); 64]);
        let leaf = match self.tree.find(graph, carried, &mut images)? {
            Applicable::Hub(v) => return hub_fork(graph, v),
            Applicable::Leaf(leaf) => leaf,
        };
        let vertices: Vec<_> = images[..leaf.size].iter().map(|&v| number(v)).collect();
        Some(Fork {
            rule: leaf.id.phase,
            case: if self.counts_by_rule { leaf.id.number } else { 0 },
            // A carried patch goes before anything else in the graph.
            rank: (if carried.is_some() { 0 } else { leaf.id.phase }, 0),
            anchor: number(images[0]),
            bundles: bundles(leaf, &vertices),
            patch: leaf.id.step,
            promised: carried.map(|_| members(leaf.marks).map(|v| vertices[v]).collect()),
            vertices,
            ..Fork::default()
        })
    }

    fn search(&self, graph: impl State, task: &Task, budget: usize) -> Result<Subtree> {
        search(self.tree, self.counts_by_rule, (graph, self.carried()), task, budget)
    }

    fn take(&mut self, fork: &Fork, branch: &[u32]) {
        self.path.push(self.carried_by(fork, branch));
    }

    fn back(&mut self) {
        self.path.pop();
    }
}

/// The branches of `leaf`, whose patch lies on `vertices`. A rule may have hundreds, so the patch is
/// sorted once, and not each branch.
fn bundles(leaf: &Leaf, vertices: &[u32]) -> Vec<Bundle> {
    let (mut ascending, mut places) = ([0; 64], [0u64; 64]);
    for (v, &real) in vertices.iter().enumerate() {
        let place = vertices.iter().filter(|&&other| other < real).count();
        (ascending[place % 64], places[v % 64]) = (real, 1 << place);
    }
    let bundle = |branch: &Branch| {
        let sorted = members(members(branch.set).fold(0, |set, v| set | places[v % 64]));
        let (sorted, size) = (sorted.map(|place| ascending[place % 64]), branch.size());
        let mut few = [0; 6];
        let among = if size <= few.len() {
            few.iter_mut().zip(sorted).for_each(|(slot, v)| *slot = v);
            Vertices::from_buf_and_len(few, size)
        } else {
            sorted.collect()
        };
        Bundle { group: 1, among, size, is_in_turn: false }
    };
    leaf.branches.iter().map(bundle).collect()
}
