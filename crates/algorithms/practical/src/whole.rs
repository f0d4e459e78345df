//! A whole instance: reduce it, split it, and solve the pieces from the smallest up. A lower bound and
//! a solution are at hand at every moment, so the run can stop at any time.

use super::context::{Context, Stopped};
use super::piece::Piece;
use super::reduce::Reducer;
use super::subproblem::Subproblem;
use super::techniques::Technique::{Components, Kernel};
use super::{components, kernel, local_search, packing};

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
    let (mut reducer, start) = (Reducer::new(instance.len()), instance.trail.len());
    match reduce(context, &mut reducer, &mut instance, goal.cutoff) {
        Ok(true) => {}
        Ok(false) => {
            instance.undo_to(start);
            let best = instance.deleted_vertices().chain(instance.free_vertices()).collect();
            return Bounds { lower: goal.cutoff, best };
        }
        Err(Stopped) => {
            let lower = instance.deleted + packing::when_stopped(context, &instance);
            let best =
                instance.deleted_vertices().chain(local_search::in_order(&instance)).collect();
            return Bounds { lower: lower.min(goal.cutoff), best };
        }
    }
    let parts = components::split(&instance, &mut reducer.near, context.uses(Components));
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
                task.report(lower + low, high.map(|high| upper + high))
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
    Bounds { lower: lower.min(goal.cutoff), best }
}
