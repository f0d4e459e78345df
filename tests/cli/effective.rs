//! Effective factors in `solve`, in a record, and in a comparison.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::sandbox::Sandbox;

const SPEC: &str = "d = 2\nsolvers = ['paper', 'star', 'practical']\nbudget = 8\n[[instances]]\nfamily = 'regular'\nn = [40, 44]\nseeds = 2";

#[test]
fn solve_gives_the_last_whole_tree_and_a_yes_has_none() {
    let sandbox = Sandbox::new();
    sandbox.bdvd("generate petersen -o p.col").exits(0);
    let solve = |options: &str| sandbox.bdvd(&format!("solve p.col -d 2 {options}"));
    let found = solve("-k 2 --effective --json").exits(0).json();
    assert_eq!(
        [&found["effective_k"], &found["effective_leaves"], &found["mean_depth"]],
        [&json!(2), &json!(6), &json!(2.0)]
    );
    let step_7 = json!({"step": 7, "rule": "proper-triple", "case": "x=0", "factor": 2.4494897428, "share": 1.0});
    assert!(found["effective"].as_array().unwrap().contains(&step_7), "{found}");
    solve("-k 2 --effective").exits(0).says("2.4495").says("The whole tree at k = 2 has 6 leaves");
    let yes = solve("-k 4 --effective --json").exits(0).json();
    assert_eq!((&yes["effective_k"], &yes["effective"]), (&Value::Null, &json!([])));
    solve("-k 4 --effective").exits(0).says("No tree was searched in full");
    assert!(solve("-k 2 --solver paper --json").exits(0).json().get("effective").is_none());
    solve("--effective --solver practical").exits(2).says("practical has no effective factors");
}

#[test]
fn a_spec_stores_them_and_their_time_enters_no_comparison() {
    let sandbox = Sandbox::new();
    let run = |first_line: &str| {
        sandbox.write("s.toml", format!("{first_line}\n{SPEC}"));
        sandbox.bdvd("run s.toml --out r --json").exits(0).json()
    };
    let timed = run("");
    assert!(timed["solvers"][0]["par2"].is_f64());
    assert!(sandbox.csv("r/rules.csv").iter().all(|row| row["deletion_share"].is_empty()));

    let measured = run("effective = true");
    assert_eq!(
        (&measured["solvers"][0]["solved"], &measured["solvers"][0]["par2"]),
        (&json!(4), &Value::Null)
    );
    assert_eq!(measured["ratios"][0]["nodes"], timed["ratios"][0]["nodes"]);
    assert!(
        measured["ratios"][0]["seconds"].is_null()
            && !sandbox.path("r/figures/cactus.svg").exists()
    );
    let export = sandbox.bdvd("report r --export github-benchmark").exits(0).json();
    let times = export.as_array().unwrap().iter().filter(|metric| metric["unit"] == "seconds");
    assert!(times.exactly_one().unwrap()["name"].as_str().unwrap().contains("practical"));
    let rules = sandbox.csv("r/rules.csv");
    for run in sandbox.csv("r/runs.csv") {
        let shares = rules
            .iter()
            .filter(|row| row["id"] == run["id"])
            .flat_map(|row| row["deletion_share"].parse::<f64>());
        let expected = if run["solver"] == "practical" { 0.0 } else { 1.0 };
        assert!((shares.sum::<f64>() - expected).abs() < 1e-9);
        assert_eq!(run["effective_k"], if run["solver"] == "practical" { "" } else { "8" });
    }
    let by_n = sandbox.csv("r/tables/steps-by-n.csv");
    let star = by_n.iter().find(|row| row["solver"] == "star").unwrap();
    assert_eq!(
        [&star["effective_factor"], &star["deletion_share"], &star["share"]],
        ["4", "1", "1"]
    );
    assert!(sandbox.path("r/figures/effective-by-n-paper.svg").exists());
    let id = &sandbox.csv("r/runs.csv")[0]["id"];
    sandbox.bdvd(&format!("rerun r {id}")).exits(0).says("are the same");

    sandbox.write("p.toml", format!("effective = true\n{}", SPEC.replace("'paper', 'star', ", "")));
    sandbox.bdvd("run p.toml").exits(2).says("needs a solver that branches by rules");
}

#[test]
fn a_step_that_fires_only_near_the_root_keeps_its_share_in_a_study() {
    let sandbox = Sandbox::new();
    let spec = "d = 3\nmethod = 'estimate'\nbudget = [20, 40]\npaths = 256\n[[instances]]\nfamily = 'small-world'\ndegree = 3\nn = [600, 700]";
    sandbox.write("s.toml", spec).bdvd("run s.toml --out r").exits(0);
    let steps = sandbox.csv("r/tables/steps-by-n.csv");
    let own = Vec::from_iter(steps.iter().filter(|row| row["n"] == "600"));
    let shares = own.iter().map(|row| row["deletion_share"].parse::<f64>().unwrap());
    assert!((shares.sum::<f64>() - 1.0).abs() < 1e-6);
    assert_eq!([&own[0]["step"], &own[0]["share"]], ["1", "0"]);
    assert!((3.0..3.8).contains(&own[0]["mean_factor"].parse::<f64>().unwrap()));
}

#[test]
fn compare_lists_every_case_that_moved_and_no_other() {
    let sandbox = Sandbox::new();
    let spec = "d = 2\neffective = true\nbudget = 7\n[[instances]]\nfamily = 'regular'\nn = 40\n[[instances]]\nfamily = 'big-star'\ncopies = 9";
    sandbox.write("s.toml", spec).mutant("", "run s.toml --out old").exits(0);
    sandbox.mutant("waste 7", "run s.toml --out new").exits(1);
    assert_eq!(sandbox.bdvd("compare old old --json").exits(0).json()["moved"], json!([]));
    let found = sandbox.bdvd("compare old new --json").exits(1).json();
    let moved = found["moved"].as_array().unwrap();
    let steps = Vec::from_iter(moved.iter().map(|case| case["step"].as_u64().unwrap()));
    assert!(steps.contains(&2) && steps.contains(&7) && !steps.contains(&1), "{steps:?}");
    let of_step = |step: u64| moved.iter().find(|case| case["step"] == step).unwrap();
    let (second, seventh) = (of_step(2), of_step(7));
    assert!(
        second["old"]["fired"] != second["new"]["fired"]
            && second["old"]["vectors"] == second["new"]["vectors"]
    );
    assert_eq!((&second["differing_runs"], &second["runs"]), (&json!(1), &json!(2)));
    assert_ne!(seventh["old"]["vectors"], seventh["new"]["vectors"]);
    assert!(
        seventh["old"]["effective_factor"].as_f64().unwrap()
            < seventh["new"]["effective_factor"].as_f64().unwrap()
    );
    sandbox
        .bdvd("compare old new")
        .says("fired differently too: Step 2 domination")
        .says("new effective");

    sandbox
        .write("s.toml", spec.replace("effective = true\n", ""))
        .mutant("", "run s.toml --out plain")
        .exits(0);
    assert_eq!(sandbox.bdvd("compare plain old --json").exits(0).json()["moved"], json!([]));
    assert!(!sandbox.bdvd("compare plain new").exits(1).stdout.contains("new effective"));
}

#[test]
fn a_technique_that_one_side_lacks_has_moved_only_if_it_fired() {
    let sandbox = Sandbox::new();
    sandbox.write("s.toml", "solvers = 'practical'\nd = 1\n[[instances]]\nfamily = 'petersen'");
    for record in ["old", "new"] {
        sandbox.bdvd(&format!("run s.toml --out {record}")).exits(0);
    }
    let moved_if_renamed = |technique: &str| {
        sandbox.write("old/rules.csv", sandbox.read("new/rules.csv").replace(technique, "retired"));
        sandbox.bdvd("compare old new --json").exits(0).json()["moved"].as_array().unwrap().len()
    };
    assert_eq!(["twins", "kernel-size"].map(moved_if_renamed), [0, 2]);
}
