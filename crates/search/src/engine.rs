//! A branching algorithm behind a trait object, so that the rest of the program is not generic.

use std::sync::Arc;

use anyhow::{Context, Result};
use bdvd_graph::Graph;
use bdvd_guards::limits;

use super::stack::depth_of_fused_search;
use super::{RuleInfo, Subtrees, Task, Vertices, Walk, on_deep_stack, walk};

/// A branching algorithm at one d: all that an estimate, an audit or a proof needs of a solver.
#[derive(Clone)]
pub struct Algorithm {
    pub name: String,
    pub d: usize,
    /// The α such that no tree is to have more than α^k leaves.
    pub claim: Option<f64>,
    pub engine: Arc<dyn Engine>,
}

pub trait Engine: Send + Sync {
    /// In order of priority.
    fn rules(&self, d: usize) -> Vec<RuleInfo>;

    /// A walk that stands at the root.
    fn walk<'a>(&'a self, graph: &'a Graph, d: usize) -> Box<dyn Walk + 'a>;

    /// Sets up a state, and lets `work` search with it. An engine may replace the walk here by a
    /// faster search of the same tree.
    fn subtrees(
        &self,
        graph: &Graph,
        task: &Task,
        work: &mut dyn FnMut(&mut dyn Subtrees) -> Result<()>,
    ) -> Result<()> {
        let mut walk = self.walk(graph, task.d);
        work(&mut |task: &Task, path: &[Vertices], budget| {
            walk::search_below(&mut *walk, task, path, budget)
        })
    }

    /// Whether a node can go on from what its parent knew. See [`Fork::marked`](super::Fork::marked).
    fn carries(&self) -> bool {
        false
    }
}

/// An engine without its own faster search, to test that one against.
pub struct Walked(pub Arc<dyn Engine>);

impl Engine for Walked {
    fn rules(&self, d: usize) -> Vec<RuleInfo> {
        self.0.rules(d)
    }

    fn walk<'a>(&'a self, graph: &'a Graph, d: usize) -> Box<dyn Walk + 'a> {
        self.0.walk(graph, d)
    }
}

/// Fails unless there is room for so many states of `graph`.
pub fn ensure_states(graph: &Graph, count: usize) -> Result<()> {
    const BYTES_FOR_VERTEX_AND_EDGE: [u64; 2] = [64, 8];
    limits::ensure_memory(graph.bytes_at(BYTES_FOR_VERTEX_AND_EDGE) * count as u64)
}

/// Runs `work` with a state of its own, on a stack that has room for any search within `budget`.
pub fn with_state<T: Send>(
    engine: &dyn Engine,
    graph: &Graph,
    task: &Task,
    budget: usize,
    mut work: impl FnMut(&mut dyn Subtrees) -> Result<T> + Send,
) -> Result<T> {
    on_deep_stack(depth_of_fused_search(budget.min(graph.vertex_count())), || {
        let mut result = None;
        engine
            .subtrees(graph, task, &mut |search| work(search).map(|found| result = Some(found)))?;
        result.context("the engine did not search")
    })
}
