//! The search: instructions per node, allocations and memory.

use std::process::Command;

use bdvd::{Graph, Solver, Task};
use bdvd_generators::{Family, Recipe};

use crate::plain::Plain;
use crate::{number_after, output, own_peak_bytes};

/// Instructions per node as last accepted, on a processor with AVX2. The gate fails at 10% more.
const ACCEPTED: [(&str, &str, u32, f64); 9] = [
    ("paper", "cubic", 44, 42.9),
    ("paper", "quartic", 40, 51.2),
    ("paper", "random", 36, 134.6),
    ("paper", "petersen", 40, 199.0),
    ("paper", "fixed-k", 2000, 846.6),
    ("estimate", "fixed-k", 2000, 5887.2),
    ("discovered", "cubic", 56, 396.7),
    ("marking", "quartic", 50, 726.6),
    ("marking", "fixed-k", 2000, 5441.3),
];

/// A graph, d, and k.
fn instance(kind: &str, n: u32) -> (Graph, usize, usize) {
    let (mut recipe, d) = (Recipe::new(Family::Regular), if kind == "quartic" { 3 } else { 2 });
    (recipe.d, recipe.n, recipe.seed) = (Some(d as u32), Some(n), Some(1));
    match kind {
        "random" => (recipe.family, recipe.m) = (Family::Random, Some(2 * u64::from(n))),
        "petersen" => {
            (recipe.family, recipe.n, recipe.copies) = (Family::Petersen, None, Some(n / 10))
        }
        _ => {}
    }
    let generated = recipe.generate().unwrap();
    let graph = Graph::from_edges(generated.vertices as usize, &generated.edges).unwrap();
    let optimum = || {
        Solver::built_in("practical")
            .unwrap()
            .solve(&graph, &Task::minimize(d))
            .unwrap()
            .lower_bound
    };
    let k = if kind == "fixed-k" { 9 } else { optimum() - 1 };
    (graph, d, k)
}

/// Searches or estimates, and prints the nodes and the peak memory. With a LESS of `all` it only
/// sets up.
pub fn child(arguments: &[&str]) {
    let [solver, kind, n, less] = *arguments else { panic!("expected SOLVER KIND N LESS") };
    let (graph, d, k) = instance(kind, n.parse().unwrap());
    let k = if less == "all" { 1 } else { k - less.parse::<usize>().unwrap() };
    let nodes = match solver {
        "estimate" => {
            let k = 10 * k;
            let question = serde_json::json!({"solver": "paper", "d": d, "complement": false, "k": k, "last_k": k, "paths": 256});
            let edges: Vec<_> = graph.edges().collect();
            let graph = bdvd_graph::Graph::new(graph.vertex_count(), &edges);
            let found =
                bdvd::binding::estimate(&graph, &question.to_string(), &false.into()).unwrap();
            found["rules"]
                .as_array()
                .unwrap()
                .iter()
                .map(|rule| rule["fired"].as_u64().unwrap())
                .sum()
        }
        "plain" => {
            let mut plain = Plain::new(&graph, d);
            assert!(!plain.decide(k) && plain.fired.iter().sum::<u64>() > 0);
            plain.nodes
        }
        _ => Solver::built_in(solver).unwrap().solve(&graph, &Task::decide(d, k)).unwrap().nodes,
    };
    println!("nodes: {nodes} peak: {}", own_peak_bytes());
}

fn under_valgrind(tool: &str, arguments: [&str; 4]) -> (f64, String) {
    let scratch = tempfile::tempdir().unwrap();
    let mut valgrind = Command::new("valgrind");
    valgrind
        .arg(format!("--tool={tool}"))
        .arg(std::env::current_exe().unwrap())
        .arg("search-child")
        .args(arguments);
    let (stdout, log) = output(valgrind.env("RAYON_NUM_THREADS", "1").current_dir(&scratch));
    (number_after(&stdout, "nodes:"), log)
}

/// Instructions per node, and nodes. Making the graph, finding its optimum and checking a rule set
/// are left out.
fn per_node(solver: &str, kind: &str, n: u32) -> (f64, f64) {
    let [(nodes, with), (few, without)] =
        ["0", "all"].map(|less| under_valgrind("callgrind", [solver, kind, &n.to_string(), less]));
    let instructions = number_after(&with, "Collected :") - number_after(&without, "Collected :");
    (instructions / (nodes - few), nodes)
}

pub fn gate() {
    let has_risen = ACCEPTED.map(|(solver, kind, n, accepted)| {
        let (measured, _) = per_node(solver, kind, n);
        println!(
            "{solver}, {kind} n={n}: {measured:.1} instructions per node, accepted {accepted}"
        );
        measured > 1.1 * accepted
    });
    assert!(!has_risen.contains(&true), "the instructions per node rose by more than 10%");
}

pub fn instructions() {
    for n in [40, 48, 56, 64] {
        let (measured, nodes) = per_node("paper", "cubic", n);
        println!("cubic n={n}: {measured:.1} instructions per node, over {nodes} nodes");
    }
    for (_, kind, n, _) in &ACCEPTED[..4] {
        let [(ours, nodes), (plain, plain_nodes)] =
            ["paper", "plain"].map(|solver| per_node(solver, kind, *n));
        assert_eq!(nodes, plain_nodes, "the two searches must have one tree");
        println!(
            "{kind} n={n}: {ours:.1} against the plain version's {plain:.1}, {:.1} times fewer, over {nodes} nodes",
            plain / ours
        );
    }
    for (kind, n) in [("cubic", "44"), ("fixed-k", "2000")] {
        let [(few, before), (many, after)] =
            ["3", "0"].map(|less| under_valgrind("memcheck", ["paper", kind, n, less]));
        let [before, after] = [before, after].map(|log| number_after(&log, "total heap usage:"));
        println!("{kind} n={n}: {} more allocations for {} more nodes", after - before, many - few);
    }
}

pub fn scale() {
    for n in [100_000, 1_000_000] {
        let (stdout, _) = output(Command::new(std::env::current_exe().unwrap()).args([
            "search-child",
            "paper",
            "fixed-k",
            &n.to_string(),
            "0",
        ]));
        println!(
            "cubic n={n}: {:.0} bytes per vertex at the peak",
            number_after(&stdout, "peak:") / f64::from(n)
        );
    }
}
