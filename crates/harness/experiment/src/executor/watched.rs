//! A worker process as the harness sees it: it is handed one job, and watched from outside.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use bdvd_record::{Job, Message, Program, Run, Status};

use crate::command::grace;
use crate::host;
use crate::tail::{LAST_OUTPUT_BYTES, Tail, last_output};

const WATCH_INTERVAL: Duration = Duration::from_millis(20);
/// Loading a graph has no limit of its own in a spec, but must not hang for ever.
const LOADING_SECONDS: f64 = 3600.0;

/// A longer gap between two looks at a worker means that this process was suspended, as by Ctrl-Z.
const LEAST_SUSPENSION: Duration = Duration::from_millis(500);
/// A suspension counts only if it is more than this part of the run so far.
const NEGLIGIBLE_SHARE: f64 = 0.01;
/// A cluster may suspend a job again and again, so the last try goes on regardless.
const MOST_TRIES: usize = 3;

enum Outcome {
    /// The worker is fit for another job.
    Finished(Run),
    /// The worker has died, or was ended at a limit.
    Stopped(Run),
    /// The worker was ended, since the run's time would be wrong.
    Suspended,
}

pub struct Worker {
    child: Child,
    messages: Receiver<Message>,
    stderr: Tail,
}

impl Worker {
    fn start() -> Result<Self> {
        let mut command = Command::new(host::own_binary()?);
        // Only the end of a crashed run's output is kept, and a backtrace would crowd out the cause.
        command.env("RUST_BACKTRACE", "0");
        command.arg("worker").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child =
            bdvd_platform::in_own_group(&mut command).spawn().context("cannot start a worker")?;
        let (sender, messages) = mpsc::channel();
        let stdout = child.stdout.take().context("the worker has no output")?;
        std::thread::spawn(move || {
            let lines = BufReader::new(stdout).split(b'\n').map_while(Result::ok);
            let parse = |line: Vec<u8>| Message::in_line(&String::from_utf8_lossy(&line));
            let _ = lines.filter_map(parse).try_for_each(|message| sender.send(message));
        });
        Ok(Self { stderr: Tail::follow(child.stderr.take(), LAST_OUTPUT_BYTES), child, messages })
    }

    fn stop(&mut self) -> String {
        bdvd_platform::end_descendants(self.child.id());
        let _ = self.child.kill();
        bdvd_platform::end_group(self.child.id());
        self.child.wait().map(|exit| exit.to_string()).unwrap_or_default()
    }

    fn execute(&mut self, job: &Job, is_last_try: bool) -> Result<Outcome> {
        self.stderr.take();
        let line = job.line()?;
        // A worker that has died shows up below, as a crash.
        let _ = self.child.stdin.as_mut().map(|input| input.write_all(line.as_bytes()));
        let (mut started, mut budget, mut peak_mib) = (Instant::now(), None, None);
        let (is_built_in, mut patience) =
            (job.program == Program::BuiltIn, job.timeout + LOADING_SECONDS);
        let (mut last_look, mut was_suspended) = (started, false);
        let status = loop {
            let (message, now) = (self.messages.recv_timeout(WATCH_INTERVAL), Instant::now());
            let gap = now - std::mem::replace(&mut last_look, now);
            if gap > LEAST_SUSPENSION {
                patience += gap.as_secs_f64();
                was_suspended |= gap > (now - started).mul_f64(NEGLIGIBLE_SHARE);
            }
            if was_suspended && !is_last_try {
                self.stop();
                return Ok(Outcome::Suspended);
            }
            match message {
                Ok(Message::Started { k }) => {
                    // A monitor watches a command, and this is only the backstop.
                    (budget, started, patience) = (
                        k,
                        Instant::now(),
                        job.timeout
                            + grace(job.timeout)
                            + if is_built_in { 1.0 } else { LOADING_SECONDS },
                    );
                }
                Ok(Message::Checking { seconds }) => {
                    patience = started.elapsed().as_secs_f64() + seconds + LOADING_SECONDS;
                }
                Ok(Message::Finished(mut result)) => {
                    result.found.transient |= was_suspended;
                    return Ok(Outcome::Finished(*result));
                }
                Err(RecvTimeoutError::Disconnected) => break Status::Crashed,
                Err(RecvTimeoutError::Timeout) if (now - started).as_secs_f64() > patience => {
                    break Status::Timeout;
                }
                Err(RecvTimeoutError::Timeout) => {
                    peak_mib = bdvd_platform::resident_memory(self.child.id())
                        .filter(|_| is_built_in)
                        .or(peak_mib);
                    if job.limits().is_memory_exceeded_by(peak_mib) {
                        break Status::MemoryOut;
                    }
                }
            }
        };
        let mut run = Run::unanswered(job, status);
        run.asked.k = budget.or(run.asked.k);
        (run.cost.seconds, run.cost.peak_mib) = (Some(started.elapsed().as_secs_f64()), peak_mib);
        let exit = self.stop();
        let cause = match status {
            Status::Crashed => format!("ended with {exit}"),
            _ => "stopped at its limit".into(),
        };
        run.found.output = format!("{cause}\n{}", last_output(&self.stderr.finish())).trim().into();
        run.found.transient = was_suspended;
        Ok(Outcome::Stopped(run))
    }
}

/// Runs `job` on the `idle` worker or on a new one, and leaves it there if it is fit for another.
pub fn measure(job: &Job, idle: &mut Option<Worker>) -> Result<Run> {
    let mut tries = 0;
    loop {
        tries += 1;
        let shares_memory = idle.is_some() && job.program == Program::BuiltIn;
        let mut worker = idle.take().map_or_else(Worker::start, Ok)?;
        match worker.execute(job, tries == MOST_TRIES)? {
            // That may be memory which an earlier graph has left behind, so a new worker decides.
            Outcome::Finished(run) | Outcome::Stopped(run)
                if shares_memory && job.limits().is_memory_exceeded_by(run.cost.peak_mib) => {}
            Outcome::Finished(result) => {
                *idle = Some(worker);
                return Ok(result);
            }
            Outcome::Stopped(result) => return Ok(result),
            Outcome::Suspended => {}
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // A worker whose input ends takes its descendants with it.
        drop(self.child.stdin.take());
        let _ = self.child.wait();
    }
}
