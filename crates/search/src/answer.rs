//! Answers a task by searching an engine's tree for each budget, on one thread or several.

use anyhow::Result;
use bdvd_graph::Graph;

use super::engine::with_state;
use super::{Answer, Engine, Outcome, Subtree, Subtrees, Task, threads};

pub fn answer(engine: &dyn Engine, graph: &Graph, task: &Task) -> Result<Outcome> {
    /// Without a budget, the first stack has room for this many levels.
    const FIRST_DEPTH: usize = 4096;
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
    Ok(Outcome { rules: all.counters.by_vector(&engine.rules(task.d)), ..outcome })
}
