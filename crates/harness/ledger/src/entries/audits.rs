//! The entries that rest on brute force over small graphs.

use bdvd_audit::worst_case::{Confirmation, WorstCase};
use bdvd_audit::{Audit, Failure, Fault};
use bdvd_search::branching::Verdict;

use super::{exact, proofs};
use crate::sentence::with_commas;
use crate::{Case, Claim, Entry, Evidence, Topic};

fn witness(failure: &Failure) -> String {
    format!("{}. Witness: {}", failure.fault.explain(), failure.graph6)
}

/// Lemma 6, and the soundness of each case.
pub fn of_audit(audit: &Audit, evidence: &Evidence) -> Vec<Entry> {
    let range = format!(
        "all {} connected graphs of maximum degree at most d+1 on up to {} vertices, {} of higher degree and {} larger samples",
        with_commas(audit.graphs),
        audit.max_vertices.unwrap_or(0),
        with_commas(audit.any_degree_graphs),
        with_commas(audit.sampled_graphs),
    );
    let uncovered = audit.counterexamples.iter().find(|failure| failure.fault == Fault::Coverage);
    let has_panicked = audit.counterexamples.iter().any(|failure| failure.fault == Fault::Panic);
    let outcome = match uncovered {
        None if has_panicked => {
            (Verdict::Open, "a rule panicked, so some graphs went unchecked".into())
        }
        _ => exact(uncovered.map_or(Ok(range), |failure| Err(witness(failure)))),
    };
    let coverage = Entry {
        rests_on: Some(audit.graphs + audit.any_degree_graphs + audit.sampled_graphs),
        ..Entry::new(Claim::about(Topic::AuditOfCoverage, evidence.studied(), audit.d), outcome)
    };
    let cases = audit.cases.iter().map(|case| of_case(audit, case, evidence));
    [coverage].into_iter().chain(cases).collect()
}

fn of_case(audit: &Audit, case: &bdvd_audit::Case, evidence: &Evidence) -> Entry {
    let bdvd_audit::Case { step, matches, unchecked, .. } = *case;
    let failure = audit
        .counterexamples
        .iter()
        .find(|failure| failure.step == Some(step) && failure.fault != Fault::Unchecked);
    let outcome = match case.verdict {
        Verdict::Violated => (case.verdict, failure.map(witness).unwrap_or_default()),
        Verdict::Open => (
            case.verdict,
            format!(
                "{unchecked} of {matches} matches had too many branches to check",
                unchecked = with_commas(unchecked),
                matches = with_commas(matches)
            ),
        ),
        Verdict::NotExercised
            if proofs::is_unreachable(evidence, audit.d, (step, &case.rule, &case.case)) =>
        {
            (Verdict::Unreachable, "no graph reached it, and the proof shows that none can".into())
        }
        Verdict::NotExercised => (case.verdict, "no graph reached it".into()),
        verdict => (
            verdict,
            format!(
                "all {matches} matches on the graphs of lemma6, by brute force",
                matches = with_commas(matches)
            ),
        ),
    };
    let case = Case { step, rule: case.rule.clone(), name: case.case.clone(), factor: None };
    let claim = Claim::about(Topic::AuditOfCase(case), evidence.studied(), audit.d);
    Entry { rests_on: Some(matches), ..Entry::new(claim, outcome) }
}

pub fn of_worst_case(found: &WorstCase, evidence: &Evidence) -> Entry {
    let graph = &found.best.graph6;
    let outcome = match found.confirmation {
        Some(Confirmation::Failed { k, leaves, predicted }) => (
            Verdict::Violated,
            format!(
                "on copies of {graph} the search has {leaves} leaves at k = {k}, not the predicted {predicted}"
            ),
        ),
        _ if found.has_failed() => {
            (Verdict::Violated, format!("copies of {graph} grow faster than the bound"))
        }
        Some(Confirmation::Confirmed { k }) => (
            Verdict::Supported,
            format!("on copies of {graph} the search has exactly the predicted leaves at k = {k}"),
        ),
        _ => (
            Verdict::NotExercised,
            format!("the search on copies of {graph} is too large to confirm its growth"),
        ),
    };
    let solver = evidence.studied();
    let bound = found.bound.and_then(|factor| evidence.bound(&solver, found.d, factor));
    let claim = Claim { bound, ..Claim::about(Topic::WorstCase, solver, found.d) };
    Entry { measured: Some(found.best.growth), ..Entry::new(claim, outcome) }
}
