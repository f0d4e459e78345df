//! Counts instructions with valgrind. That shows a commit that keeps the trees and only slows them.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result};
use bdvd_experiment::write_dimacs;
use bdvd_record::{Job, JudgedRun, group_by};
use rayon::prelude::*;

use super::{Revision, SuiteRunner};
use crate::comparison::Cost;

/// Valgrind is some fifty times slower, so only runs of at most this many nodes are counted.
const MOST_NODES: u64 = 300_000;
/// The search keeps a larger graph in lists, and a smaller one in bitsets.
const MOST_IN_BITSETS: usize = 256;

impl SuiteRunner<'_> {
    /// For both revisions, on the largest such run of each solver and d, for small and for large graphs.
    pub fn instructions(
        &self,
        revisions: [&Revision; 2],
        runs: [&[JudgedRun]; 2],
    ) -> Result<Vec<[Cost; 2]>> {
        let is_small = |run: &JudgedRun| {
            run.is_counted() && run.is_solved() && run.cost.nodes <= Some(MOST_NODES)
        };
        let small = self
            .jobs
            .iter()
            .zip(runs[0].iter().zip(runs[1]))
            .filter(|(_, (old, new))| is_small(old) && new.is_solved());
        let groups = group_by(small, |(job, (old, _))| {
            (&job.solver, job.d, old.asked.graph.vertices > MOST_IN_BITSETS)
        });
        let largest = |group: Vec<_>| {
            group.into_iter().max_by_key(|(_, (old, _)): &(&Job, (&JudgedRun, _))| old.cost.nodes)
        };
        let chosen = Vec::from_iter(groups.into_values().filter_map(largest));
        let [old, new] = revisions.map(Revision::name);
        (self.progress)(format!("Counting the instructions of {old} and {new}"));
        let binaries = [self.binary(revisions[0])?, self.binary(revisions[1])?];
        let both = |&(job, (old, new)): &(&Job, (&JudgedRun, &JudgedRun))| {
            Ok([cost(&binaries[0], job, old)?, cost(&binaries[1], job, new)?])
        };
        chosen.par_iter().map(both).collect()
    }
}

fn cost(binary: &Path, job: &Job, run: &JudgedRun) -> Result<Cost> {
    let (instructions, setup) = (count(binary, job, run.asked.k)?, count(binary, job, Some(0))?);
    Ok(Cost::new(run, instructions, setup))
}

fn count(binary: &Path, job: &Job, k: Option<usize>) -> Result<u64> {
    let name = format!("instructions-{}-{}", job.id, k.map_or("least".into(), |k| k.to_string()));
    let (stored, folder) = (binary.with_file_name(name), binary.with_file_name(""));
    if let Some(count) = fs::read_to_string(&stored).ok().and_then(|text| text.parse().ok()) {
        return Ok(count);
    }
    let graph = write_dimacs(&job.instance.load(&job.folder)?.graph)?;
    let profile = format!("{}.callgrind", job.id);
    let mut valgrind = Command::new("valgrind");
    // This ignores VALGRIND_OPTS and .valgrindrc.
    valgrind.args(["--command-line-only=yes", "--tool=callgrind"]).current_dir(&folder);
    valgrind.arg(format!("--callgrind-out-file={profile}")).arg(binary);
    valgrind.args(job.arguments(graph.path(), k)).args(job.complement.then_some("--complement"));
    let output = valgrind
        .stdout(Stdio::null())
        .output()
        .context("cannot run valgrind, which --instructions needs")?;
    let _ = fs::remove_file(folder.join(profile));
    let log = String::from_utf8_lossy(&output.stderr);
    let count = log
        .split_once("Collected :")
        .filter(|_| output.status.success())
        .and_then(|(_, rest)| rest.split_whitespace().next()?.parse().ok());
    let count: u64 = count.with_context(|| format!("valgrind counted nothing: {log}"))?;
    fs::write(stored, count.to_string())?;
    Ok(count)
}
