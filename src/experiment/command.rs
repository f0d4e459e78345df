//! Runs another program for a worker, within the limits, and checks what it answers.

use std::io::{BufWriter, Read, Write};
use std::process::{Command, Stdio};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};

use super::{Job, Printed, Program, Run, RunWithRules, Status, platform};
use crate::graph::formats::Target;
use crate::graph::{Graph, Labels, verify};
use crate::search::Answer;

/// Enough for a solution of millions of vertices.
const ANSWER_BYTES: usize = 32 << 20;
pub const LAST_OUTPUT_BYTES: usize = 1000;

/// How long a run may go on past its limit, to print the bounds that it has.
pub fn grace(timeout: f64) -> f64 {
    (0.25 + timeout / 8.0).min(10.0)
}

/// The end of what a pipe has carried. Memory stays bounded however much comes.
pub struct Tail {
    bytes: Arc<Mutex<Vec<u8>>>,
    reader: JoinHandle<()>,
}

impl Tail {
    pub fn follow(pipe: Option<impl Read + Send + 'static>, most: usize) -> Self {
        let bytes = Arc::new(Mutex::new(Vec::new()));
        let (shared, mut pipe, mut chunk) = (bytes.clone(), pipe, vec![0; 64 << 10]);
        let reader = std::thread::spawn(move || {
            while let Some(Ok(count @ 1..)) = pipe.as_mut().map(|pipe| pipe.read(&mut chunk)) {
                let mut bytes = shared.lock().unwrap_or_else(PoisonError::into_inner);
                bytes.extend(&chunk[..count]);
                if bytes.len() > 2 * most {
                    let surplus = bytes.len() - most;
                    bytes.drain(..surplus);
                }
            }
        });
        Self { bytes, reader }
    }

    pub fn take(&self) -> String {
        String::from_utf8_lossy(&std::mem::take(
            &mut *self.bytes.lock().unwrap_or_else(PoisonError::into_inner),
        ))
        .into_owned()
    }

    /// Waits a little for the pipe to close. A process that escaped may hold it open.
    pub fn finish(&self) -> String {
        let deadline = Instant::now() + Duration::from_secs(2);
        while !self.reader.is_finished() && Instant::now() < deadline {
            std::thread::sleep(Duration::from_micros(100));
        }
        self.take()
    }
}

pub fn last_output(text: &str) -> String {
    let end = text[text.ceil_char_boundary(text.len().saturating_sub(LAST_OUTPUT_BYTES))..].trim();
    end.replace(|c: char| c.is_control() && c != '\n', " ")
}

fn command_line(job: &Job, k: Option<usize>, file: &str) -> Command {
    let (d, timeout, k) = (job.d.to_string(), job.timeout.to_string(), k.map(|k| k.to_string()));
    let mut command;
    match &job.program {
        Program::Command(words) => {
            let seed =
                u32::from_str_radix(job.id.get(1..8).unwrap_or("0"), 16).unwrap_or(0).to_string();
            let values = [
                ("{d}", &*d),
                ("{k}", k.as_deref().unwrap_or("")),
                ("{timeout}", &timeout),
                ("{seed}", &seed),
                ("{file}", file),
            ];
            let fill = |word: &String| {
                values.iter().fold(word.clone(), |word, (name, value)| word.replace(name, value))
            };
            let program = fill(&words[0]);
            command = Command::new(if program.contains('/') {
                job.folder.join(program)
            } else {
                program.into()
            });
            command.args(words[1..].iter().map(fill)).current_dir(&*job.folder);
        }
        Program::Build(binary) => {
            command = Command::new(binary);
            command.args([
                "solve",
                file,
                "-d",
                &d,
                "--solver",
                &job.solver,
                "--timeout",
                &timeout,
                "--json",
            ]);
            command.args(k.iter().flat_map(|k| ["-k", k]));
        }
        Program::BuiltIn => unreachable!("the worker runs these itself"),
    }
    command
}

pub fn execute(
    job: &Job,
    graph: &Graph,
    optimum: Option<usize>,
    result: &mut RunWithRules,
) -> Result<()> {
    let complement = job.complement.then(|| graph.complement()).transpose()?;
    let (graph, run) = (complement.as_ref().unwrap_or(graph), &mut result.run);
    let mut file = tempfile::Builder::new().prefix("bdvd-").suffix(".col").tempfile()?;
    let mut writer = BufWriter::new(&mut file);
    Target::Dimacs.write(graph, &Labels::From(1), None, &mut writer)?;
    writer.flush()?;
    drop(writer);

    let mut command = command_line(job, run.k, &file.path().to_string_lossy());
    let started = Instant::now();
    let child = command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let mut child =
        child.with_context(|| format!("cannot start {}", command.get_program().display()))?;
    let (stdout, stderr) = (
        Tail::follow(child.stdout.take(), ANSWER_BYTES),
        Tail::follow(child.stderr.take(), LAST_OUTPUT_BYTES),
    );
    let (mut peak, mut next_look) = (0.0f64, Duration::from_millis(20));
    let ending = loop {
        let elapsed = started.elapsed();
        if elapsed > next_look {
            peak = peak.max(platform::resident_memory_below(std::process::id()));
            next_look =
                elapsed + Duration::from_millis(if job.memory.is_some() { 20 } else { 500 });
        }
        match child.try_wait()? {
            Some(exit) => break Ok(exit),
            None if job.memory.is_some_and(|limit| peak > limit) => break Err(Status::MemoryOut),
            None if elapsed.as_secs_f64() > job.timeout + grace(job.timeout) => {
                break Err(Status::Timeout);
            }
            None => std::thread::sleep(
                (elapsed / 200).clamp(Duration::from_micros(100), Duration::from_millis(5)),
            ),
        }
    };
    run.seconds = started.elapsed().as_secs_f64();
    platform::end_descendants(std::process::id());
    let _ = child.kill().and_then(|()| child.wait());
    platform::reap_children();
    (run.cpu_seconds, run.peak_mib) =
        platform::usage(true).map(|(cpu, largest)| (cpu, peak.max(largest))).unzip();

    let (stdout, stderr) = (stdout.finish(), stderr.finish());
    let problem = match (ending, Printed::find(&stdout)) {
        (Err(status), _) => {
            run.status = status;
            "stopped at its limit".into()
        }
        // `solve` exits 3 at a limit, and SAT-style solvers exit 10 or 20 with an answer.
        (Ok(exit), Some(printed))
            if matches!(exit.code(), Some(0 | 10 | 20)) || printed.status == Answer::Timeout =>
        {
            match accept(job, graph, optimum, printed, result) {
                Ok(()) => return Ok(()),
                Err(error) => {
                    result.run.status = Status::Wrong;
                    error.to_string()
                }
            }
        }
        (Ok(exit), _) if exit.success() => "printed no JSON object with a status".into(),
        (Ok(exit), _) => format!("ended with {exit}"),
    };
    result.run.output =
        [problem, last_output(&stdout), last_output(&stderr)].join("\n").trim().into();
    Ok(())
}

/// Fills in the run, unless the answer is provably wrong.
fn accept(
    job: &Job,
    graph: &Graph,
    optimum: Option<usize>,
    printed: Printed,
    result: &mut RunWithRules,
) -> Result<()> {
    let size = printed
        .solution
        .as_ref()
        .filter(|_| printed.status != Answer::No)
        .map(|labels| checked_size(graph, job.d, labels));
    // Only a finished answer has to come with a real solution. An empty list may mean none.
    let has_none_yet =
        printed.status == Answer::Timeout && printed.solution.as_ref().is_some_and(Vec::is_empty);
    let size = size.filter(|_| !has_none_yet).transpose()?;
    if let (Some(claimed), Some(size)) = (printed.size, size) {
        ensure!(
            claimed == size,
            "claims a size of {claimed}, but its solution has {size} vertices"
        );
    }
    let (status, lower_bound) = match (printed.status, result.run.k, size) {
        (Answer::Timeout, ..) => (Status::Timeout, printed.lower_bound),
        (Answer::Yes | Answer::Optimal, _, None) => bail!("claims a solution, but prints none"),
        (Answer::Optimal, None, _) => (Status::Optimal, size),
        (Answer::Optimal, Some(k), Some(size)) => {
            (if size <= k { Status::Yes } else { Status::No }, Some(size))
        }
        (Answer::Yes, Some(k), Some(size)) if size <= k => (Status::Yes, printed.lower_bound),
        (Answer::Yes, Some(k), Some(size)) => bail!("deletes {size} vertices with a budget of {k}"),
        (Answer::No, Some(k), _) => (Status::No, printed.lower_bound.max(Some(k + 1))),
        (Answer::Yes | Answer::No, None, _) => {
            bail!("answers yes or no, but was asked for the minimum")
        }
    };
    let Run { nodes, leaves, solver_seconds, alpha, .. } = &mut result.run;
    (*nodes, *leaves, *solver_seconds, *alpha) =
        (printed.nodes, printed.leaves, printed.seconds, printed.alpha);
    result.add_counters(printed.rules, printed.techniques);
    if let (Some(lower), Some(reached)) = (lower_bound, optimum.or(size)) {
        ensure!(
            lower <= reached,
            "claims that {lower} vertices are needed, but {reached} are enough"
        );
    }
    let run = &mut result.run;
    (run.status, run.size, run.lower_bound) = (status, size, lower_bound);
    if let Program::Build(_) = job.program {
        // Like a built-in run, it is timed without starting the process and reading the graph.
        run.seconds = run.solver_seconds.take().unwrap_or(run.seconds);
        (run.tree_k, run.tree_leaves) =
            run.k.zip(run.leaves).filter(|_| run.alpha.is_some()).unzip();
    }
    Ok(())
}

fn checked_size(graph: &Graph, d: usize, labels: &[serde_json::Value]) -> Result<usize> {
    let find = Labels::From(1).finder(graph.vertex_count());
    let vertex = |label| {
        find(&Printed::label(label))
            .with_context(|| format!("its solution has {label}, which is no vertex"))
    };
    let mut solution: Vec<_> = labels.iter().map(vertex).collect::<Result<_>>()?;
    solution.sort_unstable();
    solution.dedup();
    match verify(graph, d, false, &solution) {
        Ok(()) => Ok(solution.len()),
        Err(left) => {
            bail!("its solution leaves vertex {} with degree {}", left.vertex + 1, left.degree)
        }
    }
}
