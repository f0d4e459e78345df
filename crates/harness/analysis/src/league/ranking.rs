//! Which solver is best, if the runs show that any is.

use std::cmp::Reverse;

use bdvd_record::Status;
use itertools::Itertools;
use serde::Serialize;

use super::{League, Standing, Test};

/// On the *leader*, which is the first of `League::ranking`. Its *rivals* are the others of the field that gave no wrong answer.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(tag = "verdict", rename_all = "kebab-case")]
pub enum Verdict {
    /// It wins the test against each rival. `p` is the largest of their adjusted p-values.
    Best {
        solver: String,
        p: f64,
    },
    /// It has no rival.
    OnlyRight {
        solver: String,
    },
    /// It is not shown to be better than the `level` rivals, and those `ahead` win their tests against it.
    Undecided {
        leader: String,
        level: Vec<String>,
        ahead: Vec<String>,
    },
    NothingSolved,
    AllWrong,
}

impl League<'_> {
    pub fn wrong_answers(&self, solver: usize) -> usize {
        let attempts = self.problems.iter().filter_map(|problem| problem.attempt(solver));
        attempts.filter(|attempt| attempt.run().found.status == Status::Wrong).count()
    }

    /// The field by the problems solved, and then by PAR-2, or the total of the nodes if those are the yardstick. A solver with
    /// a wrong answer comes after all that have none.
    pub fn ranking(&self) -> Vec<usize> {
        let total = |solver: usize| {
            let attempts = self.common().filter_map(|problem| problem.attempt(solver));
            let costs = attempts.filter_map(|attempt| attempt.cost(self.yardstick));
            if self.has_costs(solver) { costs.sum() } else { f64::INFINITY }
        };
        let key = |&solver: &usize| {
            let Standing { solved, par2, .. } = self.standing(solver);
            // The bits of positive floats are in the order of their values.
            let cost = par2.unwrap_or_else(|| total(solver)).abs().to_bits();
            (self.wrong_answers(solver) > 0, Reverse(solved), cost)
        };
        self.field.iter().copied().sorted_by_cached_key(key).collect()
    }

    /// The test of `solver` against `other`, among `tests`.
    pub fn test_between(&self, tests: &[Test], solver: usize, other: usize) -> Option<Test> {
        let find = |first: usize, second: usize| {
            let names = (self.solvers[first], self.solvers[second]);
            tests.iter().find(|test| (&*test.first, &*test.second) == names)
        };
        find(solver, other).cloned().or_else(|| Some(find(other, solver)?.reversed()))
    }

    pub fn verdict(&self, tests: &[Test]) -> Verdict {
        let ranking = self.ranking();
        let mut right = ranking.iter().copied().filter(|&solver| self.wrong_answers(solver) == 0);
        let Some(leader) = right.next() else { return Verdict::AllWrong };
        let solver = self.solvers[leader].to_owned();
        let own = right.filter_map(|rival| self.test_between(tests, leader, rival)).collect_vec();
        let unbeaten = own.iter().filter(|test| !test.is_won());
        let (ahead, level): (Vec<_>, Vec<_>) = unbeaten.partition(|test| test.reversed().is_won());
        let rivals = |tests: Vec<&Test>| tests.iter().map(|test| test.second.clone()).collect();
        match own.iter().map(|test| test.holm_p).reduce(f64::max) {
            None => Verdict::OnlyRight { solver },
            _ if !self.common().any(|problem| problem.is_solved_by(leader)) => {
                Verdict::NothingSolved
            }
            Some(p) if ahead.is_empty() && level.is_empty() => Verdict::Best { solver, p },
            Some(_) => {
                Verdict::Undecided { leader: solver, level: rivals(level), ahead: rivals(ahead) }
            }
        }
    }
}
