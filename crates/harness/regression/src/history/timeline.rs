//! The suite over a range of commits: all of them, or as few as a bisection needs.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

use anyhow::{Context, Result};
use bdvd_analysis::checks;
use bdvd_record::{JudgedRun, Status, total};
use serde::Serialize;

use super::{Revision, SuiteRunner};
use crate::comparison::{ChangeKind, Comparison, Cost};

/// What counts as a regression, in percent.
#[derive(Clone, Copy)]
pub struct Tolerances {
    pub nodes: f64,
    pub instructions: Option<f64>,
}

impl Tolerances {
    pub fn compare(
        self,
        runner: &SuiteRunner,
        revisions: [&Revision; 2],
        runs: [&[JudgedRun]; 2],
    ) -> Result<Comparison> {
        let mut comparison = Comparison::new(
            [&revisions[0].name(), &revisions[1].name()],
            runs[0],
            runs[1],
            self.nodes,
        )?;
        if let Some(tolerance) = self.instructions {
            comparison.add_instructions(runner.instructions(revisions, runs)?, tolerance);
        }
        Ok(comparison)
    }
}

#[derive(Debug, Clone, Default, Serialize)]
pub struct Entry {
    #[serde(flatten)]
    pub revision: Revision,
    /// `ok`, `skipped` if it does not build, or the gravest status of a run.
    pub status: String,
    pub log: Option<PathBuf>,
    /// Totals over the runs that every commit with any finished run finished.
    pub nodes: Option<u64>,
    pub seconds: Option<f64>,
    pub instructions: Option<u64>,
    /// The runs in `instructions`.
    pub costs: Vec<Cost>,
    /// The largest emitted factor, by solver, d and step.
    pub factors: BTreeMap<String, BTreeMap<usize, BTreeMap<u32, f64>>>,
    pub regressed: bool,
    pub changed: bool,
    /// The verdict against the last commit that builds, or in a bisection against the first.
    pub change: Option<String>,
    pub rule: Option<String>,
    #[serde(skip)]
    runs: Vec<JudgedRun>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Timeline {
    pub commits: Vec<Entry>,
    pub first_regression: Option<Revision>,
    /// Commits just before it that do not build, and so may be the real cause.
    pub untested: Vec<Revision>,
    /// Otherwise the commits were built for their counters, and their seconds mean little.
    pub release_builds: bool,
}

impl Entry {
    fn measure(
        runner: &SuiteRunner,
        revision: &Revision,
        tolerances: Tolerances,
        reference: Option<&Self>,
    ) -> Result<Self> {
        let mut entry =
            Self { revision: revision.clone(), status: "skipped".into(), ..Self::default() };
        match runner.runs(&entry.revision)? {
            Ok(runs) => entry.runs = runs,
            Err(failure) => return Ok(Self { log: Some(failure.log), ..entry }),
        }
        let gravest = entry
            .runs
            .iter()
            .map(|run| run.found.status)
            .max()
            .filter(|&status| status > Status::Skipped);
        entry.status = gravest.map_or("ok".into(), |status| status.to_string());
        for (run, rule) in
            entry.runs.iter().flat_map(|run| run.rules.iter().map(move |rule| (run, rule)))
        {
            if let Some((step, factor)) = rule.step.zip(rule.factor) {
                let largest = entry
                    .factors
                    .entry(run.asked.solver.to_string())
                    .or_default()
                    .entry(run.asked.d)
                    .or_default()
                    .entry(step)
                    .or_default();
                *largest = factor.max(*largest);
            }
        }
        if tolerances.instructions.is_some() {
            // The reference chooses the runs, so that the counts of the two can be compared.
            let sides = [reference.unwrap_or(&entry), &entry];
            let both = runner
                .instructions(sides.map(|side| &side.revision), sides.map(|side| &*side.runs))?;
            entry.costs = both.into_iter().map(|[_, own]| own).collect();
            entry.instructions = Some(entry.costs.iter().map(|cost| cost.instructions).sum());
        }
        if let Some(reference) = reference {
            let mut comparison = tolerances.compare(
                runner,
                [&reference.revision, &entry.revision],
                [&reference.runs, &entry.runs],
            )?;
            // A bound that was already exceeded is not this commit's doing, unless the tree grew.
            let inherited: HashSet<_> = checks::violations(&reference.runs)
                .into_iter()
                .map(|(_, problem)| Some(problem.id))
                .collect();
            comparison.regressions.retain(|change| {
                change.kind != ChangeKind::Bound
                    || change.ratio > Some(1.0)
                    || !inherited.contains(&change.id)
            });
            entry.regressed = comparison.has_regressed();
            entry.changed = entry.regressed
                || !comparison.improvements.is_empty()
                || !comparison.blame.is_empty();
            (entry.change, entry.rule) = (
                Some(comparison.verdict()),
                comparison.blame.first().map(|blame| blame.rule.clone()),
            );
        }
        Ok(entry)
    }

    fn builds(&self) -> bool {
        self.log.is_none()
    }
}

impl Timeline {
    pub fn of_all(
        runner: &SuiteRunner,
        revisions: &[Revision],
        tolerances: Tolerances,
    ) -> Result<Self> {
        let mut commits: Vec<Entry> = Vec::new();
        for revision in revisions {
            commits.push(Entry::measure(
                runner,
                revision,
                tolerances,
                commits.iter().rfind(|entry| entry.builds()),
            )?);
        }
        Ok(Self::new(commits, runner))
    }

    /// Compares commits with the first that builds. Like `git bisect`, it assumes that a
    /// regression stays once it has come.
    pub fn by_bisection(
        runner: &SuiteRunner,
        revisions: &[Revision],
        tolerances: Tolerances,
    ) -> Result<Self> {
        let (mut measured, mut open) = (BTreeMap::new(), (0..revisions.len()).collect::<Vec<_>>());
        let reference = loop {
            let first = *open.first().context("no commit of the range builds")?;
            let entry = Entry::measure(runner, &revisions[open.remove(0)], tolerances, None)?;
            measured.insert(first, entry.clone());
            if entry.builds() {
                break entry;
            }
        };
        let mut has_bad_end = false;
        while !open.is_empty() {
            let probe = if has_bad_end { open.len() / 2 } else { open.len() - 1 };
            let entry =
                Entry::measure(runner, &revisions[open[probe]], tolerances, Some(&reference))?;
            let (builds, regressed) = (entry.builds(), entry.regressed);
            measured.insert(open[probe], entry);
            has_bad_end |= regressed;
            open.drain(if !builds {
                probe..probe + 1
            } else if regressed {
                probe..open.len()
            } else {
                0..probe + 1
            });
        }
        Ok(Self::new(measured.into_values().collect(), runner))
    }

    fn new(mut commits: Vec<Entry>, runner: &SuiteRunner) -> Self {
        let is_working = |entry: &Entry| entry.runs.iter().any(|run| run.is_solved());
        let length = commits.iter().map(|entry| entry.runs.len()).max().unwrap_or(0);
        let finished_by_all = |index: usize| {
            commits
                .iter()
                .filter(|entry| is_working(entry))
                .all(|entry| entry.runs[index].is_counted() && entry.runs[index].is_solved())
        };
        let shared: Vec<_> = (0..length).filter(|&index| finished_by_all(index)).collect();
        for entry in commits.iter_mut().filter(|entry| is_working(entry) && !shared.is_empty()) {
            let runs = shared.iter().map(|&index| &entry.runs[index]);
            entry.nodes =
                runs.clone().map(|run| run.cost.nodes).collect::<Option<Vec<_>>>().map(total);
            entry.seconds = runs.map(|run| run.cost.seconds).sum();
        }
        let first = commits.iter().position(|entry| entry.regressed);
        let untested = commits[..first.unwrap_or(0)]
            .iter()
            .rev()
            .take_while(|entry| !entry.builds())
            .map(|entry| entry.revision.clone())
            .collect();
        Self {
            first_regression: first.map(|index| commits[index].revision.clone()),
            untested,
            release_builds: runner.is_timed(),
            commits,
        }
    }
}
