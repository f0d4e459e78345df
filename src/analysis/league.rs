//! Solvers side by side, on the problems that they all ran.

use std::collections::BTreeMap;

use serde::Serialize;

use super::group_by;
use crate::experiment::{RunWithRules, Status};
use crate::statistics::{Ratio, mean, median};

/// Below this a solver's own clock says little.
const LEAST_OWN_SECONDS: f64 = 1e-3;

/// One solver on one problem, over its repeats.
#[derive(Debug, Clone, Copy)]
pub struct Attempt {
    /// The median of the harness's clock, if every repeat was solved.
    pub seconds: Option<f64>,
    own_seconds: f64,
    has_own_clock: bool,
    nodes: Option<u64>,
    pub timeout: f64,
}

pub struct League {
    pub solvers: Vec<String>,
    /// For each problem, the attempt of each solver.
    pub problems: Vec<Vec<Attempt>>,
    /// For each solver, the firings of each rule on the problems that all solved.
    pub firings: Vec<BTreeMap<String, u64>>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Standing {
    pub solver: String,
    pub problems: usize,
    pub solved: usize,
    /// Mean seconds, with twice the limit for a problem that was not solved.
    pub par2: f64,
}

/// `second` over `first`, on the problems that both solved.
#[derive(Debug, Clone, Serialize)]
pub struct Duel {
    pub first: String,
    pub second: String,
    pub seconds: Option<Ratio>,
    pub own_seconds: Option<Ratio>,
    pub nodes: Option<Ratio>,
}

fn attempt(repeats: &[&RunWithRules]) -> Attempt {
    let middle = |seconds: fn(&RunWithRules) -> f64| {
        median(repeats.iter().map(|run| seconds(run)).collect())
    };
    Attempt {
        seconds: repeats
            .iter()
            .all(|run| run.status.is_solved())
            .then(|| middle(|run| run.seconds)),
        own_seconds: middle(|run| run.solver_seconds.unwrap_or(run.seconds)).max(LEAST_OWN_SECONDS),
        has_own_clock: repeats[0].solver_seconds.is_some(),
        nodes: repeats[0].nodes,
        timeout: repeats[0].timeout,
    }
}

impl League {
    pub fn new(runs: &[RunWithRules]) -> Self {
        let solvers: Vec<String> = runs
            .iter()
            .map(|run| &run.solver)
            .collect::<indexmap::IndexSet<_>>()
            .into_iter()
            .cloned()
            .collect();
        let (mut problems, mut firings) = (Vec::new(), vec![BTreeMap::new(); solvers.len()]);
        let counted = runs.iter().filter(|run| run.status != Status::Skipped);
        for runs in
            group_by(counted, |run| (&run.run.graph, run.d, run.budget.to_string(), run.complement))
                .into_values()
        {
            let by_solver =
                group_by(runs, |run| solvers.iter().position(|solver| *solver == run.solver));
            if by_solver.len() == solvers.len() {
                let attempts: Vec<_> = by_solver.values().map(|repeats| attempt(repeats)).collect();
                for (firings, repeats) in firings
                    .iter_mut()
                    .zip(by_solver.values())
                    .filter(|_| attempts.iter().all(|attempt| attempt.seconds.is_some()))
                {
                    repeats[0]
                        .rules
                        .iter()
                        .for_each(|rule| *firings.entry(rule.name()).or_default() += rule.fired);
                }
                problems.push(attempts);
            }
        }
        Self { solvers, problems, firings }
    }

    pub fn standings(&self) -> Vec<Standing> {
        let standing = |(index, solver): (usize, &String)| {
            let attempts = self.problems.iter().map(|attempts| attempts[index]);
            let solved = attempts.clone().filter(|attempt| attempt.seconds.is_some()).count();
            let par2 =
                mean(attempts.map(|attempt| attempt.seconds.unwrap_or(2.0 * attempt.timeout)));
            Standing { solver: solver.clone(), problems: self.problems.len(), solved, par2 }
        };
        self.solvers
            .iter()
            .enumerate()
            .filter(|_| !self.problems.is_empty())
            .map(standing)
            .collect()
    }

    /// All pairs of a few solvers, or the first against each of many.
    pub fn pairs(&self) -> Vec<(usize, usize)> {
        let count = self.solvers.len();
        (0..if count <= 4 { count } else { 1 })
            .flat_map(|first| (first + 1..count).map(move |second| (first, second)))
            .collect()
    }

    pub fn duel(&self, (first, second): (usize, usize)) -> Duel {
        let both = self
            .problems
            .iter()
            .map(|attempts| (attempts[first], attempts[second]))
            .filter(|(a, b)| a.seconds.and(b.seconds).is_some());
        let ratio = |of: fn(Attempt) -> Option<f64>| {
            Ratio::of(both.clone().filter_map(|(a, b)| Some(of(b)? / of(a)?)))
        };
        Duel {
            first: self.solvers[first].clone(),
            second: self.solvers[second].clone(),
            seconds: ratio(|attempt| attempt.seconds),
            own_seconds: ratio(|attempt| Some(attempt.own_seconds))
                .filter(|_| both.clone().any(|(a, b)| a.has_own_clock || b.has_own_clock)),
            nodes: ratio(|attempt| attempt.nodes.map(|nodes| nodes as f64)),
        }
    }
}
