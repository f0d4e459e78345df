//! The search of a list with marks. It has the tree of the walk, and notes which cases fire in each node's
//! children, so that the costs can be worked out when it is over.
//!
//! Most nodes only branch in turn. Those need no `Fork`, and each child adds one mark to those of the last.

use std::marker::PhantomData;
use std::ops::ControlFlow::{self, Break, Continue};

use anyhow::{Context, Result, ensure};

use super::firing::{Fired, Parent};
use super::state::MarkedState;
use crate::view::{Position, State};
use crate::walk::{NO_RULE_APPLIES, TOO_MANY_BRANCHES};
use crate::{Answer, CaseId, InnerChildren, Rules, Shape, Subtree, Task, Vertex};

const FIRINGS_BETWEEN_POLLS: u64 = 16;

type Flow = ControlFlow<Result<Answer>>;

/// Searches below the node at which `state` is, and leaves it as it was.
pub fn search<L: Rules, P: Position>(
    state: &mut MarkedState<P>,
    task: &Task,
    budget: usize,
) -> Result<Subtree> {
    let (found, reductions) =
        (Subtree { nodes: 1, ..Subtree::default() }, state.reductions.clone());
    let mut search = MarkedSearch { state, task, found, firings: 0, rules: PhantomData::<L> };
    let flow = match (search.state.position.view().is_solved(), budget) {
        (true, _) => Break(Ok(Answer::Yes)),
        (false, 0) => Continue(()),
        (false, _) => {
            let (flow, case) = search.expand(None, budget);
            search.found.root = case;
            flow
        }
    };
    search.state.reductions = reductions;
    Ok(Subtree { answer: flow.break_value().unwrap_or(Ok(Answer::No))?, ..search.found })
}

struct MarkedSearch<'a, L, P> {
    state: &'a mut MarkedState<P>,
    task: &'a Task<'a>,
    found: Subtree,
    firings: u64,
    rules: PhantomData<L>,
}

/// A node whose children are being searched.
struct Node {
    case: CaseId,
    budget: usize,
    inner_children: InnerChildren,
}

impl<L: Rules, P: Position> MarkedSearch<'_, L, P> {
    /// Searches below an unsolved node with a budget of at least 1. If it has children, its case comes back too.
    fn expand(&mut self, parent: Parent, budget: usize) -> (Flow, Option<CaseId>) {
        self.firings += 1;
        if self.firings.is_multiple_of(FIRINGS_BETWEEN_POLLS) && self.task.must_stop() {
            return (Break(Ok(Answer::Timeout)), None);
        }
        let (marks, turns, nodes) =
            (self.state.marks.len(), self.state.turns.len(), self.found.nodes);
        let fired = self.state.fire::<L>(parent).context(NO_RULE_APPLIES);
        self.found.count_reductions(&self.state.reductions);
        self.state.reductions.0.clear();
        let case = fired.as_ref().ok().map(|fired| fired.case);
        let flow =
            fired.map_or_else(|error| Break(Err(error)), |fired| self.branch(fired, turns, budget));
        self.state.turns.truncate(turns);
        self.state.unmark_from(marks);
        let has_children = self.found.nodes > nodes;
        self.found.parents += u64::from(has_children);
        (flow, case.filter(|_| has_children))
    }

    /// Counts a firing and searches its branches. The vertices that it takes in turn start at `first_turn`.
    #[inline(always)]
    fn branch(&mut self, fired: Fired, first_turn: usize, budget: usize) -> Flow {
        let mut node = Node { case: fired.case, budget, inner_children: InnerChildren::default() };
        let (shape, flow) = if fired.is_all_in_turn {
            let turns = first_turn..self.state.turns.len();
            (Shape::from_iter([(turns.len(), 1)]), self.in_turn(&mut node, turns))
        } else {
            self.by_fork(&mut node, fired)
        };
        self.found.counters.count_with_children(node.case, shape, node.inner_children);
        flow
    }

    #[inline(always)]
    fn in_turn(&mut self, node: &mut Node, turns: std::ops::Range<usize>) -> Flow {
        for turn in turns {
            let v = self.state.turns[turn];
            // Most children are leaves, which need neither the deletion nor the marks.
            if node.budget == 1 && !self.state.position.view().is_solved_without(Vertex(v)) {
                self.found.nodes += 1;
            } else {
                self.child(node, &[v])?;
                self.state.mark(v);
            }
        }
        Continue(())
    }

    #[inline(never)]
    fn by_fork(&mut self, node: &mut Node, fired: Fired) -> (Shape, Flow) {
        let whole = |fork: crate::Fork| {
            ensure!(!fork.is_cut_short, TOO_MANY_BRANCHES);
            Ok(fork)
        };
        let fork = match self.state.fork_of::<L>(fired).context(NO_RULE_APPLIES).and_then(whole) {
            Ok(fork) => fork,
            Err(error) => return (Shape::default(), Break(Err(error))),
        };
        let marks = self.state.marks.len();
        let flow = fork.branches(node.budget).try_for_each(|branch| {
            self.state.unmark_from(marks);
            fork.each_mark_before(&branch, |v| self.state.mark(v));
            self.child(node, &branch)
        });
        (fork.shape(), flow)
    }

    #[inline(always)]
    fn child(&mut self, node: &mut Node, branch: &[u32]) -> Flow {
        self.found.nodes += 1;
        branch.iter().for_each(|&v| self.state.position.delete(Vertex(v)));
        let is_solved = self.state.position.view().is_solved();
        let (flow, case) = match node.budget - branch.len() {
            _ if is_solved => (Break(Ok(Answer::Yes)), None),
            // A hub may have a great many of these.
            0 if self.found.nodes.is_multiple_of(1024) && self.task.must_stop() => {
                (Break(Ok(Answer::Timeout)), None)
            }
            0 => (Continue(()), None),
            budget => self.expand(Some((node.case.0, branch)), budget),
        };
        branch.iter().for_each(|_| self.state.position.restore());
        case.into_iter().for_each(|case| node.inner_children.add(branch.len(), case));
        if flow.is_break() {
            self.found.deleted.extend(branch);
        }
        flow
    }
}
