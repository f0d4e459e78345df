//! Which build and which machine made a run.

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::platform;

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
    pub fn current() -> Result<Self> {
        let binary =
            std::fs::read(platform::own_code()?).context("cannot read the running binary")?;
        Ok(Self {
            id: digest(&binary),
            version: env!("CARGO_PKG_VERSION").into(),
            commit: Some(env!("BDVD_COMMIT").to_owned()).filter(|commit| !commit.is_empty()),
            dirty: env!("BDVD_DIRTY") == "true",
            compiler: env!("BDVD_COMPILER").into(),
            optimized: !cfg!(debug_assertions),
        })
    }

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

impl Machine {
    pub fn current() -> Self {
        let cpu =
            platform::proc_field("cpuinfo", "model name").unwrap_or("unknown processor".into());
        Self {
            id: digest(format!("{}\0{cpu}", platform::host_name()).as_bytes()),
            cpu,
            cores: std::thread::available_parallelism().map_or(1, usize::from),
            memory_gib: platform::proc_mebibytes("meminfo", "MemTotal")
                .map(|total| (total / 1024.0).round()),
            system: format!("{} {}", std::env::consts::OS, std::env::consts::ARCH),
        }
    }
}
