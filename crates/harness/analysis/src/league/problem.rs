//! A problem, with each solver's attempt at it and all that the record knows of its optimum.

use std::collections::HashMap;

use bdvd_record::{Budget, JudgedRun, Question, Status, group_by};
use itertools::Itertools;

use super::Attempt;

pub struct Problem<'a> {
    /// That of any of its runs. Only the solver and the repeat differ among them.
    pub asked: &'a Question,
    /// By solver.
    pub(super) attempts: Vec<Option<Attempt<'a>>>,
    /// The same for all problems on one graph, whatever their d, budget or vertex order. Those are not independent of
    /// each other, so statistics count them once.
    pub(super) sample: usize,
    /// The highest lower bound on the fewest deletions, from any run on this graph at this d that is not wrong.
    pub lower_bound: Option<usize>,
    /// The smallest solution likewise.
    pub best_size: Option<usize>,
}

/// Of the optimum, from below and from above. A budget such as `optimum-1` rests on a known one.
fn bounds(run: &JudgedRun) -> (Option<usize>, Option<usize>) {
    match (run.asked.budget, run.asked.k) {
        (Budget::BelowOptimum(gap), Some(k)) => (k.checked_add(gap), k.checked_add(gap)),
        _ => (run.found.lower_bound.filter(|_| run.found.status != Status::Wrong), run.found.size),
    }
}

impl<'a> Problem<'a> {
    pub(super) fn all(runs: &[&'a JudgedRun], solvers: &[&str]) -> Vec<Self> {
        // A generated graph has another origin at each d, and a graph has another fingerprint in each vertex order.
        let graphs =
            runs.iter().map(|run| (&*run.asked.graph.origin, &*run.asked.graph.fingerprint));
        let least: HashMap<_, _> = graphs.into_grouping_map().min();
        let samples: HashMap<_, _> = least.values().sorted().dedup().zip(0..).collect();
        let by_optimum = group_by(runs.iter().copied().enumerate(), |(_, run)| {
            (&run.asked.graph.fingerprint, run.asked.d, run.asked.complement)
        });
        let mut placed = Vec::new();
        for runs in by_optimum.into_values() {
            let lower_bound = runs.iter().filter_map(|(_, run)| bounds(run).0).max();
            let best_size = runs.iter().filter_map(|(_, run)| bounds(run).1).min();
            let problems = group_by(runs, |(_, run)| (&run.asked.graph.name, run.asked.budget));
            placed.extend(problems.into_values().map(|runs| {
                let (place, first) = runs[0];
                let attempt = |solver: &&str| {
                    let own = runs.iter().filter(|(_, run)| run.asked.solver == *solver);
                    Attempt::new(own.map(|&(_, run)| run).collect())
                };
                let (asked, attempts) = (&first.asked, solvers.iter().map(attempt).collect());
                let sample = samples[&least[&*asked.graph.origin]];
                (place, Self { asked, attempts, sample, lower_bound, best_size })
            }));
        }
        placed.sort_by_key(|&(place, _)| place);
        placed.into_iter().map(|(_, problem)| problem).collect()
    }

    pub fn attempt(&self, solver: usize) -> Option<&Attempt<'a>> {
        self.attempts[solver].as_ref()
    }

    /// Of the solvers that ran it.
    pub fn attempts(&self) -> impl Iterator<Item = &Attempt<'a>> {
        self.attempts.iter().flatten()
    }

    pub fn is_solved_by(&self, solver: usize) -> bool {
        self.attempt(solver).is_some_and(Attempt::is_solved)
    }

    pub(super) fn is_timed(&self) -> bool {
        self.attempts().all(Attempt::is_timed)
    }

    pub fn optimum(&self) -> Option<usize> {
        self.best_size.filter(|&size| self.lower_bound.unwrap_or(0) >= size)
    }

    /// The spec's label for its graph, or else its generator or its file of many graphs. Other files are one family.
    pub fn family(&self) -> &'a str {
        let graph = &*self.asked.graph;
        let is_whole_file = graph.name.split(" order=").next() == Some(&graph.series);
        match &*graph.family {
            "file" if is_whole_file => "files",
            family if family != "file" && graph.series.split(' ').next() == Some(family) => family,
            _ => &graph.series,
        }
    }
}
