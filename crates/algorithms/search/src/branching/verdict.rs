//! What became of a claim.

use std::fmt;

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    /// Shown for every graph, under the assumptions that the evidence states.
    Proved,
    /// Shown to apply to no graph.
    Unreachable,
    /// A proof failed, and brute force confirms the fault on a real graph.
    Refuted,
    /// Neither shown nor refuted.
    Open,
    /// A figure that no bound speaks of. It passes no check, and no tally counts it.
    Measured,
    /// Checked exactly over the range that the evidence states.
    Holds,
    /// Measured, and nothing exceeded it.
    Supported,
    /// False as printed, with a witness. The theorems are unaffected.
    Erratum,
    /// A check failed.
    Violated,
    /// Nothing reached it.
    NotExercised,
}

impl Verdict {
    pub fn is_failure(self) -> bool {
        matches!(self, Self::Violated | Self::Refuted)
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}
