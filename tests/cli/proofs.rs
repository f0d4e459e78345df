//! `prove` can fail, and never proves what brute force refutes.

use crate::mutants::MUTANTS;
use crate::sandbox::{Output, Sandbox, example};

#[test]
#[ignore = "slow"]
fn slow_each_broken_rule_is_refuted_on_a_real_graph() {
    let sandbox = Sandbox::new();
    sandbox.mutant("", "prove -d 2").exits(0).says("Proved at d = 2").says("Assumed");
    let for_the_audit_too = [
        ("ordered 7 1", 2, "soundness", Some(7)),
        ("lowest 2", 2, "coverage", None),
        ("domination-first", 2, "soundness", Some(2)),
    ];
    for (mutation, d, fault, step) in MUTANTS.into_iter().chain(for_the_audit_too) {
        let proof = sandbox
            .mutant(mutation, &format!("prove -d {d} --json --html proof.html"))
            .exits(1)
            .json();
        let is_expected =
            |found: &serde_json::Value| found["fault"] == fault && found["step"].as_u64() == step;
        assert!(
            proof["verdict"] == "refuted"
                && proof["counterexamples"].as_array().unwrap().iter().any(is_expected),
            "{mutation}: {proof}"
        );
        assert!(sandbox.read("proof.html").contains("Counterexamples"));
        sandbox.write("found.g6", proof["graph6"].as_str().unwrap());
        sandbox.mutant(mutation, &format!("audit -d {d} found.g6")).exits(1);
        sandbox.bdvd(&format!("audit -d {d} found.g6")).exits(0);
    }
}

#[test]
#[ignore = "slow"]
fn slow_a_false_radius_cycle_or_claim_is_refuted() {
    for (mutation, fault) in [("far 7", "radius"), ("cycle 7", "anchor"), ("modest", "claim")] {
        Sandbox::new().mutant(mutation, "prove -d 2").exits(1).says(&format!("{fault}:"));
    }
}

#[test]
fn a_rule_that_is_wrong_only_on_large_graphs_passes_the_audit_and_no_proof() {
    let sandbox = Sandbox::new();
    sandbox.mutant("large 1 1", "audit -d 2").exits(0);
    let proof = sandbox.mutant("large 1 1", "prove -d 2 --json").exits(1).json();
    assert_eq!(proof["counterexamples"][0]["vertices"], 19);
}

#[test]
#[ignore = "slow"]
fn slow_no_mutation_is_proved_that_brute_force_refutes() {
    let (sandbox, mut proved, mut refuted) = (Sandbox::new(), 0, 0);
    for seed in 0..40u64 {
        let random = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        let (step, group, other) =
            ([5, 6, 7, 7][random as usize % 4], random / 4 % 6 + 1, random / 24 % 6);
        let mutation =
            format!("{} {step} {group} {other}", if seed % 2 == 0 { "swap" } else { "omit" });
        match sandbox.mutant(&mutation, "prove -d 2 --timeout 2").code {
            Some(0) => {
                sandbox.mutant(&mutation, "audit -d 2 --max-vertices 11").exits(0);
                proved += 1;
            }
            code => refuted += usize::from(code == Some(1)),
        }
    }
    assert!(proved >= 2 && refuted >= 5, "{proved} proved and {refuted} refuted");
}

#[test]
fn time_leaves_a_proof_open_and_other_solvers_are_refused() {
    let sandbox = Sandbox::new();
    let proof = sandbox.bdvd("prove -d 5 --timeout 20-looks --json").exits(3).json();
    assert!(proof["verdict"] == "open" && proof["patch"]["degrees"].is_array());
    sandbox.bdvd("prove -d 2 --solver practical").exits(2).says("not a list of local rules");
}

#[test]
fn users_rules_are_proved_and_their_answers_come_with_a_note() {
    let sandbox = Sandbox::new();
    let run = |name, line| Output::of(&mut sandbox.command(example(name), line));
    run("own_rule", "prove -d 2 --solver reducing").exits(0);
    run("leaner_step7", "prove -d 2 --solver leaner").exits(0).says("3.0607^k").says("[1, 5, 1]");
    sandbox.bdvd("generate petersen -o g.col").exits(0);
    assert!(
        run("own_rule", "solve g.col -d 2 --solver reducing").stderr.contains("only as good as")
    );
    assert_eq!(run("own_rule", "solve g.col -d 2 --solver paper").stderr, "");
}
