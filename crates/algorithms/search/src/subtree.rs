//! The result of searching a tree, or a part of one.

use anyhow::Result;

use super::fork::{Marking, Reductions};
use super::{Answer, CaseId, Counters, Fork, Shape, Task, Vertices};

/// What the search of a tree, or of a part of one, found and counted.
pub struct Subtree {
    pub answer: Answer,
    pub nodes: u64,
    /// The nodes that are not leaves.
    pub parents: u64,
    /// For a yes, the rest of the solution.
    pub deleted: Vec<u32>,
    pub counters: Counters,
    /// For a list with marks, what fired at the root, if that has children.
    pub root: Option<CaseId>,
}

/// Searches below the node that a path of branches leads to, with the budget that is left there.
pub trait Subtrees: FnMut(&Task, &[Vertices], usize) -> Result<Subtree> {}

impl<F: FnMut(&Task, &[Vertices], usize) -> Result<Subtree>> Subtrees for F {}

impl Default for Subtree {
    fn default() -> Self {
        Self {
            answer: Answer::No,
            nodes: 0,
            parents: 0,
            deleted: Vec::new(),
            counters: Counters::default(),
            root: None,
        }
    }
}

impl Subtree {
    /// Counts the firings at a node.
    pub fn count(&mut self, fork: &Fork, budget: usize) {
        if let Some(Marking::Before(reductions)) = fork.marking.as_deref() {
            self.count_reductions(reductions);
        }
        self.counters.count(fork.rule, fork.case, fork.shape());
        self.parents += u64::from(fork.bundles.iter().any(|bundle| bundle.size <= budget));
    }

    #[inline(always)]
    pub(crate) fn count_reductions(&mut self, reductions: &Reductions) {
        for &((rule, case), times) in &reductions.0 {
            self.counters.count_times(rule, case, Shape::default(), times);
        }
    }

    /// Goes on with `next`, whose answer then stands.
    pub fn append(&mut self, next: Self) {
        (self.answer, self.deleted) = (next.answer, next.deleted);
        (self.nodes, self.parents) = (self.nodes + next.nodes, self.parents + next.parents);
        self.counters.merge(next.counters);
    }
}
