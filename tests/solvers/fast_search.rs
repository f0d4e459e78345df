//! The fused search and the walk skip anchors, cache failed tests and count leaves unseen. Each must
//! still have exactly the tree of the reference.

use std::collections::BTreeSet;
use std::sync::Arc;

use bdvd_graph::Graph;
use bdvd_graph::testing::mixed_graph;
use bdvd_paper::steps::Steps;
use bdvd_search::Representation::{Bits64, Bits128, Bits256, Lists};
use bdvd_search::{Engine, Outcome, Rules, Task, answer, answer_by_forks, engine_of};
use rayon::prelude::*;

use crate::overlapping::{CASES, Overlapping};
use crate::reference::{self, Tree};

pub fn tree_of(engine: &dyn Engine, graph: &Graph, task: Task) -> Tree {
    tree_in(answer(engine, graph, &task).unwrap())
}

pub fn walked_tree_of(engine: &dyn Engine, graph: &Graph, task: Task) -> Tree {
    tree_in(answer_by_forks(engine, graph, &task).unwrap())
}

fn tree_in(outcome: Outcome) -> Tree {
    let firings = outcome.rules.into_iter();
    Tree {
        nodes: outcome.nodes,
        leaves: outcome.leaves,
        solution: outcome.solution.map(BTreeSet::from_iter),
        firings: firings
            .map(|count| ((count.rule, count.case, count.vector.to_string()), count.fired))
            .collect(),
    }
}

/// Returns each rule and case that fired.
fn assert_one_tree<L: Rules>(
    engine: Arc<dyn Engine>,
    seeds: u64,
    most_k: u64,
) -> BTreeSet<(String, String)> {
    let trees = (0..seeds).into_par_iter().map(|seed| {
        let (d, k) = ([2, 1, 2, 3, 2][seed as usize % 5], (1 + seed / 5 % most_k) as usize);
        // Every third graph can be dense, and the reference is slow on a large one of those.
        let largest =
            if seed.is_multiple_of(3) { 12 } else { [12, 24, 50, 80][seed as usize / 2 % 4] };
        let graph = mixed_graph(seed, d, largest);
        let (expected, task) = (reference::search::<L>(&graph, d, k), Task::decide(d, k));
        let is_small = graph.vertex_count() <= 64;
        for representation in
            [Bits128, Bits256, Lists].into_iter().chain(is_small.then_some(Bits64))
        {
            let task = Task { representation: Some(representation), ..task };
            assert_eq!(
                tree_of(&*engine, &graph, task),
                expected,
                "seed {seed}, {representation:?}"
            );
        }
        // The walk picks its state by the number of vertices.
        for graph in [&graph, &Graph::new(300, &graph.edges().collect::<Vec<_>>())] {
            assert_eq!(walked_tree_of(&*engine, graph, task), expected, "seed {seed}, walked");
        }
        expected
    });
    let trees: Vec<_> = trees.collect();
    let solved = trees.iter().filter(|tree| tree.solution.is_some()).count();
    assert!(solved > trees.len() / 20 && solved < trees.len() / 2, "{solved} have a solution");
    trees
        .into_iter()
        .flat_map(|tree| tree.firings.into_keys())
        .map(|(rule, case, _)| (rule, case))
        .collect()
}

#[test]
fn rules_whose_branches_overlap_have_the_tree_of_the_reference() {
    let fired = assert_one_tree::<Overlapping>(engine_of::<Overlapping>(|_| None), 600, 4);
    assert_eq!(fired.len(), 7 * CASES, "{fired:?}");
}

#[test]
fn the_papers_rules_have_the_tree_of_the_reference() {
    let fired = assert_one_tree::<Steps>(bdvd_paper::paper_engine(), 600, 7);
    let rules: BTreeSet<_> = fired.into_iter().map(|(rule, _)| rule).collect();
    assert!(rules.len() >= 5, "{rules:?}");
}
