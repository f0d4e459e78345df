//! VeriPB's verdict on the certificates of `practical`, against a model that shares no code with bdvd's.

mod faults;

use std::collections::BTreeMap;
use std::process::Command;

use bdvd_formats::graph6;
use bdvd_generators::permutation;
use bdvd_graph::Graph;
use bdvd_graph::testing::{mixed_graph, seeds};
use bdvd_guards::deadline::Deadline;
use bdvd_search::{Answer, Task};
use itertools::Itertools;
use rayon::prelude::*;

use crate::solver;

/// As `docs/certificates.md` describes it.
fn model(graph: &Graph, task: &Task) -> String {
    let sum = |sign, all: Vec<u32>| all.iter().map(|v| format!("{sign}1 x{} ", v + 1)).join("");
    let variables = || (0..graph.vertex_count().max(1) as u32).collect();
    let is_edge = |u, v| u != v && graph.neighbors(u).contains(&v) != task.complement;
    let mut rows =
        Vec::from_iter(task.budget.is_none().then(|| format!("min: {}", sum("", variables()))));
    for v in graph.vertices() {
        let near = graph.vertices().filter(|&u| is_edge(u, v)).collect_vec();
        let excess = near.len().checked_sub(task.d).filter(|&excess| excess > 0);
        rows.extend(excess.map(|e| format!("{e} x{} {}>= {e} ", v + 1, sum("", near))));
    }
    rows.extend(task.keep.iter().map(|v| format!("-1 x{} >= 0 ", v + 1)));
    rows.extend(task.budget.map(|k| format!("{}>= -{k} ", sum("-", variables()))));
    rows.iter().map(|row| format!("{row};\n")).collect()
}

/// What VeriPB has verified, or else all that it said. A warning counts as a refusal.
fn verified(model: &str, proof: &[u8]) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("m.opb"), model).unwrap();
    std::fs::write(folder.path().join("p.pbp"), proof).unwrap();
    let mut command = Command::new("veripb");
    let output = command
        .args(["--force-checked-deletion", "m.opb", "p.pbp"])
        .current_dir(&folder)
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    let conclusion = said.lines().find_map(|line| line.strip_prefix("s VERIFIED "));
    conclusion
        .filter(|_| output.status.success() && !said.contains("Warning"))
        .map(String::from)
        .ok_or(said)
}

/// Certifies, has that checked, and gives the counts of what the run and its proof had.
fn check(name: &str, graph: &Graph, task: &Task) -> BTreeMap<String, u64> {
    let mut proof = Vec::new();
    let outcome = solver(name).certify(graph, task, &mut proof).unwrap();
    let wanted = match (outcome.answer, task.budget, &outcome.solution) {
        (Answer::Yes, ..) => Some("SATISFIABLE".into()),
        (Answer::No, Some(_), _) => Some("UNSATISFIABLE".into()),
        (Answer::No, None, _) => Some("BOUNDS INF <= obj <= INF".into()),
        (_, None, Some(best)) => {
            Some(format!("BOUNDS {} <= obj <= {}", outcome.lower_bound, best.len()))
        }
        _ => None,
    };
    let found = verified(&model(graph, task), &proof);
    let Task { d, budget, keep, complement, .. } = task;
    let place = format!(
        "{name} on {} at d = {d}, k = {budget:?}, {keep:?}, {complement}",
        graph6::encode(graph)
    );
    assert_eq!(found.as_ref().ok(), wanted.as_ref(), "{place}: {found:?}");
    assert_eq!(outcome.is_provable(task), wanted.is_some());

    let proof = String::from_utf8(proof).unwrap();
    let lines = [("rounded", " d;"), ("lifted", "subproof\nrup"), ("deletion", "del id")];
    let lines = lines.map(|(name, text)| (name.to_owned(), proof.matches(text).count() as u64));
    let kind =
        format!("{:?} {}", outcome.answer, if budget.is_some() { "with k" } else { "without" });
    outcome.techniques.into_iter().chain(lines).chain([(kind, 1)]).collect()
}

/// A tenth have several pieces, and each switch is off now and then.
fn seeded_case(seed: u64) -> BTreeMap<String, u64> {
    let choice = |salt: u64, among: u32| permutation(among, 16 * seed + salt)[0] as usize;
    let (d, switches) = (
        seed as usize % 6,
        ["forced", "low-degree", "domination", "components", "relaxation", "cuts", "local-search"],
    );
    let off = (0..)
        .zip(switches)
        .filter(|&(salt, _)| choice(salt, 7) == 0)
        .map(|(_, name)| format!(":no-{name}"));
    let name = format!("practical{}", String::from_iter(off));
    let mut graph = mixed_graph(
        seed,
        d,
        if name.contains("relaxation") || choice(7, 2) == 0 { 16 } else { 28 },
    );
    if choice(8, 10) == 0 {
        let (other, n) = (mixed_graph(seed + 1, d, 12), graph.vertex_count() as u32);
        let edges = graph.edges().chain(other.edges().map(|(u, v)| (u + n, v + n))).collect_vec();
        graph = Graph::new(n as usize + other.vertex_count(), &edges);
    }
    let keep = permutation(graph.vertex_count() as u32, seed);
    let keep = &keep[..if choice(9, 4) == 0 { keep.len() / 4 } else { 0 }];
    let complement = choice(10, 8) == 0 && graph.vertex_count() <= 20;
    let task = Task { keep, complement, ..Task::minimize(d) };
    let optimum = solver("practical").run(&graph, &task).unwrap().lower_bound;
    let budget = [None, None, optimum.checked_sub(1), Some(optimum)][choice(11, 4)];
    let deadline = if choice(12, 5) == 0 {
        Deadline::after_looks(choice(13, 12) as u64)
    } else {
        Deadline::default()
    };
    check(&name, &graph, &Task { budget, deadline, ..task })
}

#[test]
#[ignore = "needs veripb"]
fn veripb_accepts_thousands_of_certificates_in_which_every_technique_fires() {
    let mut totals = BTreeMap::<String, u64>::new();
    let counts: Vec<_> = seeds(3000).into_par_iter().map(seeded_case).collect();
    counts
        .into_iter()
        .flatten()
        .for_each(|(name, count)| *totals.entry(name).or_default() += count);
    println!("{totals:?}");
    // Eight techniques, three kinds of line, and three answers each with a budget and without.
    assert!(totals.len() == 17 && totals.values().all(|&count| count > 0), "{totals:?}");
}

#[test]
#[ignore = "needs veripb"]
fn veripb_accepts_those_of_the_smallest_graphs_and_of_a_renumbered_one() {
    for (n, budget) in itertools::iproduct!(0..3, [None, Some(0), Some(5)]) {
        check(
            "practical",
            &Graph::new(n, &[(0, 1)][..n / 2]),
            &Task { budget, ..Task::minimize(0) },
        );
    }
    // The search numbers a graph of this size anew. Its last vertices are a Petersen graph.
    let petersen = graph6::decode("IheA@GUAo").unwrap().graph;
    let edges =
        petersen.edges().map(|(u, v)| (20_000 + u, 20_000 + v)).chain([(3, 20_004)]).collect_vec();
    let (graph, task, mut proof) = (Graph::new(20_010, &edges), Task::minimize(1), Vec::new());
    let (size, mut model) =
        (solver("practical").certify(&graph, &task, &mut proof).unwrap().lower_bound, Vec::new());
    bdvd_formats::opb::write(&graph, 1, None, &[], &mut model).unwrap();
    assert_eq!(
        verified(&String::from_utf8(model).unwrap(), &proof),
        Ok(format!("BOUNDS {size} <= obj <= {size}"))
    );
}

#[test]
fn a_certificate_that_cannot_be_written_ends_the_search() {
    let graph = bdvd_graph::testing::generate(bdvd_generators::Family::Regular, 2, |recipe| {
        (recipe.n, recipe.degree) = (Some(300), Some(8));
    });
    let mut full_disk = &mut [0; 100][..];
    let failure =
        solver("practical:only-marks").certify(&graph, &Task::minimize(2), &mut full_disk);
    assert!(failure.unwrap_err().is::<std::io::Error>());
}
