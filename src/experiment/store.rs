//! Writes a record so that it survives any interruption, and works out what is left to run.

use std::fs::{self, File, TryLockError};
use std::io::Write;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use rustc_hash::{FxHashMap, FxHashSet};

use super::record::{FORMAT_VERSION, MANIFEST, RULES, RUNS, csv_bytes};
use super::{
    Build, Job, Machine, Manifest, Origin, Program, Record, RuleRow, Run, RunWithRules, Spec,
    Status, write_atomically,
};

const LOCK: &str = ".lock";

/// What to do with the runs that a folder has.
#[derive(Clone, Copy, PartialEq)]
pub enum Opening<'a> {
    /// Keep them, if they come from the same build and machine.
    Resume,
    /// Keep them, if they come from the same build. A cluster has many machines.
    ResumeOnCluster,
    /// Keep them in any case. Each row says where it came from.
    ResumeMixed,
    /// Drop them, and remove these further files of the earlier record.
    Replace(&'a [&'a str]),
}

pub struct Store {
    record: Record,
    /// The planned jobs' places, by id.
    places: FxHashMap<String, usize>,
    runs: File,
    rules: File,
    last_sync: Instant,
    /// The system releases it when this process ends, however that happens.
    _lock: File,
}

fn lock(folder: &Path, opening: Opening) -> Result<File> {
    fs::create_dir_all(folder)
        .with_context(|| format!("cannot make the folder {}", folder.display()))?;
    if Record::exists(folder) {
        Manifest::read(folder)?;
    } else {
        let is_in_the_way = |name: &str| match opening {
            Opening::Replace(files) => [RUNS, RULES].iter().chain(files).any(|own| *own == name),
            _ => name != LOCK && !name.starts_with(MANIFEST),
        };
        let mut names = fs::read_dir(folder)?
            .flatten()
            .map(|entry| entry.file_name().to_string_lossy().into_owned());
        if let Some(name) = names.find(|name| is_in_the_way(name)) {
            bail!(
                "{} is not a record, but holds {name}; choose another folder with --out",
                folder.display()
            );
        }
    }
    let file = File::create(folder.join(LOCK))
        .with_context(|| format!("cannot write in {}", folder.display()))?;
    // A process that was just killed may take a moment to let go.
    for _ in 0..10 {
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(20)),
            // Some network file systems have no locks.
            Ok(()) | Err(TryLockError::Error(_)) => return Ok(file),
        }
    }
    bail!("another bdvd is already running in {}", folder.display())
}

/// Whether `job` has more room than the stored run, which had too little.
pub fn deserves_retry(run: &Run, job: &Job) -> bool {
    match run.status {
        Status::Timeout => job.timeout > run.timeout,
        Status::MemoryOut => job.memory.is_none() || job.memory > run.memory_mib,
        _ => false,
    }
}

impl Store {
    pub fn open(
        folder: &Path,
        spec: &Spec,
        jobs: &[Job],
        build: Build,
        opening: Opening,
    ) -> Result<Self> {
        let (lock, machine) = (lock(folder, opening)?, Machine::current());
        let mut runs = match opening {
            Opening::Replace(files) => {
                files.iter().for_each(|name| _ = fs::remove_file(folder.join(name)));
                Vec::new()
            }
            _ if Record::exists(folder) => Record::read(folder)?.runs,
            _ => Vec::new(),
        };
        let places: FxHashMap<_, _> = jobs.iter().map(|job| job.id.clone()).zip(0..).collect();
        runs.retain(|run| {
            places.get(&run.id).is_none_or(|&place| !deserves_retry(run, &jobs[place]))
        });
        for RunWithRules { run, .. } in &mut runs {
            run.in_spec = places.contains_key(&run.id);
        }
        let needs_folder = |job: &Job| {
            matches!(job.program, Program::Command(_))
                || matches!(job.instance.origin, Origin::File { .. })
        };
        let spec_folder = jobs.iter().any(needs_folder).then(|| {
            pathdiff::diff_paths(spec.folder.canonicalize().ok()?, folder.canonicalize().ok()?)
        });
        let (name, text, spec_folder) =
            (spec.name.clone(), spec.text.clone(), spec_folder.flatten());
        let mut manifest = Manifest {
            format_version: FORMAT_VERSION,
            name,
            spec: text,
            spec_folder,
            planned_runs: jobs.len(),
            build,
            machine,
        };
        if !runs.is_empty() && runs.iter().filter(|run| run.in_spec).count() == jobs.len() {
            // Nothing will run, so the record stays that of the build that made it.
            Manifest { build: manifest.build, machine: manifest.machine, .. } =
                Manifest::read(folder)?;
        } else {
            let advice = "choose another folder with --out, or pass --allow-mixed";
            let has_same_build = opening == Opening::ResumeMixed
                || runs.iter().all(|run| run.build == manifest.build.id);
            ensure!(has_same_build, "{} holds runs from another build; {advice}", folder.display());
            let has_same_machine = opening != Opening::Resume
                || runs.iter().all(|run| run.machine == manifest.machine.id);
            ensure!(
                has_same_machine,
                "{} holds runs from another machine; {advice}",
                folder.display()
            );
        }
        write_atomically(
            &folder.join(MANIFEST),
            (serde_json::to_string_pretty(&manifest)? + "\n").as_bytes(),
        )?;
        let record = Record { folder: folder.to_owned(), manifest, runs };
        // This also clears away torn lines, and the rules of runs that never got their row.
        let (runs, rules) = rewrite(&record, jobs)?;
        Ok(Self { record, places, runs, rules, last_sync: Instant::now(), _lock: lock })
    }

    pub fn record(&self) -> &Record {
        &self.record
    }

    /// Those of `jobs` that have no run yet.
    pub fn pending(&self, jobs: &[Job]) -> Vec<Job> {
        let done: FxHashSet<_> = self.record.runs.iter().map(|run| &run.id).collect();
        jobs.iter().filter(|job| !done.contains(&job.id)).cloned().collect()
    }

    pub fn add(&mut self, result: RunWithRules) -> Result<()> {
        let (rules, run) = (csv_bytes(&result.rules, None)?, csv_bytes([&result.run], None)?);
        let mut write = || {
            self.rules.write_all(&rules)?;
            self.runs.write_all(&run)?;
            if self.last_sync.elapsed() > Duration::from_secs(1) {
                self.last_sync = Instant::now();
                self.rules.sync_data()?;
                self.runs.sync_data()?;
            }
            std::io::Result::Ok(())
        };
        write().with_context(|| {
            format!(
                "cannot store a run in {}; the same command goes on from here",
                self.record.folder.display()
            )
        })?;
        self.record.runs.push(result);
        Ok(())
    }

    /// Puts the runs in the spec's order, so that the files do not depend on which ended first.
    pub fn sort(&mut self, jobs: &[Job]) -> Result<&Record> {
        self.record
            .runs
            .sort_by_cached_key(|run| self.places.get(&run.id).copied().unwrap_or(usize::MAX));
        (self.runs, self.rules) = rewrite(&self.record, jobs)?;
        Ok(&self.record)
    }
}

/// Runs only ever leave here, so their rows go first and their rules second.
/// Returns the two new files, open for appending.
fn rewrite(record: &Record, jobs: &[Job]) -> Result<(File, File)> {
    let sample_run = Run::failed(jobs.first().context("the spec plans no run")?, Status::Skipped);
    let sample_rule = RuleRow::of_technique("", String::new(), 0);
    write_atomically(
        &record.folder.join(RUNS),
        &csv_bytes(record.runs.iter().map(|result| &result.run), Some(&&sample_run))?,
    )?;
    write_atomically(
        &record.folder.join(RULES),
        &csv_bytes(record.runs.iter().flat_map(|run| &run.rules), Some(&&sample_rule))?,
    )?;
    let append = |name| File::options().append(true).open(record.folder.join(name));
    Ok((append(RUNS)?, append(RULES)?))
}
