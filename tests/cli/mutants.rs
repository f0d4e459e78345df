//! The audit and the comparison can fail, and name the step that was broken.

use bdvd_graph::testing::share_of;

use crate::sandbox::{Sandbox, in_project};

/// A mutation, the d at which it shows, its fault and the step that is blamed.
pub const MUTANTS: [(&str, u32, &str, Option<u64>); 11] = [
    ("omit 1 1", 2, "soundness", Some(1)),
    ("omit 2 1", 2, "soundness", Some(2)),
    ("omit 3 1", 3, "soundness", Some(3)),
    ("omit 4 1 3 4", 1, "soundness", Some(4)),
    ("omit 5 4", 2, "soundness", Some(5)),
    ("omit 6 1", 3, "soundness", Some(6)),
    ("omit 7 1", 2, "soundness", Some(7)),
    ("drop 7", 2, "coverage", None),
    ("paths-first", 2, "recurrence", Some(5)),
    ("waste 6", 2, "recurrence", Some(6)),
    ("panic 3", 3, "panic", Some(3)),
];

#[test]
fn the_audit_catches_each_broken_step() {
    let sandbox = Sandbox::new();
    sandbox.mutant("", "audit -d 2 --max-vertices 8").exits(0);
    for (mutation, d, fault, step) in MUTANTS.into_iter().take(share_of(MUTANTS.len())) {
        let most = match (d, step) {
            (3, Some(6)) => 10,
            (3, _) => 9,
            _ => 12,
        };
        let output =
            sandbox.mutant(mutation, &format!("audit -d {d} --max-vertices {most} --json"));
        assert_eq!(output.code, Some(1), "{mutation}");
        let found = output.json()["counterexamples"][0].take();
        assert_eq!(
            (found["fault"].as_str(), found["step"].as_u64()),
            (Some(fault), step),
            "{mutation}"
        );
        sandbox.write("found.g6", found["graph6"].as_str().unwrap());
        sandbox.mutant(mutation, &format!("audit -d {d} found.g6")).exits(1).says(fault);
        sandbox.bdvd(&format!("audit -d {d} found.g6")).exits(0);
    }
}

/// The regression suite, for `paper` alone and without its longest runs.
fn suite() -> Sandbox {
    let (sandbox, spec) = (
        Sandbox::new(),
        std::fs::read_to_string(in_project("experiments/regression.toml")).unwrap(),
    );
    let spec = spec[..spec.find("# A change can shrink").unwrap()]
        .replace(r#", "star", "hitting-set", "practical""#, "");
    sandbox.write("suite.toml", spec).bdvd("run suite.toml --out old").exits(0);
    sandbox
}

#[test]
#[ignore = "slow"]
fn slow_compare_blames_the_step_that_wastes_a_branch() {
    let sandbox = suite();
    for step in 1..=7 {
        sandbox.mutant(&format!("waste {step}"), "run suite.toml --fresh --out new").exits(1);
        let blame = sandbox.bdvd("compare old new --json").exits(1).json()["blame"].take();
        assert_eq!(
            blame.as_array().unwrap().iter().map(|blame| &blame["step"]).collect::<Vec<_>>(),
            [step]
        );
    }
    sandbox.bdvd("compare new old --markdown").exits(0).says("improved");
}

#[test]
#[ignore = "slow"]
fn slow_compare_fails_on_a_lost_branch_and_on_a_crash() {
    let sandbox = suite();
    sandbox.mutant("omit 7 1", "run suite.toml --out lost");
    let found = sandbox.bdvd("compare old lost --tolerance 1000 --json").exits(1).json();
    assert_eq!(
        (&found["regressions"][0]["kind"], &found["blame"][0]["step"]),
        (&"answer".into(), &7.into())
    );
    sandbox.mutant("panic 6", "run suite.toml --out crashed").exits(0);
    assert!(sandbox.read("crashed/runs.csv").contains("a rule's own fault"));
    sandbox.bdvd("compare old crashed").exits(1).says("→ crashed");
}
