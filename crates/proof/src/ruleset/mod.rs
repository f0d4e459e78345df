//! Rule sets: files that are both a branching algorithm and its proof. `docs/rule-sets.md`
//! describes the format.
//!
//! `bdvd-checker` reads and checks them. `tree` and `engine` run one, and nothing here uses `discover`.

mod engine;
mod proof;
mod root;
mod tree;

use std::path::Path;
use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result};
use bdvd_checker::check;
use bdvd_checker::file::{self, File};
use bdvd_graph::formats::Source;
use bdvd_graph::short_hex;
use bdvd_search::branching::BranchingVector;
use itertools::Itertools;
use sha2::{Digest, Sha256};
use tree::Tree;

pub struct RuleSet {
    /// Of the content, whatever its compression, comments and spacing. A built-in set has none.
    pub digest: Option<String>,
    file: File,
    tree: Tree,
    /// For each phase, the vector with the largest factor.
    worst: OnceLock<Vec<BranchingVector>>,
}

impl RuleSet {
    /// Reads a file and checks its proof.
    pub fn open(path: &Path) -> Result<Arc<Self>> {
        let source = Source::open(path)?;
        let checked = Self::checked(&source.read_to_string()?);
        checked.with_context(|| format!("the rule set {} is refused", source.name()))
    }

    pub fn checked(text: &str) -> Result<Arc<Self>> {
        let file = File::parse(text)?;
        check(&file)?;
        Ok(Self::new(file, Some(digest(text))))
    }

    /// For a built-in set, which the tests check.
    pub fn unchecked(text: &str) -> Result<Arc<Self>> {
        Ok(Self::new(File::parse(text)?, None))
    }

    fn new(file: File, digest: Option<String>) -> Arc<Self> {
        Arc::new(Self { digest, tree: Tree::new(&file), file, worst: OnceLock::new() })
    }

    pub fn d(&self) -> usize {
        self.file.d
    }

    pub fn factor(&self) -> f64 {
        self.file.factor.0 as f64 / self.file.factor.1 as f64
    }

    /// The patches that end in branches.
    pub fn rule_count(&self) -> usize {
        self.file.phases.iter().map(|phase| phase.rules().count()).sum()
    }
}

fn digest(text: &str) -> String {
    let mut hash = Sha256::new();
    for (_, line) in file::lines(text) {
        hash.update(line.split_ascii_whitespace().join(" ") + "\n");
    }
    short_hex(&hash.finalize())
}
