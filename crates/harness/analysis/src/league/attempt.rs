//! One solver on one problem, and which of two such attempts is the better.

use bdvd_record::{Clock, JudgedRun, LEAST_TIMED_SECONDS};
use bdvd_statistics::median;

/// Two times that differ by less than this share are a tie. The order of the runs alone can make that much.
pub const TIE_MARGIN: f64 = 0.05;

/// What solved problems are compared by.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Yardstick {
    Time(Clock),
    /// If no problem has times, since the spec measures effective factors.
    Nodes,
}

impl Yardstick {
    pub fn unit(self) -> &'static str {
        match self {
            Self::Time(clock) => clock.unit(),
            Self::Nodes => "nodes",
        }
    }

    /// A lower cost counts as this one. A shorter time is mostly noise, and a command may count no node at all.
    pub fn least(self) -> f64 {
        match self {
            Self::Time(_) => LEAST_TIMED_SECONDS,
            Self::Nodes => 1.0,
        }
    }
}

#[derive(Debug, Clone)]
pub struct Attempt<'a> {
    /// The gravest status last, and within a status from the fastest to the slowest.
    repeats: Vec<&'a JudgedRun>,
}

impl<'a> Attempt<'a> {
    pub(super) fn new(mut repeats: Vec<&'a JudgedRun>) -> Option<Self> {
        // The bits of positive floats are in the order of their values.
        repeats.sort_by_key(|run| (run.found.status, run.seconds().map(f64::to_bits)));
        (!repeats.is_empty()).then_some(Self { repeats })
    }

    pub fn repeats(&self) -> usize {
        self.repeats.len()
    }

    /// Whether every repeat was solved.
    pub fn is_solved(&self) -> bool {
        self.repeats.iter().all(|run| run.is_solved())
    }

    /// False if it has measured effective factors, which slows it.
    pub fn is_timed(&self) -> bool {
        self.repeats.iter().all(|run| !run.asked.effective)
    }

    /// The repeat that stands for all: the one in the middle, or the one that failed worst.
    pub fn run(&self) -> &'a JudgedRun {
        let last = self.repeats.len() - 1;
        self.repeats[if self.is_solved() { last / 2 } else { last }]
    }

    /// The median over the repeats, if it is solved and each has this clock.
    pub fn seconds(&self, clock: Clock) -> Option<f64> {
        let times: Option<_> = self.repeats.iter().map(|run| run.seconds_by(clock)).collect();
        times.filter(|_| self.is_solved()).map(median)
    }

    /// Only a solved problem has one.
    pub fn cost(&self, yardstick: Yardstick) -> Option<f64> {
        match yardstick {
            Yardstick::Time(clock) => self.seconds(clock),
            Yardstick::Nodes => Some(self.run().cost.nodes.filter(|_| self.is_solved())? as f64),
        }
    }

    /// The same, but no less than `Yardstick::least`.
    pub fn raised_cost(&self, yardstick: Yardstick) -> Option<f64> {
        Some(self.cost(yardstick)?.max(yardstick.least()))
    }

    /// To solve a problem beats not to. If both did and either lacks a cost, neither beats the other.
    pub fn beats(&self, other: &Self, yardstick: Yardstick) -> bool {
        let margin = if yardstick == Yardstick::Nodes { 0.0 } else { TIE_MARGIN };
        match self.raised_cost(yardstick).zip(other.raised_cost(yardstick)) {
            Some((ours, theirs)) => ours * (1.0 + margin) < theirs,
            None => self.is_solved() && !other.is_solved(),
        }
    }
}
