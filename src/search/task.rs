//! What a solver is asked.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::Representation;

/// A question about a graph, with its limits.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub(crate) d: usize,
    pub(crate) budget: Option<usize>,
    pub(crate) complement: bool,
    /// Vertices that may not be deleted.
    pub(crate) keep: &'a [u32],

    pub(crate) deadline: Option<Instant>,
    pub(crate) interrupt: Option<&'a AtomicBool>,
    /// Set when another thread has made this work needless.
    pub(crate) cancel: Option<&'a AtomicBool>,
    pub(crate) threads: usize,
    /// Hears the lower bound and the size of the best solution as they move.
    pub(crate) progress: Option<&'a (dyn Fn(usize, Option<usize>) + Sync)>,
    pub(crate) representation: Option<Representation>,
}

impl Task<'_> {
    /// Find a smallest set whose deletion leaves no degree above `d`.
    pub fn minimize(d: usize) -> Self {
        let (deadline, interrupt, cancel, progress, representation) = Default::default();
        let (budget, complement, keep, threads) = (None, false, &[], 1);
        Self {
            d,
            budget,
            complement,
            keep,
            deadline,
            interrupt,
            cancel,
            threads,
            progress,
            representation,
        }
    }

    /// Decide whether deleting at most `k` vertices can leave no degree above `d`.
    pub fn decide(d: usize, k: usize) -> Self {
        Self { budget: Some(k), ..Self::minimize(d) }
    }

    /// Give up after `limit`, counted from now.
    #[must_use]
    pub fn timeout(self, limit: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(limit), ..self }
    }

    pub(crate) fn must_stop(&self) -> bool {
        [self.interrupt, self.cancel].into_iter().flatten().any(|flag| flag.load(Ordering::Relaxed))
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub(crate) fn report(&self, lower_bound: usize, best: Option<usize>) {
        if let Some(progress) = self.progress {
            progress(lower_bound, best);
        }
    }
}
