//! A worker: this binary started again, which reads jobs and writes their runs, a line each.

use std::io::{BufRead, Write};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::{Budget, Instance, Job, Origin, Program, Run, RunWithRules, Status, command, platform};
use crate::audit::Profile;
use crate::graph::Graph;
use crate::search::{Answer, Task, Tree};
use crate::solvers::{Registry, Solver};

/// Starts each message, so that a rule's own prints do no harm.
pub const MARKER: &str = "\u{1}bdvd ";

#[derive(Serialize, Deserialize)]
pub enum Message {
    /// The graph and the budget are ready, and the run's clock starts.
    Started {
        k: Option<usize>,
    },
    Finished(Box<RunWithRules>),
}

/// Consecutive jobs mostly share their graph.
struct Loaded {
    instance: Arc<Instance>,
    problem: (usize, bool),
    graph: Graph,
    optimum: Option<usize>,
    /// By solver.
    exact_growth: Vec<(String, Option<f64>)>,
}

fn send(message: &Message) -> Result<()> {
    let mut out = std::io::stdout().lock();
    out.write_all(format!("{MARKER}{}\n", serde_json::to_string(message)?).as_bytes())?;
    Ok(out.flush()?)
}

pub fn serve(registry: &Registry) -> Result<()> {
    platform::adopt_orphans();
    let (sender, jobs) = mpsc::channel();
    // The input ends when the harness does, however it dies. Nothing may outlive it.
    std::thread::spawn(move || {
        let _ = std::io::stdin()
            .lock()
            .lines()
            .map_while(Result::ok)
            .try_for_each(|line| sender.send(line));
        platform::end_descendants(std::process::id());
        platform::reap_children();
        platform::end_group(std::process::id());
        std::process::exit(0)
    });
    let mut loaded = None;
    for line in jobs {
        let job: Job = serde_json::from_str(&line)?;
        let mut result =
            RunWithRules { run: Run::failed(&job, Status::Crashed), rules: Vec::new() };
        if let Err(error) = execute(&job, registry, &mut loaded, &mut result) {
            (result.run.status, result.run.output) = (Status::Crashed, format!("{error:#}"));
        }
        send(&Message::Finished(Box::new(result)))?;
    }
    Ok(())
}

fn execute(
    job: &Job,
    registry: &Registry,
    cache: &mut Option<Loaded>,
    result: &mut RunWithRules,
) -> Result<()> {
    let problem = (job.d, job.complement);
    let loaded = match cache
        .take()
        .filter(|loaded| loaded.instance == job.instance && loaded.problem == problem)
    {
        Some(loaded) => cache.insert(loaded),
        None => {
            let (graph, planted) = job.instance.load(&job.folder)?;
            let optimum = planted.filter(|_| !job.complement);
            cache.insert(Loaded {
                instance: job.instance.clone(),
                problem,
                graph,
                optimum,
                exact_growth: Vec::new(),
            })
        }
    };
    let limit = Duration::from_secs_f64(job.timeout);
    let task = |budget| {
        Task { budget, complement: job.complement, ..Task::minimize(job.d) }.timeout(limit)
    };
    let run = &mut result.run;
    if let Budget::BelowOptimum(gap) = job.budget {
        if loaded.optimum.is_none() {
            let outcome = registry.get("practical")?.run(&loaded.graph, &task(None))?;
            loaded.optimum = (outcome.answer == Answer::Optimal).then_some(outcome.lower_bound);
        }
        run.k = loaded.optimum.and_then(|optimum| optimum.checked_sub(gap));
        if run.k.is_none() {
            (run.status, run.seconds, run.output) = match loaded.optimum {
                Some(optimum) => (Status::Skipped, 0.0, format!("the optimum is {optimum}")),
                None => (
                    Status::Timeout,
                    job.timeout,
                    "the optimum, which the budget needs, was not found in time".into(),
                ),
            };
            return Ok(());
        }
    }
    send(&Message::Started { k: run.k })?;
    if job.program != Program::BuiltIn {
        return command::execute(job, &loaded.graph, loaded.optimum, result);
    }

    let solver = registry.get(&job.solver)?;
    platform::reset_peak_memory();
    let (usage, started) = (platform::usage(false), Instant::now());
    let outcome = solver.run(&loaded.graph, &task(run.k))?;
    run.seconds = started.elapsed().as_secs_f64();
    run.cpu_seconds = usage
        .zip(platform::usage(false))
        .map(|(before, after)| ((after.0 - before.0) * 1e6).round() / 1e6);
    run.peak_mib = platform::own_peak_memory();
    (run.status, run.size) = (outcome.answer.into(), outcome.solution.as_ref().map(Vec::len));
    (run.lower_bound, run.nodes, run.leaves) =
        (Some(outcome.lower_bound), Some(outcome.nodes), Some(outcome.leaves));
    run.alpha = solver.claim(job.d);
    if let Some(alpha) = run.alpha {
        let excess = |tree: &&Tree| (tree.leaves as f64).ln() - tree.k as f64 * alpha.ln();
        let tightest = outcome
            .trees
            .iter()
            .filter(|tree| tree.k > 0)
            .max_by(|a, b| excess(a).total_cmp(&excess(b)));
        (run.tree_k, run.tree_leaves) = tightest.map(|tree| (tree.k, tree.leaves)).unzip();
    }
    run.exact_growth = loaded.exact_growth(&solver);
    result.add_counters(outcome.rules, outcome.techniques);
    Ok(())
}

impl Loaded {
    /// For copies that are numbered one after another.
    fn exact_growth(&mut self, solver: &Solver) -> Option<f64> {
        const LARGEST_COPY: usize = 64;
        let (Origin::Recipe(recipe), None, (d, false)) =
            (&self.instance.origin, self.instance.order, self.problem)
        else {
            return None;
        };
        let size = self.graph.vertex_count() / recipe.copies.filter(|&copies| copies > 1)? as usize;
        if let Some((_, known)) = self.exact_growth.iter().find(|(name, _)| name == solver.name()) {
            return *known;
        }
        let engine = solver.engine(d).ok().filter(|_| size <= LARGEST_COPY)?;
        let copy = self.graph.induced(&(0..size as u32).collect::<Vec<_>>());
        let growth = Profile::of(&*engine, &copy, d).map(|profile| profile.vector.factor());
        self.exact_growth.push((solver.name().into(), growth));
        growth
    }
}
