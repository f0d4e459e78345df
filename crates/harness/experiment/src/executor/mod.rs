//! Runs jobs on this machine, each in a worker process.

mod watched;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;

use anyhow::{Context, Result, ensure};
use bdvd_record::{Conditions, Job, Program, Run};
use rustc_hash::FxHashMap;
use watched::{Worker, measure};

use super::host;

/// The workers that one thread keeps between its jobs. A worker holds on to a rule set, and its
/// allocator to what a run has freed, and no other solver may be charged for that.
#[derive(Default)]
struct IdleWorkers {
    /// Has had only small runs, so it serves any solver.
    small: Option<Worker>,
    /// Each serves one solver, at `d`.
    grown: FxHashMap<String, Worker>,
    d: usize,
}

impl IdleWorkers {
    /// In MiB. A new worker has about 12.
    const GROWN: f64 = 16.0;
    /// A worker with such a peak is not used again. A built-in rule set takes up to half of it.
    const LARGE: f64 = 96.0;

    fn take(&mut self, job: &Job) -> Option<Worker> {
        if std::mem::replace(&mut self.d, job.d) != job.d {
            self.grown.clear();
        }
        self.grown.remove(&job.solver).or_else(|| self.small.take())
    }

    fn put_back(&mut self, worker: Worker, job: &Job, peak: f64) {
        // A command's peak does not show how large its worker has grown.
        if job.program != Program::BuiltIn || peak >= Self::LARGE {
            drop(worker);
        } else if peak >= Self::GROWN {
            self.grown.insert(job.solver.clone(), worker);
        } else {
            self.small = Some(worker);
        }
    }
}

/// Runs `jobs` by ascending d, `parallel` at a time, and passes on each run as it ends. `build` names
/// the binary that solves. If `store` fails, the jobs that have not started are left.
pub fn execute(
    jobs: &[Job],
    parallel: usize,
    build: &str,
    mut store: impl FnMut(Run) -> Result<()>,
) -> Result<()> {
    let limits_memory = jobs.iter().any(|job| job.memory.is_some());
    ensure!(
        !limits_memory || bdvd_platform::can_measure_memory(),
        "a memory limit needs Linux; take `memory` out of the spec"
    );
    let mut passes: Vec<_> = jobs.chunk_by(Job::shares_pass_with).collect();
    // A rule set is for one d, and takes longer to read than many a run.
    passes.sort_by_key(|pass| pass[0].d);
    let (next, machine, parallel) =
        (AtomicUsize::new(0), host::machine().id, parallel.min(passes.len()));
    let (sender, results) = mpsc::sync_channel(256);
    let work = |sender: mpsc::SyncSender<Result<Run>>| {
        let mut idle = IdleWorkers::default();
        while let Some(pass) = passes.get(next.fetch_add(1, Ordering::Relaxed)) {
            let (mut worker, mut peak) = (idle.take(&pass[0]), 0.0f64);
            for job in *pass {
                let result = measure(job, &mut worker);
                peak =
                    peak.max(result.as_ref().ok().and_then(|run| run.cost.peak_mib).unwrap_or(0.0));
                if sender.send(result).is_err() {
                    return;
                }
            }
            if let Some(worker) = worker {
                idle.put_back(worker, &pass[0], peak);
            }
        }
    };
    std::thread::scope(|scope| {
        for sender in std::iter::repeat_n(sender, parallel) {
            std::thread::Builder::new()
                .spawn_scoped(scope, || work(sender))
                .context("cannot start that many jobs")?;
        }
        results.into_iter().try_for_each(|result| {
            let mut run = result?;
            let (build, machine) = (build.into(), machine.as_str().into());
            run.conditions = Conditions { jobs: parallel, build, machine, ..run.conditions };
            run.cost.peak_mib = run.cost.peak_mib.map(|peak| (peak * 10.0).round() / 10.0);
            run.enforce_limits();
            store(run)
        })
    })
}
