//! The ledger of `reproduce`: one entry for each checkable claim, at each d and in each case.
//!
//! A [`Claim`] is a typed value. Its check, its sentence and its row of `claims.csv` all come from
//! that one value, so they cannot differ. An entry gets a verdict only from a check that could have
//! come out the other way, and a report only shows those verdicts.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

mod algebra;
mod claim;
mod conclusion;
mod entries;
mod errata;
mod evidence;
mod file;
pub mod gather;
mod lean;
mod sentence;
#[cfg(test)]
mod tests;
pub mod usage;

use anyhow::Result;
use bdvd_record::JudgedRun;
use bdvd_search::Algorithm;
use bdvd_search::branching::Verdict;
pub use bdvd_solvers::LeafBound;
pub use claim::{Case, Claim, ClaimKind, OTHER_CASES, SolverId, Topic};
pub use conclusion::Conclusion;
pub use evidence::{EVIDENCE_FILE, Evidence, LeanCheck};
pub use file::{CLAIMS_FILE, Row};
pub use sentence::{listed, on_which_graphs, with_commas};

#[derive(Debug, Clone)]
pub struct Ledger {
    pub entries: Vec<Entry>,
    pub evidence: Evidence,
}

/// A claim, and what its check found.
#[derive(Debug, Clone, PartialEq)]
pub struct Entry {
    pub claim: Claim,
    pub verdict: Verdict,
    /// In words: the range that was covered, or the counterexample.
    pub evidence: String,
    pub measured: Option<f64>,
    /// How many firings, matches, patches, trees or graphs the verdict rests on.
    pub rests_on: Option<u64>,
    /// The id of the run whose graph the evidence names. It is not stored.
    pub witness: Option<String>,
}

impl Entry {
    fn new(claim: Claim, (verdict, evidence): (Verdict, String)) -> Self {
        Self { claim, verdict, evidence, measured: None, rests_on: None, witness: None }
    }
}

/// The solver under study, at any d.
pub type StudiedSolver<'a> = &'a dyn Fn(usize) -> Result<Algorithm>;

impl Ledger {
    /// Judges every claim. `lemma_vertices` is the size up to which the lemmas are tried on all graphs.
    pub fn new(
        solver: StudiedSolver,
        runs: &[JudgedRun],
        evidence: Evidence,
        lemma_vertices: usize,
    ) -> Result<Self> {
        Ok(Self::with_proofs(entries::all(solver, runs, &evidence, lemma_vertices)?, evidence))
    }

    /// Counted trees can only support a claim or violate it. This gives each theorem and step the
    /// verdict of its proof, where there is one. Doing so twice changes nothing.
    fn with_proofs(mut entries: Vec<Entry>, evidence: Evidence) -> Self {
        entries::apply_proofs(&mut entries, &evidence);
        lean::apply_proofs(&mut entries, &evidence);
        Self { entries, evidence }
    }

    pub fn of_kind(&self, kind: ClaimKind) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(move |entry| entry.claim.kind() == kind)
    }

    pub fn with_verdict(&self, kind: ClaimKind, verdict: Verdict) -> impl Iterator<Item = &Entry> {
        self.of_kind(kind).filter(move |entry| entry.verdict == verdict)
    }

    pub fn failures(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(|entry| entry.verdict.is_failure())
    }
}
