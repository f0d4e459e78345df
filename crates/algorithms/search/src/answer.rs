//! Answers a task by searching an engine's tree for each budget, on one thread or several.

use anyhow::Result;
use bdvd_graph::Graph;

use super::engine::with_state;
use super::{Answer, Engine, Outcome, Subtree, Subtrees, Task, ensure_states, threads};

pub fn answer(engine: &dyn Engine, graph: &Graph, task: &Task) -> Result<Outcome> {
    /// Without a budget, the first stack has room for this many levels.
    const FIRST_DEPTH: usize = 4096;
    // With threads, one more state walks the top of the tree.
    ensure_states(graph, task.threads + usize::from(task.threads > 1))?;
    let search_at = |k, search: &mut dyn Subtrees| match task.threads {
        ..=1 => search(task, &[], k),
        _ => threads::search(engine, graph, task, k, search),
    };
    let (mut all, depth) = (Subtree::default(), task.budget.unwrap_or(FIRST_DEPTH));
    let outcome = with_state(engine, graph, task, depth, |search| {
        Outcome::by_budgets(task, |k, outcome| {
            all.append(if k <= depth {
                search_at(k, search)
            } else {
                with_state(engine, graph, task, k, |search| search_at(k, search))
            }?);
            (outcome.nodes, outcome.leaves) = (all.nodes, all.nodes - all.parents);
            outcome.solution = (all.answer == Answer::Yes).then(|| all.deleted.clone());
            Ok(all.answer)
        })
    })?;
    // A rule may list a case for each number up to d, and none has fired at a d above all degrees.
    let rules = engine.rules(task.d.min(graph.vertex_count()));
    let potentials = engine.potentials(task.d)?;
    Ok(Outcome { rules: all.counters.by_vector(&rules, potentials.as_deref()), ..outcome })
}
