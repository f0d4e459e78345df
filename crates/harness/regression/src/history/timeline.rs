//! A suite over commits or records: all of them, or as few as a bisection needs.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result};
use bdvd_record::{Clock, JudgedRun, total};
use itertools::Itertools;
use serde::Serialize;

use super::{Entry, Judge, Label, Source, Totals};
use crate::comparison::pairing::question;

#[derive(Debug, Clone, Serialize)]
pub struct Timeline {
    pub commits: Vec<Entry>,
    pub first_regression: Option<Label>,
    /// Entries just before it that are not whole, and so may be the real cause.
    pub untested: Vec<Label>,
    /// Otherwise the commits were built for their counters, and their seconds mean little.
    pub release_builds: bool,
    /// That of the last entry with runs. All seconds are by it.
    pub clock: Clock,
    /// How many different ones made the runs.
    pub machines: usize,
}

impl Timeline {
    pub fn of_all(judge: &Judge, sources: Vec<Source>) -> Result<Self> {
        let mut commits: Vec<Entry> = Vec::new();
        for source in sources {
            commits.push(judge.entry(source, commits.iter().rfind(|entry| entry.is_whole))?);
        }
        Ok(Self::new(commits, judge))
    }

    /// Compares entries with the first that is whole. Like `git bisect`, it assumes that a
    /// regression stays once it has come.
    pub fn by_bisection(judge: &Judge, sources: Vec<Source>) -> Result<Self> {
        let (mut measured, mut open) =
            (BTreeMap::new(), sources.into_iter().enumerate().collect_vec());
        let reference = loop {
            let first = (!open.is_empty()).then(|| open.remove(0));
            let (place, source) =
                first.context("no commit of the range builds, and no record is finished")?;
            let entry = judge.entry(source, None)?;
            measured.insert(place, entry.clone());
            if entry.is_whole {
                break entry;
            }
        };
        let mut has_bad_end = false;
        while !open.is_empty() {
            let probe = if has_bad_end { open.len() / 2 } else { open.len() - 1 };
            let (place, source) = open.remove(probe);
            let entry = judge.entry(source, Some(&reference))?;
            if entry.regressed {
                has_bad_end = true;
                open.truncate(probe);
            } else if entry.is_whole {
                open.drain(..probe);
            }
            measured.insert(place, entry);
        }
        Ok(Self::new(measured.into_values().collect(), judge))
    }

    fn new(mut commits: Vec<Entry>, judge: &Judge) -> Self {
        let runs = || commits.iter().flat_map(|entry| &entry.runs);
        let clock = runs().next_back().map(JudgedRun::clock).unwrap_or_default();
        let machines = runs().map(|run| &run.conditions.machine).unique().count();
        let solvers: BTreeSet<_> = runs().map(|run| run.given_name().to_owned()).collect();
        for solver in solvers {
            for (place, own) in totals(&commits, clock, &|run| run.given_name() == solver) {
                commits[place].by_solver.insert(solver.clone(), own);
            }
        }
        for (place, all) in totals(&commits, clock, &|_| true) {
            commits[place].totals = all;
        }
        let first = commits.iter().position(|entry| entry.regressed);
        let before = commits[..first.unwrap_or(0)].iter().rev();
        Self {
            first_regression: first.map(|index| commits[index].label.clone()),
            untested: before
                .take_while(|entry| !entry.is_whole)
                .map(|entry| entry.label.clone())
                .collect(),
            release_builds: judge.runner.is_none_or(|runner| runner.is_timed()),
            clock,
            machines,
            commits,
        }
    }
}

/// Of the `wanted` runs, for the place of each whole entry that solved any. They cover the runs that all of those solved.
fn totals(
    entries: &[Entry],
    clock: Clock,
    wanted: &dyn Fn(&JudgedRun) -> bool,
) -> Vec<(usize, Totals)> {
    let whole = entries.iter().enumerate().filter(|(_, entry)| entry.is_whole);
    let solved = whole.map(|(place, entry)| {
        let runs =
            entry.runs.iter().filter(|run| run.is_counted() && run.is_solved() && wanted(run));
        (place, BTreeMap::from_iter(runs.map(|run| (question(run), run))))
    });
    let solved = solved.filter(|(_, runs)| !runs.is_empty()).collect_vec();
    let is_shared = |asked: &&String| solved.iter().all(|(_, runs)| runs.contains_key(*asked));
    let shared =
        solved.iter().take(1).flat_map(|(_, runs)| runs.keys()).filter(is_shared).collect_vec();
    let of_entry = |(place, runs): &(usize, BTreeMap<String, &JudgedRun>)| {
        let runs = shared.iter().map(|&asked| runs[asked]);
        let nodes = runs.clone().map(|run| run.cost.nodes).collect::<Option<Vec<_>>>().map(total);
        (*place, Totals { nodes, seconds: runs.map(|run| run.seconds_by(clock)).sum() })
    };
    solved.iter().filter(|_| !shared.is_empty()).map(of_entry).collect()
}
