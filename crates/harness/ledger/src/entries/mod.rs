//! Judges the claims. Each file here makes the entries that rest on one kind of evidence.

pub(crate) mod audits;
mod estimator;
pub(crate) mod paper;
pub(crate) mod proofs;
mod runs;

use anyhow::Result;
use bdvd_record::JudgedRun;
use bdvd_search::Algorithm;
use bdvd_search::branching::Verdict;
pub use proofs::{apply_proofs, claim_of_proof};

use crate::{Entry, Evidence, SolverId, lean};

/// The solver under study, at any d.
pub type StudiedSolver<'a> = &'a dyn Fn(usize) -> Result<Algorithm>;

/// In the order of the ledger.
pub fn all(
    solver: StudiedSolver,
    runs: &[JudgedRun],
    evidence: &Evidence,
    lemma_vertices: usize,
) -> Result<Vec<Entry>> {
    let studied = &evidence.studied();
    let mut entries = Vec::new();
    entries.extend(evidence.proofs.iter().flat_map(|proof| proofs::of_rules(proof, studied)));
    entries.extend(runs::entries(solver, runs, evidence)?);
    entries.extend(estimator::against_counts(runs));
    entries.extend(evidence.worst_cases.iter().map(|found| audits::of_worst_case(found, evidence)));
    entries.extend(evidence.audits.iter().flat_map(|audit| audits::of_audit(audit, evidence)));
    if *studied == SolverId::PAPER {
        entries.extend(paper::entries(solver, &evidence.errata, lemma_vertices)?);
    }
    entries.extend(evidence.discovered.iter().map(proofs::of_rule_set));
    entries.extend(lean::entries(evidence));
    Ok(entries)
}

/// The words of a lemma, a formula or a theorem in Lean, by the name of its entry.
pub fn words_of(name: &str) -> Option<String> {
    paper::words_of(name).or_else(|| lean::words_of(name).map(String::from))
}

/// The verdict of an exact check, with the range that it covered or its counterexample.
fn exact(result: Result<String, String>) -> (Verdict, String) {
    result.map_or_else(|failure| (Verdict::Violated, failure), |range| (Verdict::Holds, range))
}
