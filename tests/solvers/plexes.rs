//! The search for a plex, and the threads of `practical`, against brute force and against each other.

use std::process::Command;

use bdvd_audit::brute_force::Optima;
use bdvd_generators::Family;
use bdvd_graph::Graph;
use bdvd_graph::testing::{generate, seeds};
use bdvd_search::{Answer, Outcome, Task};
use rayon::prelude::*;

use crate::faulty::{self, Fault};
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
fn example(seed: u64) -> (Graph, usize, usize) {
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

const FAULTS: [Fault; 4] = [
    ["partition", "plex/partition.rs", "self.room - cost", "self.room - cost - 1"],
    ["pairs", "plex/pairs.rs", "self.room[u] + self.room[v]", "self.room[u] + self.room[v] - 1"],
    ["earliest", "plex/near.rs", "size as i32 - 1", "size as i32"],
    ["in-common", "plex/roots.rs", "in_common as u32", "in_common as u32 + 1"],
];

/// Takes d, n and the ends of each edge, and prints the deletions.
const MAIN: &str = r#"fn main() {
    let numbers: Vec<u32> = std::env::args().skip(1).map(|word| word.parse().unwrap()).collect();
    let edges: Vec<_> = numbers[2..].chunks(2).map(|ends| (ends[0], ends[1])).collect();
    let graph = bdvd_graph::Graph::new(numbers[1] as usize, &edges);
    let task = bdvd_search::Task { complement: true, ..bdvd_search::Task::minimize(numbers[0] as usize) };
    let found = faulty::solve(&graph, &task, faulty::Techniques::ALL).unwrap();
    print!("{}", found.solution.unwrap().len());
}"#;

#[test]
#[ignore = "slow"]
fn slow_brute_force_catches_a_planted_fault_in_each_technique() {
    let folder = tempfile::tempdir().unwrap();
    let program = faulty::build(folder.path(), &FAULTS, MAIN);
    let is_wrong = |fault: &str, seed: u64| {
        let (graph, d, optimum) = example(seed);
        let ends = graph.edges().flat_map(|(u, v)| [u, v]);
        let numbers = [d as u32, graph.vertex_count() as u32].into_iter().chain(ends);
        let output = Command::new(&program)
            .args(numbers.map(|n| n.to_string()))
            .env("FAULT", fault)
            .output();
        String::from_utf8(output.unwrap().stdout).unwrap().parse::<usize>().unwrap() != optimum
    };
    for fault in ["none"].into_iter().chain(FAULTS.map(|[name, ..]| name)) {
        assert_eq!((0..800).any(|seed| is_wrong(fault, seed)), fault != "none", "{fault}");
    }
}
