//! The techniques of `practical` for d = 0, against brute force and on graphs whose optimum was planted.

use std::time::Duration;

use bdvd_audit::brute_force::Optima;
use bdvd_generators::{Family, permutation};
use bdvd_graph::Graph;
use bdvd_graph::testing::{generate, seeds};
use bdvd_search::{Answer, Outcome, Task};
use itertools::Itertools;
use rayon::prelude::*;

use crate::solver;

/// Each technique, and switches under which nothing takes its work away.
pub const ALONE: [(&str, &str); 7] = [
    ("folding", "only-marks:only-folding"),
    ("unconfined", "only-marks:only-unconfined"),
    ("twins", "only-marks:only-twins"),
    ("funnels", "only-marks:only-funnels"),
    ("desks", "only-marks:only-desks"),
    ("cliques", "only-forced:only-bitsets:only-cliques"),
    ("cores", "only-forced:only-cores"),
];

/// Sparse ones have twins and desks, and dense ones have cores within cores.
pub fn small_graph(seed: u64) -> Graph {
    let family = [Family::Regular, Family::Random][seed as usize % 2];
    let (n, degree) =
        [(10, 3), (12, 3), (18, 3), (12, 4), (20, 4), (20, 6), (22, 9)][seed as usize % 7];
    generate(family, 0, |recipe| {
        (recipe.n, recipe.degree, recipe.seed) = (Some(n), Some(degree), Some(seed))
    })
}

/// Karp's graph of a random formula with three literals to a clause, and its optimum. A variable is an edge, and a clause a
/// triangle, so those lose one and two vertices. No more are lost, since making the variables below `variables / 2` true
/// satisfies every clause.
pub fn formula_graph(variables: u32, seed: u64) -> (Graph, usize) {
    let draw = |number| {
        Vec::from_iter(permutation(2 * variables, 100_000 * seed + number).into_iter().take(3))
    };
    let is_true = |literal: &u32| literal % 2 == u32::from(literal / 2 < variables / 2);
    // A clause with three true literals would give the assignment away.
    let clauses = (0..).map(draw).filter(|clause| {
        (1..3).contains(&clause.iter().filter(|literal| is_true(literal)).count())
    });
    let mut edges = Vec::from_iter((0..variables).map(|variable| (2 * variable, 2 * variable + 1)));
    for (first, clause) in (2 * variables..).step_by(3).zip(clauses.take(4 * variables as usize)) {
        edges.extend((first..first + 3).array_combinations().map(|[u, v]| (u, v)));
        edges.extend((first..).zip(clause.into_iter().map(|literal| literal ^ 1)));
    }
    let graph = Graph::new(14 * variables as usize, &edges);
    (graph.renamed(&permutation(14 * variables, seed)), 9 * variables as usize)
}

/// Minimises, and decides on both sides of the optimum. `Solver::run` checks each solution.
fn check(switches: &str, graph: &Graph, task: Task, optimum: usize) -> Outcome {
    let run = |budget| {
        solver(&format!("practical{switches}")).run(graph, &Task { budget, ..task }).unwrap()
    };
    let (found, place) =
        (run(None), format!("{switches} on {}", bdvd_formats::graph6::encode(graph)));
    assert_eq!((found.answer, found.lower_bound), (Answer::Optimal, optimum), "{place}");
    assert_eq!(
        [optimum, optimum - 1].map(|k| run(Some(k)).answer),
        [Answer::Yes, Answer::No],
        "{place}"
    );
    found
}

#[test]
fn each_fires_and_agrees_with_brute_force_with_and_without_a_kept_vertex() {
    let fired = seeds(1400).into_par_iter().flat_map_iter(|seed| {
        let graph = small_graph(seed);
        // To keep a vertex is to delete its neighbours.
        let keep = Vec::from_iter((seed % 3 == 0).then_some(seed as u32 % 10));
        let forced = keep.first().map_or(&[][..], |&v| graph.neighbors(v));
        let optimum = forced.len() + Optima::of(&graph.without(forced), 0).size;
        let task = Task { keep: &keep, ..Task::minimize(0) };
        check("", &graph, task, optimum);
        check(":no-treewidth:no-domination:no-low-degree:no-forced", &graph, task, optimum);
        let fires = |&(name, switches): &(&str, &str)| {
            check(&format!(":{switches}"), &graph, task, optimum).techniques[name] > 0
        };
        Vec::from_iter(ALONE.into_iter().filter(fires).map(|(name, _)| (name, keep.len())))
    });
    assert_eq!(fired.collect::<Vec<_>>().into_iter().unique().count(), 2 * ALONE.len());
}

#[test]
fn on_larger_graphs_each_engine_agrees_with_the_linear_program() {
    seeds(60).into_par_iter().for_each(|seed| {
        let graph = generate(Family::Random, 0, |recipe| {
            (recipe.n, recipe.degree, recipe.seed) =
                (Some(70 - seed as u32 % 6 * 5), Some(4 + seed as u32 % 6), Some(seed))
        });
        let linear = solver("practical:only-marks:only-forced:only-relaxation:only-cuts");
        let optimum = linear.run(&graph, &Task::minimize(0)).unwrap().lower_bound;
        for switches in
            ["", ":only-cores", ":only-bitsets:only-cliques", ":no-treewidth:no-bitsets"]
        {
            check(switches, &graph, Task::minimize(0), optimum);
        }
    });
}

#[test]
fn graphs_of_formulas_are_closed_by_learning_clauses_and_by_the_walk() {
    let walked = (0..8).into_par_iter().filter(|&seed| {
        let (graph, optimum) = formula_graph(120, seed);
        check(":no-walk", &graph, Task::minimize(0), optimum);
        let found = check("", &graph, Task::minimize(0), optimum);
        assert!(found.nodes <= 2, "seed {seed}: the tree was searched");
        found.techniques["walk"] > 0
    });
    assert!(walked.count() > 0);
}

#[test]
fn a_run_that_is_stopped_at_any_time_has_a_solution_and_bounds_that_hold() {
    let (formula, optimum) = formula_graph(400, 0);
    // Two more vertices on an edge add one to the optimum, and have to be folded away.
    let (n, m) = (formula.vertex_count() as u32, formula.edge_count());
    let paths = formula
        .edges()
        .zip((n..).step_by(2))
        .flat_map(|((u, v), new)| [(u, new), (new, new + 1), (new + 1, v)]);
    let (graph, optimum) = (Graph::new(n as usize + 2 * m, &Vec::from_iter(paths)), optimum + m);
    let answers = [0, 1, 2, 4, 8, 16, 32, 64, 128].map(|millis| {
        let task = Task::minimize(0).timeout(Duration::from_millis(millis));
        let found = solver("practical").run(&graph, &task).unwrap();
        assert!(
            (found.lower_bound..=found.solution.unwrap().len()).contains(&optimum),
            "after {millis} ms"
        );
        found.answer
    });
    assert_eq!(answers[0], Answer::Timeout);
}
