//! What became of a claim.

use std::fmt;

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    /// Checked exactly over the range that the evidence states.
    Holds,
    /// Measured, and nothing exceeded it.
    Supported,
    /// False as printed, with a witness. The theorems are unaffected.
    Erratum,
    /// A run exceeded a bound.
    Violated,
    /// Nothing reached it.
    NotExercised,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}
