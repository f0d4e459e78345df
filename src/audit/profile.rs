//! The exact growth of the tree on disjoint copies of a graph.
//!
//! If one copy's unbounded tree has c_i leaves that delete i vertices, then `[c_1, c_2, …]` is a
//! vector, and its factor is the exact growth on copies numbered one after another. That needs
//! every node to use a rule no later than the root's, or the search would leave a copy half done.

use crate::branching::BranchingVector;
use crate::graph::Graph;
use crate::search::{Engine, Matcher, Which};

/// A copy whose tree is larger than this is not measured.
const MOST_NODES: usize = 20_000;

/// The leaves of one copy's whole tree, and the rule at its root.
pub struct Profile {
    pub vector: BranchingVector,
    pub root_rule: usize,
    nodes: usize,
}

impl Profile {
    /// `None` unless the factor is the exact growth on copies.
    pub fn of(engine: &dyn Engine, graph: &Graph, d: usize) -> Option<Self> {
        let mut profile =
            Self { vector: BranchingVector::default(), root_rule: usize::MAX, nodes: 0 };
        let mut leaves = vec![0; graph.vertex_count() + 1];
        profile.explore(&engine.matcher(graph, d), &mut Vec::new(), &mut leaves)?;
        profile.vector = BranchingVector::new(leaves.drain(1..));
        (profile.root_rule != usize::MAX).then_some(profile)
    }

    fn explore(
        &mut self,
        matcher: &Matcher,
        deleted: &mut Vec<u32>,
        leaves: &mut [usize],
    ) -> Option<()> {
        self.nodes += 1;
        let Some(matched) = matcher(deleted, Which::Chosen { budget: usize::MAX }).pop() else {
            leaves[deleted.len()] += 1;
            return Some(());
        };
        if deleted.is_empty() {
            self.root_rule = matched.rule;
        }
        if matched.rule > self.root_rule || self.nodes + matched.branches.len() > MOST_NODES {
            return None;
        }
        for branch in matched.branches {
            deleted.extend(&branch.deleted);
            self.explore(matcher, deleted, leaves)?;
            deleted.truncate(deleted.len() - branch.deleted.len());
        }
        Some(())
    }
}
