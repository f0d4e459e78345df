//! Answers a task by searching an engine's tree for each budget, on one thread or several.

use anyhow::{Context, Result};

use super::{Answer, Counters, Engine, Fork, Outcome, Task, threads};
use crate::graph::Graph;

/// What the search of a tree, or of a part of one, found and counted.
pub struct Subtree {
    pub answer: Answer,
    pub nodes: u64,
    /// The nodes that are not leaves.
    pub parents: u64,
    /// For a yes, the rest of the solution.
    pub deleted: Vec<u32>,
    pub counters: Counters,
}

/// Searches below the node that some deletions lead to, with the budget that is left there.
pub trait Subtrees: FnMut(&Task, &[u32], usize) -> Result<Subtree> {}

impl<F: FnMut(&Task, &[u32], usize) -> Result<Subtree>> Subtrees for F {}

impl Subtree {
    pub fn new() -> Self {
        Self {
            answer: Answer::No,
            nodes: 0,
            parents: 0,
            deleted: Vec::new(),
            counters: Counters::new(),
        }
    }

    /// Counts the firing at a node.
    pub fn count(&mut self, fork: &Fork, budget: usize) {
        self.counters.count(fork.rule, fork.case, fork.shape());
        self.parents += u64::from(fork.bundles.iter().any(|bundle| bundle.size <= budget));
    }

    /// Goes on with `next`, whose answer then stands.
    pub fn append(&mut self, next: Self) {
        (self.answer, self.deleted) = (next.answer, next.deleted);
        (self.nodes, self.parents) = (self.nodes + next.nodes, self.parents + next.parents);
        self.counters.merge(next.counters);
    }
}

pub fn answer(engine: &dyn Engine, graph: &Graph, task: &Task) -> Result<Outcome> {
    /// Without a budget, the first stack has room for this many levels.
    const FIRST_DEPTH: usize = 4096;
    let search_at = |k, search: &mut dyn Subtrees| match task.threads {
        ..=1 => search(task, &[], k),
        _ => threads::search(engine, graph, task, k, search),
    };
    let (mut all, depth) = (Subtree::new(), task.budget.unwrap_or(FIRST_DEPTH));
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

/// Runs `work` with a state of its own, on a stack that has room for any search within `budget`.
pub(super) fn with_state<T: Send>(
    engine: &dyn Engine,
    graph: &Graph,
    task: &Task,
    budget: usize,
    mut work: impl FnMut(&mut dyn Subtrees) -> Result<T> + Send,
) -> Result<T> {
    on_deep_stack(budget.min(graph.vertex_count()), || {
        let mut result = None;
        engine
            .subtrees(graph, task, &mut |search| work(search).map(|found| result = Some(found)))?;
        result.context("the engine did not search")
    })
}

/// Runs `work` where `depth` levels of recursion fit. Stack that is not touched costs no memory,
/// but it counts towards a limit on address space.
pub fn on_deep_stack<T: Send>(depth: usize, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    const BYTES_PER_LEVEL: usize = if cfg!(debug_assertions) { 16 << 10 } else { 2 << 10 };
    if depth <= 48 {
        return work();
    }
    std::thread::scope(|scope| {
        let bytes = depth.saturating_mul(BYTES_PER_LEVEL).saturating_add(16 << 20);
        let thread = std::thread::Builder::new().stack_size(bytes).spawn_scoped(scope, work);
        let thread =
            thread.with_context(|| format!("no memory for a search {depth} levels deep"))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
