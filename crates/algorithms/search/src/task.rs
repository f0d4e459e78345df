//! What a solver is asked.

use std::borrow::Cow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use bdvd_graph::Graph;
use bdvd_guards::deadline::Deadline;

/// How the graph is stored. All give the same tree.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Representation {
    Bits64,
    Bits128,
    Bits256,
    Lists,
}

impl Representation {
    /// The fastest for a search of a whole tree.
    pub fn for_search(vertices: usize) -> Self {
        match vertices {
            ..=64 => Self::Bits64,
            65..=128 => Self::Bits128,
            129..=256 => Self::Bits256,
            _ => Self::Lists,
        }
    }

    /// For a walk that fires one node at a time. On bitsets that tries every anchor, which the caches of lists avoid.
    pub fn for_steps(vertices: usize) -> Self {
        if vertices <= 64 { Self::Bits64 } else { Self::Lists }
    }
}

/// A question about a graph, with its limits.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    #[doc(hidden)]
    pub d: usize,
    #[doc(hidden)]
    pub budget: Option<usize>,
    #[doc(hidden)]
    pub complement: bool,
    /// Vertices that may not be deleted.
    #[doc(hidden)]
    pub keep: &'a [u32],
    #[doc(hidden)]
    pub effective: bool,

    #[doc(hidden)]
    pub deadline: Deadline,
    #[doc(hidden)]
    pub interrupt: Option<&'a AtomicBool>,
    /// Set when another thread has made this work needless.
    #[doc(hidden)]
    pub cancel: Option<&'a AtomicBool>,
    #[doc(hidden)]
    pub threads: usize,
    /// Hears the lower bound and the size of the best solution as they move.
    #[doc(hidden)]
    pub progress: Option<&'a (dyn Fn(usize, Option<usize>) + Sync)>,
    #[doc(hidden)]
    pub representation: Option<Representation>,
}

impl Task<'_> {
    /// Find a smallest set whose deletion leaves no degree above `d`.
    pub fn minimize(d: usize) -> Self {
        Self {
            d,
            budget: None,
            complement: false,
            keep: &[],
            effective: false,
            deadline: Deadline::Never,
            interrupt: None,
            cancel: None,
            threads: 1,
            progress: None,
            representation: None,
        }
    }

    /// Decide whether deleting at most `k` vertices can leave no degree above `d`.
    pub fn decide(d: usize, k: usize) -> Self {
        Self { budget: Some(k), ..Self::minimize(d) }
    }

    /// Also measure each rule's effective factor and its share of the deletions. That takes two or three times as long.
    #[must_use]
    pub fn with_effective_factors(self) -> Self {
        Self { effective: true, ..self }
    }

    /// Give up after `limit`, counted from now.
    #[must_use]
    pub fn timeout(self, limit: Duration) -> Self {
        Self { deadline: Deadline::after(limit), ..self }
    }

    #[doc(hidden)]
    pub fn must_stop(&self) -> bool {
        [self.interrupt, self.cancel].into_iter().flatten().any(|flag| flag.load(Ordering::Relaxed))
            || self.deadline.has_passed()
    }

    /// `graph` or its complement.
    #[doc(hidden)]
    pub fn graph_to_search<'g>(&self, graph: &'g Graph) -> anyhow::Result<Cow<'g, Graph>> {
        if self.complement {
            graph.complement_unless(&|| self.must_stop()).map(Cow::Owned)
        } else {
            Ok(Cow::Borrowed(graph))
        }
    }

    #[doc(hidden)]
    pub fn report(&self, lower_bound: usize, best: Option<usize>) {
        if let Some(progress) = self.progress {
            progress(lower_bound, best);
        }
    }
}
