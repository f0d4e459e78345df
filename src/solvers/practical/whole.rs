//! A whole instance: reduce it, split it, and solve the pieces from the smallest up, with both
//! bounds valid at every moment.

use super::components;
use super::context::Context;
use super::instance::Instance;
use super::local_search;
use super::piece::Piece;
use super::reduce::Reducer;
use super::techniques::Technique::Components;

/// What is known about the optimum.
pub struct Bounds {
    pub lower: usize,
    pub best: Vec<u32>,
}

/// The sizes that matter.
#[derive(Clone, Copy)]
pub struct Goal {
    /// It is enough to show that no solution is smaller than this.
    pub cutoff: usize,
    /// It is enough to find a solution of this size.
    pub enough: usize,
    pub reports_progress: bool,
}

/// `instance` must be feasible. The bounds meet the goal unless the run is stopped.
pub fn solve(context: &mut Context, mut instance: Instance, goal: Goal) -> Bounds {
    context.nodes += 1;
    let (mut reducer, start) = (Reducer::new(instance.len()), instance.trail.len());
    if let Ok(false) = reducer.run(context, &mut instance, None, goal.cutoff) {
        instance.undo_to(start);
        return Bounds {
            lower: goal.cutoff,
            best: instance.deleted_vertices().chain(instance.free_vertices()).collect(),
        };
    }
    let parts = components::split(&instance, &mut reducer.near, context.uses(Components));
    context.count(Components, parts.len().saturating_sub(1));
    let mut pieces: Vec<_> =
        parts.iter().map(|part| Piece::new(context, instance.extract(part))).collect();
    pieces.iter_mut().for_each(|piece| piece.estimate(context));
    let size_of = |piece: &Piece, part: &[u32]| piece.best.as_ref().map_or(part.len(), Vec::len);
    let mut lower = instance.deleted + pieces.iter().map(|piece| piece.lower).sum::<usize>();
    let mut upper = instance.deleted
        + pieces.iter().zip(&parts).map(|(piece, part)| size_of(piece, part)).sum::<usize>();
    let (task, nodes_before) = (context.task, context.nodes);
    for (piece, part) in pieces.iter_mut().zip(&parts) {
        if lower >= goal.cutoff || upper <= goal.enough {
            break;
        }
        (lower, upper) = (lower - piece.lower, upper - size_of(piece, part));
        if goal.reports_progress {
            piece.listener = Some(Box::new(move |low, high| {
                task.report(lower + low, high.map(|high| upper + high))
            }));
        }
        let result = piece.solve(context, goal.cutoff - lower, goal.enough.saturating_sub(upper));
        (lower, upper) = (lower + piece.lower, upper + size_of(piece, part));
        if result.is_err() {
            break;
        }
    }
    context.parents += u64::from(context.nodes > nodes_before);
    let mut best: Vec<_> = instance.deleted_vertices().collect();
    for (piece, part) in pieces.into_iter().zip(&parts) {
        let found =
            piece.best.unwrap_or_else(|| local_search::greedy(&instance.extract(part), |_| 0.0));
        best.extend(found.into_iter().map(|index| part[index as usize]));
    }
    Bounds { lower: lower.min(goal.cutoff), best }
}
