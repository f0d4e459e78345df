//! All entries, with the evidence that they rest on.

use anyhow::Result;
use bdvd_record::JudgedRun;
use bdvd_search::branching::Verdict;

use crate::claim::ClaimKind;
use crate::entries::{self, StudiedSolver};
use crate::entry::Entry;
use crate::evidence::Evidence;
use crate::lean;

#[derive(Debug, Clone)]
pub struct Ledger {
    pub entries: Vec<Entry>,
    pub evidence: Evidence,
}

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
    pub(crate) fn with_proofs(mut entries: Vec<Entry>, evidence: Evidence) -> Self {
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
