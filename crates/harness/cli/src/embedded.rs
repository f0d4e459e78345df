//! What the commands need of the binary that they are in.

use anyhow::Result;
use bdvd_experiment::host;
use bdvd_record::Build;

pub struct Embedded {
    pub version: &'static str,
    /// Empty if it is unknown.
    pub commit: &'static str,
    pub is_dirty: bool,
    pub compiler: &'static str,
    pub specs: Specs,
}

/// The files of these names in `experiments/`.
pub struct Specs {
    pub quick: &'static str,
    pub standard: &'static str,
    pub full: &'static str,
    pub regression: &'static str,
}

impl Embedded {
    pub(crate) fn build(&self) -> Result<Build> {
        Ok(Build {
            id: host::build_id()?,
            version: self.version.into(),
            commit: (!self.commit.is_empty()).then(|| self.commit.into()),
            dirty: self.is_dirty,
            compiler: self.compiler.into(),
            optimized: !cfg!(debug_assertions),
        })
    }
}
