//! What a solver is asked, and what it answers.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::{Representation, RuleCount};
use crate::graph::Graph;

/// A question about a graph, with its limits.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub(crate) d: usize,
    pub(crate) budget: Option<usize>,
    pub(crate) complement: bool,
    pub(crate) deadline: Option<Instant>,
    pub(crate) interrupt: Option<&'a AtomicBool>,
    /// Hears the lower bound and the size of the best solution as they move.
    pub(crate) progress: Option<&'a (dyn Fn(usize, Option<usize>) + Sync)>,
    pub(crate) representation: Option<Representation>,
}

impl Task<'_> {
    /// Find a smallest set whose deletion leaves no degree above `d`.
    pub fn minimize(d: usize) -> Self {
        let (deadline, interrupt, progress, representation) = Default::default();
        Self { d, budget: None, complement: false, deadline, interrupt, progress, representation }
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

    /// The most levels that a search can have.
    pub(crate) fn depth(&self, graph: &Graph) -> usize {
        self.budget.unwrap_or(usize::MAX).min(graph.vertex_count())
    }

    pub(crate) fn must_stop(&self) -> bool {
        self.interrupt.is_some_and(|flag| flag.load(Ordering::Relaxed))
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub(crate) fn report(&self, lower_bound: usize, best: Option<usize>) {
        if let Some(progress) = self.progress {
            progress(lower_bound, best);
        }
    }
}

/// How a search ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Answer {
    /// The solution is a smallest one.
    Optimal,
    /// The solution is within the budget.
    Yes,
    /// No solution is within the budget.
    No,
    /// A limit or an interrupt came first.
    Timeout,
}

/// The tree for one budget.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Tree {
    pub k: usize,
    pub leaves: u64,
}

/// A solver's answer and its counters.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// How the search ended.
    pub answer: Answer,
    /// The best set found, in ascending order.
    pub solution: Option<Vec<u32>>,
    /// No solution is smaller than this.
    pub lower_bound: usize,
    /// Calls of the search.
    pub nodes: u64,
    /// Nodes without children.
    pub leaves: u64,
    /// Firings by step, case and emitted vector.
    pub rules: Vec<RuleCount>,
    pub(crate) techniques: BTreeMap<String, u64>,
    pub(crate) trees: Vec<Tree>,
}

impl Outcome {
    pub(crate) fn unfinished() -> Self {
        let (rules, techniques, trees) = Default::default();
        let answer = Answer::Timeout;
        Self {
            answer,
            solution: None,
            lower_bound: 0,
            nodes: 0,
            leaves: 0,
            rules,
            techniques,
            trees,
        }
    }

    /// Decides the task's budget, or tries k = 0, 1, 2, … if it has none. `search` adds its work
    /// to the counters and answers `Yes` with a solution, `No` or `Timeout`.
    pub(crate) fn by_budgets(
        task: &Task,
        mut search: impl FnMut(usize, &mut Self) -> anyhow::Result<Answer>,
    ) -> anyhow::Result<Self> {
        let mut outcome = Self::unfinished();
        for k in task.budget.unwrap_or(0)..=task.budget.unwrap_or(usize::MAX) {
            task.report(outcome.lower_bound, None);
            let earlier_leaves = outcome.leaves;
            outcome.answer = search(k, &mut outcome)?;
            outcome.trees.push(Tree { k, leaves: outcome.leaves - earlier_leaves });
            match outcome.answer {
                Answer::No => outcome.lower_bound = k.saturating_add(1),
                Answer::Yes if task.budget.is_none() => outcome.answer = Answer::Optimal,
                _ => {}
            }
            if outcome.answer != Answer::No {
                break;
            }
        }
        Ok(outcome)
    }
}
