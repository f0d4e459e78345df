//! The one way from a record to its summaries. Every table, figure, export and comparison starts from
//! `Results`, so that none decides for itself which runs count, or what stands in for a missing number.
//!
//! | A stored run                                          | Among the results                  |
//! |-------------------------------------------------------|------------------------------------|
//! | The spec no longer has it, as after an edit of a file | It is absent.                      |
//! | A verified solution refutes it                        | It is wrong, and so unsolved.      |
//! | It lacks a measure                                    | That measure is `None`.            |
//! | It has measured effective factors, which slowed it    | It has no time.                    |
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
use super::{Budget, Clock, Manifest, Question, RULES, RUNS, Record, Run, SOLUTIONS, Status, Text};

pub struct Results {
    pub folder: PathBuf,
    pub manifest: Manifest,
    pub runs: Vec<JudgedRun>,
    /// How many stored runs the spec no longer asks for. They count again if its edit is undone.
    pub left_out: usize,
}

/// A run that counts. Only `Record::into_results` makes one.
#[derive(Debug, Clone, PartialEq)]
pub struct JudgedRun {
    run: Run,
    is_command: bool,
    clock: Clock,
}

impl std::ops::Deref for JudgedRun {
    type Target = Run;

    fn deref(&self) -> &Run {
        &self.run
    }
}

impl JudgedRun {
    /// Whether the solver is another program, whose counters and claims are its own word.
    pub fn is_command(&self) -> bool {
        self.is_command
    }

    /// The one that its spec chose.
    pub fn clock(&self) -> Clock {
        self.clock
    }

    /// By the spec's clock.
    pub fn seconds(&self) -> Option<f64> {
        self.seconds_by(self.clock)
    }

    pub fn seconds_by(&self, clock: Clock) -> Option<f64> {
        match clock {
            Clock::Own if self.is_command => self.cost.solver_seconds,
            Clock::Wall | Clock::Own => self.cost.seconds,
            Clock::Cpu => self.cost.cpu_seconds,
        }
    }

    /// Whether it is a command's run that claims a factor, but names no tree to check that on.
    pub fn has_unchecked_claim(&self) -> bool {
        self.is_command && self.found.alpha.is_some() && self.found.tree.is_none()
    }

    /// The same run, with its solver called `Run::given_name`.
    pub fn under_given_name(&self) -> Self {
        let mut renamed = self.clone();
        renamed.run.asked.solver = self.given_name().into();
        renamed
    }
}

impl Record {
    pub fn into_results(self) -> Results {
        let Self { folder, manifest, mut runs, .. } = self;
        let (stored, commands) = (runs.len(), manifest.command_names());
        runs.retain(|run| run.in_spec && !manifest.supersedes(run));
        refute(&mut runs);
        let judged = |mut run: Run| {
            // PAR-2 charges twice the spec's limit, even if that was raised after the run.
            let limits = &mut run.conditions.limits;
            limits.seconds = manifest.timeout.unwrap_or(limits.seconds);
            // The time that went into a budget that could not be had is not the solver's.
            run.cost.seconds = run.cost.seconds.filter(|_| !run.lacks_budget());
            if run.asked.effective {
                (run.cost.seconds, run.cost.cpu_seconds) = (None, None);
            }
            // No summary shows a solution, and they can be large.
            run.solution = Vec::new();
            let is_command = commands.iter().any(|name| run.asked.solver == *name);
            JudgedRun { run, is_command, clock: manifest.clock }
        };
        let runs: Vec<_> = runs.into_iter().map(judged).collect();
        Results { folder, manifest, left_out: stored - runs.len(), runs }
    }
}

/// Marks as wrong each run that claims to need more vertices than a verified solution has.
fn refute(runs: &mut [Run]) {
    let problem = |asked: &Question| (asked.graph.fingerprint.clone(), asked.d, asked.complement);
    let mut smallest = FxHashMap::default();
    for run in runs.iter() {
        for found in verified_sizes(run) {
            let best = smallest.entry(problem(&run.asked)).or_insert_with(|| found.clone());
            *best = found.min(best.clone());
        }
    }
    for run in runs.iter_mut().filter(|run| run.found.status != Status::Wrong) {
        if let Some((size, finder)) = smallest.get(&problem(&run.asked))
            && let Some(needed) = run.found.lower_bound.filter(|needed| needed > size)
        {
            let reason = format!(
                "disagrees with {finder}: it claims that {needed} vertices are needed, but {size} were verified"
            );
            run.fail(Status::Wrong, reason);
        }
    }
}

/// The sizes of the verified solutions that a run shows to exist, each with who found it. A budget such as
/// `optimum-1` shows one too.
fn verified_sizes(run: &Run) -> impl Iterator<Item = (usize, Text)> + use<> {
    let own = run.found.size.map(|size| (size, run.asked.solver.clone()));
    let behind_budget = match (run.asked.budget, run.asked.k) {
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
