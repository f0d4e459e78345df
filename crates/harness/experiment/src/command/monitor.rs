//! A monitor: this binary started again, which runs one program and ends it at its limits.
//!
//! The system counts a parent's memory towards the peak of a process that it starts. A worker holds
//! the graph, so it leaves the starting to a monitor, which holds next to nothing.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use bdvd_graph::Graph;
use bdvd_record::{Job, Program, Run, Status};
use serde::{Deserialize, Serialize};

use super::line::{command_line, takes, write_dimacs};
use crate::host;
use crate::tail::{LAST_OUTPUT_BYTES, Tail};

/// Enough for a solution of millions of vertices.
const ANSWER_BYTES: usize = 32 << 20;

/// How long a run may go on past its limit, to print the bounds that it has.
pub fn grace(timeout: f64) -> f64 {
    (0.25 + timeout / 8.0).min(10.0)
}

#[derive(Serialize, Deserialize)]
struct Request {
    job: Job,
    k: Option<usize>,
    graph_file: PathBuf,
}

#[derive(Serialize, Deserialize)]
pub enum Exit {
    /// The code is absent if a signal ended it.
    ByItself {
        code: Option<i32>,
        in_words: String,
    },
    AtLimit(Status),
}

/// How a program ended, what it took, and the end of what it printed.
#[derive(Serialize, Deserialize)]
pub struct Ending {
    pub exit: Exit,
    pub stdout: String,
    pub stderr: String,
    seconds: f64,
    cpu_seconds: Option<f64>,
    peak_mib: Option<f64>,
}

/// Has a monitor run the job's program, and notes in `run` what that took.
pub fn watch(job: &Job, graph: &Graph, run: &mut Run) -> Result<Ending> {
    // Until the program has started, a failure is not its own.
    run.found.transient = true;
    let file = write_dimacs(graph)?;
    let request = Request { job: job.clone(), k: run.asked.k, graph_file: file.path().into() };
    let mut monitor = Command::new(host::own_binary()?);
    monitor.arg("monitor").stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut monitor = monitor.spawn().context("cannot start a monitor")?;
    let mut input = monitor.stdin.take().context("the monitor has no input")?;
    input.write_all(&serde_json::to_vec(&request)?)?;
    drop(input);
    let reply: Result<Ending, String> = serde_json::from_slice(&monitor.wait_with_output()?.stdout)
        .inspect_err(|_| bdvd_platform::end_descendants(std::process::id()))
        .context("the process that watched it was ended")?;
    let ending = reply.map_err(anyhow::Error::msg)?;
    (run.cost.seconds, run.cost.cpu_seconds, run.cost.peak_mib) =
        (Some(ending.seconds), ending.cpu_seconds, ending.peak_mib);
    run.found.transient = false;
    Ok(ending)
}

/// The monitor's own side: reads one request, and writes its ending.
pub fn serve() -> Result<()> {
    bdvd_platform::adopt_orphans();
    let request: Request = serde_json::from_reader(std::io::stdin().lock())?;
    let reply = execute(&request).map_err(|error| format!("{error:#}"));
    let mut out = std::io::stdout().lock();
    out.write_all(&serde_json::to_vec(&reply)?)?;
    Ok(out.flush()?)
}

fn execute(Request { job, k, graph_file }: &Request) -> Result<Ending> {
    let mut command = command_line(job, *k, graph_file);
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let started = Instant::now();
    let child = bdvd_platform::with_own_memory(&mut command).spawn();
    let mut child =
        child.with_context(|| format!("cannot start {}", command.get_program().display()))?;
    let stdout = Tail::follow(child.stdout.take(), ANSWER_BYTES);
    let stderr = Tail::follow(child.stderr.take(), LAST_OUTPUT_BYTES);
    let (exit, together) = wait(job, &mut child, started)?;
    let seconds = started.elapsed().as_secs_f64();
    bdvd_platform::end_descendants(std::process::id());
    let _ = child.kill().and_then(|()| child.wait());
    bdvd_platform::reap_children();
    let (cpu_seconds, peak_mib) =
        bdvd_platform::usage(true).map(|(cpu, largest)| (cpu, together.max(largest))).unzip();
    Ok(Ending {
        exit,
        stdout: stdout.finish(),
        stderr: stderr.finish(),
        seconds,
        cpu_seconds,
        peak_mib,
    })
}

/// At the time limit its processes get SIGTERM, and a grace in which to print what they have.
/// Also gives the most MiB that they were seen to hold together.
fn wait(job: &Job, child: &mut Child, started: Instant) -> Result<(Exit, f64)> {
    // A program that knows its limit is left to stop by itself first, as SIGTERM may simply end it.
    let knows_limit = takes(job, "{timeout}") || matches!(job.program, Program::Build(_));
    let limit = job.timeout + if knows_limit { grace(job.timeout) } else { 0.0 };
    let between_looks = Duration::from_millis(if job.memory.is_some() { 20 } else { 500 });
    let (monitor, mut is_told_to_stop) = (std::process::id(), false);
    let (mut peak, mut next_look) = (0.0f64, Duration::from_millis(20));
    let exit = loop {
        let elapsed = started.elapsed();
        if elapsed > next_look {
            peak = peak.max(bdvd_platform::resident_memory_below(monitor));
            next_look = elapsed + between_looks;
        }
        let exit = child.try_wait()?;
        if is_told_to_stop {
            // A shell script ends at once, while the solver that it started is still printing.
            let are_all_gone = exit.is_some() && !bdvd_platform::has_descendants(monitor);
            if are_all_gone || elapsed.as_secs_f64() > limit + grace(job.timeout) {
                break Exit::AtLimit(Status::Timeout);
            }
        } else if let Some(exit) = exit {
            break Exit::ByItself { code: exit.code(), in_words: exit.to_string() };
        } else if elapsed.as_secs_f64() > limit {
            bdvd_platform::ask_to_stop(child.id(), monitor);
            is_told_to_stop = true;
        }
        if job.limits().is_memory_exceeded_by(Some(peak)) {
            break Exit::AtLimit(Status::MemoryOut);
        }
        std::thread::sleep(
            (elapsed / 200).clamp(Duration::from_micros(100), Duration::from_millis(5)),
        );
    };
    Ok((exit, peak))
}
