//! An exact branch-and-reduce solver for real networks. It claims no factor.
//!
//! `whole` splits the graph into pieces, and `piece` searches each with the techniques.

mod components;
mod context;
mod cuts;
mod dolls;
mod domination;
mod forced;
mod instance;
mod local_search;
mod low_degree;
mod marks;
mod packing;
mod piece;
mod plex;
mod reduce;
mod relaxation;
mod simplex;
mod small_plex;
mod techniques;
mod treewidth;
mod whole;

use anyhow::Result;

use crate::branching::BranchingVector;
use crate::graph::Graph;
use crate::search::{Answer, Outcome, RuleCount, Task, on_deep_stack};
use context::Context;
use instance::Instance;
use piece::Piece;
use plex::Plex;
pub use techniques::{Technique, Techniques};
use whole::{Bounds, Goal};

pub fn solve(graph: &Graph, task: &Task, techniques: Techniques) -> Result<Outcome> {
    let n = graph.vertex_count();
    let budget = task.budget.map(|k| k.min(n));
    on_deep_stack(n.min(1 << 20), || {
        let context = &mut Context::new(task, techniques);
        let Bounds { lower, best } = if task.complement {
            let mut plex = Plex::new(graph, task.d.min(n) + 1, budget.map(|k| n - k));
            plex.solve(context)?;
            plex.best.sort_unstable();
            let best = graph.vertices().filter(|v| plex.best.binary_search(v).is_err()).collect();
            Bounds { lower: n - plex.upper, best }
        } else {
            let goal = Goal {
                cutoff: budget.unwrap_or(n) + 1,
                enough: budget.unwrap_or(0),
                reports_progress: true,
            };
            whole::solve(context, Instance::new(graph, task.d), goal)
        };
        let answer = match budget {
            None if lower == best.len() => Answer::Optimal,
            Some(k) if best.len() <= k => Answer::Yes,
            Some(k) if lower > k => Answer::No,
            _ => Answer::Timeout,
        };
        Ok(Outcome {
            answer,
            solution: (answer != Answer::No).then_some(best),
            lower_bound: lower,
            nodes: context.nodes.max(1),
            leaves: context.nodes.max(1) - context.parents,
            techniques: context.counters(),
            ..Outcome::unfinished()
        })
    })
}

/// The plain (d+2)-hitting-set search: only the marks, on a smallest star. Like the solvers
/// that are lists of rules, it minimises by trying k = 0, 1, 2, ….
pub fn smallest_star(graph: &Graph, task: &Task) -> Result<Outcome> {
    let n = graph.vertex_count();
    on_deep_stack(task.budget.unwrap_or(n).min(n), || {
        let context = &mut Context::new(task, Techniques::only(Technique::Marks));
        let mut outcome = Outcome::by_budgets(task, |k, outcome| {
            let mut piece = Piece::new(context, Instance::new(graph, task.d));
            let result = piece.solve(context, k.min(n) + 1, k);
            (outcome.nodes, outcome.leaves) = (context.nodes, context.nodes - context.parents);
            outcome.solution = piece.best;
            Ok(match (result, &outcome.solution) {
                (_, Some(_)) => Answer::Yes,
                (Ok(()), None) => Answer::No,
                (Err(_), None) => Answer::Timeout,
            })
        })?;
        for (&size, &fired) in &context.stars {
            let [vector, recurrence] =
                [size, task.d + 2].map(|count| BranchingVector::new([count]));
            outcome.rules.push(RuleCount::new(
                (1, "smallest-star", String::new()),
                vector,
                recurrence,
                fired,
            ));
        }
        Ok(outcome)
    })
}
