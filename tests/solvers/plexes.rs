//! The search for a plex, and the threads of `practical`, against brute force and against each other.

use bdvd_audit::brute_force::Optima;
use bdvd_generators::Family;
use bdvd_graph::Graph;
use bdvd_graph::testing::{generate, seeds};
use bdvd_search::{Answer, Outcome, Task};
use rayon::prelude::*;

use crate::solver;

fn random(n: u32, p: f64, seed: u64) -> Graph {
    generate(Family::Random, 1, |recipe| {
        (recipe.n, recipe.p, recipe.seed) = (Some(n), Some(p), Some(seed))
    })
}

fn largest_plex(name: &str, graph: &Graph, d: usize, threads: usize) -> Outcome {
    let found =
        solver(name).run(graph, &Task { complement: true, threads, ..Task::minimize(d) }).unwrap();
    assert_eq!(found.answer, Answer::Optimal);
    found
}

/// A graph of any density, a d, and the fewest deletions that leave a plex.
pub fn example(seed: u64) -> (Graph, usize, usize) {
    let (graph, d) = (random(18, 0.15 + 0.1 * (seed % 8) as f64, seed), (seed / 8 % 4) as usize);
    let optimum = Optima::of(&graph.complement().unwrap(), d).size;
    (graph, d, optimum)
}

#[test]
fn each_technique_fires_and_the_plexes_are_those_of_brute_force() {
    let names = ["practical", "practical:no-pairs", "practical:no-partition"];
    let fired = seeds(800).into_par_iter().map(|seed| {
        let (graph, d, optimum) = example(seed);
        let found = names.map(|name| largest_plex(name, &graph, d, 1));
        assert_eq!(found.each_ref().map(|own| own.lower_bound), [optimum; 3], "seed {seed}");
        ["bitsets", "partition", "pairs"].map(|name| usize::from(found[0].techniques[name] > 0))
    });
    let fired = fired.reduce(|| [0; 3], |a, b| std::array::from_fn(|place| a[place] + b[place]));
    assert!(fired.iter().all(|&graphs| graphs > 0), "{fired:?}");
}

#[test]
fn a_graph_and_its_complement_give_the_same_search_on_both_sides_of_half_the_edges() {
    for (seed, p) in (0..).zip([0.2, 0.48, 0.52, 0.8]) {
        let graph = random(70, p, seed);
        let plex = largest_plex("practical", &graph, 1, 1);
        let deletion =
            solver("practical").run(&graph.complement().unwrap(), &Task::minimize(1)).unwrap();
        assert_eq!((plex.solution, plex.nodes), (deletion.solution, deletion.nodes), "p = {p}");
        assert!(plex.techniques["bitsets"] + plex.techniques["pairs"] > 0 || p < 0.3, "p = {p}");
    }
}

#[test]
fn threads_change_no_optimum() {
    // Without a good first solution, a branch that a thread lost would show.
    let cases = [
        ("practical", 130, 0.45, 2),
        ("practical:no-local-search", 60, 0.85, 2),
        ("practical:no-bitsets:no-dolls:no-treewidth:no-local-search", 60, 0.9, 1),
        ("practical", 70, 0.92, 1),
    ];
    for (name, n, p, d) in cases {
        seeds(6).into_par_iter().for_each(|seed| {
            let graph = random(n, p, seed);
            let [one, three] =
                [1, 3].map(|threads| largest_plex(name, &graph, d, threads).lower_bound);
            assert_eq!(one, three, "{name}, seed {seed}");
            for (budget, answer) in [(one, Answer::Yes), (one - 1, Answer::No)] {
                let task = Task { complement: true, threads: 3, ..Task::decide(d, budget) };
                assert_eq!(
                    solver(name).run(&graph, &task).unwrap().answer,
                    answer,
                    "{name}, seed {seed}"
                );
            }
        });
    }
}
