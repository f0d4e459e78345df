//! How a run ended.

use std::fmt;

use bdvd_search::Answer;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Optimal,
    Yes,
    No,
    Estimated,
    /// The estimate's weights collapsed, so it gave no number.
    Unreliable,
    /// The revision that was run has no such solver or command.
    Unsupported,
    /// The budget would be below 0.
    Skipped,
    Timeout,
    MemoryOut,
    Crashed,
    Wrong,
}

impl Status {
    pub fn is_solved(self) -> bool {
        matches!(self, Self::Optimal | Self::Yes | Self::No)
    }
}

impl From<Answer> for Status {
    fn from(answer: Answer) -> Self {
        match answer {
            Answer::Optimal => Self::Optimal,
            Answer::Yes => Self::Yes,
            Answer::No => Self::No,
            _ => Self::Timeout,
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}
