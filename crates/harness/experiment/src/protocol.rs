//! The JSON that `solve --json` prints. Fields are only added.

use std::collections::BTreeMap;
use std::time::Instant;

use anyhow::Result;
use bdvd_graph::{Graph, Labels};
use bdvd_search::{Answer, CaseEffect, Outcome, RuleCount, Task};
use bdvd_solvers::Solver;
use serde::Serialize;
use serde_json::Value;

#[derive(Debug, Clone, Serialize)]
pub struct Printed {
    pub vertices: usize,
    pub edges: usize,
    pub d: usize,
    pub k: Option<usize>,
    pub solver: String,
    pub complement: bool,
    pub status: Answer,
    pub size: Option<usize>,
    pub lower_bound: Option<usize>,
    pub solution: Option<Vec<Value>>,
    /// The same vertices by their numbers, in ascending order.
    #[serde(skip)]
    pub deleted: Option<Vec<u32>>,
    pub nodes: Option<u64>,
    pub leaves: Option<u64>,
    pub seconds: Option<f64>,
    pub rules: Vec<RuleCount>,
    pub techniques: BTreeMap<String, u64>,
    /// The factor that the solver claims.
    pub alpha: Option<f64>,
    /// The tree that came closest to the claim: its budget and its leaves.
    pub tree_k: Option<usize>,
    pub tree_leaves: Option<u64>,
    /// The most leaves that the claim allows there, if that is not alpha^k.
    pub tree_bound: Option<u64>,
    /// Only with `--effective`.
    #[serde(flatten)]
    pub effects: Option<Effects>,
    /// With `--complement`, the vertices that remain.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub plex: Option<Vec<String>>,
    /// The file that proves this answer, if one was written.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub certificate: Option<String>,
    /// What was dropped or chosen in reading the graph.
    pub notes: Vec<String>,
}

/// The last tree that was searched in full, and what each case added to it. All is null or empty if there is none.
#[derive(Debug, Clone, Serialize)]
pub struct Effects {
    pub effective_k: Option<usize>,
    pub effective_leaves: Option<u64>,
    pub mean_depth: Option<f64>,
    pub effective: Vec<CaseEffect>,
}

impl Printed {
    /// Has `solve` run `solver`, and times it.
    pub fn by_solving(
        graph: &Graph,
        labels: &Labels,
        task: &Task,
        solver: &Solver,
        solve: impl FnOnce() -> Result<Outcome>,
    ) -> Result<Self> {
        let (started, outcome) = (Instant::now(), solve()?);
        let seconds = started.elapsed().as_secs_f64();
        let remaining = |deleted: &Vec<u32>| {
            graph.vertices().filter(|v| deleted.binary_search(v).is_err()).collect::<Vec<_>>()
        };
        let tree = solver.tightest_tree(task.d, &outcome);
        Ok(Self {
            tree_k: tree.map(|tree| tree.k),
            tree_leaves: tree.map(|tree| tree.leaves),
            tree_bound: tree.and_then(|tree| tree.bound),
            effects: task.effective.then(|| Effects {
                effective_k: outcome.effective.map(|tree| tree.k),
                effective_leaves: outcome.effective.map(|tree| tree.leaves),
                mean_depth: outcome.effective.map(|tree| tree.mean_depth),
                effective: CaseEffect::all(&outcome.rules),
            }),
            vertices: graph.vertex_count(),
            edges: graph.edge_count(),
            d: task.d,
            k: task.budget,
            solver: solver.name().into(),
            complement: task.complement,
            status: outcome.answer,
            size: outcome.solution.as_ref().map(Vec::len),
            lower_bound: Some(outcome.lower_bound),
            plex: outcome
                .solution
                .as_ref()
                .filter(|_| task.complement)
                .map(|set| labels.of_all(&remaining(set))),
            solution: outcome
                .solution
                .as_ref()
                .map(|set| labels.of_all(set).into_iter().map(Value::String).collect()),
            deleted: outcome.solution,
            nodes: Some(outcome.nodes),
            leaves: Some(outcome.leaves),
            seconds: Some(seconds),
            rules: outcome.rules,
            techniques: outcome.techniques,
            alpha: solver.claim(task.d),
            certificate: None,
            notes: Vec::new(),
        })
    }

    pub fn label(entry: &Value) -> String {
        entry.as_str().map_or_else(|| entry.to_string(), String::from)
    }
}
