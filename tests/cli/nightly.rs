//! `history` on stored records, with no repository around them.
#![cfg(unix)]

use itertools::Itertools;
use serde_json::json;

use crate::sandbox::Sandbox;

const SPEC: &str = "solvers = ['mine', 'paper']\nd = 3\nclock = 'own'\n\
    [[instances]]\nfamily = 'regular'\ndegree = 3\nn = [4, 6, 8]\n[commands]\nmine = ['cat', 'answer']";

/// The records `night-1`, `night-2`, … of a solver that claims these nodes and seconds. With no nodes it crashes.
fn nights(costs: &[(u32, f64)]) -> Sandbox {
    let sandbox = Sandbox::new();
    for (night, &(nodes, seconds)) in (1..).zip(costs) {
        let answer =
            json!({ "status": "optimal", "solution": [], "nodes": nodes, "seconds": seconds });
        sandbox.write("answer", if nodes == 0 { String::new() } else { answer.to_string() });
        sandbox.write("s.toml", SPEC).bdvd(&format!("run s.toml --out night-{night}")).exits(0);
    }
    sandbox
}

#[test]
fn records_have_a_trend_and_a_first_bad_one() {
    let sandbox = nights(&[(10, 1.0), (9, 2.0), (20, 3.0), (20, 4.0), (0, 0.0)]);
    let line = "history night-1 night-2 night-3 night-4 night-5";
    let found = sandbox.bdvd(&format!("{line} --json --out trend")).exits(0).json();
    let column = |pointer: &str| {
        found["commits"].as_array().unwrap().iter().map(|own| json!(own.pointer(pointer))).join(" ")
    };
    assert_eq!(column("/by_solver/mine/nodes"), "30 27 60 60 null");
    assert_eq!(column("/by_solver/mine/seconds"), "3.0 6.0 9.0 12.0 null");
    assert_eq!(column("/regressed"), "false false true false true");
    assert_eq!(found["first_regression"]["record"], "night-3");
    let figure = sandbox.read("trend/figures/seconds-by-solver.svg");
    assert!(["mine", "night-4", "own-clock seconds"].iter().all(|text| figure.contains(text)));

    sandbox
        .bdvd(&format!("{line} --bisect"))
        .exits(1)
        .says("The first record that regressed is night-3.");
    sandbox.bdvd("history night-1 night-2 --bisect").exits(0).says("No record regressed");
    sandbox.bdvd("history night-1").exits(0).says("No verdict");
    sandbox.bdvd("history night-1 night-9").exits(2).says("night-9 is no record's folder");
    sandbox.bdvd("history night-1 night-2 --instructions").exits(2).says("a record has no binary");
    sandbox.bdvd("history night-1 night-2 --out night-2").exits(2).says("a report of its own");
}

#[test]
fn times_are_judged_only_when_that_is_asked() {
    let sandbox = nights(&[(1, 1.0), (1, 1.1), (1, 30.0)]);
    sandbox.bdvd("history night-1 night-2 night-3").exits(0).says("Times were not judged");
    let judged =
        |nights: &str| sandbox.bdvd(&format!("history {nights} --fail-on-time 10 --bisect"));
    judged("night-1 night-2").exits(0).says("Times were judged in 1 of 1 comparison.");
    judged("night-1 night-2 night-3").exits(1).says("regressed is night-3");
}

#[test]
fn an_unfinished_record_gets_no_verdict_and_may_hide_the_cause() {
    let sandbox = nights(&[(1, 1.0), (1, 1.0), (2, 1.0)]);
    let manifest =
        sandbox.read("night-2/manifest.json").replace("\"planned_runs\": 6", "\"planned_runs\": 7");
    sandbox.write("night-2/manifest.json", manifest);
    sandbox.bdvd("history night-1 night-2").exits(0).says("unfinished").says("No verdict");
    sandbox.bdvd("history night-1 night-2 night-1").exits(0).says("Not compared: night-2.");
    sandbox
        .bdvd("history night-1 night-2 night-3")
        .exits(0)
        .says("night-3. Skipped just before it: night-2.");
}
