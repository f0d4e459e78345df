//! `scripts/check-regressions`, on changes to a clone of this repository.
#![cfg(unix)]

use crate::sandbox::{BDVD, Output, Sandbox, in_project};

const STEP_2: &str = "crates/algorithms/paper/src/steps/step2_domination.rs";
const STEP_7: &str = "crates/algorithms/paper/src/steps/step7_proper_triple.rs";

fn edit(clone: &Sandbox, file: &str, old: &str, new: &str) {
    let text = clone.read(file);
    assert!(text.contains(old), "{file} no longer has {old}");
    clone.write(file, text.replace(old, new));
}

/// A name, the edit, and what the summary must say of it.
type Change = (&'static str, fn(&Sandbox), &'static [&'static str]);

const CHANGES: [Change; 5] = [
    ("empty", |_| {}, &[]),
    (
        "lost-branch",
        |clone| edit(clone, STEP_7, "out.one([v1, v3]);", ""),
        &["Regression (", "the change is in Step 7", "and now emits"],
    ),
    (
        "extra-branch",
        |clone| edit(clone, STEP_7, "out.one([v2]);", "out.one([v2]); out.one([v1, v2]);"),
        &["bound exceeded", "the change is in Step 7"],
    ),
    (
        "slower-node",
        |clone| {
            let idling = "(0..10).for_each(|i| _ = std::hint::black_box(i)); let spared";
            edit(clone, STEP_2, "let spared", idling)
        },
        &["(more instructions: ", "| paper, ", "instructions per node"],
    ),
    (
        "worse-rule-set",
        |clone| _ = clone.bdvd("discover -d 2 --factor 2.8 -o rule-sets/d2.rules.xz").exits(0),
        &["more nodes", "| discovered, "],
    ),
];

/// `BDVD_CHANGES` may name some of them.
#[test]
#[ignore = "needs valgrind, and a release build for each change"]
fn the_script_passes_an_empty_commit_and_names_what_each_bad_one_did() {
    let (clone, wanted) = (Sandbox::new(), std::env::var("BDVD_CHANGES").ok());
    clone.git(&format!("clone -q {} .", in_project("")));
    let base = clone.git("rev-parse HEAD");
    let is_wanted = |change: &&Change| wanted.as_ref().is_none_or(|names| names.contains(change.0));
    assert!(CHANGES.iter().any(|change| is_wanted(&change)));
    for (name, make, signs) in CHANGES.iter().filter(is_wanted) {
        clone.git(&format!("checkout -q --detach {base}"));
        make(&clone);
        clone.git(&format!("commit -qam {name} --allow-empty"));
        let mut script = clone.command(clone.path("scripts/check-regressions"), "HEAD^");
        let output = Output::of(script.env("BDVD", BDVD)).exits(i32::from(!signs.is_empty()));
        let summary = clone.read("results/check/summary.md");
        assert!(signs.iter().all(|sign| summary.contains(sign)), "{name}: {summary}");
        assert!(summary == output.stdout && clone.path("results/check/comparison.html").exists());
    }
}

/// Runs the workflow's own step, with a script that only prints its arguments.
#[test]
fn a_push_is_compared_with_what_the_branch_was_before_if_that_exists() {
    let workflow = std::fs::read_to_string(in_project(".github/workflows/ci.yml")).unwrap();
    let step = workflow
        .split_once("BASE: ${{ github.event_name == 'push' && github.event.before")
        .unwrap()
        .1;
    let step = step.split_once("run: |").unwrap().1.split_once("\n      - ").unwrap().0;
    let clone = Sandbox::new();
    clone.script("scripts/check-regressions", "echo \"base: [$*]\"").git("init -q");
    let with =
        |base: &str| Output::of(clone.command("bash", "-ec").arg(step).env("BASE", base)).exits(0);
    clone.git("commit -qm root --allow-empty");
    with(&"0".repeat(40)).says("base: []");
    let root = clone.git("rev-parse HEAD");
    for _ in 0..2 {
        clone.git("commit -qm later --allow-empty");
    }
    with(&root).says(&format!("base: [{root}]"));
}
