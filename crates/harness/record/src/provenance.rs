//! Which build and which machine made a run.

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

pub fn digest(bytes: &[u8]) -> String {
    bdvd_graph::short_hex(&Sha256::digest(bytes))
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Build {
    /// A hash of the binary, which tells two builds of one dirty tree apart.
    pub id: String,
    pub version: String,
    pub commit: Option<String>,
    pub dirty: bool,
    pub compiler: String,
    pub optimized: bool,
}

impl Build {
    pub fn describe(&self) -> String {
        let commit = self.commit.as_ref().map_or("an unknown commit".into(), |commit| {
            commit.chars().take(10).collect::<String>()
        });
        format!("{commit}{}", if self.dirty { " (dirty)" } else { "" })
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Machine {
    /// A hash of the host's name and processor, so that a shared record names no host.
    pub id: String,
    pub cpu: String,
    pub cores: usize,
    pub memory_gib: Option<f64>,
    pub system: String,
}
