//! The rows that rest on brute force over small graphs.

use bdvd_proof::audit::worst_case::{Confirmation, WorstCase};
use bdvd_proof::audit::{Audit, Case, Failure, Fault};
use bdvd_proof::prove::Proof;
use bdvd_search::branching::Verdict;
use itertools::Itertools;

use super::{Claim, Kind, exact, proofs};

fn witness(failure: &Failure) -> String {
    format!("{}. Witness: {}", failure.fault.explain(), failure.graph6)
}

/// Lemma 6, and the soundness of each case.
pub fn of_audit(audit: &Audit, proofs: &[Proof]) -> Vec<Claim> {
    let range = format!(
        "all {} connected graphs of maximum degree d+1 on up to {} vertices, {} of higher degree and {} larger samples",
        audit.graphs,
        audit.max_vertices.unwrap_or(0),
        audit.any_degree_graphs,
        audit.sampled_graphs
    );
    let uncovered = audit.counterexamples.iter().find(|failure| failure.fault == Fault::Coverage);
    let has_panicked = audit.counterexamples.iter().any(|failure| failure.fault == Fault::Panic);
    let outcome = match uncovered {
        None if has_panicked => {
            (Verdict::Open, "a rule panicked, so some graphs went unchecked".into())
        }
        _ => exact(uncovered.map_or(Ok(range), |failure| Err(witness(failure)))),
    };
    let coverage = Claim::new(
        Kind::Audit,
        ("lemma6", "Some step applies while a degree exceeds d"),
        Some(audit.d),
        outcome,
    );
    let coverage = Claim {
        rests_on: Some(audit.graphs + audit.any_degree_graphs + audit.sampled_graphs),
        ..coverage
    };
    [coverage]
        .into_iter()
        .chain(audit.cases.iter().map(|case| of_case(audit, case, proofs)))
        .collect_vec()
}

fn of_case(audit: &Audit, case: &Case, proofs: &[Proof]) -> Claim {
    let Case { step, matches, unchecked, .. } = *case;
    let failure = audit
        .counterexamples
        .iter()
        .find(|failure| failure.step == Some(step) && failure.fault != Fault::Unchecked);
    let outcome = match case.verdict {
        Verdict::Violated => (case.verdict, failure.map(witness).unwrap_or_default()),
        Verdict::Open => (
            case.verdict,
            format!("{unchecked} of {matches} matches had too many branches to check"),
        ),
        Verdict::NotExercised
            if proofs::is_unreachable(proofs, audit.d, (step, &case.rule, &case.case)) =>
        {
            (Verdict::Unreachable, "no graph reached it, and the proof shows that none can".into())
        }
        Verdict::NotExercised => (case.verdict, "no graph reached it".into()),
        verdict => {
            (verdict, format!("all {matches} matches on the graphs of lemma6, by brute force"))
        }
    };
    let statement =
        format!("Every match of Step {step} keeps an optimum and emits within its recurrence");
    let claim =
        Claim::new(Kind::Audit, (&format!("audit-step{step}"), &statement), Some(audit.d), outcome);
    Claim { case: case.case.clone(), rests_on: Some(matches), ..claim }
}

pub fn of_worst_case(found: &WorstCase) -> Claim {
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
    let name = ("worst-case", "The worst graph found grows as predicted, and within the bound");
    Claim {
        bound: found.bound,
        measured: Some(found.best.growth),
        ..Claim::new(Kind::WorstCase, name, Some(found.d), outcome)
    }
}
