//! A run as the files have it: a flat row of `runs.csv`. `docs/experiments.md` describes each column.

use std::sync::Arc;

use bdvd_estimate::Sampling;
use bdvd_search::{CheckedTree, EffectiveTree};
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

/// Declares `RunRow` and its conversion from a run together, so that each column stands beside its source.
macro_rules! columns {
    (|$run:ident| { $($setup:stmt;)* } $($(#[$attribute:meta])* $seen:vis $name:ident: $type:ty = $value:expr,)*) => {
        #[derive(Serialize, Deserialize)]
        pub struct RunRow {
            $($(#[$attribute])* $seen $name: $type,)*
        }

        impl From<&Run> for RunRow {
            fn from($run: &Run) -> Self {
                $($setup)*
                Self { $($name: $value,)* }
            }
        }
    };
}

columns! {
    |run| {
        let Run { asked, found, cost, conditions, .. } = run;
        let (graph, recipe, growth) = (&asked.graph, asked.graph.recipe.as_ref(), run.growth());
    }
    pub(crate) id: String = run.id.clone(),
    #[serde(with = "cell")]
    family: Text = graph.family.clone(),
    #[serde(with = "cell")]
    series: Text = graph.series.clone(),
    #[serde(with = "cell")]
    instance: Text = graph.name.clone(),
    graph: Text = graph.fingerprint.clone(),
    vertices: usize = graph.vertices,
    edges: usize = graph.edges,
    d: usize = asked.d,
    budget: Budget = asked.budget,
    k: Option<usize> = asked.k,
    complement: bool = asked.complement,
    #[serde(with = "cell")]
    solver: Text = asked.solver.clone(),
    repeat: u32 = asked.repeat,
    status: Status = found.status,
    size: Option<usize> = found.size,
    lower_bound: Option<usize> = found.lower_bound,
    nodes: Option<u64> = cost.nodes,
    leaves: Option<u64> = cost.leaves,
    seconds: f64 = cost.seconds.unwrap_or(0.0),
    solver_seconds: Option<f64> = cost.solver_seconds,
    cpu_seconds: Option<f64> = cost.cpu_seconds,
    peak_mib: Option<f64> = cost.peak_mib,
    alpha: Option<f64> = found.alpha,
    tree_k: Option<usize> = found.tree.map(|tree| tree.k),
    tree_leaves: Option<u64> = found.tree.map(|tree| tree.leaves),
    exact_growth: Option<f64> = found.exact_growth,
    timeout: f64 = conditions.limits.seconds,
    memory_mib: Option<f64> = conditions.limits.mib,
    jobs: usize = conditions.jobs,
    build: Text = conditions.build.clone(),
    machine: Text = conditions.machine.clone(),
    in_spec: bool = run.in_spec,
    origin: Text = graph.origin.clone(),
    order: Option<u32> = graph.order,
    #[serde(with = "cell")]
    output: String = found.output.clone(),
    // Format 1 ends here.
    n: Option<u32> = recipe.and_then(|own| own.n),
    m: Option<u64> = recipe.and_then(|own| own.m),
    p: Option<f64> = recipe.and_then(|own| own.p),
    degree: Option<u32> = recipe.and_then(|own| own.degree),
    girth: Option<u32> = recipe.and_then(|own| own.girth),
    planted_k: Option<u32> = recipe.and_then(|own| own.k),
    x: Option<u32> = recipe.and_then(|own| own.x),
    copies: Option<u32> = recipe.and_then(|own| own.copies),
    seed: Option<u64> = recipe.and_then(|own| own.seed),
    tree_bound: Option<u64> = found.tree.and_then(|tree| tree.bound),
    paths: Option<u32> = asked.sampling.map(|sampling| sampling.paths),
    first_k: Option<usize> = asked.sampling.map(|sampling| sampling.first_k),
    last_k: Option<usize> = asked.sampling.map(|sampling| sampling.last_k),
    ln_leaves: Option<f64> = found.estimated.map(|estimated| estimated.ln_leaves),
    ln_leaves_error: Option<f64> = found.estimated.map(|estimated| estimated.error),
    growth: Option<f64> = growth.map(|growth| growth.factor),
    growth_error: Option<f64> = growth.map(|growth| growth.error),
    growth_from: Option<usize> = growth.map(|growth| growth.from_k),
    pub(crate) rule_rows: Option<usize> = Some(run.rules.len()),
    pub(crate) solution_rows: Option<usize> = Some(run.solution.len()),
    #[serde(default)]
    version: Text = asked.version.clone(),
    measured_status: Option<Status> = conditions.measured.map(|(status, _)| status),
    measured_timeout: Option<f64> = conditions.measured.map(|(_, limits)| limits.seconds),
    measured_memory_mib: Option<f64> = conditions.measured.and_then(|(_, limits)| limits.mib),
    #[serde(default)]
    transient: bool = found.transient,
    certified: Option<bool> = found.certified,
    #[serde(default)]
    labels: Text = graph.labels.clone(),
    #[serde(default)]
    effective: bool = asked.effective,
    effective_k: Option<usize> = found.effective.map(|tree| tree.k),
    effective_leaves: Option<u64> = found.effective.map(|tree| tree.leaves),
    mean_depth: Option<f64> = found.effective.map(|tree| tree.mean_depth),
    /// This column must stay last. A crash can cut a row off, and a cut number such as `12` of `1234` would still
    /// be read. No beginning of `count` or `estimate` is a method, so here the cut shows.
    #[serde(default)]
    method: Method = if run.is_counted() { Method::Count } else { Method::Estimate },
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
        let effective =
            || Some(EffectiveTree::new(row.effective_k?, row.effective_leaves?, row.mean_depth?));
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
                effective: row.effective,
            },
            found: Finding {
                status: row.status,
                size: row.size,
                lower_bound: row.lower_bound,
                certified: row.certified,
                alpha: row.alpha,
                tree: tree(),
                estimated: estimated(),
                effective: effective(),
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

#[test]
fn a_stored_row_comes_back_from_its_parts_unchanged() {
    let mut estimates = 0;
    for folder in ["tests/fixtures/format-2", "results/baseline"] {
        let mut reader = csv::Reader::from_path(format!("../../../{folder}/runs.csv")).unwrap();
        for row in reader.deserialize::<RunRow>().map(Result::unwrap) {
            let (stored, counts) = (serde_json::json!(row), (row.rule_rows, row.solution_rows));
            let run = Run::from(row);
            estimates += usize::from(run.growth().is_some());
            let again = RunRow { rule_rows: counts.0, solution_rows: counts.1, ..(&run).into() };
            assert_eq!(serde_json::json!(again), stored);
        }
    }
    assert!(estimates > 0);
}
