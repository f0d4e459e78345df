//! The patches that are still to be settled. Between them and the settled ones, they cover every
//! graph that fits a root.

use bdvd_guards::deadline::Deadline;
use bdvd_patch::{MOST_VERTICES, Patch, Question};
use indexmap::IndexSet;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

/// This many waiting patches take about 2 GB.
const MOST_WAITING: usize = 2_000_000;
/// Patches between two looks at the clock.
const BATCH: usize = 512;

pub enum Step<T> {
    Ask(Question),
    Done(T),
}

/// Where a frontier stands after it has advanced.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    /// No patch is left.
    Finished,
    /// It can go on.
    Paused,
    Stopped(Limit),
}

/// Why a frontier was not finished.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Limit {
    Time,
    Patches,
    Vertices,
}

#[derive(Debug, Clone, Copy)]
pub struct Bounds {
    pub deadline: Deadline,
    /// The most patches for any one frontier.
    pub patches: u64,
    /// Answers in which a degree is above this are left out, and the proof says so.
    pub highest_degree: usize,
}

pub struct Frontier {
    /// All with about the same number of questions behind them, so that isomorphic ones meet.
    waiting: Vec<Patch>,
    next: IndexSet<Patch, FxBuildHasher>,
    bounds: Bounds,
    pub visited: u64,
    pub has_cut_degrees: bool,
}

impl Frontier {
    pub fn new(roots: Vec<Patch>, bounds: Bounds) -> Self {
        Self {
            waiting: roots,
            next: IndexSet::default(),
            bounds,
            visited: 0,
            has_cut_degrees: false,
        }
    }

    pub fn unsettled(&self) -> impl Iterator<Item = &Patch> {
        self.waiting.iter().chain(&self.next)
    }

    /// Takes `step` on patch after patch, passing results to `done`, until none is left or `pause`
    /// more have been visited. Vertex 0 keeps its number.
    pub fn advance<T: Send + Sync>(
        &mut self,
        pause: u64,
        step: &(dyn Fn(&Patch) -> Step<T> + Sync),
        done: &mut dyn FnMut(&Patch, T),
    ) -> Progress {
        let until = self.visited.saturating_add(pause);
        loop {
            if self.waiting.is_empty() {
                self.waiting.extend(self.next.drain(..).rev());
            }
            if self.waiting.is_empty() {
                return Progress::Finished;
            } else if self.visited >= until {
                return Progress::Paused;
            } else if self.bounds.deadline.has_passed() {
                return Progress::Stopped(Limit::Time);
            } else if self.visited >= self.bounds.patches || self.next.len() > MOST_WAITING {
                return Progress::Stopped(Limit::Patches);
            }
            let first = self.waiting.len().saturating_sub(BATCH);
            if self.waiting[first..].iter().any(|patch| patch.len() == MOST_VERTICES) {
                return Progress::Stopped(Limit::Vertices);
            }
            let batch = self.waiting.split_off(first);
            let outcomes = batch.par_iter().map(|patch| match step(patch) {
                Step::Ask(question) => {
                    (patch.answers(question).map(|(_, answer)| answer.canonical(1)).collect(), None)
                }
                Step::Done(result) => (Vec::new(), Some(result)),
            });
            let outcomes: Vec<_> = outcomes.collect();
            for (patch, (answers, result)) in batch.iter().zip(outcomes) {
                self.visited += 1;
                result.into_iter().for_each(|result| done(patch, result));
                for answer in answers {
                    if (0..answer.len()).any(|v| answer.lo(v) > self.bounds.highest_degree) {
                        self.has_cut_degrees = true;
                    } else {
                        self.next.insert(answer);
                    }
                }
            }
        }
    }
}

impl Limit {
    pub fn explain(self) -> &'static str {
        match self {
            Self::Time => "the time ran out",
            Self::Patches => "there were too many patches",
            Self::Vertices => "a patch grew too large",
        }
    }
}
