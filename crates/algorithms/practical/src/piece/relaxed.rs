//! What a node does with the relaxation: cut, prune, fix, and choose a vertex to branch on.

use super::{Exit, Next, Path, Piece};
use crate::context::Context;
use crate::local_search;
use crate::relaxation::Relaxation;
use crate::techniques::Technique::*;

/// Deeper in the tree no new cuts are derived. Only violated stars and earlier cuts are added there.
const DEEPEST_CUTS: usize = 4;

impl Piece<'_> {
    pub(super) fn relax(&mut self, context: &mut Context, path: &mut Path) -> Result<Next, Exit> {
        let mut relaxation =
            self.relaxation.take().unwrap_or_else(|| Relaxation::new(context, &self.root));
        let next = self.relax_with(context, &mut relaxation, path);
        self.relaxation = Some(relaxation);
        next
    }

    fn relax_with(
        &mut self,
        context: &mut Context,
        relaxation: &mut Relaxation,
        path: &mut Path,
    ) -> Result<Next, Exit> {
        relaxation.visit(&self.instance);
        let (mut stalls, mut previous) = (0, f64::MIN);
        let relaxed = loop {
            let relaxed = relaxation.solve(context, self.cutoff)?;
            if let Some((v, y, before)) = path.branch.take() {
                relaxation.learn(v, self.instance.fate(v), y, relaxed.bound - before);
            }
            let bound = relaxed.bound.ceil().max(0.0) as usize;
            context.count(Relaxation, usize::from(bound >= self.cutoff));
            self.raise_lower(path, bound, || relaxation.priced_rows())?;
            let is_time_to_round = path.depth == 0 || previous == f64::MIN;
            if context.uses(LocalSearch) && bound < self.cutoff && is_time_to_round {
                let rounded = local_search::greedy(&self.instance, relaxation.y());
                self.complete(context, rounded, Some(LocalSearch))?;
                self.take_turns(context)?;
            }
            if bound >= self.cutoff {
                context.justify(|proof| relaxation.justify(proof, self.cutoff));
                return Ok(Next::Closed);
            }
            let gap = self.cutoff.min(self.root.len()) as f64 - 1.0 - relaxed.bound;
            // A round of cuts stalls if it closes less than this share of the gap. The root allows
            // three stalls, since its cuts serve the whole tree, and any other node stops at its first.
            let (share, patience) = if path.depth == 0 { (0.02, 3) } else { (0.15, 1) };
            stalls += usize::from(relaxed.bound - previous < share * gap.min(5.0) + 1e-3);
            previous = relaxed.bound;
            if stalls >= patience || !relaxation.separate(context, path.depth <= DEEPEST_CUTS)? {
                break relaxed;
            }
        };
        if !relaxed.fixed.is_empty() {
            context.justify(|proof| relaxation.justify(proof, self.cutoff));
            context.count(Relaxation, relaxed.fixed.len());
            relaxed.fixed.into_iter().for_each(|(v, fate)| self.instance.decide(v, fate));
            return Ok(Next::Again);
        } else if !context.uses(Marks) {
            return Ok(Next::OnStar);
        }
        Ok(match relaxation.choose(context, &self.instance, relaxed.bound, self.cutoff)? {
            Some((v, Some(fate))) => {
                context.count(Relaxation, 1);
                self.instance.decide(v, fate);
                Next::Again
            }
            Some((v, None)) => {
                Next::OnVertex { v, y: relaxation.y()[v as usize], bound: relaxed.bound }
            }
            None => Next::OnStar,
        })
    }
}
