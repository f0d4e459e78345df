//! Solvers side by side. A *problem* is one graph at one d and budget, and an *attempt* is what one solver did on it.

mod attempt;
mod duel;
mod gaps;
mod problem;
mod profile;
mod ranking;

use std::collections::BTreeMap;

pub use attempt::{Attempt, TIE_MARGIN, Yardstick};
use bdvd_record::{Clock, JudgedRun, group_by};
use bdvd_statistics::{mean, median};
pub use duel::{Duel, Test};
pub use gaps::Gaps;
use itertools::Itertools;
pub use problem::Problem;
pub use profile::Profile;
pub use ranking::Verdict;
use serde::Serialize;

pub struct League<'a> {
    /// In the spec's order. Everything else gives a solver by its place here.
    pub solvers: Vec<&'a str>,
    /// In the spec's order too.
    pub problems: Vec<Problem<'a>>,
    /// The solvers that are ranked. These are all, unless no problem was run by all.
    pub field: Vec<usize>,
    pub yardstick: Yardstick,
}

/// On the `common` problems.
#[derive(Debug, Clone, Serialize)]
pub struct Standing {
    pub solver: String,
    pub problems: usize,
    pub solved: usize,
    /// Mean seconds, with twice the limit for a problem that was not solved. It is over the problems on which every
    /// solver was timed. A solver that lacks the clock has none.
    pub par2: Option<f64>,
}

/// Among the sets of solvers that ran some problem: the set of all, or else that of several with the most attempts.
fn field(problems: &[Problem], solvers: usize) -> Vec<usize> {
    let entrants =
        |problem: &Problem| problem.attempts.iter().positions(Option::is_some).collect_vec();
    let sets = group_by(problems, |problem| entrants(problem)).into_iter();
    let sets = sets.filter(|(set, _)| set.len() > 1 || solvers == 1);
    let largest =
        sets.max_by_key(|(set, problems)| (set.len() == solvers, set.len() * problems.len()));
    largest.map(|(set, _)| set).unwrap_or_default()
}

impl<'a> League<'a> {
    pub fn new(runs: &'a [JudgedRun], clock: Clock) -> Self {
        let runs = runs.iter().filter(|run| run.is_counted() && !run.lacks_budget()).collect_vec();
        let solvers = runs.iter().map(|run| &*run.asked.solver).unique().collect_vec();
        let problems = Problem::all(&runs, &solvers);
        let has_times = problems.is_empty() || problems.iter().any(Problem::is_timed);
        let yardstick = if has_times { Yardstick::Time(clock) } else { Yardstick::Nodes };
        Self { field: field(&problems, solvers.len()), solvers, problems, yardstick }
    }

    /// The problems that the whole field ran.
    pub fn common(&self) -> impl Iterator<Item = &Problem<'a>> + Clone {
        self.problems
            .iter()
            .filter(|problem| self.field.iter().all(|&own| problem.attempt(own).is_some()))
    }

    /// Those of `common` on which the yardstick applies to every solver.
    pub fn comparable(&self) -> impl Iterator<Item = &Problem<'a>> + Clone {
        self.common().filter(|problem| self.yardstick == Yardstick::Nodes || problem.is_timed())
    }

    /// False for a command that does not give its own time or its nodes, if those are the yardstick.
    pub fn has_costs(&self, solver: usize) -> bool {
        let mut attempts = self.comparable().filter_map(|problem| problem.attempt(solver));
        attempts.all(|attempt| !attempt.is_solved() || attempt.cost(self.yardstick).is_some())
    }

    pub fn standings(&self) -> Vec<Standing> {
        self.field.iter().map(|&solver| self.standing(solver)).collect()
    }

    pub fn standing(&self, solver: usize) -> Standing {
        Standing {
            solver: self.solvers[solver].into(),
            problems: self.common().count(),
            solved: self.common().filter(|problem| problem.is_solved_by(solver)).count(),
            par2: self.par2(solver),
        }
    }

    fn par2(&self, solver: usize) -> Option<f64> {
        let Yardstick::Time(clock) = self.yardstick else { return None };
        let attempts = self.comparable().filter_map(|problem| problem.attempt(solver));
        let penalised = attempts.map(|attempt| match attempt.is_solved() {
            true => attempt.seconds(clock),
            false => Some(2.0 * attempt.run().conditions.limits.seconds),
        });
        penalised.collect::<Option<Vec<_>>>().filter(|times| !times.is_empty()).map(mean)
    }

    /// The firings of each rule of a solver, on the problems that the whole field solved.
    pub fn firings(&self, solver: usize) -> BTreeMap<String, u64> {
        let solved =
            self.common().filter(|own| self.field.iter().all(|&any| own.is_solved_by(any)));
        let mut firings = BTreeMap::<_, u64>::new();
        for rule in solved.filter_map(|own| own.attempt(solver)).flat_map(|own| &own.run().rules) {
            let sum = firings.entry(rule.name()).or_default();
            *sum = sum.saturating_add(rule.fired);
        }
        firings
    }

    /// The `common` problems, by their families in the spec's order.
    pub fn by_family(&self) -> Vec<(&'a str, Vec<&Problem<'a>>)> {
        let groups = group_by(self.common().enumerate(), |(_, problem)| problem.family());
        let groups = groups.into_iter().sorted_by_key(|(_, members)| members[0].0);
        groups.map(|(family, own)| (family, own.into_iter().map(|own| own.1).collect())).collect()
    }

    /// For a command that usually spends most of its time outside its own clock, as in starting: the median of that time.
    pub fn slow_start(&self, solver: usize) -> Option<f64> {
        let attempts = self.problems.iter().filter_map(|problem| problem.attempt(solver));
        let times =
            attempts.filter_map(|own| own.seconds(Clock::Wall).zip(own.seconds(Clock::Own)));
        let (outside, shares): (Vec<_>, Vec<_>) =
            times.map(|(wall, own)| (wall - own, own / wall)).unzip();
        (!shares.is_empty() && median(shares) < 0.5).then(|| median(outside))
    }
}
