//! Rule sets: files that are both a branching algorithm and its proof. `docs/rule-sets.md`
//! describes the format.
//!
//! `bdvd-checker` reads and checks them. `tree` follows a `step` at a time to the rule for a graph,
//! `search` and `walk` run the set, and `inspect` describes its rules.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

mod engine;
pub mod inspect;
mod root;
mod search;
mod step;
mod tree;
mod walk;

use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use bdvd_checker::file::{File, ONE, Potential};
use bdvd_checker::parse::{self, Parser};
use bdvd_formats::Source;
use bdvd_graph::short_hex;
use bdvd_guards::deadline::{MustStop, Stopped};
use bdvd_guards::limits;
use bdvd_search::branching::BranchingVector;
use itertools::Itertools;
use sha2::{Digest, Sha256};
use tree::QuestionTree;

#[derive(Clone)]
pub struct RuleSet {
    /// Of the content, whatever its compression, comments and spacing. A built-in set has none.
    pub digest: Option<String>,
    tree: Arc<QuestionTree>,
    least_potential: Potential,
    /// Whether each rule is a case of its phase in the counters.
    counts_by_rule: bool,
    /// For each phase, the vector with the largest factor.
    worst: Vec<BranchingVector>,
}

impl RuleSet {
    /// Reads a file and checks its proof.
    pub fn open(source: &Source, must_stop: MustStop) -> Result<Arc<Self>> {
        let mut hash = Sha256::new();
        let file = parse(
            source,
            &mut |line| {
                let plain = parse::words(line).join(" ");
                if !plain.is_empty() {
                    hash.update(plain + "\n");
                }
            },
            must_stop,
        );
        let file = file.and_then(|file| check(&file, must_stop).map(|()| file));
        let file = file.with_context(|| format!("the rule set {} is refused", source.name()))?;
        Ok(Arc::new(Self::new(file, Some(short_hex(&hash.finalize())))))
    }

    pub fn checked(text: &str) -> Result<Arc<Self>> {
        Self::open(&Source::from_bytes("in memory", text.as_bytes()), &|| false)
    }

    /// For a built-in set, which the tests check.
    pub fn unchecked(source: &Source) -> Result<Arc<Self>> {
        Ok(Arc::new(Self::new(parse(source, &mut |_| {}, &|| false)?, None)))
    }

    /// The same, with each rule's firings counted apart.
    pub fn counting_by_rule(&self) -> Arc<Self> {
        Arc::new(Self { counts_by_rule: true, ..self.clone() })
    }

    fn new(file: File, digest: Option<String>) -> Self {
        let patches = file.phases.iter().flat_map(|phase| &phase.nodes);
        let least_potential = patches.map(|node| node.potential).fold(ONE, u64::min);
        let worst = file.phases.iter().map(inspect::widest_vector).collect();
        let tree = Arc::new(QuestionTree::new(file));
        Self { digest, tree, least_potential, counts_by_rule: false, worst }
    }

    /// Checks its proof, as `open` has done and `unchecked` has not.
    pub fn check(&self, must_stop: MustStop) -> Result<()> {
        check(self.file(), must_stop)
    }

    pub fn file(&self) -> &File {
        &self.tree.file
    }

    pub fn d(&self) -> usize {
        self.file().d
    }

    pub fn factor(&self) -> f64 {
        factor_of(self.file())
    }

    /// Of any patch, and at most 1.
    pub fn least_potential(&self) -> f64 {
        self.least_potential as f64 / ONE as f64
    }

    /// The patches that end in branches.
    pub fn rule_count(&self) -> usize {
        self.file().phases.iter().map(|phase| phase.rules().count()).sum()
    }
}

fn factor_of(file: &File) -> f64 {
    file.factor.0 as f64 / file.factor.1 as f64
}

fn parse(source: &Source, each_line: &mut dyn FnMut(&str), must_stop: MustStop) -> Result<File> {
    const LINES_BETWEEN_LOOKS: usize = 4096;
    let mut text = source.text()?.within(limits::RULE_LINE_BYTES, limits::RULE_SET_BYTES);
    let (mut parser, mut lines) = (Parser::default(), 0usize);
    while let Some(line) = text.next_line().with_context(|| format!("line {}", lines + 1))? {
        lines += 1;
        ensure!(!lines.is_multiple_of(LINES_BETWEEN_LOOKS) || !must_stop(), Stopped);
        each_line(line);
        parser.add(line)?;
    }
    parser.finish()
}

/// A check that was stopped has refused nothing.
fn check(file: &File, must_stop: MustStop) -> Result<()> {
    bdvd_checker::check(file, must_stop)
        .map_err(|error| if must_stop() { Stopped.into() } else { error })
}
