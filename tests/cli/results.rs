//! Which stored runs a summary counts, and what it says where a run is refuted or lacks a measure.
#![cfg(unix)]

use std::fs;

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, in_project};

const EXPORTS: [&str; 3] = ["bencher", "bencher-v1", "github-benchmark"];
/// At d = 1 the optimum is 1, and vertex 1 is the centre.
const STAR: &str = "d = 1\ntimeout = 7\n[[instances]]\nfamily = 'big-star'\n";

/// A spec with `practical` and a command `mine`, which prints `answer`.
fn with_command(answer: Value, settings: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let solvers = "solvers = ['practical', 'mine']";
    sandbox.write("s.toml", format!("{solvers}\n{settings}\n{STAR}[commands]\nmine = ['./mine']"));
    sandbox.script("mine", &format!("echo '{answer}'"));
    sandbox
}

#[test]
fn an_edited_graph_has_its_own_optimum_and_the_old_one_returns_with_the_old_file() {
    let (star, clique) = ("a b\na c\na d\na e\n", "a b\na c\na d\nb c\nb d\nc d\n");
    let sandbox = Sandbox::new();
    sandbox.write("s.toml", "solvers = 'practical'\nd = [0, 1]\n[[instances]]\nfiles = 'g.txt'");
    let optima = || {
        let rows = sandbox.csv("r/tables/optimum-by-d.csv");
        Vec::from_iter(rows.iter().map(|row| row["value"].parse::<f64>().unwrap()))
    };
    sandbox.write("g.txt", star).bdvd("run s.toml --out r").exits(0);
    assert_eq!(optima(), [1.0, 1.0]);
    sandbox.write("g.txt", clique).bdvd("run s.toml --out r").exits(0).says("2 runs: 2 optimal");
    assert_eq!(optima(), [3.0, 2.0]);
    sandbox.bdvd("report r").exits(0).says("2 runs are from earlier versions");
    assert_eq!(sandbox.csv("r/runs.csv").len(), 4);
    sandbox
        .write("g.txt", star)
        .bdvd("run s.toml --out r")
        .exits(0)
        .says("2 of 2 runs are already");
    assert_eq!(optima(), [1.0, 1.0]);
}

#[test]
fn a_dropped_run_is_in_no_comparison() {
    let sandbox = Sandbox::new();
    let spec = |degrees: &str| format!("d = {degrees}\n[[instances]]\nfamily = 'petersen'");
    sandbox.write("s.toml", spec("[1, 2]")).bdvd("run s.toml --out both").exits(0);
    sandbox.bdvd("run s.toml --out r").exits(0);
    sandbox.write("s.toml", spec("2")).bdvd("run s.toml --out r").exits(0);
    let found = sandbox.bdvd("compare both r --json").exits(0).json();
    assert_eq!((&found["matched"], found["only_old"].as_array().unwrap().len()), (&json!(1), 1));
    sandbox.bdvd("compare both r --require-all").exits(1);
}

#[test]
fn a_refuted_answer_is_unsolved_everywhere() {
    let too_large = json!({ "status": "optimal", "solution": [2, 3], "nodes": 1 });
    for (answer, budget) in [(too_large, "minimize"), (json!({ "status": "no" }), "1")] {
        let sandbox = with_command(answer, &format!("budget = '{budget}'"));
        let report = sandbox.bdvd("run s.toml --out r --json").exits(1).json();
        assert_eq!(report["statuses"]["wrong"], 1);
        let standing = json!({ "solver": "mine", "problems": 1, "solved": 0, "par2": 14.0 });
        assert_eq!(report["solvers"][1], standing);
        assert_eq!(report["ratios"][0]["both_solved"], 0);
        let exported = sandbox.bdvd("report r --export bencher").exits(0).json();
        assert_eq!(exported["mine/d=1"], json!({ "unfinished": { "value": 1.0 } }));

        // Nothing that is left refutes it then, as in a fresh record of that spec.
        let alone = sandbox.read("s.toml").replace("'practical', ", "");
        let report = sandbox.write("s.toml", alone).bdvd("run s.toml --out r --json").exits(0);
        assert_eq!(report.json()["solvers"][0]["solved"], 1);
    }
}

#[test]
fn the_optimum_behind_a_budget_refutes_a_larger_one() {
    let answer = json!({ "status": "optimal", "solution": [2, 3] });
    let sandbox = with_command(answer, "budget = ['minimize', 'optimum-1']");
    sandbox.write("s.toml", sandbox.read("s.toml").replace("'practical', ", ""));
    let report = sandbox.bdvd("run s.toml --out r --json --jobs 1").exits(1).json();
    assert_eq!(report["statuses"], json!({ "wrong": 2 }));
}

#[test]
fn a_measure_that_a_command_does_not_give_is_missing() {
    let measures = |answer: Value| {
        let sandbox = with_command(answer, "");
        let duel = sandbox.bdvd("run s.toml --out r --json").exits(0).json()["ratios"][0].take();
        let exported = sandbox.bdvd("report r --export bencher").exits(0).json();
        let names = Vec::from_iter(exported["mine/d=1"].as_object().unwrap().keys().cloned());
        (duel["own_seconds"].is_null(), duel["nodes"].is_null(), names.join(" "), sandbox)
    };
    let (lacks_clock, lacks_nodes, exported, sandbox) =
        measures(json!({ "status": "optimal", "solution": [1] }));
    assert_eq!((lacks_clock, lacks_nodes, &*exported), (true, true, "seconds unfinished"));
    for export in EXPORTS {
        let text = sandbox.bdvd(&format!("report r --export {export}")).exits(0).stdout;
        assert!(!text.contains("mine/d=1/nodes") && text.contains("nodes"), "{text}");
    }
    sandbox.write("s.toml", sandbox.read("s.toml").replace("'practical', ", ""));
    sandbox.bdvd("run s.toml --out r").exits(0);
    sandbox.bdvd("compare r r").exits(0).says("Nodes: no run has a count");

    let (lacks_clock, lacks_nodes, exported, _) =
        measures(json!({ "status": "optimal", "solution": [1], "seconds": 0.5, "nodes": 3 }));
    assert_eq!((lacks_clock, lacks_nodes, &*exported), (false, false, "nodes seconds unfinished"));
}

#[test]
fn two_commands_have_a_ratio_of_own_clocks_only_if_both_have_one() {
    let sandbox =
        with_command(json!({ "status": "optimal", "solution": [1], "seconds": 0.002 }), "");
    let spec = sandbox.read("s.toml").replace("practical", "other") + "\nother = ['./other']";
    let ratio = |more: &str| {
        sandbox
            .script("other", &format!(r#"echo '{{"status": "optimal", "solution": [1]{more}}}'"#));
        let report = sandbox.write("s.toml", &spec).bdvd("run s.toml --out r --json").exits(0);
        report.json()["ratios"][0]["own_seconds"]["value"].as_f64()
    };
    assert_eq!(ratio(""), None);
    assert!((ratio(r#", "seconds": 0.008"#).unwrap() - 0.25).abs() < 1e-9);
}

#[test]
fn no_summary_reads_stored_runs() {
    let is_stored_form = |word: &&str| ["Record", "RunRow", "Run"].contains(word);
    for name in ["analysis", "ledger", "regression", "report"] {
        let mut paths = vec![in_project(&format!("crates/harness/{name}/src")).into()];
        while let Some(path) = paths.pop() {
            if let Ok(entries) = fs::read_dir::<&std::path::PathBuf>(&path) {
                paths.extend(entries.map(|entry| entry.unwrap().path()));
            } else if !path.ends_with("tests.rs") {
                let text = fs::read_to_string(&path).unwrap();
                let code = text.split("#[test]").next().unwrap();
                let imports = code.split(';').filter(|item| item.contains("bdvd_record::"));
                let mut words = imports.flat_map(|item| item.split(|c: char| !c.is_alphabetic()));
                assert_eq!(words.find(is_stored_form), None, "{}", path.display());
            }
        }
    }
}
