//! Compares two sets of runs. Counters are exact, so they are the gate. Time is advice.

mod blame;
mod cost;
mod memory;
mod moved;
pub(crate) mod pairing;
mod time;
mod verdict;

use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use bdvd_analysis::checks;
use bdvd_record::{Growth, JudgedRun, LEAST_TIMED_SECONDS, Status, group_by};
use bdvd_statistics::Ratio;
use blame::Blame;
pub use cost::Cost;
pub use memory::{MEMORY_NOISE, Peak};
pub use moved::{Moved, Side};
use pairing::{ChangedSolver, Pairing};
use serde::Serialize;
pub use time::MOST_DRIFT;

/// The gravest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum ChangeKind {
    Answer,
    Bound,
    Status,
    Missing,
    Growth,
    Nodes,
    Instructions,
    Time,
    Memory,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Change {
    pub kind: ChangeKind,
    /// Absent for a change in a total.
    pub id: Option<String>,
    pub run: String,
    pub change: String,
    /// New over old.
    pub ratio: Option<f64>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Comparison {
    pub old: String,
    pub new: String,
    pub matched: usize,
    /// Over the runs that finished, and counted their nodes, on both sides.
    pub old_nodes: Option<u64>,
    pub new_nodes: Option<u64>,
    pub regressions: Vec<Change>,
    pub improvements: Vec<Change>,
    /// The likeliest causes.
    pub blame: Vec<Blame>,
    /// Every case that fired differently, whether it is a cause or only follows from one.
    pub moved: Vec<Moved>,
    pub only_old: Vec<String>,
    pub only_new: Vec<String>,
    pub changed_solvers: Vec<ChangedSolver>,
    pub times_comparable: bool,
    pub time: Option<Ratio>,
    /// As the runs were stored, and so not taken in turns.
    #[serde(skip)]
    pub time_by_solver: Vec<(String, Ratio)>,
    pub time_method: String,
    /// Whether the two sides took turns, so that the interval covers drift in the machine's speed.
    pub is_time_interleaved: bool,
    pub memory: Vec<Peak>,
    /// For each side that is a record with planned runs still missing, a sentence that says so.
    pub unfinished: Vec<String>,
    pub instructions: Option<(u64, u64)>,
    /// Old and new, for each run in `instructions`.
    pub costs: Vec<[Cost; 2]>,
    #[serde(skip)]
    pub node_pairs: Vec<(u64, u64)>,
}

type Pair<'a> = (&'a JudgedRun, &'a JudgedRun);

fn answer(run: &JudgedRun) -> String {
    match (run.found.status, run.asked.k, run.found.size) {
        (Status::Optimal, _, Some(size)) => format!("optimum {size}"),
        (Status::Wrong, ..) => format!("wrong ({})", run.reason()),
        (status, Some(k), _) => format!("{status} at k = {k}"),
        (status, ..) => status.to_string(),
    }
}

/// Whether both searches came to their end, so that their counters are whole. A refuted one did.
fn both_ended((old, new): &Pair) -> bool {
    let has_ended = |run: &JudgedRun| {
        run.is_solved() || run.found.status == Status::Wrong && !run.rules.is_empty()
    };
    old.is_counted() && has_ended(old) && has_ended(new)
}

/// The one change that matters most in a matched run, apart from its nodes, and if it is for the worse.
fn tolerances((old, new): Pair) -> Option<(ChangeKind, String, bool)> {
    let transition = || format!("{} → {}", answer(old), answer(new));
    let is_same = (old.found.status, old.asked.k, old.found.size)
        == (new.found.status, new.asked.k, new.found.size);
    let budget_moved = old.asked.k.zip(new.asked.k).is_some_and(|(old, new)| old != new);
    // Whether a path of an estimate happens to solve the graph is a matter of chance.
    if budget_moved
        || old.is_counted()
            && old.has_answer()
            && new.has_answer()
            && !is_same
            && answer(old) != answer(new)
        || new.found.status == Status::Wrong && old.found.status != Status::Wrong
    {
        return Some((ChangeKind::Answer, transition(), true));
    }
    let failure = (old.has_answer() != new.has_answer())
        .then(|| (ChangeKind::Status, transition(), old.has_answer()));
    checks::broken_bound(new).map(|problem| (ChangeKind::Bound, problem, true)).or(failure)
}

/// New growth over old, if they differ by more than their two intervals.
fn growth_change((old, new): Pair) -> Option<Change> {
    let Growth { factor: before, error: old_error, .. } = old.growth()?;
    let Growth { factor: after, error: new_error, from_k } = new.growth()?;
    let window = format!("over k = {from_k} to {}", new.asked.k?);
    ((after - before).abs() > old_error + new_error + 1e-8).then(|| Change {
        kind: ChangeKind::Growth,
        id: Some(new.id.clone()),
        run: new.describe(),
        change: format!(
            "growth {before:.4} ± {old_error:.4} → {after:.4} ± {new_error:.4} {window}"
        ),
        ratio: Some(after / before),
    })
}

impl Comparison {
    /// `tolerance` is the rise in nodes that is allowed, in percent.
    pub fn new(
        names: [&str; 2],
        old: &[JudgedRun],
        new: &[JudgedRun],
        tolerance: f64,
    ) -> Result<Self> {
        let Pairing { pairs, only_old, only_new, changed_solvers } = pairing::pair(old, new);
        ensure!(!pairs.is_empty(), "{} and {} have no run in common", names[0], names[1]);
        let finished: Vec<_> = pairs
            .iter()
            .copied()
            .filter(|(old, new)| old.is_counted() && old.is_solved() && new.is_solved())
            .collect();
        let nodes = |(old, new): &Pair| old.cost.nodes.zip(new.cost.nodes);
        let node_pairs: Vec<_> = finished.iter().filter_map(nodes).collect();
        let times_comparable =
            pairs.iter().all(|(old, new)| old.conditions.machine == new.conditions.machine);
        let clock = pairs[0].1.clock();
        let timed = |run: &JudgedRun| {
            run.seconds_by(clock)
                .filter(|&seconds| times_comparable && seconds >= LEAST_TIMED_SECONDS)
        };
        let slowdown = |pairs: &[Pair]| {
            let ratio = |(old, new): &Pair| Some(timed(new)? / timed(old)?);
            Ratio::by_graph(
                pairs.iter().filter_map(|pair| Some((&pair.0.asked.graph.origin, ratio(pair)?))),
            )
        };
        let by_solver = group_by(finished.iter().copied(), |(_, new)| new.given_name()).into_iter();
        let time_by_solver =
            by_solver.filter_map(|(solver, own)| Some((solver.into(), slowdown(&own)?))).collect();
        let ended = Vec::from_iter(pairs.iter().copied().filter(both_ended));
        let mut comparison = Self {
            old: names[0].into(),
            new: names[1].into(),
            matched: pairs.len(),
            old_nodes: node_pairs.iter().map(|&(old, _)| old).reduce(u64::saturating_add),
            new_nodes: node_pairs.iter().map(|&(_, new)| new).reduce(u64::saturating_add),
            regressions: Vec::new(),
            improvements: Vec::new(),
            blame: group_by(ended.iter().copied(), |(old, _)| &old.asked.solver)
                .into_values()
                .flat_map(|pairs| blame::by_counts(&pairs))
                .collect(),
            moved: moved::all(&ended),
            only_old,
            only_new,
            changed_solvers,
            times_comparable,
            time: slowdown(&finished),
            time_by_solver,
            time_method: format!(
                "{}, with one pair for each run of at least 1 ms and each graph as one sample, measured at different times, so drift is not in the interval",
                clock.unit()
            ),
            is_time_interleaved: false,
            memory: memory::peaks(&pairs),
            unfinished: Vec::new(),
            instructions: None,
            costs: Vec::new(),
            node_pairs,
        };
        comparison.add_growths(&pairs);
        let mut totals = BTreeMap::<&str, (u64, u64)>::new();
        for pair @ (old, new) in pairs {
            let counts = nodes(&pair).filter(|_| old.is_solved() && new.is_solved());
            match (tolerances(pair), counts) {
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
                (None, Some(counts)) if new.found.alpha.is_none() => {
                    let total = totals.entry(&new.asked.solver).or_default();
                    *total = (total.0.saturating_add(counts.0), total.1.saturating_add(counts.1));
                }
                (None, Some(counts @ (before, after))) if before != after => comparison.add_count(
                    ChangeKind::Nodes,
                    Some(new.id.clone()),
                    new.describe(),
                    counts,
                    tolerance,
                ),
                (None, _) => {}
            }
        }
        for (solver, counts) in totals {
            comparison.add_count(
                ChangeKind::Nodes,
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

    /// A change can shrink every small tree, and still be worse in the limit.
    fn add_growths(&mut self, pairs: &[Pair]) {
        // The last budget of a pass has the longest window, and the shares.
        let last = pairs.iter().filter(|(_, new)| new.asked.k == new.last_k());
        let changes: Vec<_> = last.filter_map(|&pair| Some((pair, growth_change(pair)?))).collect();
        let rises = changes.iter().filter(|(_, change)| change.ratio > Some(1.0));
        let worst =
            rises.max_by(|a, b| a.1.ratio.unwrap_or(1.0).total_cmp(&b.1.ratio.unwrap_or(1.0)));
        if let Some(blame) = worst.and_then(|(pair, _)| blame::by_shares(*pair)) {
            // A rule whose vector changed is surer evidence, and stays first.
            let place = self.blame.iter().position(|other| !other.has_new_vector);
            self.blame.insert(place.unwrap_or(self.blame.len()), blame);
        }
        for (_, change) in changes {
            let is_worse = change.ratio > Some(1.0);
            self.add(change, is_worse);
        }
    }

    fn add(&mut self, change: Change, is_worse: bool) {
        if is_worse { &mut self.regressions } else { &mut self.improvements }.push(change);
    }

    fn add_count(
        &mut self,
        kind: ChangeKind,
        id: Option<String>,
        run: String,
        (old, new): (u64, u64),
        tolerance: f64,
    ) {
        let is_beyond = old.abs_diff(new) as f64 > old as f64 * tolerance / 100.0;
        if is_beyond {
            let change = format!(
                "{old} → {new} {}",
                if kind == ChangeKind::Nodes { "nodes" } else { "instructions" }
            );
            self.add(
                Change { kind, id, run, change, ratio: Some(new as f64 / old as f64) },
                new > old,
            );
        }
    }

    pub fn require_all_old_runs(&mut self) {
        for run in self.only_old.clone() {
            self.add(
                Change {
                    kind: ChangeKind::Missing,
                    id: None,
                    run,
                    change: "missing from the new side".into(),
                    ratio: None,
                },
                true,
            );
        }
    }
}
