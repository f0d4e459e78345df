//! A whole instance: reduce it, split it, and solve the pieces from the smallest up. A lower bound and
//! a solution are at hand at every moment, so the run can stop at any time.

use super::context::{Context, Stopped};
use super::piece::Piece;
use super::reduce::Reducer;
use super::subproblem::Subproblem;
use super::techniques::Technique::{Components, Kernel};
use super::{components, kernel, local_search, packing, rewrite};

/// The graph is rewritten again only if the last time has shrunk it to this percentage, so that all passes take linear time.
const REWRITE_AT_PERCENT: usize = 95;

/// What is known about the optimum.
pub struct Bounds {
    pub lower: usize,
    pub best: Vec<u32>,
}

/// When the search may stop short of the optimum.
#[derive(Clone, Copy)]
pub struct Goal {
    /// It is enough to show that no solution is smaller than this.
    pub cutoff: usize,
    /// It is enough to find a solution of this size.
    pub enough: usize,
    /// If so, progress and the size of the kernel are reported.
    pub is_whole_graph: bool,
}

impl Goal {
    /// For the rest of a solution that has `added` vertices already.
    fn less(self, added: usize) -> Self {
        Self {
            cutoff: self.cutoff.saturating_sub(added),
            enough: self.enough.saturating_sub(added),
            ..self
        }
    }
}

/// Reduces for as long as anything does. Returns false if no solution is below the cutoff.
fn reduce(
    context: &mut Context,
    reducer: &mut Reducer,
    instance: &mut Subproblem,
    cutoff: usize,
) -> Result<bool, Stopped> {
    let mut since = None;
    while reducer.run(context, instance, since, cutoff)? {
        since = Some(instance.trail.len());
        let centres =
            if context.uses(Kernel) { kernel::centres(context, instance)? } else { Vec::new() };
        if centres.is_empty() {
            return Ok(true);
        }
        context.count(Kernel, centres.len());
        centres.into_iter().for_each(|v| instance.delete(v));
    }
    Ok(false)
}

/// `instance` must be feasible. The bounds meet the goal unless the run is stopped.
pub fn solve(context: &mut Context, mut instance: Subproblem, goal: Goal) -> Bounds {
    context.nodes += 1;
    // The changed graphs so far, and the deletions that they add to a solution of the last.
    let (mut ways_back, mut added) = (Vec::new(), 0);
    let mut earlier_len = usize::MAX;
    let Bounds { lower, best } = loop {
        let goal = goal.less(added);
        let (mut reducer, start) = (Reducer::new(instance.len()), instance.trail.len());
        match reduce(context, &mut reducer, &mut instance, goal.cutoff) {
            Ok(true) => {}
            Ok(false) => {
                instance.undo_to(start);
                let best = instance.deleted_vertices().chain(instance.free_vertices()).collect();
                break Bounds { lower: goal.cutoff, best };
            }
            Err(Stopped) => {
                let lower = instance.deleted + packing::when_stopped(context, &instance);
                let best =
                    instance.deleted_vertices().chain(local_search::in_order(&instance)).collect();
                break Bounds { lower, best };
            }
        }
        let has_shrunk = 100 * instance.len() <= REWRITE_AT_PERCENT.saturating_mul(earlier_len);
        let Some((smaller, way_back)) =
            has_shrunk.then(|| rewrite::shrink(context, &instance)).flatten()
        else {
            break solve_pieces(context, &instance, &mut reducer, goal, added);
        };
        (earlier_len, added) = (instance.len(), added + way_back.added);
        instance = smaller;
        ways_back.push(way_back);
    };
    let best = ways_back.into_iter().rfold(best, |best, way_back| way_back.lift(&best));
    Bounds { lower: (added + lower).min(goal.cutoff), best }
}

/// `added` is only for the reports of progress.
fn solve_pieces(
    context: &mut Context,
    instance: &Subproblem,
    reducer: &mut Reducer,
    goal: Goal,
    added: usize,
) -> Bounds {
    let parts = components::split(instance, &mut reducer.near, context.uses(Components));
    context.count(Components, parts.len().saturating_sub(1));
    if goal.is_whole_graph {
        context.kernel_size = Some(parts.iter().map(Vec::len).sum());
    }
    let mut pieces: Vec<_> =
        parts.iter().map(|part| Piece::new(context, instance.extract(part))).collect();
    pieces.iter_mut().for_each(|piece| piece.bound_quickly(context));
    let size_of = |piece: &Piece, part: &[u32]| piece.best.as_ref().map_or(part.len(), Vec::len);
    let mut lower = instance.deleted + pieces.iter().map(|piece| piece.lower).sum::<usize>();
    let mut upper = instance.deleted
        + pieces.iter().zip(&parts).map(|(piece, part)| size_of(piece, part)).sum::<usize>();
    let (task, nodes_before) = (context.task, context.nodes);
    for (piece, part) in pieces.iter_mut().zip(&parts) {
        if lower >= goal.cutoff || upper <= goal.enough {
            break;
        }
        // From here to the end of the piece's search, these are the totals of everything else.
        (lower, upper) = (lower - piece.lower, upper - size_of(piece, part));
        if goal.is_whole_graph {
            piece.listener = Some(Box::new(move |low, high| {
                task.report(added + lower + low, high.map(|high| added + upper + high))
            }));
        }
        context.justify(|proof| proof.enter_piece(part, &piece.root));
        let result = piece.solve(context, goal.cutoff - lower, goal.enough.saturating_sub(upper));
        (lower, upper) = (lower + piece.lower, upper + size_of(piece, part));
        if result.is_err() {
            break;
        }
    }
    context.parents += u64::from(context.nodes > nodes_before);
    let mut best: Vec<_> = instance.deleted_vertices().collect();
    for (piece, part) in pieces.into_iter().zip(&parts) {
        let found = piece.best.unwrap_or_else(|| local_search::in_order(&instance.extract(part)));
        best.extend(found.into_iter().map(|index| part[index as usize]));
    }
    Bounds { lower, best }
}
