//! Runs jobs as Slurm job arrays.
//!
//! Each array has a folder under `slurm/` in the record, named like the Slurm job. Task N reads
//! `N.jobs` and appends to `N.runs`, so no lock has to work across nodes. `N.seen` counts the
//! runs that have been collected from there, and `refused` has any objection of Slurm's. What is still
//! queued is asked of `squeue` by name, so nothing is lost if this process dies just after
//! submitting.

mod array;
mod commands;
mod task;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use anyhow::Result;
pub use array::{arrays, overriding_variables};
use bdvd_record::{Build, Job, Run, Status, Store, deserves_retry, write_atomically};
pub use commands::{Queued, require_sbatch};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use task::read_lines;
pub use task::run_task;

use super::{Spec, host};

pub struct Cluster {
    root: PathBuf,
    /// The length of each task's file when it was last read.
    read: FxHashMap<PathBuf, u64>,
}

impl Cluster {
    pub fn new(record: &Path) -> Result<Self> {
        Ok(Self { root: std::path::absolute(record)?.join("slurm"), read: FxHashMap::default() })
    }

    /// This record's tasks that wait or run.
    pub fn queued_tasks(&self, warn: &dyn Fn(String)) -> Result<Vec<Queued>> {
        let mut queue = if self.root.exists() { commands::queue(warn)? } else { Vec::new() };
        queue.retain(|task| task.name.starts_with("bdvd-") && self.jobs_file(task).exists());
        Ok(queue)
    }

    fn jobs_file(&self, task: &Queued) -> PathBuf {
        self.root.join(&task.name).join(format!("{}.jobs", task.index))
    }

    /// How long Slurm has had its present objection to an array, if it has one. That is kept in a
    /// file, so that it counts from one command to the next.
    fn refused_for(&self, name: &str, reason: Option<&String>) -> Result<Option<Duration>> {
        let path = self.root.join(name).join("refused");
        let Some(reason) = reason else {
            let _ = fs::remove_file(path);
            return Ok(None);
        };
        let stored = fs::read(&path).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
        match stored.filter(|(stored, _): &(String, SystemTime)| stored == reason) {
            Some((_, since)) => Ok(since.elapsed().ok()),
            None => write_atomically(&path, &serde_json::to_vec(&(reason, SystemTime::now()))?)
                .map(|()| None),
        }
    }

    /// Cancels the arrays that Slurm has refused for longer than `patience`, since they would hold
    /// their runs for ever. A reason such as `InvalidAccount` can also pass by itself. Returns that reason.
    pub fn cancel_hopeless(
        &self,
        queued: &mut Vec<Queued>,
        patience: Duration,
    ) -> Result<Option<String>> {
        let (mut names, mut reason) = (Vec::new(), None);
        for (name, tasks) in queued.iter().into_group_map_by(|task| &task.name) {
            let objection =
                tasks.iter().find(|task| task.is_refused()).and_then(|task| task.reason.as_ref());
            if self.refused_for(name, objection)? >= Some(patience) {
                names.push(name.clone());
                reason = objection.cloned();
            }
        }
        names.iter().try_for_each(|name| commands::cancel_pending(name))?;
        queued.retain(|task| task.reason.is_none() || !names.contains(&task.name));
        Ok(reason)
    }

    /// Stores the runs that tasks have finished for `jobs`, with at least today's limits if they
    /// ran into one. Ask for the queue first, or a task that ends in between would seem lost.
    pub fn collect(&mut self, store: &mut Store, jobs: &[Job]) -> Result<()> {
        let pending = store.pending(jobs);
        let mut wanted: FxHashMap<_, _> = pending.iter().map(|job| (&job.id, job)).collect();
        let entries = |folder: PathBuf| {
            fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
        };
        for path in entries(self.root.clone())
            .flat_map(entries)
            .filter(|path| path.extension().is_some_and(|ending| ending == "runs"))
        {
            let length = path.metadata()?.len();
            if self.read.insert(path.clone(), length) != Some(length) {
                let (results, counter) = (read_lines::<Run>(&path), path.with_extension("seen"));
                let seen = fs::read_to_string(&counter).ok().and_then(|text| text.parse().ok());
                let (seen, count) = (seen.unwrap_or(0), results.len());
                for (place, result) in results.into_iter().enumerate() {
                    // A failure is stored once, and the next command tries that run again.
                    let is_news = place >= seen
                        && (result.found.transient || result.found.status == Status::Crashed);
                    let job = wanted.get(&result.id).copied();
                    if let Some(job) = job.filter(|job| is_news || !deserves_retry(&result, job)) {
                        wanted.remove(&result.id);
                        store.add_as(job, result)?;
                    }
                }
                if count != seen {
                    write_atomically(&counter, count.to_string().as_bytes())?;
                }
            }
        }
        Ok(())
    }

    /// Those of `pending` that no queued task holds.
    pub fn unsubmitted(&self, mut pending: Vec<Job>, queued: &[Queued]) -> Vec<Job> {
        let held: FxHashSet<_> = queued
            .iter()
            .flat_map(|task| read_lines::<Job>(&self.jobs_file(task)))
            .map(|job| job.id)
            .collect();
        pending.retain(|job| !held.contains(&job.id));
        pending
    }

    /// Submits as many of `waiting` as there is room for, takes them out, and returns how many.
    pub fn submit(
        &self,
        spec: &Spec,
        waiting: &mut Vec<Job>,
        has_queued: bool,
        build: &Build,
    ) -> Result<usize> {
        // Slurm limits each array by itself, so only one may be in the queue.
        let most_arrays = spec.slurm.at_once.map_or(usize::MAX, |_| usize::from(!has_queued));
        if waiting.is_empty() || most_arrays == 0 {
            return Ok(0);
        }
        // A copy is on the shared file system, and stays the same if the user rebuilds.
        let binary = host::copy_of_own_program(&self.root, &build.id)?;
        let mut submitted = 0;
        for mut array in arrays(spec, waiting).into_iter().take(most_arrays) {
            let planned = array.tasks.len();
            while !array.tasks.is_empty() && !array.submit(spec, &self.root, &binary)? {
                array.tasks.truncate(array.tasks.len() / 2);
            }
            submitted += array.runs();
            if array.tasks.len() < planned {
                break;
            }
        }
        waiting.drain(..submitted);
        Ok(submitted)
    }
}
