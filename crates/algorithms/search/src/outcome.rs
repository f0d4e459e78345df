//! What a solver answers.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{EffectiveTree, RuleCount, Task};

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

/// A tree on which a solver's claim is checked.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct CheckedTree {
    pub k: usize,
    pub leaves: u64,
    /// The most leaves that the claim allows, if that is not simply α^k.
    pub bound: Option<u64>,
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
    /// The tree that the effective factors of `rules` are of, if the task asked for them and a tree was searched in full.
    pub effective: Option<EffectiveTree>,
    #[doc(hidden)]
    pub techniques: BTreeMap<String, u64>,
    #[doc(hidden)]
    pub trees: Vec<Tree>,
}

impl Outcome {
    #[doc(hidden)]
    pub fn unfinished() -> Self {
        Self {
            answer: Answer::Timeout,
            solution: None,
            lower_bound: 0,
            nodes: 0,
            leaves: 0,
            rules: Vec::new(),
            effective: None,
            techniques: BTreeMap::new(),
            trees: Vec::new(),
        }
    }

    /// For a task whose vertices to keep leave no solution at all. `lower_bound` is one more than the number of vertices.
    #[doc(hidden)]
    pub fn impossible(lower_bound: usize) -> Self {
        Self { answer: Answer::No, lower_bound, ..Self::unfinished() }
    }

    /// Whether a certificate can state it: an answer, or both bounds on the optimum.
    #[doc(hidden)]
    pub fn is_provable(&self, task: &Task) -> bool {
        self.answer != Answer::Timeout || task.budget.is_none() && self.solution.is_some()
    }

    /// Decides the task's budget, or tries k = 0, 1, 2, … if it has none. `search` adds its work
    /// to the counters and answers `Yes` with a solution, `No` or `Timeout`.
    #[doc(hidden)]
    pub fn by_budgets(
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
