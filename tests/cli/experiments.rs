//! Specs, records, and going on after an interruption.

use std::fs;
use std::process::Stdio;

use crate::sandbox::{BDVD, Sandbox, wait_until};

const SPEC: &str = "d = 2\nsolvers = ['paper', 'star']\nbudget = [6, 'optimum']\n[[instances]]\nfamily = 'regular'\nn = 24\nseeds = 60\n";
const ENDLESS: &str =
    "d = 2\nbudget = [1, 60]\ntimeout = 0.2\n[[instances]]\nfamily = 'regular'\nn = 400\n";

fn lines(sandbox: &Sandbox, file: &str) -> usize {
    fs::read_to_string(sandbox.path(file)).map_or(0, |text| text.lines().count())
}

#[test]
#[ignore = "slow"]
fn slow_a_run_that_is_killed_at_any_moment_resumes_to_the_same_record() {
    let sandbox = Sandbox::new();
    sandbox.write("s.toml", SPEC).bdvd("run s.toml --out whole --jobs 1").exits(0);
    for moment in 0..12 {
        let line = format!("run s.toml --out r{moment}");
        let runs = format!("r{moment}/runs.csv");
        for rows in [moment * 10, moment * 20] {
            let mut child = sandbox
                .command(BDVD, &line)
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()
                .unwrap();
            wait_until("rows are stored", || {
                sandbox.path(&format!("r{moment}")).exists() && lines(&sandbox, &runs) >= rows
            });
            child.kill().unwrap();
            child.wait().unwrap();
        }
        sandbox.bdvd(&line).exits(0);
        assert!(sandbox.counters(&format!("r{moment}")) == sandbox.counters("whole"));
    }
}

#[test]
fn a_torn_record_is_reported_as_partial_and_is_finished() {
    let sandbox = Sandbox::new();
    sandbox.write("s.toml", SPEC).bdvd("run s.toml --out r").exits(0);
    let (whole, runs) = (sandbox.counters("r"), sandbox.read("r/runs.csv"));
    let kept: usize = runs.lines().take(101).map(|line| line.len() + 1).sum();
    sandbox
        .write("r/runs.csv", &runs[..kept + 40])
        .write("r/rules.csv", whole.1.clone() + "h12,2,domi");
    sandbox.bdvd("report r").exits(0).says("140 of 240 planned runs are missing");
    sandbox.bdvd("run s.toml --out r").exits(0).says("100 of 240");
    assert!(whole == sandbox.counters("r"));
}

#[test]
#[cfg(unix)]
fn a_full_disk_loses_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("s.toml", SPEC).bdvd("run s.toml --out whole").exits(0);
    let mut limited = sandbox.command("sh", "-c");
    limited.args(["trap '' XFSZ; ulimit -f 40; exec \"$0\" run s.toml --out r", BDVD]);
    crate::sandbox::Output::of(&mut limited).exits(2).says("the same command goes on");
    sandbox.bdvd("run s.toml --out r").exits(0).says("already done");
    assert!(sandbox.counters("r") == sandbox.counters("whole"));
}

#[test]
fn an_edited_spec_runs_only_what_is_new() {
    let sandbox = Sandbox::new();
    sandbox.write("s.toml", ENDLESS).bdvd("run s.toml --out r").exits(0).says("1 timeout");
    let before = sandbox.csv("r/runs.csv");
    sandbox
        .write("s.toml", ENDLESS.replace("[1, 60]", "[60, 2, 1]"))
        .bdvd("run s.toml --out r")
        .exits(0)
        .says("2 of 3");
    assert_eq!(
        [&sandbox.csv("r/runs.csv")[2], &sandbox.csv("r/runs.csv")[0]],
        [&before[0], &before[1]]
    );
    sandbox
        .write("s.toml", ENDLESS.replace("0.2", "0.3"))
        .bdvd("run s.toml --out r")
        .exits(0)
        .says("1 of 2");
    let after = sandbox.csv("r/runs.csv");
    assert_eq!(
        (&after[0], &*after[1]["timeout"], &*after[2]["in_spec"]),
        (&before[0], "0.3", "false")
    );
}

#[test]
fn a_busy_foreign_or_mixed_folder_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("s.toml", ENDLESS.replace("0.2", "100")).write("mine/notes.txt", "mine");
    sandbox.bdvd("run s.toml --out mine").exits(2).says("not a record");
    assert_eq!(fs::read_dir(sandbox.path("mine")).unwrap().count(), 1);
    let mut first = sandbox.command(BDVD, "run s.toml --out r").spawn().unwrap();
    wait_until("the short run is stored", || lines(&sandbox, "r/runs.csv") == 2);
    let second = sandbox.bdvd("run s.toml --out r");
    first.kill().unwrap();
    first.wait().unwrap();
    second.exits(2).says("already running");
    sandbox
        .write("s.toml", ENDLESS)
        .mutant("", "run s.toml --out r")
        .exits(2)
        .says("another build");
    sandbox.mutant("", "run s.toml --out r --allow-mixed").exits(0).says("2 different builds");
}

#[test]
fn specs_are_read_as_people_type_them() {
    let sandbox = Sandbox::new();
    let typed = "\u{feff}Solvers = \"Paper\"\r\nD = 2\r\nbudget = \"Optimum - 1\"\r\n[[Instances]]\r\nfamily = \"Planted_Hard\"\r\nk = 3\r\n[[Instances]]\r\nfiles = \"*.g6\"\r\n";
    sandbox
        .write("in/s.toml", typed)
        .write("in/many.g6", "IheA@GUAo\nC~\nA_\n")
        .bdvd("run in/s.toml")
        .exits(0);
    let runs = sandbox.csv("results/s/runs.csv");
    assert_eq!(
        runs.iter().map(|run| format!("{} {}", run["status"], run["k"])).collect::<Vec<_>>(),
        ["no 2", "no 2", "no 0", "skipped "]
    );
    for run in runs {
        sandbox.bdvd(&format!("rerun results/s {}", run["id"])).exits(0).says("are the same");
    }
    for (spec, cause) in [
        ("d = 2\nsovlers = 'paper'", "line 2: unknown key \"sovlers\"; did you mean \"solvers\""),
        ("d = 2\n[[instances]]\nfamily = 'regulr'", "did you mean \"regular\""),
        ("d = -2\n[[instances]]\nfamily = 'star'", "line 1: d: expected a whole number"),
        ("d = 2\n[[instances]]\nfiles = '*.none'", "matches no file"),
        ("d = 2\n[[instances]]\nfamily = 'regular'\nn = 7", "line 2"),
        ("d = 2\n[[instances]]\nfamily = 'star'\nrelabel = 4000000000", "limit"),
        ("d = [2", "line 1"),
    ] {
        sandbox.write("bad.toml", spec).bdvd("run bad.toml").exits(2).says(cause);
    }
    assert!(!sandbox.path("results/bad").exists());
}

#[test]
fn users_text_stays_text() {
    let sandbox = Sandbox::new();
    let spec = "name = '<b>&\"x'\nd = 2\nbudget = [1, 2, 3]\n[[instances]]\nfamily = 'star'\ncopies = 4\nlabel = '=1+1 <b>&\"x'";
    sandbox.write("s.toml", spec).bdvd("run s.toml --out r").exits(0);
    for file in ["report.html", "figures/counted-leaves.svg"] {
        let content = sandbox.read(&format!("r/{file}"));
        assert!(content.contains("&lt;b&gt;&amp;") && !content.contains("<b>"), "{file}");
    }
    for file in ["r/runs.csv", "r/tables/growth-tidy.csv"] {
        assert_eq!(sandbox.csv(file)[0]["series"], "'=1+1 <b>&\"x");
    }
}

#[test]
fn growth_leaves_out_a_budget_that_timed_out() {
    let sandbox = Sandbox::new();
    let spec = "d = 2\nbudget = [2, 3, 4, 5, 50]\ntimeout = 1\n[[instances]]\nfamily = 'star'\ncopies = 60";
    let growth =
        sandbox.write("s.toml", spec).bdvd("run s.toml --json").exits(0).json()["growth"][0].take();
    assert!((growth["fit"]["growth"].as_f64().unwrap() - 3.0).abs() < 1e-9);
    assert_eq!((&growth["unfinished_budgets"][0], &growth["exact"]), (&50.into(), &3.0.into()));
}

#[test]
fn a_record_of_format_version_1_opens_whole_and_a_newer_one_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.copy_in("tests/fixtures/format-1", "old");
    let report = sandbox.bdvd("report old --json").exits(0).json();
    assert_eq!((&report["runs"], &report["missing"]), (&12.into(), &0.into()));
    assert!(sandbox.read("old/tables/emitted-factors.csv").contains("[1, 5, 4]"));
    // Its spec still plans the same runs, under the same ids.
    let manifest: serde_json::Value =
        serde_json::from_str(&sandbox.read("old/manifest.json")).unwrap();
    sandbox
        .write("s.toml", manifest["spec"].as_str().unwrap())
        .bdvd("run s.toml --out new")
        .exits(0);
    let compared = sandbox.bdvd("compare old new --require-all --json").json();
    assert_eq!(compared["matched"], 12);
    // That name now stands for another algorithm, and the old one still repeats the old runs.
    let changes =
        ["regressions", "improvements"].iter().flat_map(|key| compared[key].as_array().unwrap());
    assert!(
        changes.into_iter().all(|change| change["run"]
            .as_str()
            .unwrap()
            .starts_with("hitting-set")
            || change["run"].as_str().unwrap().starts_with("practical"))
    );
    for run in sandbox.csv("old/runs.csv").iter().filter(|run| run["solver"] != "practical") {
        sandbox.bdvd(&format!("rerun old {}", run["id"])).exits(0);
    }
    let bencher = sandbox.bdvd("report old --export bencher").exits(0).json();
    let github = sandbox.bdvd("report old --export github-benchmark").exits(0).json();
    let nodes: f64 = sandbox
        .csv("old/runs.csv")
        .iter()
        .filter(|run| run["solver"] == "paper")
        .map(|run| run["nodes"].parse::<f64>().unwrap())
        .sum();
    assert_eq!(bencher["paper/d=2"]["nodes"]["value"], nodes);
    let expected = serde_json::json!({"name": "paper/d=2/nodes", "unit": "nodes", "value": nodes});
    assert!(github.as_array().unwrap().contains(&expected));
    sandbox
        .write("old/manifest.json", r#"{"format_version": 3}"#)
        .bdvd("report old")
        .exits(2)
        .says("newer");
}
