//! The one way to step through a search tree. A solver that can be walked gets a search,
//! estimates, drawings, audits and worst cases with no further code.

use anyhow::{Error, Result};

use super::recursion::{Flow, Halt, NO_RULE_APPLIES, Node, Search};
use super::{Fork, Subtree, Task, Vertices};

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

    /// Searches below this node, with the budget that is left here, and comes back. A solver may have a
    /// faster way to search the same tree than through its forks.
    fn search(&mut self, task: &Task, budget: usize) -> Result<Subtree> {
        search_by_forks(self, task, budget)
    }

    /// For a list with marks, the marked vertices in the order of their marking. `fire` may add some.
    fn marks(&self) -> &[u32] {
        &[]
    }

    /// Every match of one rule that the solver might take under another numbering of the vertices.
    /// A list of rules gives them even if an earlier rule applies.
    fn matches(&mut self, rule: usize) -> Vec<Fork> {
        self.fire().into_iter().filter(|fork| fork.rule == rule).collect()
    }

    /// The vertices of the first match of a rule at one anchor.
    fn matched_at(&mut self, rule: usize, anchor: u32) -> Option<Vec<u32>> {
        self.matches(rule).into_iter().find(|fork| fork.anchor == anchor).map(|fork| fork.vertices)
    }

    /// Like `fire`, for a caller that needs a fork with all its branches.
    fn fork(&mut self) -> Result<Fork> {
        whole(self.fire()).map_err(Error::msg)
    }
}

/// The fork that has fired, or why it cannot be searched.
pub fn whole(fired: Option<Fork>) -> Result<Fork, &'static str> {
    match fired {
        None => Err(NO_RULE_APPLIES),
        Some(fork) if fork.is_cut_short => Err("a rule has too many branches to write out"),
        Some(fork) => Ok(fork),
    }
}

/// Searches below the node that the branches of `path` lead to. The walk starts and ends at the root.
pub fn search_below(
    walk: &mut dyn Walk,
    path: &[Vertices],
    task: &Task,
    budget: usize,
) -> Result<Subtree> {
    let Some((branch, rest)) = path.split_first() else { return walk.search(task, budget) };
    let fork = walk.fork()?;
    walk.take(&fork, branch);
    let found = search_below(walk, rest, task, budget);
    walk.back();
    found
}

pub fn search_by_forks(
    walk: &mut (impl Walk + ?Sized),
    task: &Task,
    budget: usize,
) -> Result<Subtree> {
    const NODES_BETWEEN_POLLS: u64 = 16;
    Search::new(task, NODES_BETWEEN_POLLS).run(At(walk), budget)
}

/// The node at which a walk is.
struct At<'a, W: ?Sized>(&'a mut W);

impl<W: Walk + ?Sized> Node for At<'_, W> {
    fn is_solved(&self) -> bool {
        self.0.is_solved()
    }

    fn expand(self, search: &mut Search, budget: usize) -> Flow {
        let fork = match whole(self.0.fire()) {
            Ok(fork) => fork,
            Err(fault) => return search.stop(Halt::Fault(fault)),
        };
        search.found.count(&fork);
        fork.branches(budget).try_for_each(|branch| {
            self.0.take(&fork, &branch);
            let flow = search.visit(At(self.0), budget - branch.len());
            self.0.back();
            search.back_from(&branch, flow)
        })
    }
}
