//! The verdicts that reports put into words: which of two solvers wins, which checks a record has
//! really put to the test, and whether a recurrence stays within a claim.

use std::cmp::{Ordering, Reverse};
use std::iter::repeat;

use bdvd_record::{Budget, JudgedRun, Status, group_by};
use bdvd_search::branching::{Bound, BranchingVector};
use bdvd_search::{Potentials, RuleInfo};
use bdvd_statistics::Mean;
use itertools::Itertools;
use serde::Serialize;

use crate::estimated::Estimated;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Winner {
    Solver,
    Rival,
    Neither,
}

/// The estimated growths of a solver and of its rival, on the same series and budgets.
pub struct GrowthDuel<'a> {
    /// The solver's, which names the series.
    pub estimate: &'a Estimated,
    pub ours: Mean,
    pub theirs: Mean,
}

impl<'a> GrowthDuel<'a> {
    /// One for each series on which both have a growth.
    pub fn all(estimates: &'a [Estimated], solver: &str, rival: &str) -> Vec<Self> {
        let duel = |estimate: &'a Estimated| {
            let setting = |own: &'a Estimated| (own.d, &own.series, own.last_k);
            let rivals = estimates.iter().filter(|own| own.solver == rival);
            let mut alike = rivals.filter(|own| setting(own) == setting(estimate));
            let (_, theirs) = alike.find_map(Estimated::result)?;
            Some(Self { estimate, ours: estimate.result()?.1, theirs })
        };
        estimates
            .iter()
            .filter(|own| own.solver == solver && solver != rival)
            .filter_map(duel)
            .collect()
    }

    /// The one whose tree grows more slowly, by more than the two intervals.
    pub fn winner(&self) -> Winner {
        if is_below(self.ours, self.theirs) {
            Winner::Solver
        } else if is_below(self.theirs, self.ours) {
            Winner::Rival
        } else {
            Winner::Neither
        }
    }
}

/// By more than the two intervals. Two exact growths have none, and may differ by rounding alone.
fn is_below(a: Mean, b: Mean) -> bool {
    a.high() + 1e-9 < b.low()
}

/// Which of several solvers has the tree that grows most slowly. A *setting* is a series at one d and one last budget.
pub struct GrowthRace<'a> {
    /// False if no estimate has a growth, as with only one budget. The leaves at the last budget are compared then.
    pub is_by_growth: bool,
    /// Those in which every solver has an estimate.
    pub settings: usize,
    /// The other settings.
    pub left_out: usize,
    /// Each solver, with the settings in which it is below every other by more than the two intervals. The most come first.
    pub wins: Vec<(&'a str, usize)>,
}

impl<'a> GrowthRace<'a> {
    /// `None` unless several solvers were estimated.
    pub fn of(estimates: &'a [Estimated]) -> Option<Self> {
        let solvers = estimates.iter().map(|own| &*own.solver).unique();
        let is_by_growth = estimates.iter().any(|own| own.result().is_some());
        let measure = |own: &Estimated| {
            let last = own.points.last().filter(|point| point.k == own.last_k)?;
            if is_by_growth { last.growth } else { Some(last.ln_leaves) }
        };
        let wins = solvers.zip(repeat(0)).collect();
        let mut race = Self { is_by_growth, settings: 0, left_out: 0, wins };
        for setting in group_by(estimates, |own| (own.d, &own.series, own.last_k)).values() {
            let growth = |&(solver, _): &(&str, usize)| {
                setting.iter().filter(|own| own.solver == solver).find_map(|own| measure(own))
            };
            let Some(growths) = race.wins.iter().map(growth).collect::<Option<Vec<_>>>() else {
                race.left_out += 1;
                continue;
            };
            race.settings += 1;
            for (&own, (_, wins)) in growths.iter().zip(&mut race.wins) {
                let above = growths.iter().filter(|&&other| is_below(own, other)).count();
                *wins += usize::from(above + 1 == growths.len());
            }
        }
        race.wins.sort_by_key(|&(_, wins)| Reverse(wins));
        (race.wins.len() > 1).then_some(race)
    }
}

/// The leaves of a solver and of its rival on one family, at the largest budget that both reached.
pub struct LeafDuel<'a> {
    pub d: usize,
    pub family: &'a str,
    pub k: usize,
    pub ours: u64,
    pub theirs: u64,
}

impl<'a> LeafDuel<'a> {
    /// Only a run that answers no has searched its whole tree.
    pub fn all(runs: &'a [JudgedRun], solver: &str, rival: &str) -> Vec<Self> {
        let is_whole = |run: &&JudgedRun| {
            run.found.status == Status::No && matches!(run.asked.budget, Budget::Fixed(_))
        };
        let leaves = |name: &str, runs: &[&JudgedRun]| {
            runs.iter().find(|run| run.asked.solver == name)?.cost.leaves
        };
        let families =
            group_by(runs.iter().filter(is_whole), |run| (run.asked.d, &*run.asked.graph.family));
        let duels = families.into_iter().filter_map(|((d, family), runs)| {
            let problems =
                group_by(runs, |run| (run.asked.k, &run.asked.graph.fingerprint)).into_iter();
            let shared = problems.filter_map(|((k, _), runs)| {
                let (ours, theirs) = (leaves(solver, &runs)?, leaves(rival, &runs)?);
                Some(Self { d, family, k: k?, ours, theirs })
            });
            let (k, deepest) = group_by(shared, |duel| duel.k).into_iter().next_back()?;
            let ours = deepest.iter().map(|duel| duel.ours).sum();
            let theirs = deepest.iter().map(|duel| duel.theirs).sum();
            Some(Self { d, family, k, ours, theirs })
        });
        duels.collect()
    }

    /// The one with fewer leaves.
    pub fn winner(&self) -> Winner {
        match self.ours.cmp(&self.theirs) {
            Ordering::Less => Winner::Solver,
            Ordering::Greater => Winner::Rival,
            Ordering::Equal => Winner::Neither,
        }
    }
}

/// The checks that some run of a record could have failed. Only those may be said to have passed.
pub struct Exercised {
    pub solutions: bool,
    /// One solver's lower bound stands against another's solution.
    pub lower_bounds: bool,
    pub trees: bool,
    /// Whether a claim names no tree, so that `trees` does not speak of all claims.
    pub has_unchecked_claims: bool,
}

impl Exercised {
    pub fn by(runs: &[JudgedRun]) -> Self {
        let counted = || runs.iter().filter(|run| run.is_counted());
        let answered = counted().filter(|run| run.is_solved());
        let by_graph = group_by(answered, |run| {
            (&run.asked.graph.fingerprint, run.asked.d, run.asked.complement)
        });
        let can_disagree = |runs: &Vec<&JudgedRun>| {
            let mut finders = runs.iter().filter(|run| run.found.size.is_some());
            finders.any(|a| {
                runs.iter()
                    .any(|b| b.found.lower_bound > Some(0) && a.asked.solver != b.asked.solver)
            })
        };
        Self {
            solutions: counted().any(|run| run.found.size.is_some()),
            lower_bounds: by_graph.values().any(can_disagree),
            trees: counted().any(|run| run.found.alpha.is_some() && run.found.tree.is_some()),
            has_unchecked_claims: counted().any(|run| run.has_unchecked_claim()),
        }
    }
}

/// Whether a witness with this growth shows that no lower factor than `bound` could be claimed.
pub fn is_tight(bound: f64, growth: f64) -> bool {
    growth >= bound
}

/// One case's recurrence. A rule with no case at this d has no vector.
#[derive(Serialize)]
pub struct Recurrence {
    pub step: u32,
    pub rule: String,
    pub case: String,
    pub vector: Option<BranchingVector>,
    pub factor: Option<f64>,
    pub can_fire: bool,
    pub within_claim: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub potential: Option<f64>,
}

pub fn recurrences(
    rules: &[RuleInfo],
    claim: Option<f64>,
    potentials: Option<&Potentials>,
) -> Vec<Recurrence> {
    let mut all = Vec::new();
    for (index, rule) in rules.iter().enumerate() {
        let bound = claim.filter(|_| rule.can_fire).map(Bound::decimal);
        let mut cases = Vec::from_iter((rule.cases)().into_iter().map(Some));
        cases.resize(cases.len().max(1), None);
        for case in cases {
            let vector = case.map(&*rule.recurrence);
            all.push(Recurrence {
                step: rule.step,
                rule: rule.name.clone(),
                case: case.map(&*rule.case_name).unwrap_or_default(),
                factor: vector.as_ref().map(BranchingVector::factor),
                can_fire: rule.can_fire,
                within_claim: bound
                    .as_ref()
                    .zip(vector.as_ref())
                    .map(|(bound, own)| bound.allows(own)),
                potential: case.and_then(|case| potentials?.of((index, case))),
                vector,
            });
        }
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::estimated::Point;
    use crate::series::Heading;

    fn estimate(solver: &str, series: &str, value: f64, error: f64) -> Estimated {
        let (growth, [family, series, solver]) =
            (Mean { value, error }, [series, series, solver].map(Into::into));
        Estimated {
            heading: Heading { d: 2, family, series, solver, graphs: 1, alpha: None },
            exact: None,
            points: vec![Point { k: 8, ln_leaves: growth, growth: Some(growth), from_k: Some(4) }],
            last_k: 8,
            problem: None,
            failure: None,
            is_below_optimum: true,
        }
    }

    #[test]
    fn the_slower_growth_wins_unless_the_intervals_meet() {
        let estimates = [
            estimate("a", "prism", 2.0, 0.1),
            estimate("a", "crown", 3.0, 0.1),
            estimate("a", "close", 2.4, 0.1),
            estimate("a", "exact", 3.0, 0.0),
            estimate("a", "alone", 2.0, 0.1),
            estimate("b", "crown", 2.5, 0.1),
            estimate("b", "prism", 2.5, 0.1),
            estimate("b", "close", 2.5, 0.1),
            estimate("b", "exact", 3.0 + 1e-12, 0.0),
        ];
        let duels = GrowthDuel::all(&estimates, "a", "b");
        let winners = Vec::from_iter(duels.iter().map(GrowthDuel::winner));
        assert_eq!(winners, [Winner::Solver, Winner::Rival, Winner::Neither, Winner::Neither]);
        assert!(GrowthDuel::all(&estimates, "a", "a").is_empty());

        let race = GrowthRace::of(&estimates[1..]).unwrap();
        assert_eq!((race.settings, race.left_out, race.wins), (3, 2, vec![("b", 1), ("a", 0)]));
        assert!(GrowthRace::of(&estimates[..5]).is_none());
    }

    #[test]
    fn fewer_leaves_win() {
        let winner = |ours| LeafDuel { d: 2, family: "prism", k: 4, ours, theirs: 50 }.winner();
        assert_eq!([49, 51, 50].map(winner), [Winner::Solver, Winner::Rival, Winner::Neither]);
    }
}
