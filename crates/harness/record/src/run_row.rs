//! A run as the files have it: a flat row of `runs.csv`. `docs/experiments.md` describes each column.

use std::sync::Arc;

use bdvd_estimate::Sampling;
use bdvd_generators::Recipe;
use bdvd_search::CheckedTree;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{
    Budget, Conditions, Cost, Estimated, Finding, Growth, Limits, NamedGraph, Origin, Question,
    RuleRow, Run, Status, Text, cell,
};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    #[default]
    Count,
    Estimate,
}

/// The fields are in the order of the columns.
#[derive(Serialize, Deserialize)]
pub struct RunRow {
    pub(crate) id: String,
    #[serde(with = "cell")]
    family: Text,
    #[serde(with = "cell")]
    series: Text,
    #[serde(with = "cell")]
    instance: Text,
    graph: Text,
    vertices: usize,
    edges: usize,
    d: usize,
    budget: Budget,
    k: Option<usize>,
    complement: bool,
    #[serde(with = "cell")]
    solver: Text,
    repeat: u32,
    status: Status,
    size: Option<usize>,
    lower_bound: Option<usize>,
    nodes: Option<u64>,
    leaves: Option<u64>,
    seconds: f64,
    solver_seconds: Option<f64>,
    cpu_seconds: Option<f64>,
    peak_mib: Option<f64>,
    alpha: Option<f64>,
    tree_k: Option<usize>,
    tree_leaves: Option<u64>,
    exact_growth: Option<f64>,
    timeout: f64,
    memory_mib: Option<f64>,
    jobs: usize,
    build: Text,
    machine: Text,
    in_spec: bool,
    origin: Text,
    order: Option<u32>,
    #[serde(with = "cell")]
    output: String,
    // Format 1 ends here.
    n: Option<u32>,
    m: Option<u64>,
    p: Option<f64>,
    degree: Option<u32>,
    girth: Option<u32>,
    planted_k: Option<u32>,
    x: Option<u32>,
    copies: Option<u32>,
    seed: Option<u64>,
    tree_bound: Option<u64>,
    paths: Option<u32>,
    first_k: Option<usize>,
    last_k: Option<usize>,
    ln_leaves: Option<f64>,
    ln_leaves_error: Option<f64>,
    growth: Option<f64>,
    growth_error: Option<f64>,
    growth_from: Option<usize>,
    pub(crate) rule_rows: Option<usize>,
    pub(crate) solution_rows: Option<usize>,
    #[serde(default)]
    version: Text,
    measured_status: Option<Status>,
    measured_timeout: Option<f64>,
    measured_memory_mib: Option<f64>,
    #[serde(default)]
    transient: bool,
    certified: Option<bool>,
    #[serde(default)]
    labels: Text,
    /// This column must stay last. A crash can cut a row off, and a cut number such as `12` of `1234` would still
    /// be read. No beginning of `count` or `estimate` is a method, so here the cut shows.
    #[serde(default)]
    method: Method,
}

impl From<&Run> for RunRow {
    fn from(run: &Run) -> Self {
        let Run { asked, found, cost, conditions, .. } = run;
        let (graph, growth) = (&asked.graph, run.growth());
        let parameter = |of: fn(&Recipe) -> Option<u32>| graph.recipe.as_ref().and_then(of);
        Self {
            id: run.id.clone(),
            family: graph.family.clone(),
            series: graph.series.clone(),
            instance: graph.name.clone(),
            graph: graph.fingerprint.clone(),
            vertices: graph.vertices,
            edges: graph.edges,
            d: asked.d,
            budget: asked.budget,
            k: asked.k,
            complement: asked.complement,
            solver: asked.solver.clone(),
            repeat: asked.repeat,
            status: found.status,
            size: found.size,
            lower_bound: found.lower_bound,
            nodes: cost.nodes,
            leaves: cost.leaves,
            seconds: cost.seconds.unwrap_or(0.0),
            solver_seconds: cost.solver_seconds,
            cpu_seconds: cost.cpu_seconds,
            peak_mib: cost.peak_mib,
            alpha: found.alpha,
            tree_k: found.tree.map(|tree| tree.k),
            tree_leaves: found.tree.map(|tree| tree.leaves),
            exact_growth: found.exact_growth,
            timeout: conditions.limits.seconds,
            memory_mib: conditions.limits.mib,
            jobs: conditions.jobs,
            build: conditions.build.clone(),
            machine: conditions.machine.clone(),
            in_spec: run.in_spec,
            origin: graph.origin.clone(),
            order: graph.order,
            output: found.output.clone(),
            n: parameter(|recipe| recipe.n),
            m: graph.recipe.as_ref().and_then(|recipe| recipe.m),
            p: graph.recipe.as_ref().and_then(|recipe| recipe.p),
            degree: parameter(|recipe| recipe.degree),
            girth: parameter(|recipe| recipe.girth),
            planted_k: parameter(|recipe| recipe.k),
            x: parameter(|recipe| recipe.x),
            copies: parameter(|recipe| recipe.copies),
            seed: graph.recipe.as_ref().and_then(|recipe| recipe.seed),
            tree_bound: found.tree.and_then(|tree| tree.bound),
            paths: asked.sampling.map(|sampling| sampling.paths),
            first_k: asked.sampling.map(|sampling| sampling.first_k),
            last_k: asked.sampling.map(|sampling| sampling.last_k),
            ln_leaves: found.estimated.map(|estimated| estimated.ln_leaves),
            ln_leaves_error: found.estimated.map(|estimated| estimated.error),
            growth: growth.map(|growth| growth.factor),
            growth_error: growth.map(|growth| growth.error),
            growth_from: growth.map(|growth| growth.from_k),
            rule_rows: Some(run.rules.len()),
            solution_rows: Some(run.solution.len()),
            version: asked.version.clone(),
            measured_status: conditions.measured.map(|(status, _)| status),
            measured_timeout: conditions.measured.map(|(_, limits)| limits.seconds),
            measured_memory_mib: conditions.measured.and_then(|(_, limits)| limits.mib),
            transient: found.transient,
            certified: found.certified,
            labels: graph.labels.clone(),
            method: if run.is_counted() { Method::Count } else { Method::Estimate },
        }
    }
}

/// The run has no rules and no solution yet, since those are in other tables.
impl From<RunRow> for Run {
    fn from(row: RunRow) -> Self {
        let sampling = || {
            let (first_k, last_k, paths) = (row.first_k?, row.last_k?, row.paths?);
            Some(Sampling { first_k, last_k, paths, seed: row.repeat.into() })
        };
        let tree = || {
            Some(CheckedTree { k: row.tree_k?, leaves: row.tree_leaves?, bound: row.tree_bound })
        };
        let growth = || {
            Some(Growth { factor: row.growth?, error: row.growth_error?, from_k: row.growth_from? })
        };
        let estimated = || {
            Some(Estimated {
                ln_leaves: row.ln_leaves?,
                error: row.ln_leaves_error?,
                growth: growth(),
            })
        };
        let measured = |seconds| Limits { seconds, mib: row.measured_memory_mib };
        // The columns `n` to `seed` only repeat the origin, and format 1 lacks them.
        let recipe =
            serde_json::from_str(&row.origin).ok().and_then(|own: Origin| own.recipe().cloned());
        let graph = NamedGraph {
            family: row.family,
            series: row.series,
            name: row.instance,
            origin: row.origin,
            recipe,
            order: row.order,
            fingerprint: row.graph,
            labels: row.labels,
            vertices: row.vertices,
            edges: row.edges,
        };
        Self {
            id: row.id,
            in_spec: row.in_spec,
            asked: Question {
                graph: Arc::new(graph),
                d: row.d,
                budget: row.budget,
                k: row.k,
                complement: row.complement,
                solver: row.solver,
                version: row.version,
                repeat: row.repeat,
                sampling: sampling(),
            },
            found: Finding {
                status: row.status,
                size: row.size,
                lower_bound: row.lower_bound,
                certified: row.certified,
                alpha: row.alpha,
                tree: tree(),
                estimated: estimated(),
                exact_growth: row.exact_growth,
                output: row.output,
                transient: row.transient,
            },
            cost: Cost {
                nodes: row.nodes,
                leaves: row.leaves,
                seconds: (row.seconds > 0.0 || row.status.is_answer()).then_some(row.seconds),
                solver_seconds: row.solver_seconds,
                cpu_seconds: row.cpu_seconds,
                peak_mib: row.peak_mib,
            },
            conditions: Conditions {
                limits: Limits { seconds: row.timeout, mib: row.memory_mib },
                measured: row.measured_status.zip(row.measured_timeout.map(measured)),
                jobs: row.jobs,
                build: row.build,
                machine: row.machine,
            },
            rules: Vec::new(),
            solution: Vec::new(),
        }
    }
}

/// A run as JSON: what a worker sends, what a Slurm task stores, and what `rerun --json` prints.
#[derive(Serialize, Deserialize)]
struct RunJson {
    run: RunRow,
    rules: Vec<RuleRow>,
    #[serde(default)]
    solution: Vec<String>,
}

impl Serialize for Run {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (rules, solution) = (self.rules.clone(), self.solution.clone());
        RunJson { run: self.into(), rules, solution }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Run {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let RunJson { run, rules, solution } = RunJson::deserialize(deserializer)?;
        Ok(Self { rules, solution, ..run.into() })
    }
}

/// A row of `solutions.csv`: one deleted vertex.
#[derive(Serialize, Deserialize)]
pub struct SolutionRow {
    pub id: String,
    #[serde(with = "cell")]
    pub vertex: String,
}
