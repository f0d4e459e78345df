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
    pub standard: &'static str,
    pub full: &'static str,
    pub regression: &'static str,
}

impl Specs {
    /// The standard spec, with each line such as `n = 100 # quick: 64` turned into `n = 64`.
    pub(crate) fn quick(&self) -> String {
        let smaller = |line: &str| {
            let (key, value) = (line.split_once(" = ")?.0, line.split_once("# quick: ")?.1);
            Some(format!("{key} = {value}"))
        };
        self.standard.lines().map(|line| smaller(line).unwrap_or(line.into()) + "\n").collect()
    }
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
