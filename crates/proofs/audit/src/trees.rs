//! Which nodes of a graph's search are checked.

use std::hash::BuildHasher;

use bdvd_formats::graph6;
use bdvd_graph::Graph;
use bdvd_search::Fork;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rustc_hash::FxBuildHasher;

use super::{Auditor, Findings, Node};

/// How many nodes of a larger graph's search are checked.
const NODES_PER_SAMPLE: usize = 12;
/// The same, for the search of a solver with marks on any graph. On a small one, that is the whole tree.
const MOST_MARKED_NODES: usize = 200;
/// Up to here, brute force is quick enough for that many.
const LARGEST_WHOLE_TREE: usize = 14;

/// Checks one node, and returns the match that the search would take.
type Check<'a> = fn(&Auditor<'a>, &Node, &mut Findings) -> Option<Fork>;

impl<'a> Auditor<'a> {
    /// Without marks, the nodes below the root are just further graphs.
    pub fn check(&self, graph: &Graph, findings: &mut Findings) {
        findings.graphs += 1;
        if self.algorithm.engine.has_marks() {
            self.check_under_marks(graph, findings, Self::check_matches);
        } else {
            self.check_matches(&graph.clone().into(), findings);
        }
    }

    /// Checks the first nodes of a larger graph's search, and their radius.
    pub fn check_with_descendants(&self, graph: &Graph, findings: &mut Findings) {
        let check = Self::check_with_radius;
        if self.algorithm.engine.has_marks() {
            findings.graphs += 1;
            self.check_under_marks(graph, findings, check);
        } else {
            findings.graphs +=
                self.check_tree(graph.clone().into(), NODES_PER_SAMPLE, findings, check);
        }
    }

    /// Checks the graph's own search, and one with a random quarter of its vertices kept. A node with a
    /// single mark has the costliest children, and few searches reach one. So a small graph is also
    /// checked with each vertex as its only mark.
    fn check_under_marks(&self, graph: &Graph, findings: &mut Findings, check: Check<'a>) {
        let is_small = graph.vertex_count() <= LARGEST_WHOLE_TREE;
        let most = if is_small { MOST_MARKED_NODES } else { NODES_PER_SAMPLE };
        let mut random = ChaCha8Rng::seed_from_u64(FxBuildHasher.hash_one(graph6::encode(graph)));
        let kept = graph.vertices().filter(|_| random.random_ratio(1, 4)).collect();
        let singles = graph.vertices().filter(|_| is_small).map(|v| (vec![v], 1));
        for (marks, most) in [(Vec::new(), most), (kept, most)].into_iter().chain(singles) {
            findings.marked_nodes +=
                self.check_tree(Node { graph: graph.clone(), marks }, most, findings, check);
        }
    }

    /// Goes level by level, and returns the number of nodes.
    fn check_tree(
        &self,
        root: Node,
        most: usize,
        findings: &mut Findings,
        check: Check<'a>,
    ) -> u64 {
        let (mut nodes, mut checked) = (vec![root], 0);
        while let Some(node) = nodes.get(checked).cloned() {
            checked += 1;
            if let Some(fork) = check(self, &node, findings) {
                self.check_cost_beside_a_biclique(&node, &fork, findings);
                nodes.extend(node.successors(&fork).take(most - nodes.len()));
            }
        }
        checked as u64
    }
}
