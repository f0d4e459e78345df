//! The two kinds of solver, each behind a trait object, so that the rest of the program is not generic.

use std::io::Write;
use std::sync::Arc;

use anyhow::Result;
use bdvd_graph::Graph;
use bdvd_guards::limits;

use super::branching::LeafBound;
use super::stack::depth_of_fused_search;
use super::{Outcome, Potentials, Representation, RuleInfo, Task, Walk, on_deep_stack};

/// A branching algorithm at one d: all that an estimate, an audit or a proof needs of a solver.
#[derive(Clone)]
pub struct Algorithm {
    pub name: String,
    pub d: usize,
    /// The α such that no tree is to have more than α^k leaves.
    pub claim: Option<f64>,
    /// For a list with marks and a claim. A tree may then have α^k / φ leaves, where φ is the least of these.
    pub potentials: Option<Arc<Potentials>>,
    pub engine: Arc<dyn Engine>,
}

/// A solver that branches, and whose tree can be walked.
pub trait Engine: Send + Sync {
    /// The α such that no tree is to have more than α^k leaves, up to the constant of `leaf_bound`.
    fn claim(&self, d: usize) -> Option<f64>;

    /// The claim in full.
    fn leaf_bound(&self, d: usize) -> Option<LeafBound> {
        LeafBound::new(self.claim(d)?, None)
    }

    /// In order of priority.
    fn rules(&self, d: usize) -> Vec<RuleInfo>;

    /// A walk that stands at the root, for a task's d. If the engine has marks, the vertices to keep are marked.
    fn walk_for<'a>(&'a self, graph: &'a Graph, task: &Task) -> Box<dyn Walk + 'a>;

    /// The same, for a caller that will step through the tree rather than search it.
    fn walk<'a>(&'a self, graph: &'a Graph, d: usize) -> Box<dyn Walk + 'a> {
        let representation =
            (!self.has_marks()).then(|| Representation::for_steps(graph.vertex_count()));
        self.walk_for(graph, &Task { representation, ..Task::minimize(d) })
    }

    /// Whether a node's rule can depend on what its parent knew of the graph, as in some rule sets. See [`Fork::promised`](super::Fork::promised).
    fn carries(&self) -> bool {
        false
    }

    /// Whether it obeys marks, and claims to be right under any.
    fn has_marks(&self) -> bool {
        false
    }

    /// The potentials of a list with marks, at a d for which it claims a factor.
    fn potentials(&self, _d: usize) -> Result<Option<Arc<Potentials>>> {
        Ok(None)
    }
}

/// A solver that searches in its own way, and has no tree to walk.
pub trait OwnSearch: Send + Sync {
    fn solve(&self, graph: &Graph, task: &Task) -> Result<Outcome>;

    /// As [`Engine::claim`].
    fn claim(&self, _d: usize) -> Option<f64> {
        None
    }

    /// Whether it honours the task's vertices to keep.
    fn keeps_vertices(&self) -> bool {
        false
    }

    /// The same solver with the switches that follow its name, as in `NAME:no-cuts`, and those switches in a fixed
    /// spelling. `None` if it has no switches.
    fn switched(&self, _switches: &str) -> Option<Result<(Arc<dyn OwnSearch>, String)>> {
        None
    }

    /// `None` if it never writes a certificate, and an error if it cannot with its present switches.
    fn certifier(&self) -> Option<Result<Certifier>> {
        None
    }
}

/// Solves a task, and writes a proof of the outcome for VeriPB.
pub type Certifier = Box<dyn Fn(&Graph, &Task, &mut (dyn Write + Send)) -> Result<Outcome>>;

/// Fails unless there is room for so many states of `graph`.
pub fn ensure_states(graph: &Graph, count: usize) -> Result<()> {
    const BYTES_FOR_VERTEX_AND_EDGE: [u64; 2] = [64, 8];
    limits::ensure_memory(graph.bytes_at(BYTES_FOR_VERTEX_AND_EDGE) * count as u64)
}

/// Runs `work` with a walk of its own, on a stack that has room for any search within `budget`.
pub fn with_walk<T: Send>(
    engine: &dyn Engine,
    graph: &Graph,
    task: &Task,
    budget: usize,
    work: impl FnOnce(&mut dyn Walk) -> Result<T> + Send,
) -> Result<T> {
    let depth = depth_of_fused_search(budget.min(graph.vertex_count()));
    on_deep_stack(depth, || work(&mut *engine.walk_for(graph, task)))
}
