//! Each kind of entry can say `violated`. The tests of the command do the same with broken rules.

use std::path::Path;
use std::sync::Arc;

use bdvd_analysis::checks;
use bdvd_audit::worst_case::{Confirmation, Effort, WorstCase};
use bdvd_audit::{lemmas, worst_case};
use bdvd_guards::deadline::Deadline;
use bdvd_prove::Proof;
use bdvd_record::{JudgedRun, Record, Run, Status};
use bdvd_search::Algorithm;
use bdvd_search::branching::{BranchingVector, Verdict};

use super::*;
use crate::entries::paper::{of_algebra, of_erratum, of_lemma};
use crate::entries::{audits, proofs};
use crate::errata::Erratum;
use crate::lean::statements::all_theorems;

fn paper(d: usize) -> Algorithm {
    let (claim, engine) = (bdvd_paper::steps::claim(d), bdvd_paper::paper_engine());
    Algorithm { name: "paper".into(), d, claim, potentials: None, engine }
}

fn stored_record() -> Record {
    Record::read(Path::new("../../../tests/fixtures/format-2")).unwrap()
}

fn stored_runs() -> Vec<Run> {
    stored_record().runs
}

/// Gives a run's tree more leaves than any claim allows.
fn overgrow(run: &mut Run) {
    run.found.tree.iter_mut().for_each(|tree| tree.leaves = u64::MAX);
}

fn judged(runs: &[Run]) -> Vec<JudgedRun> {
    let mut record = stored_record();
    record.runs = runs.to_vec();
    record.into_results().runs
}

/// As much as gives the stored runs of `discovered` their bound.
fn stored_evidence() -> Evidence {
    let rule_set = Proof { verdict: Verdict::Proved, ..Proof::new("discovered", 2, Some(2.5)) };
    Evidence { discovered: vec![rule_set], ..Evidence::default() }
}

fn ledger(runs: &[Run], evidence: Evidence) -> Ledger {
    Ledger::new(&|d| Ok(paper(d)), &judged(runs), evidence, 1).unwrap()
}

fn verdicts(kind: ClaimKind, runs: &[Run]) -> Vec<Verdict> {
    let ledger = ledger(runs, stored_evidence());
    let entries = ledger.of_kind(kind).filter(|entry| entry.claim.topic != Topic::RuleSet);
    entries.map(|entry| entry.verdict).collect()
}

fn proof_of_paper(patches: u64) -> Proof {
    let effort = bdvd_prove::Effort { deadline: Deadline::Never, patches };
    let solver = bdvd_solvers::Registry::new(&[], Vec::new()).get("paper").unwrap();
    solver.prove(2, effort, &drop).unwrap()
}

fn passed(theorems: Vec<String>) -> Option<LeanCheck> {
    Some(LeanCheck::Passed { version: "4".into(), theorems, rule_sets: vec![] })
}

#[test]
fn a_tree_with_too_many_leaves_violates_its_own_solvers_row() {
    for (solver, kind) in [
        ("paper", ClaimKind::Trees),
        ("star", ClaimKind::Baseline),
        ("hitting-set", ClaimKind::Baseline),
        ("discovered", ClaimKind::Discovered),
    ] {
        let mut runs = stored_runs();
        assert!(verdicts(kind, &runs).iter().all(|&verdict| verdict == Verdict::Supported));
        let run = runs
            .iter_mut()
            .find(|run| run.asked.solver == solver && run.found.status == Status::No)
            .unwrap();
        overgrow(run);
        assert_eq!(verdicts(kind, &runs).iter().filter(|verdict| verdict.is_failure()).count(), 1);
    }
}

#[test]
fn agreement_needs_both_answers_and_catches_a_solver_that_always_says_no() {
    let mut runs = stored_runs();
    assert_eq!(verdicts(ClaimKind::Answers, &runs), [Verdict::Supported]);
    let only_no: Vec<_> =
        runs.iter().filter(|run| run.found.status == Status::No).cloned().collect();
    assert_eq!(verdicts(ClaimKind::Answers, &only_no), [Verdict::NotExercised]);
    for run in
        runs.iter_mut().filter(|run| run.asked.solver == "star" && run.found.status == Status::Yes)
    {
        (run.found.status, run.found.size, run.found.lower_bound) =
            (Status::No, None, run.asked.k.map(|k| k + 1));
    }
    assert_eq!(verdicts(ClaimKind::Answers, &runs), [Verdict::Violated]);
}

#[test]
fn biased_estimates_violate_the_estimators_row() {
    let mut runs = stored_runs();
    assert_ne!(verdicts(ClaimKind::Estimator, &runs), [Verdict::Violated]);
    runs.iter_mut().flat_map(|run| &mut run.found.estimated).for_each(|own| own.ln_leaves += 0.5);
    assert_eq!(verdicts(ClaimKind::Estimator, &runs), [Verdict::Violated]);
}

#[test]
fn a_failed_confirmation_differs_from_one_that_was_too_large() {
    let found = worst_case::search(&paper(2), &Effort::exhaustive(5)).unwrap();
    let with = |confirmation| {
        let found = WorstCase { confirmation, ..found.clone() };
        audits::of_worst_case(&found, &Evidence::default()).verdict
    };
    assert_eq!(with(found.confirmation), Verdict::Supported);
    assert_eq!(with(Some(Confirmation::TooLarge)), Verdict::NotExercised);
    assert_eq!(
        with(Some(Confirmation::Failed { k: 2, leaves: 9, predicted: 12 })),
        Verdict::Violated
    );
}

#[test]
fn a_false_lemma_and_a_false_erratum_are_violated() {
    let as_printed: lemmas::Lemma =
        ("lemma2", "", |problem| problem.lemma2_counterexample().is_none());
    let checked = lemmas::check(&[as_printed, lemmas::LEMMAS[1]], 7, 2).unwrap();
    let found: Vec<_> = checked.into_iter().map(|lemma| of_lemma(lemma).verdict).collect();
    assert_eq!(found, [Verdict::Violated, Verdict::Holds]);
    let erratum = errata::check().unwrap().remove(0);
    assert_eq!(of_erratum(&erratum).verdict, Verdict::Erratum);
    assert_eq!(of_erratum(&Erratum { is_confirmed: false, ..erratum }).verdict, Verdict::Violated);
}

#[test]
fn wider_recurrences_violate_every_row_of_algebra() {
    let rows = |extra: usize| {
        let rules = |d| {
            let mut rules = paper(d).engine.rules(d);
            for rule in &mut rules {
                let own = rule.recurrence.clone();
                rule.recurrence = Arc::new(move |case| BranchingVector::with(own(case), 1, extra));
            }
            Ok(rules)
        };
        algebra::check(&rules).unwrap().into_iter().map(|checked| of_algebra(checked).verdict)
    };
    assert!(rows(0).all(|verdict| verdict == Verdict::Holds));
    assert!(rows(1).all(|verdict| verdict == Verdict::Violated));
}

#[test]
fn a_proof_that_ran_out_of_patches_is_open_in_the_ledger() {
    assert_eq!(proofs::of_rules(&proof_of_paper(5), &SolverId::PAPER)[0].verdict, Verdict::Open);
}

#[test]
fn a_step_and_a_theorem_take_the_verdict_of_their_own_proof() {
    let (proved, runs) = (proof_of_paper(20_000), stored_runs());
    let rows = |verdict: Verdict| {
        let mut proof = Proof { verdict, ..proved.clone() };
        let is_spoilt = |case: &&mut bdvd_prove::Case| case.case == "dominates";
        proof.cases.iter_mut().filter(is_spoilt).for_each(|case| case.verdict = verdict);
        let ledger = ledger(&runs, Evidence { proofs: vec![proof], ..stored_evidence() });
        [("theorem2", ""), ("step2", "dominates"), ("step2", "dominated")].map(|(name, case)| {
            let is_wanted = |Entry { claim, .. }: &&Entry| {
                (&*claim.name(), claim.case_name(), claim.d) == (name, case, Some(2))
            };
            ledger.entries.iter().find(is_wanted).unwrap().verdict
        })
    };
    use Verdict::*;
    assert_eq!(rows(Proved), [Proved, Proved, Proved]);
    assert_eq!(rows(Open), [Supported, Supported, Proved]);
    assert_eq!(rows(Refuted), [Violated, Violated, Proved]);
}

#[test]
fn only_a_run_that_had_lean_check_the_theorems_calls_them_proved() {
    let ledger_with = |lean, runs: &[Run]| {
        let ledger = ledger(runs, Evidence { lean, ..stored_evidence() });
        [ClaimKind::Lean, ClaimKind::Trees].map(|kind| ledger.of_kind(kind).next().unwrap().verdict)
    };
    let mut runs = stored_runs();
    for (lean, expected) in [
        (passed(all_theorems()), [Verdict::Proved, Verdict::Proved]),
        (passed(all_theorems().split_off(1)), [Verdict::NotExercised, Verdict::Supported]),
        (Some(LeanCheck::NotRun("no reason".into())), [Verdict::NotExercised, Verdict::Supported]),
        (Some(LeanCheck::Failed("a gap".into())), [Verdict::Violated, Verdict::Supported]),
    ] {
        assert_eq!(ledger_with(lean, &runs), expected);
    }
    // The proof is of the algorithm, and cannot clear a tree that the running code has made.
    runs.iter_mut().for_each(overgrow);
    assert_eq!(ledger_with(passed(all_theorems()), &runs), [Verdict::Proved, Verdict::Violated]);
}

#[test]
fn a_users_solver_gets_nothing_from_the_name_of_a_built_in_one() {
    let users_solvers = vec!["paper".into(), "star".into()];
    let evidence = Evidence { users_solvers, lean: passed(all_theorems()), ..stored_evidence() };
    let ledger = ledger(&stored_runs(), evidence);
    let theorem = ledger.of_kind(ClaimKind::Trees).next().unwrap();
    assert_eq!(theorem.verdict, Verdict::Supported);
    assert!(theorem.claim.sentence().contains("the user's solver paper"));
    assert_eq!(ledger.conclusion(&[]), Conclusion::OnlyTested);
    let built_in = [Some(SolverId::PAPER), Some(Rival::BASELINE.solver.clone())];
    assert!(ledger.entries.iter().all(|entry| !built_in.contains(&entry.claim.solver)));
}

#[test]
fn a_rule_is_not_known_by_the_words_of_another() {
    let step = |rule: &str| {
        let case = Case { step: 1, rule: rule.into(), name: String::new(), factor: None };
        let claim = Claim::about(Topic::Step(case), SolverId::Users("mine".into()), 2);
        Entry::new(claim, (Verdict::Supported, String::new()))
    };
    let all = [step("wide"), step("star (wide)")];
    assert_eq!(
        all.each_ref()
            .map(|entry| entry.claim.covers(&all.clone().map(|own| own.claim), (1, "wide", ""))),
        [true, false]
    );
}

#[test]
fn a_sentence_has_the_degrees_that_its_proof_covers() {
    let sentence = |lean| {
        let evidence = Evidence { proofs: vec![proof_of_paper(20_000)], lean, ..stored_evidence() };
        ledger(&stored_runs(), evidence).of_kind(ClaimKind::Trees).next().unwrap().claim.sentence()
    };
    let bound = "the tree of paper has at most 3.0645^k leaves";
    assert_eq!(
        sentence(None),
        format!("At d = 2, on every graph of maximum degree at most 20, {bound}")
    );
    assert_eq!(sentence(passed(all_theorems())), format!("At d = 2, on every graph, {bound}"));
}

#[test]
fn the_conclusion_blames_the_solver_only_for_its_own_faults() {
    let with_a_large_tree_of = |solver: &str, evidence| {
        let mut runs = stored_runs();
        let own = runs
            .iter_mut()
            .filter(|run| run.asked.solver == solver && run.found.status == Status::No);
        own.for_each(overgrow);
        ledger(&runs, evidence).conclusion(&checks::problems(&judged(&runs)))
    };
    let in_lean = || Evidence { lean: passed(all_theorems()), ..stored_evidence() };
    assert_eq!(with_a_large_tree_of("nobody", in_lean()), Conclusion::ProvedInLean);
    assert_eq!(with_a_large_tree_of("paper", in_lean()), Conclusion::No(vec!["theorem2".into()]));
    let undecided = Conclusion::Undecided(vec!["star-baseline".into()]);
    assert_eq!(with_a_large_tree_of("star", in_lean()), undecided);
    // A solver without an entry of its own is still no pass.
    let hidden = Evidence { users_solvers: vec!["star".into()], ..in_lean() };
    assert!(matches!(with_a_large_tree_of("star", hidden), Conclusion::Undecided(_)));
    assert_eq!(ledger(&[], stored_evidence()).conclusion(&[]), Conclusion::Unchecked);
}

#[test]
fn a_ledger_reads_back_as_it_was_written() {
    let mut results = stored_record().into_results();
    let mut proof = proof_of_paper(20_000);
    (proof.cases[0].rule, proof.cases[0].case) = ("=a (b)".into(), "-1\n".into());
    let folder = tempfile::tempdir().unwrap();
    results.folder = folder.path().into();
    for users_solvers in [vec![], vec!["paper".into()]] {
        let evidence = Evidence {
            users_solvers,
            proofs: vec![proof.clone()],
            worst_cases: vec![worst_case::search(&paper(2), &Effort::exhaustive(4)).unwrap()],
            errata: errata::check().unwrap(),
            lean: passed(all_theorems()),
            ..stored_evidence()
        };
        let written = ledger(&stored_runs(), evidence);
        written.write(folder.path()).and_then(|()| written.evidence.write(folder.path())).unwrap();
        assert_eq!(Ledger::read(&results).unwrap().unwrap().entries, written.entries);
    }
}
