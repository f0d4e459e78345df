//! An exact branch-and-reduce solver for real networks. It claims no factor.
//!
//! `whole` splits the graph into pieces, and `piece` searches each with the techniques. With
//! [`certify`], they write a `proof` as they go.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

mod components;
mod context;
mod cuts;
mod dolls;
mod domination;
mod dual;
mod flips;
mod forced;
mod kernel;
mod local_search;
mod low_degree;
mod marks;
mod packing;
mod piece;
mod plex;
mod proof;
mod reduce;
mod relaxation;
mod simplex;
mod smallest_star;
mod solver;
mod subproblem;
mod techniques;
mod treewidth;
mod whole;

use std::io::Write;

use anyhow::Result;
use bdvd_graph::Graph;
use bdvd_guards::limits;
use bdvd_search::{Answer, Outcome, Task, on_deep_stack};
use context::Context;
use plex::Plex;
use proof::Proof;
pub use smallest_star::SmallestStar;
use subproblem::Subproblem;
pub use techniques::{Technique, Techniques};
use whole::{Bounds, Goal};

/// A larger graph does not fit the cache, and is numbered anew so that neighbours lie together.
const LARGEST_UNRENUMBERED: usize = 20_000;
/// The tree of a piece grows its own stack. No other recursion goes deeper than this.
const DEEPEST_RECURSION: usize = 4096;
/// About what a run takes at its peak. A graph for which there is no such room is refused.
const BYTES_FOR_VERTEX_AND_EDGE: [u64; 2] = [150, 80];
const PLEX_BYTES_FOR_VERTEX_AND_EDGE: [u64; 2] = [240, 20];

pub fn solve(graph: &Graph, task: &Task, techniques: Techniques) -> Result<Outcome> {
    on_deep_stack(graph.vertex_count().min(DEEPEST_RECURSION), || {
        let (context, budget) = (&mut Context::new(task, techniques), budget(graph, task));
        let bounds = match (task.complement, task.keep) {
            (true, []) => Some(largest_plex(context, graph, budget)?),
            _ => fewest_deletions(context, &*task.graph_to_search(graph)?, budget)?,
        };
        Ok(outcome(context, graph, bounds))
    })
}

/// Like `solve`, with only the techniques that can justify themselves. `out` gets a proof of the
/// outcome. Only a budget that is left undecided has none, and then what was written has no conclusion.
pub fn certify(
    graph: &Graph,
    task: &Task,
    techniques: Techniques,
    out: &mut (dyn Write + Send),
) -> Result<Outcome> {
    let (techniques, graph) = (techniques.certifiable()?, &*task.graph_to_search(graph)?);
    on_deep_stack(graph.vertex_count().min(DEEPEST_RECURSION), || {
        let context = &mut Context::new(task, techniques);
        context.proof = Some(Proof::new(out, graph, task));
        let bounds = fewest_deletions(context, graph, budget(graph, task))?;
        let (lower, outcome) =
            (bounds.as_ref().map(|own| own.lower), outcome(context, graph, bounds));
        if let Some(proof) = context.proof.take() {
            match outcome.is_provable(task) {
                true => proof.conclude(lower, outcome.solution.as_deref())?,
                false => proof.lines.finish()?,
            }
        }
        Ok(outcome)
    })
}

fn budget(graph: &Graph, task: &Task) -> Option<usize> {
    task.budget.map(|k| k.min(graph.vertex_count()))
}

fn outcome(context: &Context, graph: &Graph, bounds: Option<Bounds>) -> Outcome {
    let answer = match (&bounds, budget(graph, context.task)) {
        (None, _) => Answer::No,
        (Some(Bounds { lower, best }), None) if *lower == best.len() => Answer::Optimal,
        (Some(Bounds { best, .. }), Some(k)) if best.len() <= k => Answer::Yes,
        (Some(Bounds { lower, .. }), Some(k)) if *lower > k => Answer::No,
        _ => Answer::Timeout,
    };
    let mut outcome = Outcome::unfinished();
    outcome.answer = answer;
    outcome.lower_bound = bounds.as_ref().map_or(graph.vertex_count() + 1, |bounds| bounds.lower);
    outcome.solution = bounds.map(|bounds| bounds.best).filter(|_| answer != Answer::No);
    outcome.nodes = context.nodes.max(1);
    outcome.leaves = outcome.nodes - context.parents;
    outcome.techniques = context.counters();
    outcome
}

fn largest_plex(context: &mut Context, graph: &Graph, budget: Option<usize>) -> Result<Bounds> {
    limits::ensure_memory(graph.bytes_at(PLEX_BYTES_FOR_VERTEX_AND_EDGE))?;
    let n = graph.vertex_count();
    let mut plex = Plex::new(graph, context.task.d.min(n) + 1, budget.map(|k| n - k));
    plex.solve(context)?;
    let mut is_member = vec![false; n];
    plex.best.iter().for_each(|&v| is_member[v as usize] = true);
    let best = graph.vertices().filter(|&v| !is_member[v as usize]).collect();
    Ok(Bounds { lower: n - plex.upper, best })
}

/// `None` if the vertices that must stay already exceed the degree among themselves.
fn fewest_deletions(
    context: &mut Context,
    graph: &Graph,
    budget: Option<usize>,
) -> Result<Option<Bounds>> {
    limits::ensure_heap(graph.bytes_at(BYTES_FOR_VERTEX_AND_EDGE))?;
    let (n, task) = (graph.vertex_count(), context.task);
    let is_large = n > LARGEST_UNRENUMBERED;
    let order = if is_large { graph.sweep() } else { graph.vertices().collect() };
    context.justify(|proof| proof.renumber(&order));
    let mut place = vec![0; n];
    (0..).zip(&order).for_each(|(new, &v)| place[v as usize] = new);
    let renumbered = is_large.then(|| graph.part(&order, |v| Some(place[v as usize])));
    let mut instance = Subproblem::new(renumbered.as_ref().unwrap_or(graph), task.d);
    drop(renumbered);
    for v in task.keep.iter().map(|&v| place[v as usize]) {
        if instance.is_free(v) {
            instance.keep(v);
        }
    }
    let goal =
        Goal { cutoff: budget.unwrap_or(n) + 1, enough: budget.unwrap_or(0), is_whole_graph: true };
    Ok(instance.is_feasible().then(|| {
        let Bounds { lower, best } = whole::solve(context, instance, goal);
        Bounds { lower, best: best.into_iter().map(|v| order[v as usize]).collect() }
    }))
}
