//! The searches that run beside a piece's tree, on the piece as a whole.

use super::{Exit, MOST_TREEWIDTH_EFFORT, Piece, TREEWIDTH_EFFORT};
use crate::solvers::practical::context::Context;
use crate::solvers::practical::dolls::{self, Dolls};
use crate::solvers::practical::techniques::Technique::{self, *};
use crate::solvers::practical::{local_search, relaxation, treewidth};

impl Piece<'_> {
    /// Gives the searches beside the tree a share of the work so far, each time that has doubled.
    pub(super) fn take_turns(&mut self, context: &mut Context) -> Result<(), Exit> {
        let spent = context.work - self.started;
        if spent < self.next_turn {
            return Ok(());
        }
        let effort = (spent / 6).max(200 * self.root.size() as u64);
        if context.uses(LocalSearch) {
            let start = self.best.clone().unwrap_or_else(|| local_search::by_excess(&self.root));
            // Without the relaxation the tree of a large piece will hardly end.
            let effort =
                if self.root.len() > relaxation::MOST_VERTICES { 20 * effort } else { effort };
            let found = local_search::anneal(
                context,
                &self.root,
                &start,
                effort,
                self.lower.max(self.enough),
            );
            self.offer(context, found, Some(LocalSearch))?;
        }
        if context.uses(Treewidth)
            && 3 * effort > 2 * TREEWIDTH_EFFORT * self.root.len() as u64
            && 3 * effort < MOST_TREEWIDTH_EFFORT
        {
            let all: Vec<_> = self.root.vertices().collect();
            if let Some(minimum) = treewidth::solve(context, &self.root, &all, 3 * effort)? {
                return self.settle(context, minimum, Treewidth);
            }
        }
        if context.uses(Dolls) && self.root.len() <= dolls::MOST_VERTICES {
            let dolls = self.dolls.get_or_insert_with(|| Dolls::new(&self.root));
            if let Some(minimum) = dolls.resume(context, 3 * effort)? {
                return self.settle(context, minimum, Dolls);
            }
        }
        self.next_turn = 2 * (context.work - self.started);
        Ok(())
    }

    fn settle(
        &mut self,
        context: &mut Context,
        minimum: Vec<u32>,
        finder: Technique,
    ) -> Result<(), Exit> {
        context.count(finder, 1);
        self.lower = minimum.len();
        self.offer(context, minimum, None)?;
        Err(Exit::Settled)
    }
}
