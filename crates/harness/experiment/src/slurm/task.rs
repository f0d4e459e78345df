//! What runs on a node, and the files through which it gets its jobs and gives its runs.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::time::Duration;

use anyhow::{Result, ensure};
use bdvd_record::{Job, Run, Status};
use rustc_hash::FxHashSet;
use serde::de::DeserializeOwned;

use crate::{executor, host};

/// The whole lines of a file that may still be growing, or not there yet.
pub fn read_lines<T: DeserializeOwned>(path: &Path) -> Vec<T> {
    let bytes = fs::read(path).unwrap_or_default();
    bytes
        .split(|&byte| byte == b'\n')
        .filter_map(|line| serde_json::from_str(str::from_utf8(line).ok()?).ok())
        .collect()
}

/// What an array task does on its node. After a requeue it goes on where it was.
pub fn run_task(folder: &Path, index: usize) -> Result<()> {
    let (jobs_path, runs_path) =
        (folder.join(format!("{index}.jobs")), folder.join(format!("{index}.runs")));
    let mut jobs: Vec<Job> = read_lines(&jobs_path);
    ensure!(
        !jobs.is_empty(),
        "cannot read {}; the record must be on a shared file system",
        jobs_path.display()
    );
    let done: FxHashSet<_> =
        read_lines::<Run>(&runs_path).into_iter().map(|result| result.id).collect();
    jobs.retain(|job| !done.contains(&job.id));
    let mut file = fs::File::options().create(true).append(true).open(runs_path)?;
    executor::execute(&jobs, 1, &host::build_id()?, |result| {
        if result.found.status > Status::Skipped {
            // If Slurm has signalled the solver, it is about to end this process too. The run
            // must then count as lost, not as failed.
            std::thread::sleep(Duration::from_secs(1));
        }
        // The line end in front closes any line that an earlier attempt left torn.
        Ok(file.write_all(format!("\n{}\n", serde_json::to_string(&result)?).as_bytes())?)
    })
}
