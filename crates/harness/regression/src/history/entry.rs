//! One commit or record of a history, and how it compares with an earlier one.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

use anyhow::{Context, Result};
use bdvd_analysis::checks;
use bdvd_record::{JudgedRun, Status};
use serde::Serialize;

use super::{Label, Revision, Source, SuiteRunner};
use crate::comparison::{ChangeKind, Comparison, Cost};

/// What counts as a regression, in percent.
#[derive(Clone, Copy)]
pub struct Tolerances {
    pub nodes: f64,
    pub instructions: Option<f64>,
    /// Only between two records.
    pub time: Option<f64>,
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

/// Over the runs that all entries finished, apart from those that finished none of them.
#[derive(Debug, Clone, Copy, Default, Serialize)]
pub struct Totals {
    pub nodes: Option<u64>,
    pub seconds: Option<f64>,
}

/// The largest emitted factor, by solver, d and step.
type Factors = BTreeMap<String, BTreeMap<usize, BTreeMap<u32, f64>>>;

#[derive(Debug, Clone, Default, Serialize)]
pub struct Entry {
    #[serde(flatten)]
    pub label: Label,
    /// `ok`, `skipped` if it does not build, `unfinished` if it lacks planned runs, or the gravest status of a run.
    pub status: String,
    pub log: Option<PathBuf>,
    /// Of its counted runs.
    pub solved: usize,
    #[serde(flatten)]
    pub totals: Totals,
    pub by_solver: BTreeMap<String, Totals>,
    pub instructions: Option<u64>,
    /// The runs in `instructions`.
    pub costs: Vec<Cost>,
    pub factors: Factors,
    pub regressed: bool,
    pub changed: bool,
    /// The verdict against the last entry that is whole, or in a bisection against the first.
    pub change: Option<String>,
    pub rule: Option<String>,
    /// Whether `Tolerances::time` was given, and there were comparable times to hold to it.
    pub is_time_judged: bool,
    /// False for a commit that does not build, and for a record that lacks some of its planned runs.
    #[serde(skip)]
    pub is_whole: bool,
    #[serde(skip)]
    pub(super) runs: Vec<JudgedRun>,
}

fn factors(runs: &[JudgedRun]) -> Factors {
    let mut factors = Factors::new();
    for run in runs {
        for (step, factor) in run.rules.iter().filter_map(|rule| rule.step.zip(rule.factor)) {
            let steps =
                factors.entry(run.given_name().into()).or_default().entry(run.asked.d).or_default();
            let largest = steps.entry(step).or_default();
            *largest = factor.max(*largest);
        }
    }
    factors
}

/// Makes the entries of a history.
pub struct Judge<'a> {
    /// A history of records alone needs none.
    pub runner: Option<&'a SuiteRunner<'a>>,
    pub tolerances: Tolerances,
}

impl Judge<'_> {
    fn runner(&self) -> Result<&SuiteRunner<'_>> {
        self.runner.context("a revision needs a repository")
    }

    pub(super) fn entry(&self, source: Source, reference: Option<&Entry>) -> Result<Entry> {
        let mut entry =
            Entry { label: source.label(), status: "skipped".into(), ..Entry::default() };
        (entry.is_whole, entry.runs) = match source {
            Source::Record(record) => (record.missing() == 0, record.runs),
            Source::Revision(revision) => match self.runner()?.runs(&revision)? {
                Ok(runs) => (true, runs),
                Err(failure) => return Ok(Entry { log: Some(failure.log), ..entry }),
            },
        };
        let gravest = entry.runs.iter().map(|run| run.found.status).max();
        entry.status = match gravest.filter(|&status| status > Status::Skipped) {
            _ if !entry.is_whole => "unfinished".into(),
            gravest => gravest.map_or("ok".into(), |status| status.to_string()),
        };
        entry.solved = entry.runs.iter().filter(|run| run.is_counted() && run.is_solved()).count();
        entry.factors = factors(&entry.runs);
        if self.tolerances.instructions.is_some() {
            // The reference chooses the runs, so that the counts of the two can be compared.
            let sides = [reference.unwrap_or(&entry), &entry];
            let (revisions, runs) =
                (sides.map(|side| &side.label.revision), sides.map(|side| &*side.runs));
            let both = self.runner()?.instructions(revisions, runs)?;
            entry.costs = both.into_iter().map(|[_, own]| own).collect();
            entry.instructions = Some(entry.costs.iter().map(|cost| cost.instructions).sum());
        }
        if let Some(reference) = reference.filter(|_| entry.is_whole) {
            let comparison = self.compare(reference, &entry)?;
            entry.regressed = comparison.has_regressed();
            entry.changed = entry.regressed
                || !comparison.improvements.is_empty()
                || !comparison.blame.is_empty();
            entry.change = Some(comparison.verdict());
            entry.rule = comparison.blame.first().map(|blame| blame.rule.clone());
            entry.is_time_judged = self.tolerances.time.is_some() && comparison.can_judge_time();
        }
        Ok(entry)
    }

    fn compare(&self, old: &Entry, new: &Entry) -> Result<Comparison> {
        let (labels, runs) = ([&old.label, &new.label], [&*old.runs, &new.runs]);
        let mut comparison = if labels.iter().all(|label| label.record.is_none()) {
            self.tolerances.compare(self.runner()?, labels.map(|label| &label.revision), runs)?
        } else {
            Comparison::new(
                [&labels[0].name(), &labels[1].name()],
                runs[0],
                runs[1],
                self.tolerances.nodes,
            )?
        };
        self.tolerances.time.iter().for_each(|&percent| comparison.limit_time(percent));
        // A bound that was already exceeded is not this commit's doing, unless the tree grew.
        let inherited = checks::violations(&old.runs).into_iter().map(|(run, _)| run.describe());
        let inherited: HashSet<_> = inherited.collect();
        comparison.regressions.retain(|change| {
            change.kind != ChangeKind::Bound
                || change.ratio > Some(1.0)
                || !inherited.contains(&change.run)
        });
        Ok(comparison)
    }
}
