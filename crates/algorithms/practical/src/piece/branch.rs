//! The two ways in which a node branches.

use super::{Exit, Path, Piece};
use crate::context::Context;
use crate::subproblem::Fate;
use crate::techniques::Technique::{self, Domination};
use crate::{domination, marks};

impl Piece<'_> {
    fn child(&mut self, context: &mut Context, v: u32, fate: Fate, path: Path) -> Result<(), Exit> {
        context.justify(|proof| proof.branch(v, fate));
        self.instance.decide(v, fate);
        self.node(context, path)
    }

    /// Keeps `v` in one branch and deletes it in the other. The one that is nearer to `y` goes first.
    pub(super) fn branch_on_vertex(
        &mut self,
        context: &mut Context,
        v: u32,
        y: f64,
        below: Path,
    ) -> Result<(), Exit> {
        context.parents += 1;
        if context.uses(Domination) {
            // The branch that keeps v also keeps all that v dominates. The proof of that swaps a
            // solution into the other branch, so it has to be written before that one is ruled out.
            context.justify(|proof| {
                domination::justify(proof, &self.instance, v, &mut self.reducer.near)
            });
        }
        let fates = if y > 0.5 { [Fate::Kept, Fate::Deleted] } else { [Fate::Deleted, Fate::Kept] };
        if self.can_fork(context) {
            return self.fork(context, v, fates, below);
        }
        fates.into_iter().try_for_each(|fate| self.branch_with(context, v, fate, below))
    }

    /// One of those two branches.
    pub(super) fn branch_with(
        &mut self,
        context: &mut Context,
        v: u32,
        fate: Fate,
        below: Path,
    ) -> Result<(), Exit> {
        let start = self.instance.trail.len();
        if fate == Fate::Kept && context.uses(Domination) {
            let dominated = domination::dominated_by(&self.instance, v, &mut self.reducer.near);
            context.count(Domination, dominated.len());
            dominated.into_iter().for_each(|u| self.instance.keep(u));
        }
        context.count(Technique::Marks, usize::from(fate == Fate::Kept));
        self.child(context, v, fate, below)?;
        self.instance.undo_to(start);
        Ok(())
    }

    /// Deletes each free vertex of a smallest star in turn. With marks, the later branches keep it.
    pub(super) fn branch_on_star(
        &mut self,
        context: &mut Context,
        below: Path,
    ) -> Result<(), Exit> {
        let star = marks::smallest_star(&self.instance).unwrap_or_default();
        *context.stars.entry(star.len()).or_default() += 1;
        context.parents += u64::from(!star.is_empty());
        for v in star {
            let start = self.instance.trail.len();
            self.child(context, v, Fate::Deleted, below)?;
            self.instance.undo_to(start);
            if context.uses(Technique::Marks) {
                context.count(Technique::Marks, 1);
                self.instance.keep(v);
            }
        }
        Ok(())
    }
}
