//! An exact branch-and-reduce solver for real networks. It claims no factor.
//!
//! Start with `subproblem`, which defines the words that the rest uses. `whole` reduces the graph and
//! splits it into *pieces*, which are its connected components, and `piece` searches each. `techniques`
//! lists the reductions, bounds and side searches, which have a file each. With [`certify`], they write
//! a `proof` as they go.
//!
//! Throughout, a *cutoff* c means that only solutions with fewer than c deletions are of interest.
//! *Work* and *effort* are counted steps: see `Context::work`.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

mod components;
mod context;
mod cores;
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
mod progress;
mod proof;
mod reduce;
mod relaxation;
mod rewrite;
mod simplex;
mod smallest_star;
mod solver;
mod subproblem;
mod techniques;
#[cfg(test)]
mod tests;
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
/// The depth that one stack has room for. Only the tree of a piece can go deeper, and that moves on to
/// a new stack as it does.
const DEEPEST_RECURSION: usize = 4096;
/// About the peak memory of a run, for each vertex and each edge. A graph is refused if that is too
/// much.
const BYTES_FOR_VERTEX_AND_EDGE: [u64; 2] = [150, 80];
const PLEX_BYTES_FOR_VERTEX_AND_EDGE: [u64; 2] = [240, 20];

pub fn solve(graph: &Graph, task: &Task, techniques: Techniques) -> Result<Outcome> {
    on_deep_stack(graph.vertex_count().min(DEEPEST_RECURSION), || {
        let (context, budget) = (&mut Context::new(task, techniques), budget(graph, task));
        // Of a graph and its complement, the one with fewer edges is searched. So it does not matter which was given.
        let is_plex = task.keep.is_empty() && task.complement != plex::is_dense(graph);
        let bounds = match (is_plex, task.complement) {
            (true, true) => Some(largest_plex(context, graph, budget)?),
            (true, false) if context.uses(Technique::Bitsets) => Some(largest_plex(
                context,
                &graph.complement_unless(&|| task.must_stop())?,
                budget,
            )?),
            _ => fewest_deletions(context, &*task.graph_to_search(graph)?, budget)?,
        };
        Ok(outcome(context, graph, bounds))
    })
}

/// Like `solve`, but also writes a proof of the outcome to `out`. It uses only the techniques that can
/// write their steps into a proof. If it stops before it has decided a budget, there is nothing to
/// prove, and what was written has no conclusion.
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
        let lower = bounds.as_ref().map(|bounds| bounds.lower);
        let outcome = outcome(context, graph, bounds);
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
