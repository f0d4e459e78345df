//! What the Python package calls.
//!
//! Vertices are numbers from 0, and answers are the JSON that the command prints.

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use bdvd_estimate::{DEFAULT_PATHS, Sampling};
use bdvd_experiment::typed;
use bdvd_formats::{Hints, Reading, opb};
use bdvd_generators::Recipe;
use bdvd_graph::{Graph, Labels};
use bdvd_ledger::Ledger;
use bdvd_record::{Clock, JudgedRun, Record, RunRow, cell};
use bdvd_search::Task;
use bdvd_solvers::Registry;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Destination, certificate};

/// The arguments of `solve`, `estimate` and `write_opb`.
#[derive(Deserialize)]
struct Question {
    #[serde(default)]
    solver: String,
    d: u32,
    complement: bool,
    timeout: Option<f64>,
    k: Option<u32>,
    last_k: Option<u32>,
    #[serde(default)]
    keep: Vec<u32>,
    #[serde(default)]
    effective: bool,
    certificate: Option<PathBuf>,
    threads: Option<u16>,
    paths: Option<u32>,
    seed: Option<u64>,
}

impl Question {
    fn task<'a>(&'a self, interrupt: &'a AtomicBool) -> Result<Task<'a>> {
        let task = Task {
            complement: self.complement,
            effective: self.effective,
            keep: &self.keep,
            interrupt: Some(interrupt),
            threads: self.threads.unwrap_or(1).max(1).into(),
            ..Task::minimize(self.d as usize)
        };
        let limit = self.timeout.map(Duration::try_from_secs_f64).transpose();
        Ok(limit.context("the timeout")?.map_or(task, |limit| task.timeout(limit)))
    }
}

fn ensure_vertices(graph: &Graph, vertices: &[u32]) -> Result<()> {
    ensure!(vertices.iter().all(|&v| (v as usize) < graph.vertex_count()), "no such vertex");
    Ok(())
}

pub fn solve(
    registry: &Registry,
    graph: &Graph,
    question: &str,
    interrupt: &AtomicBool,
) -> Result<Value> {
    let question: Question = serde_json::from_str(question)?;
    ensure_vertices(graph, &question.keep)?;
    let task = Task { budget: question.k.map(|k| k as usize), ..question.task(interrupt)? };
    let solver = registry.get_unless(&question.solver, &|| task.must_stop())?;
    solver.rule_set(task.d)?;
    let (path, destination) = (question.certificate.as_deref(), Destination::default());
    Ok(json!(certificate::solve((graph, &Labels::From(0)), &task, &solver, path, &destination)?))
}

/// Writes the model that a certificate for the same question is checked against.
pub fn write_opb(graph: &Graph, question: &str, path: &Path) -> Result<()> {
    let Question { d, k, keep, complement, .. } = serde_json::from_str(question)?;
    ensure_vertices(graph, &keep)?;
    let task = Task { complement, ..Task::minimize(d as usize) };
    let (graph, budget) = (task.graph_to_search(graph)?, k.map(|k| k as usize));
    Destination::default().write(Some(path), &|out| opb::write(&graph, task.d, budget, &keep, out))
}

/// Null if the time ran out.
pub fn estimate(
    registry: &Registry,
    graph: &Graph,
    question: &str,
    interrupt: &AtomicBool,
) -> Result<Value> {
    let question: Question = serde_json::from_str(question)?;
    let (first_k, last_k) = question.k.zip(question.last_k).context("an estimate needs a k")?;
    let sampling = Sampling {
        first_k: first_k as usize,
        last_k: last_k as usize,
        paths: question.paths.unwrap_or(DEFAULT_PATHS),
        seed: question.seed.unwrap_or(0),
    };
    let task = question.task(interrupt)?;
    let solver = registry.get_unless(&question.solver, &|| task.must_stop())?;
    Ok(json!(bdvd_estimate::run(&solver.algorithm(task.d)?, graph, &task, sampling)?))
}

/// A vertex that keeps too high a degree, and that degree.
pub fn violation(
    graph: &Graph,
    d: usize,
    complement: bool,
    solution: &[u32],
) -> Result<Option<(u32, usize)>> {
    ensure_vertices(graph, solution)?;
    Ok(bdvd_graph::verify(graph, d, complement, solution)
        .err()
        .map(|left| (left.vertex, left.degree)))
}

pub fn generate(family: &str, parameters: &str) -> Result<Graph> {
    let mut recipe: Value = serde_json::from_str(parameters)?;
    recipe["family"] = json!(typed::family(family)?);
    Ok(Graph::generated(&serde_json::from_value::<Recipe>(recipe)?.generate()?))
}

/// The graph, its labels, and notes on what was dropped or chosen.
pub fn read(
    path: &Path,
    format: Option<&str>,
    columns: Option<&str>,
    encoding: Option<&str>,
    min_weight: Option<f64>,
) -> Result<(Graph, Vec<String>, Vec<String>)> {
    let format =
        format.map(|name| clap::ValueEnum::from_str(name, true).map_err(anyhow::Error::msg));
    ensure!(min_weight.is_none_or(f64::is_finite), "min_weight must be a finite number");
    let hints = Hints {
        format: format.transpose()?,
        columns: columns.map(str::parse).transpose()?,
        encoding: encoding.map(str::parse).transpose()?,
        min_weight,
    };
    let reading = Reading::of_file(path, &hints)?;
    let labels = reading.all_labels();
    Ok((reading.graph, labels, reading.notes))
}

/// A record of any format version, checked and brought up to the present one.
pub fn record(folder: &Path) -> Result<Value> {
    let record = Record::read(folder)?;
    let runs = || record.runs.iter();
    let mut read = json!({
        "manifest": record.manifest,
        "runs": runs().map(RunRow::from).collect::<Vec<_>>(),
        "rules": runs().flat_map(|run| &run.rules).collect::<Vec<_>>(),
        "solutions": runs().map(|run| &run.solution).collect::<Vec<_>>(),
    });
    let results = record.into_results();
    let judged = |run: &JudgedRun| {
        json!({
            "id": run.id, "status": run.found.status, "output": cell::guarded(&run.found.output),
            "timeout": run.conditions.limits.seconds, "seconds": run.cost.seconds,
            "cpu_seconds": run.cost.cpu_seconds, "own_seconds": run.seconds_by(Clock::Own),
        })
    };
    read["results"] = results.runs.iter().map(judged).collect();
    read["claims"] = json!(Ledger::read(&results)?.as_ref().map(Ledger::rows).unwrap_or_default());
    Ok(read)
}
