//! Compares two sets of runs. Counters are exact, so they are the gate. Time is advice.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, ensure};
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::{checks, group_by};
use crate::experiment::{Run, RunWithRules, Status};
use crate::statistics::Ratio;

/// Shorter runs are mostly noise.
pub const LEAST_TIMED_SECONDS: f64 = 1e-3;

/// The gravest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Answer,
    Bound,
    Status,
    Missing,
    Nodes,
    Instructions,
    Time,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Change {
    pub kind: Kind,
    /// Absent for a change in a total.
    pub id: Option<String>,
    pub run: String,
    pub change: String,
    /// New over old.
    pub ratio: Option<f64>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Blame {
    pub solver: String,
    pub step: Option<u32>,
    pub rule: String,
    pub reason: String,
}

#[derive(Debug, Clone, Serialize)]
pub struct Comparison {
    pub old: String,
    pub new: String,
    pub matched: usize,
    /// Over the runs that finished on both sides.
    pub old_nodes: u64,
    pub new_nodes: u64,
    pub regressions: Vec<Change>,
    pub improvements: Vec<Change>,
    pub blame: Vec<Blame>,
    pub only_old: Vec<String>,
    pub only_new: Vec<String>,
    pub times_comparable: bool,
    pub time: Option<Ratio>,
    pub time_method: String,
    pub instructions: Option<(u64, u64)>,
    #[serde(skip)]
    pub node_pairs: Vec<(u64, u64)>,
}

type Pair<'a> = (&'a RunWithRules, &'a RunWithRules);

fn answer(run: &Run) -> String {
    match (run.status, run.k, run.size) {
        (Status::Optimal, _, Some(size)) => format!("optimum {size}"),
        (status, Some(k), _) => format!("{status} at k = {k}"),
        (status, ..) => status.to_string(),
    }
}

/// The one change that matters most in a matched run, apart from its nodes, and if it is for the worse.
fn judge((old, new): Pair) -> Option<(Kind, String, bool)> {
    let has_answer = |run: &Run| run.status.is_solved() || run.status == Status::Skipped;
    let transition = format!("{} → {}", answer(old), answer(new));
    let budget_moved = old.k.zip(new.k).is_some_and(|(old, new)| old != new);
    if budget_moved
        || has_answer(old) && has_answer(new) && answer(old) != answer(new)
        || new.status == Status::Wrong && old.status != Status::Wrong
    {
        return Some((Kind::Answer, transition, true));
    }
    let failure =
        (has_answer(old) != has_answer(new)).then(|| (Kind::Status, transition, has_answer(old)));
    checks::broken_bound(new).map(|problem| (Kind::Bound, problem, true)).or(failure)
}

impl Comparison {
    /// `tolerance` is the rise in nodes that is allowed, in percent.
    pub fn new(
        names: [&str; 2],
        old: &[RunWithRules],
        new: &[RunWithRules],
        tolerance: f64,
    ) -> Result<Self> {
        let mut unmatched: FxHashMap<_, _> = new.iter().map(|run| (&run.id, run)).collect();
        let (mut pairs, mut only_old) = (Vec::new(), Vec::new());
        for run in old {
            match unmatched.remove(&run.id) {
                Some(other) => pairs.push((run, other)),
                None => only_old.push(run.describe()),
            }
        }
        ensure!(!pairs.is_empty(), "{} and {} have no run in common", names[0], names[1]);
        let finished: Vec<_> = pairs
            .iter()
            .copied()
            .filter(|(old, new)| old.status.is_solved() && new.status.is_solved())
            .collect();
        let nodes = |(old, new): &Pair| old.nodes.zip(new.nodes);
        let times_comparable = pairs.iter().all(|(old, new)| old.machine == new.machine);
        let timed = finished.iter().filter(|(old, new)| {
            times_comparable && old.seconds.max(new.seconds) >= LEAST_TIMED_SECONDS
        });
        let mut comparison = Self {
            old: names[0].into(),
            new: names[1].into(),
            matched: pairs.len(),
            old_nodes: finished.iter().filter_map(nodes).map(|(old, _)| old).sum(),
            new_nodes: finished.iter().filter_map(nodes).map(|(_, new)| new).sum(),
            regressions: Vec::new(),
            improvements: Vec::new(),
            blame: group_by(finished.iter().copied(), |(old, _)| &old.run.solver)
                .into_values()
                .flat_map(|pairs| blame(&pairs))
                .collect(),
            only_old,
            only_new: new
                .iter()
                .filter(|run| unmatched.contains_key(&run.id))
                .map(|run| run.describe())
                .collect(),
            times_comparable,
            time: Ratio::of(timed.map(|(old, new)| new.seconds / old.seconds)),
            time_method: "one pair for each run of at least 1 ms, measured at different times"
                .into(),
            instructions: None,
            node_pairs: finished.iter().filter_map(nodes).collect(),
        };
        let mut totals = BTreeMap::<&str, (u64, u64)>::new();
        for pair @ (old, new) in pairs {
            let counts = nodes(&pair).filter(|_| old.status.is_solved() && new.status.is_solved());
            match (judge(pair), counts) {
                (Some((kind, change, is_worse)), _) => {
                    let ratio = counts.map(|(old, new)| new as f64 / old as f64);
                    comparison.add(
                        Change {
                            kind,
                            id: Some(new.id.clone()),
                            run: new.describe(),
                            change,
                            ratio,
                        },
                        is_worse,
                    );
                }
                // A heuristic change helps some runs and hurts others.
                (None, Some(counts)) if new.alpha.is_none() => {
                    let total = totals.entry(&new.run.solver).or_default();
                    *total = (total.0 + counts.0, total.1 + counts.1);
                }
                (None, Some(counts)) => comparison.add_count(
                    Kind::Nodes,
                    Some(new.id.clone()),
                    new.describe(),
                    counts,
                    tolerance,
                ),
                (None, None) => {}
            }
        }
        for (solver, counts) in totals {
            comparison.add_count(
                Kind::Nodes,
                None,
                format!("{solver}, the total of its runs that claim no factor"),
                counts,
                tolerance,
            );
        }
        let gravity = |change: &Change| change.ratio.map_or(0.0, |ratio| ratio.ln().abs());
        for changes in [&mut comparison.regressions, &mut comparison.improvements] {
            changes.sort_by(|a, b| a.kind.cmp(&b.kind).then(gravity(b).total_cmp(&gravity(a))));
        }
        Ok(comparison)
    }

    fn add(&mut self, change: Change, is_worse: bool) {
        if is_worse { &mut self.regressions } else { &mut self.improvements }.push(change);
    }

    fn add_count(
        &mut self,
        kind: Kind,
        id: Option<String>,
        run: String,
        (old, new): (u64, u64),
        tolerance: f64,
    ) {
        let is_beyond = old.abs_diff(new) as f64 > old as f64 * tolerance / 100.0;
        if is_beyond {
            let change = format!(
                "{old} → {new} {}",
                if kind == Kind::Nodes { "nodes" } else { "instructions" }
            );
            self.add(
                Change { kind, id, run, change, ratio: Some(new as f64 / old as f64) },
                new > old,
            );
        }
    }

    pub fn add_instructions(&mut self, counts: (u64, u64), tolerance: f64) {
        self.instructions = Some(counts);
        self.add_count(
            Kind::Instructions,
            None,
            "the runs under valgrind, in total".into(),
            counts,
            tolerance,
        );
    }

    /// Fails only if the whole interval is more than `percent` slower.
    pub fn limit_time(&mut self, percent: f64) {
        if let Some(time) = self
            .time
            .filter(|time| time.interval.is_some_and(|(low, _)| low > 1.0 + percent / 100.0))
        {
            let change = format!("{time} times as long");
            self.add(
                Change {
                    kind: Kind::Time,
                    id: None,
                    run: "the timed runs".into(),
                    change,
                    ratio: Some(time.value),
                },
                true,
            );
        }
    }

    pub fn require_all_old_runs(&mut self) {
        for run in self.only_old.clone() {
            self.add(
                Change {
                    kind: Kind::Missing,
                    id: None,
                    run,
                    change: "missing from the new side".into(),
                    ratio: None,
                },
                true,
            );
        }
    }

    pub fn has_regressed(&self) -> bool {
        !self.regressions.is_empty()
    }

    /// One line.
    pub fn verdict(&self) -> String {
        let (worse, better, matched) =
            (self.regressions.len(), self.improvements.len(), self.matched);
        let rule = self
            .blame
            .first()
            .map(|blame| format!("; the change is in {}", blame.rule))
            .unwrap_or_default();
        let kinds =
            group_by(&self.regressions, |change| change.kind).into_iter().map(|(kind, changes)| {
                let what = match kind {
                    Kind::Answer => "changed answer",
                    Kind::Bound => "bound exceeded",
                    Kind::Status => "no longer finishes",
                    Kind::Missing => "missing run",
                    Kind::Nodes => "more nodes",
                    Kind::Instructions => "more instructions",
                    Kind::Time => "slower",
                };
                format!("{what}: {}", changes.len())
            });
        match (worse, better) {
            (0, 0) => format!("No regression in {matched} matched runs{rule}."),
            (0, _) => {
                format!("No regression in {matched} matched runs, and {better} improved{rule}.")
            }
            _ => format!(
                "Regression ({}) among {matched} matched runs{rule}.",
                kinds.collect::<Vec<_>>().join(", ")
            ),
        }
    }
}

/// Firing counts alone mislead, because an extra branch in one step mostly adds firings of
/// others. So look at changed vectors first, and then at the smallest tree that differs.
fn blame(pairs: &[Pair]) -> Vec<Blame> {
    let mut vectors = BTreeMap::<_, [BTreeSet<_>; 2]>::new();
    for (side, run) in pairs.iter().flat_map(|&(old, new)| [(0, old), (1, new)]) {
        for rule in &run.rules {
            vectors.entry((rule.step, rule.name(), &rule.case)).or_default()[side]
                .extend(&rule.vector);
        }
    }
    let solver = &pairs[0].0.solver;
    let mut found = Vec::new();
    for ((step, rule, case), [old, new]) in vectors {
        if let (Some(before), Some(after)) =
            (old.difference(&new).next(), new.difference(&old).next())
        {
            let case = if case.is_empty() { String::new() } else { format!("case {case} ") };
            found.push(Blame {
                solver: solver.clone(),
                step,
                rule,
                reason: format!("{case}emitted {before}, and now emits {after}"),
            });
        }
    }
    found.dedup_by(|a, b| a.rule == b.rule);
    if !found.is_empty() {
        return found;
    }
    let firings = |&(old, new): &Pair| {
        let mut counts = BTreeMap::<_, [u64; 2]>::new();
        for (side, run) in [old, new].into_iter().enumerate() {
            run.rules.iter().for_each(|rule| {
                counts.entry((rule.step, rule.name())).or_default()[side] += rule.fired
            });
        }
        counts.retain(|_, [old, new]| old != new);
        counts
    };
    let differing = pairs.iter().filter(|pair| !firings(pair).is_empty());
    let smallest = differing.min_by_key(|(old, _)| (old.k.or(old.size), old.nodes));
    let blamed = smallest.and_then(|pair| {
        let moved = |[old, new]: [u64; 2]| old.abs_diff(new) as f64 / old.max(new) as f64;
        let ((step, rule), [old, new]) = firings(pair).into_iter().rev().max_by(|a, b| moved(a.1).total_cmp(&moved(b.1)))?;
        let reason = format!("no vector changed; it fired {old} times, and now {new}, in the smallest run that differs ({})", pair.0.describe());
        Some(Blame { solver: solver.clone(), step, rule, reason })
    });
    blamed.into_iter().collect()
}
