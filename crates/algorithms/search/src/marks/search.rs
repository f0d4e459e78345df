//! The nodes of a list with marks, for the search. Each notes which cases fire in its children, so that its cost
//! can be worked out when the search is over.
//!
//! Most rules only branch *in turn*: delete the first vertex, or mark it and delete the second, and so on.
//! Such a node needs no `Fork`, and each child has the marks of the one before, and one more.

use std::marker::PhantomData;
use std::ops::ControlFlow::Continue;
use std::ops::Range;

use anyhow::Result;

use super::firing::{Fired, Parent};
use super::state::MarkedState;
use crate::recursion::{Flow, Halt, NO_RULE_APPLIES, Node, Search};
use crate::state::{Position, State};
use crate::walk::whole;
use crate::{CaseId, InnerChildren, Rules, Shape, Subtree, Task, Vertex};

const NODES_BETWEEN_POLLS: u64 = 64;

/// Searches below the node at which `state` is, and leaves it as it was.
pub fn search<L: Rules, P: Position>(
    state: &mut MarkedState<P>,
    task: &Task,
    budget: usize,
) -> Result<Subtree> {
    let (reductions, mut root) = (state.reductions.clone(), None);
    let node = MarkedNode { state, parent: None, case: &mut root, rules: PhantomData::<L> };
    let found = Search::new(task, NODES_BETWEEN_POLLS).run(node, budget);
    state.reductions = reductions;
    Ok(Subtree { root, ..found? })
}

struct MarkedNode<'a, L, P> {
    state: &'a mut MarkedState<P>,
    parent: Parent<'a>,
    /// Receives the case that fires here, if the node has children.
    case: &'a mut Option<CaseId>,
    rules: PhantomData<L>,
}

impl<L: Rules, P: Position> Node for MarkedNode<'_, L, P> {
    #[inline(always)]
    fn is_solved(&self) -> bool {
        self.state.position.view().is_solved()
    }

    fn expand(self, search: &mut Search, budget: usize) -> Flow {
        let Self { state, parent, rules, .. } = self;
        let (marks, turns, nodes) = (state.marks.len(), state.turns.len(), search.found.nodes);
        let Some(fired @ Fired { case, .. }) = state.fire::<L>(parent) else {
            return search.stop(Halt::Fault(NO_RULE_APPLIES));
        };
        search.found.count_reductions(&state.reductions);
        state.reductions.0.clear();

        let inner = InnerChildren::default();
        let mut children = Children { state, search, rule: case.0, budget, inner, rules };
        let (shape, flow) = if fired.is_all_in_turn {
            let turns = turns..children.state.turns.len();
            (Shape::from_iter([(turns.len(), 1)]), children.in_turn(turns))
        } else {
            children.by_fork(fired)
        };
        let inner = children.inner;
        search.found.name(|| (case.0, case.1, shape.clone()));
        search.found.counters.count_with_children(case, shape, inner);
        state.turns.truncate(turns);
        state.unmark_from(marks);
        *self.case = (search.found.nodes > nodes).then_some(case);
        flow
    }
}

/// The children of one node, while they are searched.
struct Children<'a, 't, L, P> {
    state: &'a mut MarkedState<P>,
    search: &'a mut Search<'t>,
    /// The place in the list of the rule that made them, and the budget before its branch.
    rule: usize,
    budget: usize,
    inner: InnerChildren,
    rules: PhantomData<L>,
}

impl<L: Rules, P: Position> Children<'_, '_, L, P> {
    /// `turns` says where their vertices are in the state's `turns`.
    #[inline(always)]
    fn in_turn(&mut self, turns: Range<usize>) -> Flow {
        for turn in turns {
            let v = self.state.turns[turn];
            // Most children are leaves, which need neither the deletion nor the marks.
            if self.budget == 1 && !self.state.position.view().is_solved_without(Vertex(v)) {
                self.search.found.nodes += 1;
            } else {
                self.visit(&[v])?;
                self.state.mark(v);
            }
        }
        Continue(())
    }

    #[inline(never)]
    fn by_fork(&mut self, fired: Fired) -> (Shape, Flow) {
        let fork = match whole(self.state.fork_of::<L>(fired)) {
            Ok(fork) => fork,
            Err(fault) => return (Shape::default(), self.search.stop(Halt::Fault(fault))),
        };
        let marks = self.state.marks.len();
        let flow = fork.branches(self.budget).try_for_each(|branch| {
            self.state.unmark_from(marks);
            fork.each_mark_before(&branch, |v| self.state.mark(v));
            self.visit(&branch)
        });
        (fork.shape(), flow)
    }

    #[inline(always)]
    fn visit(&mut self, branch: &[u32]) -> Flow {
        branch.iter().for_each(|&v| self.state.position.delete(Vertex(v)));
        let (parent, mut case) = (Some((self.rule, branch)), None);
        let child = MarkedNode { state: self.state, parent, case: &mut case, rules: self.rules };
        let flow = self.search.visit(child, self.budget - branch.len());
        branch.iter().for_each(|_| self.state.position.restore());
        case.into_iter().for_each(|case| self.inner.add(branch.len(), case));
        self.search.back_from(branch, flow)
    }
}
