//! The checks of `plexes` and `covers` can fail: they catch a fault that is planted in each technique.

use std::path::Path;
use std::process::Command;

use bdvd_audit::brute_force::Optima;
use bdvd_graph::Graph;
use rayon::prelude::*;

use crate::faulty::{self, Fault};
use crate::{covers, plexes};

const IN_PLEXES: [Fault; 4] = [
    ["partition", "plex/partition.rs", "self.room - cost", "self.room - cost - 1"],
    ["pairs", "plex/pairs.rs", "self.room[u] + self.room[v]", "self.room[u] + self.room[v] - 1"],
    ["earliest", "plex/near.rs", "size as i32 - 1", "size as i32"],
    ["in-common", "plex/roots.rs", "in_common as u32", "in_common as u32 + 1"],
];

/// A name starts with that of its technique.
const IN_COVERS: [Fault; 11] = [
    ["folding", "rewrite/folding.rs", "!graph.adjacent(u, w)", "false"],
    [
        "folding, way back",
        "rewrite/draft.rs",
        "blockers.iter().all(|&v| is_deleted[v as usize])",
        "false",
    ],
    ["folding, keep", "rewrite/draft.rs", "instance.capacity(v) >= 0", "true"],
    ["unconfined", "rewrite/unconfined.rs", "!self.shared.contains(u)", "true"],
    ["twins", "rewrite/twins.rs", "graph.adjacent(b, c)", "false"],
    ["funnels", "rewrite/funnels.rs", "missing_edge_without(u).is_none()", "true"],
    ["desks", "rewrite/desks.rs", "one.len() <= 2 && other.len() <= 2", "true"],
    ["cliques", "plex/colouring.rs", "unspent - spent", "unspent"],
    ["cliques, recolouring", "plex/colouring.rs", "neighbors.is_empty()", "true"],
    [
        "cores",
        "cores/mod.rs",
        "self.assume_at_most(Totalizer::new(&failed), 1)",
        "self.assume_at_most(Totalizer::new(&failed), 0)",
    ],
    ["cores, encoding", "cores/encoding.rs", "uses_all && u != v", "u != v"],
];

/// It can only make the walk's solution too large, which an assertion notices.
const IN_THE_WALK: Fault = ["walk", "cores/walk.rs", "self.true_literals[clause] > 0", "true"];

/// Takes the switches, then d, whether to complement, whether to keep the vertex 0, n and the ends of each edge.
const MAIN: &str = r#"fn main() {
    let techniques = faulty::Techniques::parse(&std::env::args().nth(1).unwrap()).unwrap();
    let numbers: Vec<u32> = std::env::args().skip(2).map(|word| word.parse().unwrap()).collect();
    let edges: Vec<_> = numbers[4..].chunks(2).map(|ends| (ends[0], ends[1])).collect();
    let graph = bdvd_graph::Graph::new(numbers[3] as usize, &edges);
    let (complement, keep) = (numbers[1] == 1, &[0][..numbers[2] as usize]);
    let task = bdvd_search::Task { complement, keep, ..bdvd_search::Task::minimize(numbers[0] as usize) };
    let found = faulty::solve(&graph, &task, techniques).unwrap();
    let solution = found.solution.unwrap();
    bdvd_graph::verify(&graph, task.d, complement, &solution).unwrap();
    print!("{} {}", found.lower_bound, solution.len());
}"#;

struct Case {
    graph: Graph,
    /// d, whether to complement, and whether to keep the vertex 0.
    question: [u32; 3],
    optimum: usize,
}

impl Case {
    fn of_plex(seed: u64) -> Self {
        let (graph, d, optimum) = plexes::example(seed);
        Self { graph, question: [d as u32, 1, 0], optimum }
    }

    fn of_cover(seed: u64) -> Self {
        let (graph, keeps) = (covers::small_graph(seed), seed.is_multiple_of(3));
        let forced = if keeps { graph.neighbors(0) } else { &[] };
        let optimum = forced.len() + Optima::of(&graph.without(forced), 0).size;
        Self { graph, question: [0, 0, keeps.into()], optimum }
    }

    fn of_formula(seed: u64) -> Self {
        let (graph, optimum) = covers::formula_graph(100, seed);
        Self { graph, question: [0; 3], optimum }
    }

    fn is_wrong(&self, program: &Path, switches: &str, fault: &str) -> bool {
        let ends = self.graph.edges().flat_map(|(u, v)| [u, v]);
        let numbers =
            self.question.into_iter().chain([self.graph.vertex_count() as u32]).chain(ends);
        let mut command = Command::new(program);
        let output =
            command.arg(switches).args(numbers.map(|n| n.to_string())).env("FAULT", fault).output();
        output.unwrap().stdout != format!("{0} {0}", self.optimum).as_bytes()
    }
}

#[test]
#[ignore = "slow"]
fn slow_brute_force_catches_a_planted_fault_in_each_technique() {
    let folder = tempfile::tempdir().unwrap();
    let program =
        faulty::build(folder.path(), &[&IN_PLEXES[..], &IN_COVERS, &[IN_THE_WALK]].concat(), MAIN);
    let expect_caught = |[fault, ..]: Fault, switches: &str, case: fn(u64) -> Case| {
        let cases = (0..3000).into_par_iter().map(case);
        let witness = cases.find_first(|case| case.is_wrong(&program, switches, fault));
        assert!(!witness.expect(fault).is_wrong(&program, switches, "none"), "{fault}");
    };
    IN_PLEXES.into_iter().for_each(|fault| expect_caught(fault, "no-cliques", Case::of_plex));
    for fault in IN_COVERS {
        let (_, switches) =
            covers::ALONE.into_iter().find(|(name, _)| fault[0].starts_with(name)).unwrap();
        expect_caught(fault, switches, Case::of_cover);
    }
    expect_caught(IN_THE_WALK, "only-cores:only-walk", Case::of_formula);
}
