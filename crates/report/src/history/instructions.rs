//! Counts instructions with valgrind. That shows a commit that keeps the trees and only slows them.

use std::fs;
use std::process::{Command, Stdio};

use anyhow::{Context, Result};
use bdvd_experiment::write_dimacs;
use bdvd_record::{Job, Run, RunWithRules};
use rayon::prelude::*;

use super::{Revision, Workshop};
use crate::analysis::group_by;

/// Valgrind is some fifty times slower, so only runs of at most this many nodes are counted.
const MOST_NODES: u64 = 300_000;

impl Workshop<'_> {
    /// The totals for both revisions, over the largest such run of each solver and d.
    pub fn instructions(
        &self,
        revisions: [&Revision; 2],
        runs: [&[RunWithRules]; 2],
    ) -> Result<(u64, u64)> {
        let is_small =
            |run: &Run| run.is_counted() && run.status.is_solved() && run.nodes <= Some(MOST_NODES);
        let small = self
            .jobs
            .iter()
            .zip(runs[0].iter().zip(runs[1]))
            .filter(|(_, (old, new))| is_small(old) && new.status.is_solved());
        let groups = group_by(small, |(job, _)| (&job.solver, job.d)).into_values();
        let chosen: Vec<_> = groups
            .filter_map(|group| group.into_iter().max_by_key(|(_, (old, _))| old.nodes))
            .collect();
        let total = |revision: &Revision| {
            let (binary, cache) = (self.binary(revision), &self.cache);
            chosen
                .par_iter()
                .map(|(job, (run, _))| count(&binary, cache, job, run.k))
                .sum::<Result<u64>>()
        };
        Ok((total(revisions[0])?, total(revisions[1])?))
    }
}

fn count(
    binary: &std::path::Path,
    cache: &std::path::Path,
    job: &Job,
    k: Option<usize>,
) -> Result<u64> {
    let stored = binary.with_file_name(format!("instructions-{}", job.id));
    if let Some(count) = fs::read_to_string(&stored).ok().and_then(|text| text.parse().ok()) {
        return Ok(count);
    }
    let graph = write_dimacs(&job.instance.load(&job.folder)?.graph)?;
    let profile = format!("{}.callgrind", job.id);
    let mut valgrind = Command::new("valgrind");
    // This ignores VALGRIND_OPTS and .valgrindrc.
    valgrind.args(["--command-line-only=yes", "--tool=callgrind"]).current_dir(cache);
    valgrind.arg(format!("--callgrind-out-file={profile}")).arg(binary);
    valgrind.args(job.arguments(graph.path(), k)).args(job.complement.then_some("--complement"));
    let output = valgrind
        .stdout(Stdio::null())
        .output()
        .context("cannot run valgrind, which --instructions needs")?;
    let _ = fs::remove_file(cache.join(profile));
    let log = String::from_utf8_lossy(&output.stderr);
    let count = log
        .split_once("Collected :")
        .filter(|_| output.status.success())
        .and_then(|(_, rest)| rest.split_whitespace().next()?.parse().ok());
    let count: u64 = count.with_context(|| format!("valgrind counted nothing: {log}"))?;
    fs::write(stored, count.to_string())?;
    Ok(count)
}
