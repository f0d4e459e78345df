//! How a run ended.

use std::fmt;

use bdvd_search::Answer;
use serde::{Deserialize, Serialize};

#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Optimal,
    Yes,
    No,
    Estimated,
    /// A few of the estimate's paths had nearly all the weight, so it gave no number.
    Unreliable,
    /// The revision that was run has no such solver or command.
    Unsupported,
    /// The budget would be below 0.
    Skipped,
    Timeout,
    MemoryOut,
    #[default]
    Crashed,
    Wrong,
}

impl Status {
    pub fn is_solved(self) -> bool {
        matches!(self, Self::Optimal | Self::Yes | Self::No)
    }

    /// Whether the run has done all that it could be asked to.
    pub fn is_answer(self) -> bool {
        self.is_solved() || matches!(self, Self::Skipped | Self::Estimated)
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
