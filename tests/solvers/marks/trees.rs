//! The search of a list with marks skips anchors and caches failed tests. On each state, by walking and on
//! several threads, it must still have the tree and the costs of the reference.

use std::collections::BTreeSet;
use std::ops::ControlFlow::{self, Continue};
use std::sync::Arc;

use bdvd_graph::Graph;
use bdvd_graph::testing::{mixed_graph, seeds};
use bdvd_marking::{marking, pairs};
use bdvd_paper::steps::HighDegree;
use bdvd_search::Representation::{Bits64, Bits128, Bits256, Lists};
use bdvd_search::branching::BranchingVector;
use bdvd_search::{Branches, Engine, Rule, Rules, Task, Vertex, View, answer, marked_engine_of};
use rayon::prelude::*;

use super::example::{Fewest, Replaceable};
use crate::fast_search::{tree_of, walked_tree_of};
use crate::reference;

/// Returns each rule that fired.
fn assert_one_tree<L: Rules>(
    engine: Arc<dyn Engine>,
    claim: fn(usize) -> Option<f64>,
) -> BTreeSet<String> {
    let fired = seeds(500).into_par_iter().flat_map_iter(|seed| {
        let (d, k) = ([2, 1, 2, 3, 5][seed as usize % 5], (1 + seed / 5 % 5) as usize);
        let largest =
            if seed.is_multiple_of(3) { 12 } else { [12, 18, 24, 50][seed as usize / 2 % 4] };
        let graph = mixed_graph(seed, d, largest);
        let (expected, costs) = reference::search_with_costs::<L>(&graph, d, k, claim(d));
        let task = Task::decide(d, k);
        for representation in [Bits64, Bits128, Bits256, Lists] {
            let task = Task { representation: Some(representation), ..task };
            assert_eq!(
                tree_of(&*engine, &graph, task),
                expected,
                "seed {seed}, {representation:?}"
            );
        }
        for graph in [&graph, &Graph::new(300, &graph.edges().collect::<Vec<_>>())] {
            assert_eq!(walked_tree_of(&*engine, graph, task), expected, "seed {seed}, walked");
        }
        for row in answer(&*engine, &graph, &task).unwrap().rules {
            let own = costs.get(&(row.rule, row.case, row.vector.to_string()));
            assert_eq!(own.is_some(), row.potential.is_some(), "seed {seed}");
            let Some(own) = own else { continue };
            let (largest, mean) = (
                own.iter().copied().fold(0.0, f64::max),
                own.iter().sum::<f64>() / own.len() as f64,
            );
            assert!((row.largest_cost.unwrap() - largest).abs() < 1e-8, "seed {seed}");
            assert!((row.mean_cost.unwrap() - mean).abs() < 1e-8, "seed {seed}");
        }
        expected.firings.into_keys().map(|(rule, ..)| rule)
    });
    fired.collect()
}

#[test]
fn the_built_in_lists_have_the_tree_of_the_reference() {
    let fired = assert_one_tree::<marking::Steps>(bdvd_marking::marking_engine(), marking::claim);
    assert!(fired.len() >= 5, "{fired:?}");
    let fired = assert_one_tree::<pairs::Steps>(bdvd_marking::pairs_engine(), pairs::claim);
    assert!(fired.len() >= 7, "{fired:?}");
}

/// Matches only once a mark is two steps away, and mixes branches in turn with others that repeat.
#[derive(Clone, Copy)]
struct Mixed(Vertex);

impl Rule for Mixed {
    const STEP: u32 = 4;
    const NAME: &str = "mixed";
    const RADIUS: usize = 1;

    fn find<B>(
        graph: impl View,
        v: Vertex,
        mut found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let is_beside_one =
            |u| graph.neighbors(u).into_iter().any(|w| w != v && graph.is_marked(w));
        if graph.neighbors(v).into_iter().any(is_beside_one) {
            found(Self(v))
        } else {
            Continue(())
        }
    }

    fn branches<G: View>(&self, graph: G, out: &mut impl Branches<G>) {
        let (all, heavy) = (graph.neighbors(self.0), graph.heavy_neighbors(self.0));
        out.each_pair(heavy, all);
        out.in_turn([self.0]);
        out.in_turn(all - heavy);
        out.each(all);
        out.subsets(all, 2);
    }

    fn vertices(&self) -> Vec<Vertex> {
        vec![self.0]
    }

    fn recurrence(_: usize, _: usize) -> BranchingVector {
        BranchingVector::new([99, 99])
    }
}

#[test]
fn a_list_with_every_kind_of_branch_has_the_tree_of_the_reference() {
    type List = (HighDegree, Mixed, Replaceable, Fewest);
    let claim = |d| Some(d as f64 + 1.5);
    assert_eq!(assert_one_tree::<List>(marked_engine_of::<List>(claim), claim).len(), 4);
}

#[test]
fn threads_change_no_counter_and_no_cost() {
    for seed in seeds(15) {
        let d = 2 + seed as usize % 2;
        let graph = mixed_graph(3 * seed + 1, d, 42 + 4 * (d as u32 - 2));
        let graph =
            Graph::new(if seed % 3 == 0 { 300 } else { 64 }, &graph.edges().collect::<Vec<_>>());
        let task = Task { keep: &[1, 5][..seed as usize % 3], ..Task::minimize(d) };
        let [one, three] = [1, 3].map(|threads| {
            crate::solver("marking").run(&graph, &Task { threads, ..task }).unwrap()
        });
        assert!(one.lower_bound > 8, "the tree must be large enough to be shared out");
        assert_eq!(one, three, "seed {seed}");
    }
}
