//! The exact growth of the tree on disjoint copies of a graph.
//!
//! If one copy's unbounded tree has c_i leaves that delete i vertices, then `[c_1, c_2, …]` is a
//! vector, and its factor is the exact growth on copies numbered one after another. That needs
//! every fork to rank no later than the root's, or the search would leave a copy half done.

use bdvd_graph::Graph;
use bdvd_search::branching::BranchingVector;
use bdvd_search::{Engine, Fork, Walk};

/// A copy whose tree is larger than this is not measured.
const MOST_NODES: usize = 20_000;

/// The leaves of one copy's whole tree, and the rule at its root.
pub struct Profile {
    pub vector: BranchingVector,
    pub root_rule: usize,
    /// For each unsolved leaf, the vertices that it deletes. Marks can leave a node with no branch.
    pub dead_ends: Vec<usize>,
}

impl Profile {
    /// `None` unless the factor is the exact growth on copies.
    pub fn of(engine: &dyn Engine, graph: &Graph, d: usize) -> Option<Self> {
        let mut walk = engine.walk(graph, d);
        let root = (!walk.is_solved()).then(|| walk.fire())??;
        let leaves = vec![0; graph.vertex_count() + 1];
        let mut count = LeafCount {
            walk: &mut *walk,
            last_rank: root.rank,
            leaves,
            dead_ends: Vec::new(),
            nodes: 0,
        };
        count.below(&root, 0)?;
        let vector = BranchingVector::new(count.leaves.drain(1..));
        Some(Self { vector, root_rule: root.rule, dead_ends: count.dead_ends })
    }
}

struct LeafCount<'a> {
    walk: &'a mut dyn Walk,
    last_rank: (usize, usize),
    /// By the number of vertices that they delete.
    leaves: Vec<usize>,
    dead_ends: Vec<usize>,
    nodes: usize,
}

impl LeafCount<'_> {
    fn below(&mut self, fork: &Fork, deleted: usize) -> Option<()> {
        self.dead_ends.extend(fork.bundles.is_empty().then_some(deleted));
        fork.branches(usize::MAX).try_for_each(|branch| {
            self.nodes += 1;
            self.walk.take(fork, &branch);
            if self.walk.is_solved() {
                self.leaves[deleted + branch.len()] += 1;
            } else {
                let next = self.walk.fire().filter(|next| next.rank <= self.last_rank)?;
                self.below(&next, deleted + branch.len())?;
            }
            self.walk.back();
            (self.nodes <= MOST_NODES).then_some(())
        })
    }
}
