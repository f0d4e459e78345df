//! A worker: this binary started again, which reads jobs and writes their runs, a line each.

use std::io::{BufRead, Write};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use bdvd_audit::Profile;
use bdvd_estimate::{Estimate, Sampling};
use bdvd_graph::Graph;
use bdvd_record::{
    Budget, Instance, Job, Loaded, Message, Origin, Program, Run, RunWithRules, Status,
    discard_drafts,
};
use bdvd_search::{Answer, Outcome, Task};
use bdvd_solvers::{Registry, Solver};

use crate::command;
use crate::veripb::{self, Verdict};

/// Consecutive jobs mostly share their graph.
struct CachedGraph {
    instance: Arc<Instance>,
    /// d, and whether the complement is meant.
    bound: (usize, bool),
    loaded: Loaded,
    /// From the graph's certificate, or from the search for an earlier job's budget.
    optimum: Option<usize>,
    /// By solver.
    exact_growth: Vec<(String, Option<f64>)>,
    /// The last pass of the estimator: a job that it serves, how it ended, and what it found.
    pass: Option<(Job, Run, Option<Estimate>)>,
}

fn send(message: &Message) -> Result<()> {
    let mut out = std::io::stdout().lock();
    out.write_all(message.line()?.as_bytes())?;
    Ok(out.flush()?)
}

pub fn serve(registry: &Registry) -> Result<()> {
    bdvd_platform::adopt_orphans();
    let (sender, jobs) = mpsc::channel();
    // The input ends when the harness does, however it dies. Nothing may outlive it.
    std::thread::spawn(move || {
        let _ = std::io::stdin()
            .lock()
            .lines()
            .map_while(Result::ok)
            .try_for_each(|line| sender.send(line));
        discard_drafts();
        bdvd_platform::end_descendants(std::process::id());
        bdvd_platform::reap_children();
        bdvd_platform::end_group(std::process::id());
        std::process::exit(0)
    });
    let mut problem = None;
    for line in jobs {
        let job = Job::from_line(&line)?;
        let mut result = RunWithRules::from(Run::failed(&job, Status::Crashed));
        // Until the graph and the solver are at hand, a failure is not the solver's.
        result.run.transient = true;
        if let Err(error) = execute(&job, registry, &mut problem, &mut result) {
            (result.run.status, result.run.output) = (Status::Crashed, format!("{error:#}"));
        }
        send(&Message::Finished(Box::new(result)))?;
    }
    Ok(())
}

fn task(job: &Job, budget: Option<usize>) -> Task<'static> {
    let task = Task { budget, complement: job.complement, ..Task::minimize(job.d) };
    task.timeout(Duration::from_secs_f64(job.timeout))
}

/// Ready to run, so that no loading falls into the measured time.
fn solver_of(job: &Job, registry: &Registry) -> Result<Solver> {
    let solver = registry.get(&job.solver_argument())?;
    let digest = solver.rule_set(job.d)?.and_then(|set| set.digest.clone());
    ensure!(
        digest.is_none_or(|digest| job.solver.ends_with(&digest)),
        "{} is no longer the rule set that was planned",
        job.solver
    );
    Ok(solver)
}

fn execute(
    job: &Job,
    registry: &Registry,
    cache: &mut Option<CachedGraph>,
    result: &mut RunWithRules,
) -> Result<()> {
    let bound = (job.d, job.complement);
    let problem =
        match cache.take().filter(|old| old.instance == job.instance && old.bound == bound) {
            Some(problem) => cache.insert(problem),
            None => {
                let mut loaded = job.instance.load(&job.folder)?;
                loaded.optimum = loaded.optimum.filter(|_| !job.complement);
                cache.insert(CachedGraph {
                    instance: job.instance.clone(),
                    bound,
                    optimum: loaded.optimum,
                    loaded,
                    exact_growth: Vec::new(),
                    pass: None,
                })
            }
        };
    let solver = (job.program == Program::BuiltIn).then(|| solver_of(job, registry)).transpose()?;
    result.run.transient = false;
    if let Budget::BelowOptimum(gap) = job.budget
        && !problem.find_budget(job, gap, registry, &mut result.run)?
    {
        return Ok(());
    }
    send(&Message::Started { k: result.run.k })?;
    match (job.sampling, &solver) {
        (Some(sampling), _) => problem.estimate(job, solver.as_ref(), sampling, result)?,
        (None, Some(solver)) => count(job, solver, &problem.loaded, result)?,
        (None, None) => command::solve(job, &problem.loaded, result)?,
    }
    result.run.exact_growth = solver.and_then(|solver| problem.exact_growth(&solver));
    Ok(())
}

/// Runs `work`, and notes the time and the memory that it took.
fn measured<T>(run: &mut Run, work: impl FnOnce() -> T) -> T {
    bdvd_platform::reset_peak_memory();
    let (usage, started) = (bdvd_platform::usage(false), Instant::now());
    let found = work();
    run.seconds = started.elapsed().as_secs_f64();
    run.cpu_seconds = usage
        .zip(bdvd_platform::usage(false))
        .map(|(before, after)| ((after.0 - before.0) * 1e6).round() / 1e6);
    run.peak_mib = bdvd_platform::own_peak_memory();
    found
}

/// If the job asks for it, the search of `practical` writes a certificate, and VeriPB's verdict comes with
/// the outcome. Only the search is measured.
fn solve(
    job: &Job,
    solver: &Solver,
    graph: &Graph,
    run: &mut Run,
) -> Result<(Outcome, Option<Verdict>)> {
    let task = task(job, run.k);
    if !(job.certify && solver.is_practical()) {
        return Ok((measured(run, || solver.run(graph, &task))?, None));
    }
    let mut proof = tempfile::tempfile()?;
    let outcome = measured(run, || solver.certify(graph, &task, &mut proof))?;
    if !outcome.is_provable(&task) {
        run.output = "it has no answer to certify".into();
        return Ok((outcome, None));
    }
    let seconds = veripb::PATIENCE * job.timeout;
    send(&Message::Checking { seconds })?;
    let verdict = veripb::check(proof, graph, &task, &outcome, seconds);
    Ok((outcome, Some(verdict)))
}

fn count(job: &Job, solver: &Solver, loaded: &Loaded, result: &mut RunWithRules) -> Result<()> {
    let run = &mut result.run;
    let (outcome, verdict) = solve(job, solver, &loaded.graph, run)?;
    (run.status, run.size) = (outcome.answer.into(), outcome.solution.as_ref().map(Vec::len));
    (run.lower_bound, run.nodes, run.leaves) =
        (Some(outcome.lower_bound), Some(outcome.nodes), Some(outcome.leaves));
    run.alpha = solver.claim(job.d);
    (run.tree_k, run.tree_leaves) =
        solver.tightest_tree(job.d, &outcome).map(|tree| (tree.k, tree.leaves)).unzip();
    run.tree_bound = run.tree_k.and_then(|k| solver.amortised_bound(job.d, k));
    match verdict {
        Some(Verdict::Accepted) => run.certified = Some(true),
        Some(Verdict::Refused(reason)) => (run.status, run.output) = (Status::Wrong, reason),
        Some(Verdict::Unchecked(reason)) => (run.transient, run.output) = (true, reason),
        None => {}
    }
    result.solution = loaded.labels_of(outcome.solution.as_deref().unwrap_or_default());
    result.add_counters(outcome.rules, outcome.techniques);
    Ok(())
}

impl CachedGraph {
    /// Sets the budget to the optimum less `gap`. Returns false, and ends the run, if there is none.
    fn find_budget(
        &mut self,
        job: &Job,
        gap: usize,
        registry: &Registry,
        run: &mut Run,
    ) -> Result<bool> {
        let (graph, optimum) = (&self.loaded.graph, &mut self.optimum);
        if optimum.is_none() {
            // This search is no part of the run, so it is measured into a copy.
            let (outcome, verdict) =
                solve(job, &registry.get("practical")?, graph, &mut run.clone())?;
            let about = |reason| format!("for the optimum, which the budget needs, {reason}");
            match verdict {
                Some(Verdict::Refused(reason)) => {
                    (run.status, run.output) = (Status::Wrong, about(reason));
                    return Ok(false);
                }
                Some(Verdict::Unchecked(reason)) if outcome.answer == Answer::Optimal => {
                    (run.status, run.seconds) = (Status::Timeout, job.timeout);
                    (run.transient, run.output) = (true, about(reason));
                    return Ok(false);
                }
                _ => *optimum = (outcome.answer == Answer::Optimal).then_some(outcome.lower_bound),
            }
        }
        run.k = optimum.and_then(|optimum| optimum.checked_sub(gap));
        if run.k.is_none() {
            (run.status, run.seconds, run.output) = match optimum {
                Some(optimum) => (Status::Skipped, 0.0, format!("the optimum is {optimum}")),
                None => (
                    Status::Timeout,
                    job.timeout,
                    "the optimum, which the budget needs, was not found in time".into(),
                ),
            };
        }
        Ok(run.k.is_some())
    }

    /// Without a `solver`, another build makes the pass.
    fn estimate(
        &mut self,
        job: &Job,
        solver: Option<&Solver>,
        sampling: Sampling,
        result: &mut RunWithRules,
    ) -> Result<()> {
        let (run, graph) = (&mut result.run, &self.loaded.graph);
        let (_, first, found) =
            match self.pass.take().filter(|(first, ..)| first.shares_pass_with(job)) {
                Some(pass) => self.pass.insert(pass),
                None => {
                    run.status = Status::Timeout;
                    let found = match solver {
                        Some(solver) => {
                            let algorithm = solver.algorithm(job.d)?;
                            measured(run, || {
                                bdvd_estimate::run(&algorithm, graph, &task(job, None), sampling)
                            })?
                        }
                        None => command::estimate(job, graph, run)?,
                    };
                    self.pass.insert((job.clone(), run.clone(), found))
                }
            };
        *run = Run { id: job.id.clone(), budget: job.budget, k: run.k, ..first.clone() };
        found.iter().for_each(|found| result.add_estimate(found));
        Ok(())
    }

    /// For copies that are numbered one after another.
    fn exact_growth(&mut self, solver: &Solver) -> Option<f64> {
        const LARGEST_COPY: usize = 64;
        let (Origin::Recipe(recipe), None, (d, false)) =
            (&self.instance.origin, self.instance.order, self.bound)
        else {
            return None;
        };
        let graph = &self.loaded.graph;
        let size = graph.vertex_count() / recipe.copies.filter(|&copies| copies > 1)? as usize;
        if let Some((_, known)) = self.exact_growth.iter().find(|(name, _)| name == solver.name()) {
            return *known;
        }
        let engine = solver.engine(d).ok().filter(|_| size <= LARGEST_COPY)?;
        let copy = graph.induced(&(0..size as u32).collect::<Vec<_>>());
        let growth = Profile::of(&*engine, &copy, d).map(|profile| profile.vector.factor());
        self.exact_growth.push((solver.name().into(), growth));
        growth
    }
}
