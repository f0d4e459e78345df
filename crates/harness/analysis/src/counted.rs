//! How fast counted trees grow with k. At such small k a fit mostly shows how a tree starts.

use std::collections::BTreeMap;

use bdvd_record::{JudgedRun, Status, StepName, group_by, total};
use bdvd_statistics::{Ratio, line, mean};
use serde::Serialize;

use super::series::{Heading, SeriesNames};

/// A sweep needs this many budgets for a fit.
const LEAST_BUDGETS: usize = 3;

/// The trees of one solver on one series of graphs.
#[derive(Debug, Clone, Serialize)]
pub struct Growth {
    #[serde(flatten)]
    pub heading: Heading,
    /// The geometric mean of the leaves at each k where every run answered no.
    pub leaves: Vec<(usize, f64)>,
    /// Budgets left out because a run did not finish. Its survivors would be the easy ones.
    pub unfinished_budgets: Vec<usize>,
    pub fit: Option<Fit>,
    pub exact: Option<f64>,
    /// Firings by step, over the whole trees.
    pub firings: BTreeMap<StepName, u64>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Fit {
    /// exp of the slope of ln(leaves), over the upper half of the budgets.
    pub growth: f64,
    /// The fitted leaves at k = 0.
    pub scale: f64,
    pub from_k: usize,
    pub to_k: usize,
    /// The largest growth of any one graph, and an interval over whole graphs.
    pub maximum: f64,
    pub interval: Option<(f64, f64)>,
}

impl std::ops::Deref for Growth {
    type Target = Heading;

    fn deref(&self) -> &Heading {
        &self.heading
    }
}

impl Growth {
    /// leaves(k+1) / leaves(k), by k.
    pub fn ratios(&self) -> Vec<(usize, f64)> {
        let consecutive =
            self.leaves.windows(2).filter(|pair| pair[0].0 + 1 == pair[1].0 && self.fit.is_some());
        consecutive.map(|pair| (pair[0].0, pair[1].1 / pair[0].1)).collect()
    }
}

/// Only solvers that claim a factor, or that are lists of rules, have trees that are comparable.
pub fn all(runs: &[JudgedRun]) -> Vec<Growth> {
    let has_trees = |run: &&JudgedRun| {
        run.found.alpha.is_some() || run.rules.iter().any(|rule| rule.vector.is_some())
    };
    let names = SeriesNames::new(runs);
    let decided = runs
        .iter()
        .filter(|run| run.is_counted() && run.asked.repeat == 0 && run.asked.k.is_some());
    let mut all = Vec::new();
    for ((_, series), runs) in group_by(decided, |run| (run.asked.d, names.of(run))) {
        let mut by_solver: Vec<_> = group_by(runs, |run| &run.asked.solver).into_values().collect();
        by_solver.retain(|runs| runs.iter().any(has_trees));
        // Solvers can only be set side by side over one window of k.
        let sweeps = by_solver.iter().map(|runs| of_series(&series, runs, usize::MAX).fit);
        let last_k = sweeps.flatten().map(|fit| fit.to_k).min().unwrap_or(usize::MAX);
        all.extend(by_solver.iter().map(|runs| of_series(&series, runs, last_k)));
    }
    all.retain(|growth| !growth.leaves.is_empty() || !growth.unfinished_budgets.is_empty());
    all
}

/// The fit ends at `last_k`.
fn of_series(series: &str, runs: &[&JudgedRun], last_k: usize) -> Growth {
    let graphs = group_by(runs, |run| &run.asked.graph.origin).len();
    let (mut logs, mut unfinished_budgets, mut whole_trees) =
        (BTreeMap::new(), Vec::new(), Vec::new());
    for (k, runs) in group_by(runs, |run| run.asked.k.unwrap_or_default()) {
        if runs.iter().any(|run| !run.is_solved()) {
            unfinished_budgets.push(k);
        } else if runs.iter().all(|run| run.found.status == Status::No && run.cost.leaves > Some(0))
        {
            whole_trees.extend(runs.iter().flat_map(|run| &run.rules));
            let ln_leaves = |runs: Vec<&&&JudgedRun>| {
                mean(
                    runs.iter()
                        .filter_map(|run| run.cost.leaves)
                        .map(|leaves| (leaves as f64).ln()),
                )
            };
            let by_graph =
                group_by(&runs, |run| &run.asked.graph.origin).into_values().map(ln_leaves);
            logs.insert(k, by_graph.collect::<Vec<_>>());
        }
    }
    // A fit needs the same graphs at every k.
    if logs.values().filter(|logs| logs.len() == graphs).count() >= LEAST_BUDGETS {
        logs.retain(|_, logs| logs.len() == graphs);
    }
    let fitted: BTreeMap<_, _> =
        logs.range(..=last_k).map(|(&k, logs)| (k, logs.clone())).collect();
    let is_sweep = fitted.len() >= LEAST_BUDGETS && logs.values().all(|logs| logs.len() == graphs);
    let by_step = group_by(whole_trees, |rule| rule.step_name()).into_iter();
    let firings = by_step.filter_map(|(step, rules)| {
        Some((step?, total(rules.iter().map(|own| own.inner_nodes()))))
    });
    Growth {
        heading: Heading::new(series, runs, graphs),
        leaves: logs.iter().map(|(&k, logs)| (k, mean(logs.iter().copied()).exp())).collect(),
        unfinished_budgets,
        fit: is_sweep.then(|| fit(&fitted, graphs)).flatten(),
        exact: runs.iter().find_map(|run| run.found.exact_growth).filter(|_| graphs == 1),
        firings: firings.collect(),
    }
}

fn fit(logs: &BTreeMap<usize, Vec<f64>>, graphs: usize) -> Option<Fit> {
    let mut upper: Vec<_> = logs.iter().skip(logs.len() / 2).collect();
    // Rules that delete pairs make leaves rise in steps of two. An odd number of points is level on them.
    if upper.len() % 2 == 0 {
        upper.splice(..0, logs.iter().nth(logs.len() / 2 - 1));
    }
    let of_graph = |graph: usize| {
        line(&upper.iter().map(|(k, logs)| (**k as f64, logs[graph])).collect::<Vec<_>>())
    };
    let (slopes, intercepts): (Vec<_>, Vec<_>) =
        (0..graphs).map(of_graph).collect::<Option<Vec<_>>>()?.into_iter().unzip();
    Some(Fit {
        growth: mean(slopes.iter().copied()).exp(),
        scale: mean(intercepts).exp(),
        from_k: *upper.first()?.0,
        to_k: *upper.last()?.0,
        maximum: slopes.iter().copied().fold(f64::MIN, f64::max).exp(),
        interval: Ratio::of(slopes.iter().map(|slope| slope.exp()))?.interval,
    })
}
