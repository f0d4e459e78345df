//! Two solvers on the problems that both ran: by how much they differ, and whether chance explains it.

use std::cmp::Ordering;

use bdvd_record::{Clock, LEAST_TIMED_SECONDS, group_by};
use bdvd_statistics::Ratio;
use bdvd_statistics::significance::{LEVEL, holm, sign_test};
use itertools::Itertools;
use serde::Serialize;

use super::{Attempt, League, Yardstick};

/// `second` over `first`, on the problems that both solved.
#[derive(Debug, Clone, Serialize)]
pub struct Duel {
    pub first: String,
    pub second: String,
    pub both_solved: usize,
    /// By the wall clock, and only where both took at least a millisecond.
    pub seconds: Option<Ratio>,
    /// The same by CPU time.
    pub cpu_seconds: Option<Ratio>,
    /// Only where both have a clock of their own. Shorter times count as a millisecond.
    pub own_seconds: Option<Ratio>,
    pub nodes: Option<Ratio>,
}

impl Duel {
    pub fn time(&self, clock: Clock) -> Option<Ratio> {
        match clock {
            Clock::Wall => self.seconds,
            Clock::Cpu => self.cpu_seconds,
            Clock::Own => self.own_seconds,
        }
    }
}

/// A sign test of `first` against `second`. A graph goes to the solver that beats the other on more of its problems.
/// The test needs only to know which did better, so a timeout can count as the loss that it is, with no time made up.
#[derive(Debug, Clone, Serialize)]
pub struct Test {
    pub first: String,
    pub second: String,
    pub wins: usize,
    pub losses: usize,
    pub ties: usize,
    pub p: f64,
    /// Adjusted for all the tests of the record.
    pub holm_p: f64,
}

impl Test {
    /// Whether `first` is shown to be the better.
    pub fn is_won(&self) -> bool {
        self.wins > self.losses && self.holm_p < LEVEL
    }

    pub fn reversed(&self) -> Self {
        let Self { first, second, wins, losses, .. } = self.clone();
        Self { first: second, second: first, wins: losses, losses: wins, ..*self }
    }
}

impl<'a> League<'a> {
    /// The attempts of two solvers at each problem that both ran, with its sample.
    pub fn shared(
        &self,
        (first, second): (usize, usize),
    ) -> impl Iterator<Item = (usize, &Attempt<'a>, &Attempt<'a>)> + Clone {
        let problems = self.problems.iter();
        problems
            .filter_map(move |own| Some((own.sample, own.attempt(first)?, own.attempt(second)?)))
    }

    /// Each two solvers that have a problem in common.
    pub fn pairs(&self) -> Vec<(usize, usize)> {
        let pairs = (0..self.solvers.len()).array_combinations().map(|[a, b]| (a, b));
        pairs.filter(|&pair| self.shared(pair).next().is_some()).collect()
    }

    pub fn duels(&self) -> Vec<Duel> {
        self.pairs().into_iter().map(|pair| self.duel(pair)).collect()
    }

    fn duel(&self, (first, second): (usize, usize)) -> Duel {
        let both = self.shared((first, second)).filter(|(_, a, b)| a.is_solved() && b.is_solved());
        let ratio = |of: &dyn Fn(&Attempt) -> Option<f64>| {
            Ratio::by_graph(both.clone().filter_map(|(graph, a, b)| Some((graph, of(b)? / of(a)?))))
        };
        let by_harness =
            |clock| ratio(&|own| own.seconds(clock).filter(|&time| time >= LEAST_TIMED_SECONDS));
        let own_clock = Yardstick::Time(Clock::Own);
        let differs = |own: &Attempt| own.seconds(Clock::Own) != own.seconds(Clock::Wall);
        let has_own_clocks =
            self.yardstick == own_clock || both.clone().any(|(_, a, b)| differs(a) || differs(b));
        Duel {
            first: self.solvers[first].into(),
            second: self.solvers[second].into(),
            both_solved: both.clone().count(),
            seconds: by_harness(Clock::Wall),
            cpu_seconds: by_harness(Clock::Cpu),
            own_seconds: has_own_clocks.then(|| ratio(&|own| own.raised_cost(own_clock))).flatten(),
            nodes: ratio(&|own| own.cost(Yardstick::Nodes)),
        }
    }

    /// One for each of the `pairs`.
    pub fn tests(&self) -> Vec<Test> {
        let mut tests = self.pairs().into_iter().map(|pair| self.test(pair)).collect_vec();
        let adjusted = holm(&tests.iter().map(|test| test.p).collect_vec());
        tests.iter_mut().zip(adjusted).for_each(|(test, p)| test.holm_p = p);
        tests
    }

    fn test(&self, (first, second): (usize, usize)) -> Test {
        let outcome = |problems: Vec<(_, &Attempt, &Attempt)>| {
            let won = problems.iter().filter(|(_, a, b)| a.beats(b, self.yardstick)).count();
            won.cmp(&problems.iter().filter(|(_, a, b)| b.beats(a, self.yardstick)).count())
        };
        let by_graph = group_by(self.shared((first, second)), |&(sample, ..)| sample);
        let outcomes = by_graph.into_values().map(outcome).collect_vec();
        let [wins, losses, ties] = [Ordering::Greater, Ordering::Less, Ordering::Equal]
            .map(|wanted| outcomes.iter().filter(|&&own| own == wanted).count());
        let (p, [first, second]) =
            (sign_test(wins, losses), [first, second].map(|solver| self.solvers[solver].into()));
        Test { first, second, wins, losses, ties, p, holm_p: p }
    }
}
