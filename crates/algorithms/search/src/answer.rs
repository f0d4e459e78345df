//! Answers a task by searching an engine's tree for each budget, on one thread or several.

use anyhow::Result;
use bdvd_graph::Graph;

use super::engine::with_walk;
use super::walk::search_by_forks;
use super::{Answer, EffectiveTree, Engine, Outcome, Subtree, Task, Walk, ensure_states, threads};

pub fn answer(engine: &dyn Engine, graph: &Graph, task: &Task) -> Result<Outcome> {
    answer_with(engine, graph, task, &|walk, k| match task.threads {
        ..=1 => walk.search(task, k),
        _ => threads::search(engine, graph, task, k, walk),
    })
}

/// The same on one thread, with every fork written out. Tests compare the faster searches with this.
/// It takes all children of a node for leaves, so the costs in a list with marks mean nothing.
pub fn answer_by_forks(engine: &dyn Engine, graph: &Graph, task: &Task) -> Result<Outcome> {
    answer_with(engine, graph, task, &|walk, k| search_by_forks(walk, task, k))
}

fn answer_with(
    engine: &dyn Engine,
    graph: &Graph,
    task: &Task,
    search: &(dyn Fn(&mut dyn Walk, usize) -> Result<Subtree> + Sync),
) -> Result<Outcome> {
    /// Without a budget, the first stack has room for this many levels.
    const FIRST_DEPTH: usize = 4096;
    ensure_states(graph, task.threads)?;
    let (mut all, depth) = (Subtree::new(task), task.budget.unwrap_or(FIRST_DEPTH));
    let mut spent = Vec::new();
    let outcome = with_walk(engine, graph, task, depth, |walk| {
        Outcome::by_budgets(task, |k, outcome| {
            let mut tree = match k <= depth {
                true => search(walk, k)?,
                false => with_walk(engine, graph, task, k, |walk| search(walk, k))?,
            };
            if let Some(meter) = tree.meter.take().filter(|_| tree.answer == Answer::No) {
                spent = meter.into_sums();
                let deletions: f64 = spent.iter().map(|(_, own)| own.deletions).sum();
                let mean_depth = deletions / tree.leaves() as f64;
                outcome.effective = Some(EffectiveTree { k, leaves: tree.leaves(), mean_depth });
            }
            all.append(tree);
            (outcome.nodes, outcome.leaves) = (all.nodes, all.leaves());
            outcome.solution = (all.answer == Answer::Yes).then(|| all.deleted.clone());
            Ok(all.answer)
        })
    })?;
    // Describing the rules can take time in proportion to d. At a d above all degrees none has fired, so any will do.
    let rules = engine.rules(task.d.min(graph.vertex_count()));
    let potentials = engine.potentials(task.d)?;
    Ok(Outcome { rules: all.counters.by_vector(&rules, potentials.as_deref(), &spent), ..outcome })
}
