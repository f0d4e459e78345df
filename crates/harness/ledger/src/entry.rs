//! One line of the ledger.

use bdvd_search::branching::Verdict;

use crate::claim::Claim;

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
    pub(crate) fn new(claim: Claim, (verdict, evidence): (Verdict, String)) -> Self {
        Self { claim, verdict, evidence, measured: None, rests_on: None, witness: None }
    }
}
