//! The one way to step through a search tree. A solver that can be walked gets a search,
//! estimates, drawings, audits and worst cases with no further code.

use std::ops::ControlFlow::{self, Break, Continue};

use anyhow::{Context, Result, ensure};

use super::{Answer, Fork, Subtree, Task, Vertices};

pub const NO_RULE_APPLIES: &str =
    "no rule applies although a degree exceeds d; `audit` finds a small example";
pub const TOO_MANY_BRANCHES: &str = "a rule has too many branches to write out";

/// A position in the unbounded tree of one graph. The tree for a budget is the top of that tree.
pub trait Walk {
    /// Whether no degree exceeds d here.
    fn is_solved(&self) -> bool;

    /// The fork that the search takes at this unsolved node, unless no rule applies.
    fn fire(&mut self) -> Option<Fork>;

    /// Goes down one of the branches of `fork`, which must be this node's.
    fn take(&mut self, fork: &Fork, branch: &[u32]);

    /// Undoes the last `take`.
    fn back(&mut self);

    /// For a list with marks, the marked vertices in the order of their marking. `fire` may add some.
    fn marks(&self) -> &[u32] {
        &[]
    }

    /// Every match of one rule that the solver could take if its ties went otherwise. A list of
    /// rules gives them even if an earlier rule applies.
    fn matches(&mut self, rule: usize) -> Vec<Fork> {
        self.fire().into_iter().filter(|fork| fork.rule == rule).collect()
    }

    /// The vertices of the first match of a rule at one anchor.
    fn matched_at(&mut self, rule: usize, anchor: u32) -> Option<Vec<u32>> {
        self.matches(rule).into_iter().find(|fork| fork.anchor == anchor).map(|fork| fork.vertices)
    }

    /// Like `fire`, for a caller that needs a fork with all its branches.
    fn fork(&mut self) -> Result<Fork> {
        let fork = self.fire().context(NO_RULE_APPLIES)?;
        ensure!(!fork.is_cut_short, TOO_MANY_BRANCHES);
        Ok(fork)
    }
}

/// Runs `work` at the node that the branches of `path` lead to. The walk starts and ends at the root.
pub fn below<W: Walk + ?Sized>(
    walk: &mut W,
    path: &[Vertices],
    work: impl FnOnce(&mut W) -> Result<Subtree>,
) -> Result<Subtree> {
    let Some((branch, rest)) = path.split_first() else { return work(walk) };
    let fork = walk.fork()?;
    walk.take(&fork, branch);
    let found = below(walk, rest, work);
    walk.back();
    found
}

/// Searches by walking.
pub fn search(walk: &mut dyn Walk, task: &Task, budget: usize) -> Result<Subtree> {
    let mut search = WalkSearch { walk, task, found: Subtree::default() };
    search.found.answer = search.visit(budget)?.break_value().unwrap_or(Answer::No);
    Ok(search.found)
}

struct WalkSearch<'a> {
    walk: &'a mut dyn Walk,
    task: &'a Task<'a>,
    found: Subtree,
}

impl WalkSearch<'_> {
    fn visit(&mut self, budget: usize) -> Result<ControlFlow<Answer>> {
        const NODES_BETWEEN_POLLS: u64 = 16;
        self.found.nodes += 1;
        if self.walk.is_solved() {
            return Ok(Break(Answer::Yes));
        } else if self.found.nodes.is_multiple_of(NODES_BETWEEN_POLLS) && self.task.must_stop() {
            return Ok(Break(Answer::Timeout));
        } else if budget == 0 {
            return Ok(Continue(()));
        }
        let fork = self.walk.fork()?;
        self.found.count(&fork, budget);
        for branch in fork.branches(budget) {
            self.walk.take(&fork, &branch);
            let flow = self.visit(budget - branch.len())?;
            self.walk.back();
            if flow.is_break() {
                self.found.deleted.extend(&branch);
                return Ok(flow);
            }
        }
        Ok(Continue(()))
    }
}
