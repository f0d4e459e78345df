//! VeriPB refuses the proofs of a copy of `practical` with a fault in it.

use std::process::Command;

use bdvd_formats::graph6;
use bdvd_graph::testing::mixed_graph;
use bdvd_search::Task;

use super::{model, verified};
use crate::faulty::{self, Fault};
use crate::solver;

const FAULTS: [Fault; 3] = [
    ["bound", "simplex/mod.rs", "bound + 1e-5", "bound - 0.9"],
    ["low-degree", "low_degree.rs", "instance.adjacent(w, v)", "true"],
    [
        "domination",
        "domination.rs",
        "dominated.len() as i32 > instance.capacity(v)",
        "dominated.len() as i32 >= instance.capacity(v)",
    ],
];

/// Takes d, n and the ends of each edge, and prints the proof. Local search would hide most faults.
const MAIN: &str = r#"fn main() {
    let numbers: Vec<u32> = std::env::args().skip(1).map(|word| word.parse().unwrap()).collect();
    let edges: Vec<_> = numbers[2..].chunks(2).map(|ends| (ends[0], ends[1])).collect();
    let graph = bdvd_graph::Graph::new(numbers[1] as usize, &edges);
    let task = bdvd_search::Task::minimize(numbers[0] as usize);
    let techniques = faulty::Techniques::parse("no-local-search").unwrap();
    faulty::certify(&graph, &task, techniques, &mut std::io::stdout()).unwrap();
}"#;

#[test]
#[ignore = "needs veripb"]
fn every_wrong_optimum_from_a_planted_fault_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let program = faulty::build(folder.path(), &FAULTS, MAIN);
    for fault in ["none"].into_iter().chain(FAULTS.map(|[name, ..]| name)) {
        let (mut wrong, mut refused) = (0, 0);
        for seed in 0..200 {
            let task = Task::minimize(1 + seed as usize % 3);
            let graph = mixed_graph(seed, task.d, 18);
            let ends = graph.edges().flat_map(|(u, v)| [u, v]);
            let numbers = [task.d as u32, graph.vertex_count() as u32].into_iter().chain(ends);
            let mut faulty = Command::new(&program);
            let proof = faulty
                .args(numbers.map(|n| n.to_string()))
                .env("FAULT", fault)
                .output()
                .unwrap()
                .stdout;
            let optimum = solver("paper").run(&graph, &task).unwrap().lower_bound;
            let conclusion = String::from_utf8_lossy(&proof)
                .split_once("conclusion BOUNDS ")
                .map(|(_, rest)| rest.to_owned());
            let is_wrong = !conclusion.unwrap().starts_with(&format!("{optimum} "));
            let is_refused = verified(&model(&graph, &task), &proof).is_err();
            assert!(is_refused || !is_wrong, "{fault} on {}", graph6::encode(&graph));
            (wrong, refused) = (wrong + usize::from(is_wrong), refused + usize::from(is_refused));
        }
        println!("{fault}: {wrong} wrong, {refused} refused");
        assert!(if fault == "none" { refused == 0 } else { wrong > 0 }, "{fault}");
    }
}
