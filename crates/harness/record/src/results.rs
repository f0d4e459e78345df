//! The one way from a record to its summaries. Every table, figure, export and comparison starts from
//! `Results`, so that none decides for itself which runs count, or what stands in for a missing number.
//!
//! | A stored run                                          | Among the results                  |
//! |-------------------------------------------------------|------------------------------------|
//! | The spec no longer has it, as after an edit of a file | It is absent.                      |
//! | A verified solution refutes it                        | It is wrong, and so unsolved.      |
//! | It lacks a measure                                    | That measure is `None`.            |
//! | Its claim or its certificate could not be checked     | It is neither passed nor wrong.    |

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;

use anyhow::Result;
use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

use super::record::MANIFEST;
use super::sheet::read_rows;
use super::{
    Budget, Manifest, RULES, RUNS, Record, RuleRow, Run, RunWithRules, SOLUTIONS, Status, Text,
};

pub struct Results {
    pub folder: PathBuf,
    pub manifest: Manifest,
    pub runs: Vec<JudgedRun>,
    /// How many stored runs are absent. They count again if the change is undone.
    pub left_out: usize,
}

/// A run that counts. Only `Record::into_results` makes one.
#[derive(Debug, Clone, PartialEq)]
pub struct JudgedRun {
    row: Run,
    is_command: bool,
    pub rules: Vec<RuleRow>,
    /// The harness's clock. `None` if the solver never started, where the stored row has a filler.
    pub seconds: Option<f64>,
}

impl std::ops::Deref for JudgedRun {
    type Target = Run;

    fn deref(&self) -> &Run {
        &self.row
    }
}

impl JudgedRun {
    /// Whether the solver is another program, whose counters and claims are its own word.
    pub fn is_command(&self) -> bool {
        self.is_command
    }

    /// The time of the search alone. A command has one only if it says so.
    pub fn own_seconds(&self) -> Option<f64> {
        if self.is_command { self.solver_seconds } else { self.seconds }
    }

    /// Whether it is a command's run that claims a factor, but names no tree to check that on.
    pub fn has_unchecked_claim(&self) -> bool {
        self.is_command && self.alpha.is_some() && self.tree_leaves.is_none()
    }

    /// The same run, with its solver called `Run::given_name`.
    pub fn under_given_name(&self) -> Self {
        let mut renamed = self.clone();
        renamed.row.solver = self.given_name().into();
        renamed
    }
}

impl Record {
    pub fn into_results(self) -> Results {
        let Self { folder, manifest, runs, .. } = self;
        let (stored, commands) = (runs.len(), manifest.command_names());
        let is_present = |run: &RunWithRules| run.in_spec && !manifest.supersedes(run);
        let judged = |RunWithRules { mut run, rules, .. }| {
            // A penalty is twice the spec's limit, even if that was raised after the run.
            run.timeout = manifest.timeout.unwrap_or(run.timeout);
            let has_started = !run.lacks_budget() && (run.seconds > 0.0 || run.has_answer());
            JudgedRun {
                is_command: commands.iter().any(|name| run.solver == *name),
                seconds: has_started.then_some(run.seconds),
                row: run,
                rules,
            }
        };
        let mut runs: Vec<_> = runs.into_iter().filter(is_present).map(judged).collect();
        refute(&mut runs);
        Results { folder, manifest, left_out: stored - runs.len(), runs }
    }
}

/// Marks as wrong each run that claims to need more vertices than a verified solution has.
fn refute(runs: &mut [JudgedRun]) {
    let problem = |run: &Run| (run.graph.clone(), run.d, run.complement);
    let mut smallest = FxHashMap::default();
    for run in runs.iter() {
        for found in verified_sizes(run) {
            let best = smallest.entry(problem(run)).or_insert_with(|| found.clone());
            *best = found.min(best.clone());
        }
    }
    for JudgedRun { row: run, .. } in runs.iter_mut().filter(|run| run.status != Status::Wrong) {
        if let Some((size, finder)) = smallest.get(&problem(run))
            && let Some(needed) = run.lower_bound.filter(|needed| needed > size)
        {
            run.status = Status::Wrong;
            run.output = format!(
                "disagrees with {finder}: it claims that {needed} vertices are needed, but {size} were verified"
            );
        }
    }
}

/// The sizes of the solutions that a run vouches for, each with its finder.
fn verified_sizes(run: &Run) -> impl Iterator<Item = (usize, Text)> + use<> {
    let own = run.size.map(|size| (size, run.solver.clone()));
    let behind_budget = match (run.budget, run.k) {
        (Budget::BelowOptimum(gap), Some(k)) => {
            Some((k.saturating_add(gap), "the optimum behind a budget".into()))
        }
        _ => None,
    };
    own.into_iter().chain(behind_budget)
}

impl Results {
    /// Planned runs that have no row yet.
    pub fn missing(&self) -> usize {
        self.manifest.planned_runs.saturating_sub(self.runs.len())
    }

    /// Changes whenever the record's manifest or one of its tables does.
    pub fn digest(&self) -> Result<String> {
        let mut hash = Sha256::new();
        for name in [MANIFEST, RUNS, RULES, SOLUTIONS] {
            let mut file =
                BufReader::with_capacity(1 << 16, fs::File::open(self.folder.join(name))?);
            while let chunk @ [_, ..] = file.fill_buf()? {
                hash.update(chunk);
                let length = chunk.len();
                file.consume(length);
            }
        }
        Ok(bdvd_graph::short_hex(&hash.finalize()))
    }

    /// Reads a further table of the record, which is empty if it is not there.
    pub fn table<T: DeserializeOwned>(&self, name: &str) -> Result<Vec<T>> {
        let mut rows = Vec::new();
        read_rows(&self.folder.join(name), &mut |row, _| {
            rows.push(row);
            Ok(())
        })?;
        Ok(rows)
    }
}
