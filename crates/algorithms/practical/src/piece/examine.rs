//! What a node tries before it branches, cheapest first.

use super::{Exit, Next, Path, Piece, TREEWIDTH_EFFORT};
use crate::context::Context;
use crate::proof::Sum;
use crate::techniques::Technique::{self, *};
use crate::{components, packing, relaxation, treewidth};

/// With none of these, a node has only to reduce and branch.
const BEYOND_REDUCTIONS: [Technique; 9] =
    [Components, Packing, Treewidth, Relaxation, Dolls, LocalSearch, Dual, Bitsets, Cores];
/// Dynamic programming is tried again once a component has shrunk to this percentage.
const RETRY_AT_PERCENT: usize = 80;

impl Piece<'_> {
    // Out of line, so that its many locals are not in every level of the recursion.
    #[inline(never)]
    pub(super) fn examine(&mut self, context: &mut Context, path: &mut Path) -> Result<Next, Exit> {
        if !self.reducer.run(context, &mut self.instance, path.reduced, self.cutoff)? {
            return Ok(Next::Closed);
        }
        path.reduced = Some(self.instance.trail.len());
        if !self.instance.vertices().any(|v| self.instance.is_heavy(v)) {
            self.complete(context, Vec::new(), None)?;
            return Ok(Next::Closed);
        } else if self.instance.deleted + 1 >= self.cutoff {
            return Ok(Next::Closed);
        } else if !BEYOND_REDUCTIONS.iter().any(|&technique| context.uses(technique)) {
            return Ok(Next::OnStar);
        }

        context.spend(4 * self.instance.size())?;
        // A proof can add up the bounds of the whole graph's pieces. It has no step that fixes one
        // component's solution inside a node, so with a proof no node is split.
        let splits = context.uses(Components) && context.proof.is_none();
        let mut parts = components::split(&self.instance, &mut self.reducer.near, splits);
        let bounds = self.bounds_of(context, &parts);
        let bound = self.instance.deleted + bounds.iter().sum::<usize>();
        context.count(Packing, usize::from(self.uses_packing(context) && bound >= self.cutoff));
        self.raise_lower(path, bound, Sum::default)?;
        let Some(largest) = parts.pop().filter(|_| bound < self.cutoff) else {
            return Ok(Next::Closed);
        };
        if !parts.is_empty() {
            return self.solve_apart(context, &parts, &bounds, self.cutoff - bound);
        } else if self.solve_if_narrow(context, path, &largest)? {
            return Ok(Next::Closed);
        }

        self.take_turns(context)?;
        if context.uses(Relaxation) && self.root.len() <= relaxation::MOST_VERTICES {
            return self.relax(context, path);
        }
        Ok(Next::OnStar)
    }

    /// Whether to use the packing bound. Once there is a relaxation, which is stronger, it only costs
    /// time.
    fn uses_packing(&self, context: &Context) -> bool {
        context.uses(Packing) && self.relaxation.is_none()
    }

    fn bounds_of(&mut self, context: &Context, parts: &[Vec<u32>]) -> Vec<usize> {
        if !self.uses_packing(context) {
            return vec![1; parts.len()];
        }
        let bound_of = |part: &Vec<u32>| {
            packing::lower_bound(&self.instance, part, &mut self.reducer.near).max(1)
        };
        parts.iter().map(bound_of).collect()
    }

    /// Returns whether dynamic programming solved `part`, which is all that is left.
    fn solve_if_narrow(
        &mut self,
        context: &mut Context,
        path: &mut Path,
        part: &[u32],
    ) -> Result<bool, Exit> {
        let has_shrunk = |size| 100 * part.len() <= RETRY_AT_PERCENT * size;
        if !context.uses(Treewidth) || !path.too_wide.is_none_or(has_shrunk) {
            return Ok(false);
        }
        let effort = TREEWIDTH_EFFORT * part.len() as u64;
        let Some(rest) = treewidth::solve(context, &self.instance, part, effort)? else {
            path.too_wide = Some(part.len());
            return Ok(false);
        };
        context.count(Treewidth, 1);
        self.complete(context, rest, None)?;
        Ok(true)
    }

    /// Solves the smaller components exactly and decides their vertices. The largest stays in this
    /// piece, so that it can go on from the current simplex basis. `gap` is the cutoff, less the
    /// deletions so far and the bounds of all components. So a part must be solved with fewer than its
    /// bound + `gap`.
    fn solve_apart(
        &mut self,
        context: &mut Context,
        parts: &[Vec<u32>],
        bounds: &[usize],
        mut gap: usize,
    ) -> Result<Next, Exit> {
        for (part, &bound) in parts.iter().zip(bounds) {
            context.count(Components, 1);
            let mut piece = Piece::new(context, self.instance.extract(part));
            piece.lower = bound;
            piece.solve(context, bound + gap, 0)?;
            let Some(best) = piece.best.filter(|best| best.len() < bound + gap) else {
                return Ok(Next::Closed);
            };
            gap -= best.len() - bound;
            best.iter().for_each(|&index| self.instance.delete(part[index as usize]));
            for &v in part {
                if self.instance.is_free(v) {
                    self.instance.keep(v);
                }
            }
        }
        Ok(Next::Again)
    }
}
