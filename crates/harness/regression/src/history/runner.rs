//! Runs the suite on revisions, and keeps the runs beside each binary.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use bdvd_experiment::{Spec, executor, host};
use bdvd_record::{Build, Job, JudgedRun, LEAST_TIMED_SECONDS, Opening, Program, digest};
use bdvd_statistics::Ratio;

use super::Revision;
use super::builder::{BuildFailure, Builder, Profile};

/// About this many seconds of runs are timed in each round, for each side.
const SECONDS_PER_ROUND: f64 = 0.5;

pub struct SuiteRunner<'a> {
    pub builder: Builder<'a>,
    spec: &'a Spec,
    pub(super) jobs: Vec<Job>,
    parallel: usize,
    /// The build that makes the records.
    harness: Build,
    pub(super) progress: &'a dyn Fn(String),
    _lock: File,
}

fn job_for(binary: &Path, job: &Job) -> Job {
    // An earlier build may lack `--effective`, and revisions are compared by their times too.
    Job { program: Program::Build(binary.into()), effective: false, ..job.clone() }
}

impl<'a> SuiteRunner<'a> {
    pub fn open(
        builder: Builder<'a>,
        spec: &'a Spec,
        mut jobs: Vec<Job>,
        parallel: usize,
        harness: Build,
        progress: &'a dyn Fn(String),
    ) -> Result<Self> {
        let cache = &builder.cache;
        fs::create_dir_all(cache)
            .with_context(|| format!("cannot make the cache {}", cache.display()))?;
        ensure!(
            cache.join("lock").exists() || !cache.join("source").exists(),
            "{} is no cache of bdvd, but holds a folder that one would overwrite; choose another",
            cache.display()
        );
        let lock = File::options().append(true).create(true).open(cache.join("lock"))?;
        if lock.try_lock().is_err() {
            progress("Waiting for another bdvd that uses the cache".into());
            lock.lock()?;
        }
        // A spec's commands are not part of any revision.
        jobs.retain(|job| job.program == Program::BuiltIn);
        ensure!(!jobs.is_empty(), "the spec runs none of bdvd's own solvers");
        Ok(Self { builder, spec, jobs, parallel, harness, progress, _lock: lock })
    }

    /// Whether its times are those of a release build.
    pub fn is_timed(&self) -> bool {
        self.builder.profile == Profile::Release
    }

    pub(super) fn binary(&self, revision: &Revision) -> Result<PathBuf> {
        self.builder
            .binary(revision, self.progress)?
            .ok()
            .context("a build has gone from the cache")
    }

    /// The suite's runs on `revision`, in the suite's order.
    pub fn runs(&self, revision: &Revision) -> Result<Result<Vec<JudgedRun>, BuildFailure>> {
        let binary = match self.builder.binary(revision, self.progress)? {
            Ok(binary) => binary,
            Err(failure) => return Ok(Err(failure)),
        };
        (self.progress)(format!("Running the suite on {}", revision.name()));
        let key = digest(format!("{}\0{}", self.spec.text, host::machine().id).as_bytes());
        let jobs: Vec<_> = self.jobs.iter().map(|job| job_for(&binary, job)).collect();
        let build = Build {
            id: digest(binary.as_os_str().as_encoded_bytes()),
            commit: Some(revision.commit.clone()),
            dirty: revision.dirty,
            ..self.harness.clone()
        };
        let folder = binary.with_file_name(key);
        let mut store =
            self.spec.open_store(&folder, &jobs, build.clone(), Opening::ResumeMixed)?;
        executor::execute(&store.pending(&jobs), self.parallel, &build.id, |run| store.add(run))?;
        Ok(Ok(store.finish(&jobs)?.results.runs))
    }

    /// New time over old, from rounds in which the two builds take turns, one run at a time.
    pub fn time(
        &self,
        revisions: [&Revision; 2],
        runs: [&[JudgedRun]; 2],
        rounds: usize,
    ) -> Result<Option<Ratio>> {
        let finished = self
            .jobs
            .iter()
            .zip(runs[0].iter().zip(runs[1]))
            .filter(|(_, (old, new))| old.is_counted() && old.is_solved() && new.is_solved());
        let mut timed: Vec<_> = finished
            .filter_map(|(job, (old, new))| Some((job, old.cost.seconds?.max(new.cost.seconds?))))
            .collect();
        timed.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut total = 0.0;
        timed.retain(|&(_, seconds)| {
            total += seconds;
            seconds >= LEAST_TIMED_SECONDS && total - seconds < SECONDS_PER_ROUND
        });
        let (binaries, mut ratios) =
            ([self.binary(revisions[0])?, self.binary(revisions[1])?], Vec::new());
        for round in 0..rounds {
            (self.progress)(format!("Timing, round {} of {rounds}", round + 1));
            let turns = [round % 2, 1 - round % 2];
            let jobs: Vec<_> = timed
                .iter()
                .flat_map(|(job, _)| turns.map(|side| job_for(&binaries[side], job)))
                .collect();
            let (mut seconds, mut sides, mut all_finished) =
                ([0.0; 2], turns.into_iter().cycle(), true);
            executor::execute(&jobs, 1, "", |run| {
                seconds[sides.next().unwrap_or_default()] += run.cost.seconds.unwrap_or_default();
                all_finished &= run.is_solved();
                Ok(())
            })?;
            ratios.extend(all_finished.then(|| seconds[1] / seconds[0]));
        }
        Ok(Ratio::of(ratios))
    }
}
