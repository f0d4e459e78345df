//! Solvers side by side, on the problems that they have in common.

use std::collections::BTreeMap;

use bdvd_record::{JudgedRun, LEAST_TIMED_SECONDS, Text, group_by};
use bdvd_statistics::{Ratio, mean, median};
use itertools::Itertools;
use serde::Serialize;

/// One solver on one problem, over its repeats.
#[derive(Debug, Clone, Copy)]
pub struct Attempt {
    /// Whether every repeat was solved.
    pub is_solved: bool,
    /// False if it has measured effective factors, which slows it. Its time then enters no comparison.
    pub is_timed: bool,
    /// The median of the harness's clock, if it is solved and timed.
    pub seconds: Option<f64>,
    own_seconds: Option<f64>,
    nodes: Option<u64>,
    pub timeout: f64,
}

/// One graph at one d and budget.
struct Problem {
    /// Shared by all vertex orders of the graph.
    origin: Text,
    /// By solver.
    attempts: Vec<Option<Attempt>>,
}

pub struct League {
    pub solvers: Vec<String>,
    problems: Vec<Problem>,
    /// For each solver, the firings of each rule on the problems that all solved.
    pub firings: Vec<BTreeMap<String, u64>>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Standing {
    pub solver: String,
    pub problems: usize,
    pub solved: usize,
    /// Mean seconds, with twice the limit for a problem that was not solved. It is over the problems on which every
    /// solver was timed, if there are any.
    pub par2: Option<f64>,
}

/// `second` over `first`, on the problems that both solved.
#[derive(Debug, Clone, Serialize)]
pub struct Duel {
    pub first: String,
    pub second: String,
    pub both_solved: usize,
    /// Only where both took at least a millisecond.
    pub seconds: Option<Ratio>,
    /// Only where both have a clock of their own. Shorter times count as a millisecond.
    pub own_seconds: Option<Ratio>,
    pub nodes: Option<Ratio>,
}

fn attempt(repeats: &[&JudgedRun]) -> Attempt {
    let is_solved = repeats.iter().all(|run| run.is_solved());
    let middle = |clock: fn(&JudgedRun) -> Option<f64>| {
        let times: Option<_> = repeats.iter().map(|run| clock(run)).collect();
        times.filter(|_| is_solved).map(median)
    };
    Attempt {
        is_solved,
        is_timed: repeats.iter().all(|run| !run.asked.effective),
        seconds: middle(|run| run.cost.seconds),
        own_seconds: middle(JudgedRun::own_seconds),
        nodes: repeats[0].cost.nodes,
        timeout: repeats[0].conditions.limits.seconds,
    }
}

impl League {
    pub fn new(runs: &[JudgedRun]) -> Self {
        let counted = || runs.iter().filter(|run| run.is_counted() && !run.lacks_budget());
        let solvers =
            counted().map(|run| &run.asked.solver).unique().map(Text::to_string).collect_vec();
        let (mut problems, mut firings) = (Vec::new(), vec![BTreeMap::new(); solvers.len()]);
        for runs in group_by(counted(), |run| {
            (
                &run.asked.graph.fingerprint,
                run.asked.d,
                run.asked.budget.to_string(),
                run.asked.complement,
            )
        })
        .into_values()
        {
            let by_solver = solvers.iter().map(|solver| {
                runs.iter().copied().filter(|run| run.asked.solver == *solver).collect_vec()
            });
            let by_solver = by_solver.collect_vec();
            let attempts = by_solver
                .iter()
                .map(|repeats| (!repeats.is_empty()).then(|| attempt(repeats)))
                .collect_vec();
            if attempts.iter().all(|attempt| attempt.is_some_and(|attempt| attempt.is_solved)) {
                for (firings, repeats) in firings.iter_mut().zip(&by_solver) {
                    for rule in &repeats[0].rules {
                        let sum: &mut u64 = firings.entry(rule.name()).or_default();
                        *sum = sum.saturating_add(rule.fired);
                    }
                }
            }
            problems.push(Problem { origin: runs[0].asked.graph.origin.clone(), attempts });
        }
        Self { solvers, problems, firings }
    }

    /// The attempts at each problem that every solver ran.
    pub fn common(&self) -> Vec<Vec<Attempt>> {
        self.problems
            .iter()
            .filter_map(|problem| problem.attempts.iter().copied().collect())
            .collect()
    }

    /// Those of `common` on which every solver was timed.
    pub fn timed(&self) -> Vec<Vec<Attempt>> {
        let common = self.common().into_iter();
        common.filter(|attempts| attempts.iter().all(|attempt| attempt.is_timed)).collect()
    }

    /// The attempts of two solvers at each problem that both ran, with its graph.
    pub fn shared(
        &self,
        (first, second): (usize, usize),
    ) -> impl Iterator<Item = (&str, Attempt, Attempt)> + Clone {
        self.problems.iter().filter_map(move |problem| {
            Some((&*problem.origin, problem.attempts[first]?, problem.attempts[second]?))
        })
    }

    pub fn standings(&self) -> Vec<Standing> {
        let (common, timed) = (self.common(), self.timed());
        let standing = |(index, solver): (usize, &String)| {
            let solved = common.iter().filter(|attempts| attempts[index].is_solved).count();
            let attempts = timed.iter().map(|attempts| attempts[index]);
            let penalised =
                attempts.map(|attempt| attempt.seconds.unwrap_or(2.0 * attempt.timeout));
            let par2 = (!timed.is_empty()).then(|| mean(penalised));
            Standing { solver: solver.clone(), problems: common.len(), solved, par2 }
        };
        self.solvers.iter().enumerate().filter(|_| !common.is_empty()).map(standing).collect()
    }

    /// All pairs of a few solvers, or the first against each of many.
    pub fn pairs(&self) -> Vec<(usize, usize)> {
        let count = self.solvers.len();
        let pairs = (0..if count <= 4 { count } else { 1 })
            .flat_map(|first| (first + 1..count).map(move |second| (first, second)));
        pairs.filter(|&pair| self.shared(pair).next().is_some()).collect()
    }

    pub fn duel(&self, (first, second): (usize, usize)) -> Duel {
        let both = self.shared((first, second)).filter(|(_, a, b)| a.is_solved && b.is_solved);
        let ratio = |of: fn(Attempt) -> Option<f64>| {
            Ratio::by_graph(both.clone().filter_map(|(graph, a, b)| Some((graph, of(b)? / of(a)?))))
        };
        let clocks_differ = |attempt: Attempt| attempt.own_seconds != attempt.seconds;
        Duel {
            first: self.solvers[first].clone(),
            second: self.solvers[second].clone(),
            both_solved: both.clone().count(),
            seconds: ratio(|attempt| {
                attempt.seconds.filter(|&seconds| seconds >= LEAST_TIMED_SECONDS)
            }),
            own_seconds: ratio(|attempt| Some(attempt.own_seconds?.max(LEAST_TIMED_SECONDS)))
                .filter(|_| both.clone().any(|(_, a, b)| clocks_differ(a) || clocks_differ(b))),
            // A command may count no node at all, and 0 has no ratio.
            nodes: ratio(|attempt| Some(attempt.nodes.filter(|&nodes| nodes > 0)? as f64)),
        }
    }
}
