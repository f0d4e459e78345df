//! A worker: this binary started again, which reads jobs and writes their runs, a line each.

use std::io::{BufRead, Write};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use bdvd_audit::Profile;
use bdvd_estimate::{Estimate, Sampling};
use bdvd_graph::Graph;
use bdvd_record::{
    Budget, Cost, Instance, Job, Loaded, Message, Origin, Program, Run, Status, discard_drafts,
};
use bdvd_search::{Answer, Outcome, Task};
use bdvd_solvers::{FASTEST, Registry, Solver};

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
        let mut run = Run::unanswered(&job, Status::Crashed);
        // Until the graph and the solver are at hand, a failure is not the solver's.
        run.found.transient = true;
        if let Err(error) = execute(&job, registry, &mut problem, &mut run) {
            run.fail(Status::Crashed, format!("{error:#}"));
        }
        send(&Message::Finished(Box::new(run)))?;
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
    run: &mut Run,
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
    run.found.transient = false;
    if let Budget::BelowOptimum(gap) = job.budget
        && !problem.find_budget(job, gap, registry, run)?
    {
        return Ok(());
    }
    send(&Message::Started { k: run.asked.k })?;
    match (job.sampling, &solver) {
        (Some(sampling), _) => problem.estimate(job, solver.as_ref(), sampling, run)?,
        (None, Some(solver)) => count(job, solver, &problem.loaded, run)?,
        (None, None) => command::solve(job, &problem.loaded, run)?,
    }
    run.found.exact_growth = solver.and_then(|solver| problem.exact_growth(&solver));
    Ok(())
}

/// Runs `work`, and notes the time and the memory that it took.
fn measured<T>(cost: &mut Cost, work: impl FnOnce() -> T) -> T {
    bdvd_platform::reset_peak_memory();
    let (usage, started) = (bdvd_platform::usage(false), Instant::now());
    let found = work();
    cost.seconds = Some(started.elapsed().as_secs_f64());
    cost.cpu_seconds = usage
        .zip(bdvd_platform::usage(false))
        .map(|(before, after)| ((after.0 - before.0) * 1e6).round() / 1e6);
    cost.peak_mib = bdvd_platform::own_peak_memory();
    found
}

/// If the job asks for it, a solver that can writes a certificate, and VeriPB's verdict comes with
/// the outcome. Only the search is measured.
fn solve(
    job: &Job,
    solver: &Solver,
    graph: &Graph,
    run: &mut Run,
) -> Result<(Outcome, Option<Verdict>)> {
    let task =
        Task { effective: job.effective && solver.can_be_walked(), ..task(job, run.asked.k) };
    if !(job.certify && solver.writes_certificates()) {
        return Ok((measured(&mut run.cost, || solver.run(graph, &task))?, None));
    }
    let mut proof = tempfile::tempfile()?;
    let outcome = measured(&mut run.cost, || solver.certify(graph, &task, &mut proof))?;
    if !outcome.is_provable(&task) {
        run.found.output = "it has no answer to certify".into();
        return Ok((outcome, None));
    }
    let seconds = veripb::PATIENCE * job.timeout;
    send(&Message::Checking { seconds })?;
    let verdict = veripb::check(proof, graph, &task, &outcome, seconds);
    Ok((outcome, Some(verdict)))
}

fn count(job: &Job, solver: &Solver, loaded: &Loaded, run: &mut Run) -> Result<()> {
    let (outcome, verdict) = solve(job, solver, &loaded.graph, run)?;
    (run.found.status, run.found.size) =
        (outcome.answer.into(), outcome.solution.as_ref().map(Vec::len));
    (run.found.lower_bound, run.cost.nodes, run.cost.leaves) =
        (Some(outcome.lower_bound), Some(outcome.nodes), Some(outcome.leaves));
    run.found.alpha = solver.claim(job.d);
    run.found.effective = outcome.effective;
    run.found.tree = solver.tightest_tree(job.d, &outcome);
    match verdict {
        Some(Verdict::Accepted) => run.found.certified = Some(true),
        Some(Verdict::Refused(reason)) => run.fail(Status::Wrong, reason),
        Some(Verdict::Unchecked(reason)) => {
            (run.found.transient, run.found.output) = (true, reason)
        }
        None => {}
    }
    run.solution = loaded.labels_of(outcome.solution.as_deref().unwrap_or_default());
    run.add_counters(outcome.rules, outcome.techniques);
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
            let (outcome, verdict) = solve(job, &registry.get(FASTEST)?, graph, &mut run.clone())?;
            let about = |reason| format!("for the optimum, which the budget needs, {reason}");
            match verdict {
                Some(Verdict::Refused(reason)) => {
                    run.fail(Status::Wrong, about(reason));
                    return Ok(false);
                }
                Some(Verdict::Unchecked(reason)) if outcome.answer == Answer::Optimal => {
                    run.fail(Status::Timeout, about(reason));
                    (run.found.transient, run.cost.seconds) = (true, Some(job.timeout));
                    return Ok(false);
                }
                _ => *optimum = (outcome.answer == Answer::Optimal).then_some(outcome.lower_bound),
            }
        }
        run.asked.k = optimum.and_then(|optimum| optimum.checked_sub(gap));
        match (run.asked.k, optimum) {
            (Some(_), _) => {}
            (None, Some(optimum)) => run.fail(Status::Skipped, format!("the optimum is {optimum}")),
            (None, None) => {
                run.fail(
                    Status::Timeout,
                    "the optimum, which the budget needs, was not found in time",
                );
                run.cost.seconds = Some(job.timeout);
            }
        }
        Ok(run.asked.k.is_some())
    }

    /// Without a `solver`, another build makes the pass.
    fn estimate(
        &mut self,
        job: &Job,
        solver: Option<&Solver>,
        sampling: Sampling,
        run: &mut Run,
    ) -> Result<()> {
        let graph = &self.loaded.graph;
        let (_, first, found) =
            match self.pass.take().filter(|(first, ..)| first.shares_pass_with(job)) {
                Some(pass) => self.pass.insert(pass),
                None => {
                    run.found.status = Status::Timeout;
                    let found = match solver {
                        Some(solver) => {
                            let algorithm = solver.algorithm(job.d)?;
                            measured(&mut run.cost, || {
                                bdvd_estimate::run(&algorithm, graph, &task(job, None), sampling)
                            })?
                        }
                        None => command::estimate(job, graph, run)?,
                    };
                    self.pass.insert((job.clone(), run.clone(), found))
                }
            };
        (run.found, run.cost) = (first.found.clone(), first.cost);
        found.iter().for_each(|found| run.add_estimate(found));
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
