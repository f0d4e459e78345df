//! The walk of a list of rules with marks.

use std::marker::PhantomData;

use anyhow::Result;

use super::search::search;
use super::state::MarkedState;
use crate::fork::Reductions;
use crate::rule_list::{all_matches, matched_at};
use crate::state::{Position, State};
use crate::state_walk::{OnState, Searchable};
use crate::{Fork, Rules, Subtree, Task, Vertex, Walk};

/// The rules `L`, before they have a graph.
pub struct WithMarks<L>(pub PhantomData<L>);

impl<L: Rules> OnState for WithMarks<L> {
    fn walk_on<'a>(self, position: impl Searchable + 'a, task: &Task) -> Box<dyn Walk + 'a> {
        let state = MarkedState::new(position, task.keep);
        Box::new(MarkedWalk { state, ancestors: Vec::new(), rules: self.0 })
    }
}

/// The marks that `fire` makes at a node stay until the walk goes back past it.
struct MarkedWalk<L, P> {
    state: MarkedState<P>,
    ancestors: Vec<Ancestor>,
    rules: PhantomData<L>,
}

/// What it takes to go back from a branch.
struct Ancestor {
    reductions: Reductions,
    /// The number of marks before those that the branch itself makes, and after them.
    marks: [usize; 2],
    deleted: usize,
}

impl<L: Rules, P: Position> Walk for MarkedWalk<L, P> {
    fn is_solved(&self) -> bool {
        self.state.position.view().is_solved()
    }

    fn fire(&mut self) -> Option<Fork> {
        let fired = self.state.fire::<L>(None);
        self.state.turns.clear();
        Some(self.state.fork_of::<L>(fired?)?.after(&self.state.reductions))
    }

    fn take(&mut self, fork: &Fork, branch: &[u32]) {
        let (before, state) = (self.state.marks.len(), &mut self.state);
        fork.each_mark_before(branch, |v| state.mark(v));
        branch.iter().for_each(|&v| state.position.delete(Vertex(v)));
        let (reductions, marks) =
            (std::mem::take(&mut state.reductions), [before, state.marks.len()]);
        self.ancestors.push(Ancestor { reductions, marks, deleted: branch.len() });
    }

    fn back(&mut self) {
        let Some(Ancestor { reductions, marks, deleted }) = self.ancestors.pop() else { return };
        self.state.unmark_from(marks[1]);
        (0..deleted).for_each(|_| self.state.position.restore());
        self.state.unmark_from(marks[0]);
        self.state.reductions = reductions;
    }

    fn search(&mut self, task: &Task, budget: usize) -> Result<Subtree> {
        search::<L, P>(&mut self.state, task, budget)
    }

    fn marks(&self) -> &[u32] {
        &self.state.marks
    }

    fn matches(&mut self, rule: usize) -> Vec<Fork> {
        all_matches::<L, true>(self.state.position.view(), rule)
    }

    fn matched_at(&mut self, rule: usize, anchor: u32) -> Option<Vec<u32>> {
        matched_at::<L>(self.state.position.view(), rule, anchor)
    }
}
