//! The estimated trees of a record, by series.

use bdvd_record::{JudgedRun, Status, group_by};
use bdvd_statistics::Mean;
use itertools::Itertools;
use serde::Serialize;

use super::series::{Heading, SeriesNames};

/// One solver's passes over one series of graphs.
#[derive(Debug, Clone, Serialize)]
pub struct Estimated {
    #[serde(flatten)]
    pub heading: Heading,
    /// The growth in the limit, on disjoint copies.
    pub exact: Option<f64>,
    /// Only the budgets at which every graph has a reliable estimate. The others' survivors would be
    /// a biased sample.
    pub points: Vec<Point>,
    /// The last budget that was asked for.
    pub last_k: usize,
    /// Why that one has no point, if it has none.
    pub problem: Option<String>,
    /// The status of the run that has that problem.
    #[serde(skip)]
    pub failure: Option<Status>,
    /// Whether every graph is known to need more than `last_k` deletions.
    pub is_below_optimum: bool,
}

#[derive(Debug, Clone, Copy, Serialize)]
pub struct Point {
    pub k: usize,
    pub ln_leaves: Mean,
    /// Over the budgets from `from_k` to this one.
    pub growth: Option<Mean>,
    pub from_k: Option<usize>,
}

impl std::ops::Deref for Estimated {
    type Target = Heading;

    fn deref(&self) -> &Heading {
        &self.heading
    }
}

impl Estimated {
    /// The point at the last budget, if it has a growth.
    pub fn result(&self) -> Option<(Point, Mean)> {
        let last = self.points.last().filter(|point| point.k == self.last_k)?;
        Some((*last, last.growth?))
    }

    /// Whether the growth is above the claimed factor by more than its interval.
    pub fn exceeds_bound(&self) -> bool {
        self.result()
            .zip(self.alpha)
            .is_some_and(|((_, growth), alpha)| growth.low() > alpha + 1e-9)
    }
}

pub fn all(runs: &[JudgedRun]) -> Vec<Estimated> {
    let names = SeriesNames::new(runs);
    let estimated = runs.iter().filter(|run| !run.is_counted());
    let groups = group_by(estimated, |run| {
        (
            run.asked.d,
            names.of(run),
            &run.asked.solver,
            run.asked.sampling.map(|s| (s.last_k, s.first_k, s.paths)),
        )
    });
    groups.into_iter().map(|((_, series, ..), runs)| of_series(series, &runs)).collect()
}

/// With its error.
pub fn ln_leaves(run: &JudgedRun) -> Option<(f64, f64)> {
    run.found.estimated.map(|estimated| (estimated.ln_leaves, estimated.error))
}

/// With its error.
pub fn growth(run: &JudgedRun) -> Option<(f64, f64)> {
    run.growth().map(|growth| (growth.factor, growth.error))
}

/// A mean over whole graphs, each of which is a mean over its repeats.
pub fn over_graphs(
    runs: &[&JudgedRun],
    of: impl Fn(&JudgedRun) -> Option<(f64, f64)>,
) -> Option<Mean> {
    let of_graph = |runs: Vec<&&JudgedRun>| {
        Mean::pooled(&runs.iter().map(|run| of(run)).collect::<Option<Vec<_>>>()?)
    };
    let graphs = group_by(runs, |run| &run.asked.graph.origin).into_values().map(of_graph);
    Mean::over_samples(&graphs.collect::<Option<Vec<_>>>()?)
}

fn of_series(series: String, runs: &[&JudgedRun]) -> Estimated {
    let (first, by_k) =
        (runs[0], group_by(runs.iter().copied(), |run| run.asked.k.unwrap_or_default()));
    let samples = runs
        .iter()
        .map(|run| (&run.asked.graph.name, &run.asked.graph.origin, run.asked.repeat))
        .unique()
        .count();
    let point = |&(k, ref runs): &(usize, Vec<&JudgedRun>)| {
        Some(Point {
            k,
            ln_leaves: over_graphs(runs, ln_leaves).filter(|_| runs.len() == samples)?,
            growth: over_graphs(runs, growth),
            from_k: runs[0].growth().map(|growth| growth.from_k),
        })
    };
    let (last_k, graphs) = (
        first.last_k().unwrap_or_default(),
        runs.iter().map(|run| &run.asked.graph.origin).unique().count(),
    );
    let failed = runs
        .iter()
        .find(|run| run.asked.k == Some(last_k) && run.found.status != Status::Estimated);
    Estimated {
        heading: Heading::new(&series, runs, graphs),
        exact: runs.iter().find_map(|run| run.found.exact_growth).filter(|_| graphs == 1),
        points: by_k.iter().filter_map(point).collect(),
        last_k,
        problem: failed.map(|run| format!("{}: {}", run.found.status, run.found.output)),
        failure: failed.map(|run| run.found.status),
        is_below_optimum: runs.iter().all(|run| run.found.lower_bound > Some(last_k)),
    }
}
