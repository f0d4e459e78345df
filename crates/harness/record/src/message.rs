//! What the harness and a worker tell each other, as lines of JSON.

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::{Job, Run};

/// Starts each message, to tell it from whatever a user's rule prints to the same output.
const MARKER: &str = "\u{1}bdvd ";

#[derive(Serialize, Deserialize)]
pub enum Message {
    /// The graph and the budget are ready, and the run's clock starts.
    Started {
        k: Option<usize>,
    },
    /// The search is over, and a check of its certificate may take this long.
    Checking {
        seconds: f64,
    },
    Finished(Box<Run>),
}

impl Message {
    pub fn line(&self) -> Result<String> {
        Ok(format!("{MARKER}{}\n", serde_json::to_string(self)?))
    }

    pub fn in_line(line: &str) -> Option<Self> {
        serde_json::from_str(line.split_once(MARKER)?.1).ok()
    }
}

impl Job {
    pub fn line(&self) -> Result<String> {
        Ok(serde_json::to_string(self)? + "\n")
    }

    pub fn from_line(line: &str) -> Result<Self> {
        Ok(serde_json::from_str(line)?)
    }
}
