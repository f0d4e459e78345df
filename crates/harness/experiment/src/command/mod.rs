//! Runs another program for a worker, and checks what it answers.

mod answer;
mod line;
pub mod monitor;
mod reply;
mod version;

use anyhow::{Context, Result, bail, ensure};
use bdvd_estimate::Estimate;
use bdvd_graph::{Graph, Labels, verify};
use bdvd_record::{Job, Loaded, Program, Run, Status};
use bdvd_search::Answer;
use line::takes;
pub use line::{SEED_IN_ID, write_dimacs};
pub use monitor::grace;
use monitor::{Ending, Exit, watch};
use reply::Reply;
pub use version::version;

use super::Printed;
use super::tail::last_output;

/// `solve` exits 3 at a limit, and SAT-style solvers exit 10 or 20 with an answer.
const EXITS_WITH_AN_ANSWER: [i32; 3] = [0, 10, 20];
const EXIT_AT_A_LIMIT: i32 = 3;

/// Whether the command takes any complement itself, as a solver of plexes does.
fn takes_original(job: &Job) -> bool {
    takes(job, "{original}")
}

impl Ending {
    /// Notes in `run` why the program gave no answer. `refusal` is what was wrong with its output.
    fn explain(&self, job: &Job, run: &mut Run, refusal: String) {
        let lacks = |what| matches!(job.program, Program::Build(_)) && self.stderr.contains(what);
        let (status, problem) = match &self.exit {
            Exit::AtLimit(status) => (*status, "stopped at its limit".into()),
            _ if lacks("unrecognized subcommand") || lacks("unknown solver") => {
                (Status::Unsupported, "this revision cannot do that".into())
            }
            _ if job.sampling.is_some() && self.code() == Some(EXIT_AT_A_LIMIT) => {
                (Status::Timeout, "stopped at its limit".into())
            }
            _ if self.has_ended_well() => (Status::Crashed, refusal),
            Exit::ByItself { in_words, .. } => (Status::Crashed, format!("ended with {in_words}")),
        };
        self.fail(run, status, problem);
    }

    fn has_ended_well(&self) -> bool {
        self.code().is_some_and(|code| EXITS_WITH_AN_ANSWER.contains(&code))
    }

    fn code(&self) -> Option<i32> {
        if let Exit::ByItself { code, .. } = self.exit { code } else { None }
    }

    fn limit_reached(&self) -> Option<Status> {
        if let Exit::AtLimit(status) = self.exit { Some(status) } else { None }
    }

    fn fail(&self, run: &mut Run, status: Status, problem: String) {
        let output = [problem, last_output(&self.stdout), last_output(&self.stderr)].join("\n");
        run.fail(status, output.trim());
    }
}

/// One pass of another build's estimator.
pub fn estimate(job: &Job, graph: &Graph, run: &mut Run) -> Result<Option<Estimate>> {
    let complement = job.complement.then(|| graph.complement()).transpose()?;
    let ending = watch(job, complement.as_ref().unwrap_or(graph), run)?;
    let estimate = serde_json::from_str(&ending.stdout);
    Ok(estimate
        .map_err(|error| ending.explain(job, run, format!("printed no estimate: {error}")))
        .ok())
}

pub fn solve(job: &Job, loaded: &Loaded, run: &mut Run) -> Result<()> {
    let needs_complement = job.complement && !takes_original(job);
    let complement = needs_complement.then(|| loaded.graph.complement()).transpose()?;
    let graph = complement.as_ref().unwrap_or(&loaded.graph);
    let ending = watch(job, graph, run)?;
    // A program may also be ended by a `timeout` of its own. Another build's clock starts later than ours.
    let is_late =
        run.cost.seconds > Some(job.timeout) && matches!(job.program, Program::Command(_));
    let is_stopped = ending.limit_reached().is_some() || is_late;
    let stands = |reply: &Reply| {
        let gave_up = reply.status == Answer::Timeout && ending.code() == Some(EXIT_AT_A_LIMIT);
        ending.has_ended_well() || gave_up || is_stopped
    };
    match answer::find(&ending.stdout, run.asked.k) {
        Ok(mut reply) if stands(&reply) => {
            // Whoever is still looking for the minimum has, with "yes", only its best so far.
            if is_stopped && reply.status == Answer::Yes && run.asked.k.is_none() {
                reply.status = Answer::Timeout;
            }
            match accept(job, graph, loaded, reply, run) {
                Ok(()) => run.found.status = ending.limit_reached().unwrap_or(run.found.status),
                Err(error) => ending.fail(run, Status::Wrong, error.to_string()),
            }
        }
        found => {
            let refusal = found.err().map(|error| error.to_string()).unwrap_or_default();
            ending.explain(job, run, refusal);
        }
    }
    if let Some(file) = job.version.as_deref().and_then(version::changed_file) {
        let name = file.file_name().unwrap_or_default().display();
        run.found.output += &format!("\n{name} has changed since this run was planned");
        (run.found.output, run.found.transient) = (run.found.output.trim().into(), true);
    }
    Ok(())
}

/// Fills in the run, unless the answer is provably wrong.
fn accept(job: &Job, graph: &Graph, loaded: &Loaded, reply: Reply, run: &mut Run) -> Result<()> {
    let solution = reply
        .solution
        .as_ref()
        .filter(|_| reply.status != Answer::No)
        .map(|labels| checked(graph, job.d, job.complement && takes_original(job), labels));
    // Only a finished answer has to come with a real solution. An empty list may mean none.
    let has_none_yet =
        reply.status == Answer::Timeout && reply.solution.as_ref().is_some_and(Vec::is_empty);
    let solution = solution.filter(|_| !has_none_yet).transpose()?;
    let size = solution.as_ref().map(Vec::len);
    if let (Some(claimed), Some(size)) = (reply.size, size) {
        ensure!(
            claimed == size,
            "claims a size of {claimed}, but its solution has {size} vertices"
        );
    }
    let (status, lower_bound) = match (reply.status, run.asked.k, size) {
        (Answer::Yes | Answer::Optimal, _, None) => bail!("claims a solution, but prints none"),
        (Answer::Optimal, None, _) => (Status::Optimal, size),
        (Answer::Optimal, Some(k), Some(size)) => {
            (if size <= k { Status::Yes } else { Status::No }, Some(size))
        }
        (Answer::Yes, Some(k), Some(size)) if size <= k => (Status::Yes, reply.lower_bound),
        (Answer::Yes, Some(k), Some(size)) => bail!("deletes {size} vertices with a budget of {k}"),
        (Answer::No, Some(k), _) => (Status::No, reply.lower_bound.max(Some(k + 1))),
        (Answer::Yes | Answer::No, None, _) => {
            bail!("answers yes or no, but was asked for the minimum")
        }
        _ => (Status::Timeout, reply.lower_bound),
    };
    reply.store_measures(run);
    if let (Some(lower), Some(reached)) = (lower_bound, loaded.optimum.or(size)) {
        ensure!(
            lower <= reached,
            "claims that {lower} vertices are needed, but {reached} are enough"
        );
    }
    run.solution = loaded.labels_of(&solution.unwrap_or_default());
    (run.found.status, run.found.size, run.found.lower_bound) = (status, size, lower_bound);
    if let Program::Build(_) = job.program {
        // Like a built-in run, it is timed without starting the process and reading the graph.
        run.cost.seconds = run.cost.solver_seconds.take().or(run.cost.seconds);
    }
    Ok(())
}

fn checked(
    graph: &Graph,
    d: usize,
    complement: bool,
    labels: &[serde_json::Value],
) -> Result<Vec<u32>> {
    let find = Labels::From(1).finder(graph.vertex_count());
    let vertex = |label| {
        find(&Printed::label(label))
            .with_context(|| format!("its solution has {label}, which is no vertex"))
    };
    let mut solution: Vec<_> = labels.iter().map(vertex).collect::<Result<_>>()?;
    solution.sort_unstable();
    solution.dedup();
    match verify(graph, d, complement, &solution) {
        Ok(()) => Ok(solution),
        Err(left) => {
            bail!("its solution leaves vertex {} with degree {}", left.vertex + 1, left.degree)
        }
    }
}
