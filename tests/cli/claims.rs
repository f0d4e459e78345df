//! A command that claims a factor has it measured and checked, as a built-in solver does.
#![cfg(unix)]

use serde_json::{Value, json};

use crate::sandbox::{Output, Sandbox, in_project};

/// Says no with a tree in which each node has `$2` children, and claims the factor `$3`.
const FULL_TREE: &str = r#"leaves=1; inner=0
for _ in $(seq "$1"); do inner=$((inner + leaves)); leaves=$((leaves * $2)); done
echo "{\"status\": \"no\", \"nodes\": $((leaves + inner)), \"leaves\": $leaves, \"alpha\": $3, \"rules\": [
  {\"rule\": \"fan\", \"vector\": [$2], \"fired\": $inner}, {\"rule\": \"pair\", \"vector\": \"[1, 1]\", \"fired\": 1}]}""#;

fn full_trees(sandbox: &Sandbox, children: u32, alpha: f64, out: &str) -> Output {
    let spec = format!(
        "solvers = 'mine'\nd = 2\nbudget = '3..8'\n[[instances]]\nfamily = 'regular'\nn = 60\n\
         [commands]\nmine = ['./mine', '{{k}}', '{children}', '{alpha}']"
    );
    sandbox.script("mine", FULL_TREE).write("s.toml", spec).bdvd(&format!("run s.toml --out {out}"))
}

/// Runs a command that finds the centre of a star, and also answers with `fields`.
fn with_fields(budget: &str, mut fields: Value) -> (Sandbox, Output) {
    let sandbox = Sandbox::new();
    (fields["status"], fields["solution"]) = (json!("optimal"), json!([1]));
    let spec = format!(
        "solvers = 'mine'\nd = 1\nbudget = '{budget}'\n[[instances]]\nfamily = 'big-star'\n\
         [commands]\nmine = ['cat', 'answer']"
    );
    sandbox.write("answer", fields.to_string()).write("s.toml", spec);
    let output = sandbox.bdvd("run s.toml --out r");
    (sandbox, output)
}

#[test]
fn a_false_claim_fails_and_a_true_one_passes() {
    let sandbox = Sandbox::new();
    full_trees(&sandbox, 5, 3.5, "false").exits(1).says("has 125 leaves, more than 3.5^3");
    let row = sandbox.csv("false/tables/emitted-factors.csv").remove(0);
    assert_eq!([&row["rule"], &row["emitted factor"]], ["fan", "5.0000"]);
    assert_eq!(sandbox.path("false/witnesses").read_dir().unwrap().count(), 1);
    assert!(!sandbox.read("false/report.html").contains("No counted tree exceeded"));

    full_trees(&sandbox, 5, 5.0, "true").exits(0);
    assert!(sandbox.read("true/report.html").contains("No counted tree exceeded its bound"));
    let fit = sandbox.csv("true/tables/growth-tidy.csv").remove(0);
    assert_eq!([&fit["fit"], &fit["bound"]], ["5", "5"]);
    let steps = sandbox.csv("true/tables/steps-by-k.csv");
    assert_eq!([&steps[0]["step"], &steps[0]["rule"], &steps[0]["mean_factor"]], ["", "fan", "5"]);
    assert!(sandbox.read("true/figures/emitted.svg").contains("pair"));
}

#[test]
fn compare_blames_the_rule_of_a_command() {
    let sandbox = Sandbox::new();
    full_trees(&sandbox, 3, 4.0, "old").exits(0);
    full_trees(&sandbox, 4, 4.0, "new").exits(0);
    sandbox.bdvd("compare old new").exits(1).says("the change is in fan").says("now emits [4]");
    sandbox.bdvd("compare new new").exits(0);
}

#[test]
fn each_part_of_a_claim_can_pass_and_fail() {
    let rule = |vector: Value, more: Value| {
        let mut row = json!({ "rule": "fan", "vector": vector, "fired": 1 });
        row.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        json!({ "alpha": 3, "leaves": 1, "rules": [row] })
    };
    let tree = |leaves| json!({ "alpha": 2.5, "tree_k": 2, "tree_leaves": leaves });
    let bounded = |leaves| json!({ "alpha": 2, "leaves": leaves, "tree_bound": 40.5 });
    let promising = |vector| rule(vector, json!({ "step": 2, "recurrence": [1, 1] }));
    for (budget, [passing, failing], problem) in [
        ("3", [8, 9].map(|leaves| json!({ "alpha": 2, "leaves": leaves })), "more than 2^3"),
        ("minimize", [6, 7].map(tree), "more than 2.5^2"),
        ("3", [40, 41].map(bounded), "more than the 40"),
        ("3", [6, 7].map(|pairs| rule(json!([1, pairs]), json!({}))), "above the claimed 3"),
        ("3", [json!([1, 1]), json!([2])].map(promising), "Step 2 fan emitted [2]"),
    ] {
        let (sandbox, output) = with_fields(budget, passing);
        output.exits(0);
        assert!(sandbox.read("r/report.html").contains("No counted tree exceeded"), "{problem}");
        with_fields(budget, failing).1.exits(1).says(problem);
    }
}

#[test]
fn a_claim_with_no_tree_is_neither_passed_nor_wrong() {
    for (budget, fields) in
        [("minimize", json!({ "alpha": 2, "leaves": 99 })), ("3", json!({ "alpha": 2 }))]
    {
        let (sandbox, output) = with_fields(budget, fields);
        output.exits(0).says("Unchecked: mine claimed a factor in 1 run,");
        let page = sandbox.read("r/report.html");
        assert!(page.contains("Unchecked") && !page.contains("exceeded its bound"));
        let unchecked = sandbox.bdvd("report r --json").exits(0).json()["unchecked"].take();
        assert_eq!(unchecked[0]["problem"], "it claims a factor, but names no tree");
    }
}

#[test]
fn a_malformed_field_is_named() {
    let rules = |row: Value| json!({ "rules": [{ "rule": "a", "vector": [1], "fired": 1 }, row] });
    for (fields, field) in [
        (json!({ "alpha": "2.5" }), "alpha"),
        (json!({ "alpha": 0.5 }), "alpha"),
        (json!({ "alpha": 2, "tree_k": 3 }), "tree_k"),
        (json!({ "alpha": 2, "tree_leaves": 3 }), "tree_leaves"),
        (json!({ "tree_k": 1, "tree_leaves": 3 }), "tree_leaves"),
        (json!({ "alpha": 2, "tree_bound": -1 }), "tree_bound"),
        (json!({ "tree_bound": 9 }), "tree_bound"),
        (json!({ "rules": { "fan": 3 } }), "rules"),
        (rules(json!({ "rule": "b", "fired": 1 })), "rules[1]"),
        (rules(json!({ "rule": "b", "vector": [1.5], "fired": 1 })), "rules[1].vector"),
        (rules(json!({ "rule": "b", "vector": [2], "fired": -1 })), "rules[1].fired"),
        (rules(json!({ "rule": "b", "vector": [2], "fired": 1, "bound": 2 })), "rules[1].bound"),
    ] {
        let (_, output) = with_fields("minimize", fields);
        output.exits(0).says("1 crashed").says(&format!("in its answer, {field} is refused"));
    }
}

#[test]
fn the_largest_counts_overflow_nothing() {
    let row = |case| json!({ "rule": "a", "case": case, "vector": [2], "fired": u64::MAX });
    let fields = json!({
        "alpha": 1.01, "nodes": u64::MAX, "tree_k": u64::MAX, "tree_leaves": u64::MAX,
        "rules": [row("deg=1"), row("deg=2")],
    });
    let (sandbox, output) = with_fields("2..5", fields);
    output.exits(1).says("above the claimed 1.01");
    sandbox.bdvd("compare r r").exits(1);
}

#[test]
fn bdvd_as_a_command_has_the_rules_and_the_trees_of_its_solver() {
    let sandbox = Sandbox::new();
    let spec = format!(
        "solvers = ['marking', 'mine']\nd = 2\n[[instances]]\nfamily = 'regular'\nn = 20\n[commands]\n\
         mine = ['{}', 'solve', '{{file}}', '-d2', '--solver=marking', '--json']",
        crate::sandbox::BDVD
    );
    sandbox.write("s.toml", spec).bdvd("run s.toml --out r").exits(0);
    assert!(sandbox.read("r/report.html").contains("the tree_bound that came"));
    let (runs, rules) = (sandbox.csv("r/runs.csv"), sandbox.csv("r/rules.csv"));
    let measures = |run: &crate::sandbox::Row| {
        let own = rules.iter().filter(|row| row["id"] == run["id"]).cloned();
        let own = Vec::from_iter(
            own.map(|row| Vec::from_iter(row.into_values().filter(|cell| *cell != run["id"]))),
        );
        (["alpha", "tree_k", "tree_leaves", "tree_bound"].map(|name| run[name].clone()), own)
    };
    assert_eq!(measures(&runs[0]), measures(&runs[1]));
    assert!(!measures(&runs[0]).1.is_empty() && !runs[0]["tree_bound"].is_empty());
}

#[test]
#[ignore = "needs python3"]
fn the_example_agrees_with_practical_and_keeps_its_claim() {
    let sandbox = Sandbox::new();
    let spec = format!(
        "solvers = ['practical', 'mine']\nd = [0, 1, 2]\nbudget = ['minimize', 'optimum', 'optimum-1']\n\
         [[instances]]\nfamily = 'random'\nn = 11\np = 0.35\nseeds = 3\n[commands]\n\
         mine = ['python3', '{}', '{{file}}', '{{d}}', '{{k}}']",
        in_project("examples/branching_solver.py")
    );
    let report = sandbox.write("s.toml", spec).bdvd("run s.toml --out r --json").exits(0).json();
    assert_eq!(report["statuses"], json!({ "optimal": 18, "yes": 18, "no": 18 }));
    assert_eq!(report["unchecked"], json!([]));
    let rules = sandbox.csv("r/tables/emitted-factors.csv");
    let star = rules.iter().filter(|row| row["rule"] == "star");
    assert_eq!(
        Vec::from_iter(star.map(|row| &row["emitted factor"])),
        ["2.0000", "3.0000", "4.0000"]
    );
}
