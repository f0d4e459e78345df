//! A branching algorithm behind a trait object, so that the rest of the program is not generic.

use std::sync::Arc;

use anyhow::{Context, Result};
use bdvd_graph::Graph;
use bdvd_guards::limits;

use super::stack::depth_of_fused_search;
use super::{Potentials, RuleInfo, Subtrees, Task, Vertices, Walk, on_deep_stack, walk};

/// A branching algorithm at one d: all that an estimate, an audit or a proof needs of a solver.
#[derive(Clone)]
pub struct Algorithm {
    pub name: String,
    pub d: usize,
    /// The α such that no tree is to have more than α^k leaves.
    pub claim: Option<f64>,
    /// For a list with marks and a claim. A tree may then have more leaves, by one over the least of these.
    pub potentials: Option<Arc<Potentials>>,
    pub engine: Arc<dyn Engine>,
}

pub trait Engine: Send + Sync {
    /// In order of priority.
    fn rules(&self, d: usize) -> Vec<RuleInfo>;

    /// A walk that stands at the root.
    fn walk<'a>(&'a self, graph: &'a Graph, d: usize) -> Box<dyn Walk + 'a>;

    /// The same, for a task's d. If the engine has marks, the vertices to keep are marked.
    fn walk_for<'a>(&'a self, graph: &'a Graph, task: &Task) -> Box<dyn Walk + 'a> {
        self.walk(graph, task.d)
    }

    /// Sets up a state, and lets `work` search with it. An engine may replace the walk here by a
    /// faster search of the same tree.
    fn subtrees(
        &self,
        graph: &Graph,
        task: &Task,
        work: &mut dyn FnMut(&mut dyn Subtrees) -> Result<()>,
    ) -> Result<()> {
        let mut walk = self.walk_for(graph, task);
        work(&mut |task: &Task, path: &[Vertices], budget| {
            walk::below(&mut *walk, path, |walk| walk::search(walk, task, budget))
        })
    }

    /// Whether a node can go on from what its parent knew. See [`Fork::promised`](super::Fork::promised).
    fn carries(&self) -> bool {
        false
    }

    /// Whether it obeys marks, and claims to be right under any.
    fn has_marks(&self) -> bool {
        false
    }

    /// Those of a list with marks, at a d for which it claims a factor.
    fn potentials(&self, _d: usize) -> Result<Option<Arc<Potentials>>> {
        Ok(None)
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
