//! Writes a record so that it survives any interruption, and works out what is left to run.

use std::collections::BTreeMap;
use std::fs::{self, File, TryLockError};
use std::io::Write;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::is_draft;
use super::record::{FORMAT_VERSION, RULE_SETS, RULES, RUNS, SOLUTIONS};
use super::sheet::Additions;
use super::{
    Build, Clock, Job, Machine, Manifest, Origin, Program, Record, Results, RuleRow, Run, RunRow,
    SolutionRow, Status, deserves_retry, write_atomically,
};

const LOCK: &str = ".lock";
/// A run is appended to these from last to first, so that a row in `runs.csv` means that all of the run is stored.
const TABLES: [&str; 3] = [RUNS, RULES, SOLUTIONS];

/// What to do with the runs that a folder has.
#[derive(Clone, Copy)]
pub enum Opening<'a> {
    /// Keep them, if they come from the same build and machine.
    Resume,
    /// Keep them, if they come from the same build. A cluster has many machines.
    ResumeOnCluster,
    /// Keep them in any case. Each row says where it came from.
    ResumeMixed,
    /// Drop them. `remove` is given each table of the earlier record, and its `further` files.
    Replace { further: &'a [String], remove: &'a dyn Fn(&Path) -> Result<()> },
}

pub struct Store {
    record: Record,
    /// The planned jobs' places, by id.
    places: FxHashMap<String, usize>,
    /// Open for appending, in the order of `TABLES`. None is open if nothing is left to run.
    files: Vec<File>,
    last_sync: Instant,
    /// Keeps a second bdvd out of the folder. The system releases it when this process ends, however that happens.
    lock: File,
}

/// The results of a store. Its folder stays locked while they are written up.
pub struct Finished {
    pub results: Results,
    _lock: File,
}

fn lock(folder: &Path, opening: Opening) -> Result<File> {
    fs::create_dir_all(folder)
        .with_context(|| format!("cannot make the folder {}", folder.display()))?;
    if Record::exists(folder) {
        Manifest::read(folder)?;
    } else {
        let is_in_the_way = |name: &str| match opening {
            Opening::Replace { further, .. } => {
                TABLES.contains(&name) || further.iter().any(|own| own == name)
            }
            _ => name != LOCK && !is_draft(name),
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

/// What a record keeps of its spec.
pub struct SpecFile<'a> {
    pub name: &'a str,
    pub text: &'a str,
    pub folder: &'a Path,
    pub clock: Clock,
}

impl Store {
    pub fn open(
        folder: &Path,
        spec: SpecFile,
        jobs: &[Job],
        build: Build,
        machine: Machine,
        opening: Opening,
    ) -> Result<Self> {
        let lock = lock(folder, opening)?;
        let (mut runs, additions) = match opening {
            Opening::Replace { further, remove } => {
                let names = further.iter().map(String::as_str).chain(TABLES);
                let paths = names.map(|name| folder.join(name)).collect_vec();
                paths.iter().try_for_each(|path| bdvd_platform::inputs::ensure_spared(path))?;
                paths.iter().try_for_each(|path| remove(path))?;
                (Vec::new(), <[Additions; 3]>::default())
            }
            _ if Record::exists(folder) => {
                Record::read_remains(folder).map(|(old, _)| (old.runs, old.additions))?
            }
            _ => (Vec::new(), <[Additions; 3]>::default()),
        };
        let places: FxHashMap<_, _> = jobs.iter().map(|job| job.id.clone()).zip(0..).collect();
        let stored = runs.len();
        runs.retain(|run| {
            places.get(&run.id).is_none_or(|&place| !deserves_retry(run, &jobs[place]))
        });
        let mut is_changed = runs.len() < stored;
        for run in &mut runs {
            let job = places.get(&run.id).map(|&place| &jobs[place]);
            is_changed |= std::mem::replace(&mut run.in_spec, job.is_some()) != job.is_some();
            is_changed |= job.is_some_and(|job| run.take_names_of(job));
            // All jobs of a spec have the same limits.
            is_changed |= jobs.first().is_some_and(|job| run.judge_by(job));
        }
        let needs_folder = |job: &Job| {
            matches!(job.program, Program::Command(_))
                || matches!(job.instance.origin, Origin::File { .. })
        };
        let spec_folder = jobs.iter().any(needs_folder).then(|| {
            pathdiff::diff_paths(spec.folder.canonicalize().ok()?, folder.canonicalize().ok()?)
        });
        let (name, text, spec_folder) = (spec.name.into(), spec.text.into(), spec_folder.flatten());
        let earlier = Manifest::read(folder).ok();
        let mut manifest = Manifest {
            format_version: FORMAT_VERSION,
            name,
            spec: text,
            spec_folder,
            planned_runs: jobs.len(),
            timeout: jobs.first().map(|job| job.timeout),
            clock: spec.clock,
            stored_runs: Some(runs.len()),
            notes: jobs.iter().flat_map(|job| &job.instance.notes).unique().cloned().collect(),
            commands: command_versions(earlier.as_ref(), jobs, &runs),
            build,
            machine,
        };
        let planned_earlier = earlier.as_ref().map_or(0, |earlier| earlier.planned_runs);
        let is_done =
            !runs.is_empty() && runs.iter().filter(|run| run.in_spec).count() == jobs.len();
        if let Some(earlier) = earlier.filter(|_| is_done) {
            // Nothing will run, so the record stays that of the build that made it.
            is_changed |=
                earlier.format_version != FORMAT_VERSION || !folder.join(SOLUTIONS).exists();
            (manifest.build, manifest.machine) = (earlier.build, earlier.machine);
        } else {
            is_changed = true;
            let advice = "choose another folder with --out, or pass --allow-mixed";
            let kept = || runs.iter().filter(|run| !manifest.supersedes(run));
            let has_same_build = matches!(opening, Opening::ResumeMixed)
                || kept().all(|run| run.conditions.build == manifest.build.id);
            ensure!(has_same_build, "{} holds runs from another build; {advice}", folder.display());
            let has_same_machine = !matches!(opening, Opening::Resume)
                || kept().all(|run| run.conditions.machine == manifest.machine.id);
            ensure!(
                has_same_machine,
                "{} holds runs from another machine; {advice}",
                folder.display()
            );
        }
        // A reader refuses more runs than were planned. So until the tables are rewritten, the larger plan stands.
        Manifest { planned_runs: planned_earlier.max(jobs.len()), ..manifest.clone() }
            .write(folder)?;
        let record = Record { folder: folder.to_owned(), manifest, runs, additions };
        // This also clears away torn lines, and the rules of runs that never got their row.
        let files = if is_changed { rewrite(&record, jobs)? } else { Vec::new() };
        if planned_earlier > jobs.len() {
            record.manifest.write(folder)?;
        }
        for job in jobs.iter().filter(|job| job.rule_file.is_some()).unique_by(|job| &job.solver) {
            if let Some((file, copy)) = job.rule_file.as_ref().zip(record.rule_file(&job.solver)) {
                fs::create_dir_all(folder.join(RULE_SETS))?;
                write_atomically(&copy, &fs::read(file)?)?;
            }
        }
        Ok(Self { record, places, files, last_sync: Instant::now(), lock })
    }

    pub fn record(&self) -> &Record {
        &self.record
    }

    /// Those of `jobs` that have no run yet.
    pub fn pending(&self, jobs: &[Job]) -> Vec<Job> {
        let done: FxHashSet<_> = self.record.runs.iter().map(|run| &run.id).collect();
        jobs.iter().filter(|job| !done.contains(&job.id)).cloned().collect()
    }

    /// For a run that may have been started under higher limits than `job` has.
    pub fn add_as(&mut self, job: &Job, mut run: Run) -> Result<()> {
        run.judge_by(job);
        self.add(run)
    }

    pub fn add(&mut self, run: Run) -> Result<()> {
        let lines = lines(&self.record, &run)?;
        let mut write = || {
            for (file, lines) in self.files.iter_mut().zip(&lines).rev() {
                file.write_all(lines)?;
            }
            if self.last_sync.elapsed() > Duration::from_secs(1) {
                self.last_sync = Instant::now();
                self.files.iter().rev().try_for_each(File::sync_data)?;
            }
            std::io::Result::Ok(())
        };
        write().with_context(|| {
            format!(
                "cannot store a run in {}; the same command goes on from here",
                self.record.folder.display()
            )
        })?;
        self.record.runs.push(run);
        Ok(())
    }

    /// Puts the runs in the spec's order, so that the files do not depend on which ended first.
    pub fn finish(mut self, jobs: &[Job]) -> Result<Finished> {
        let place = |run: &Run| self.places.get(&run.id).copied().unwrap_or(usize::MAX);
        if !self.record.runs.iter().map(place).is_sorted() {
            self.record.runs.sort_by_cached_key(place);
            self.files = rewrite(&self.record, jobs)?;
        }
        self.files.iter().rev().try_for_each(File::sync_data)?;
        self.record.manifest.stored_runs = Some(self.record.runs.len());
        self.record.manifest.write(&self.record.folder)?;
        Ok(Finished { results: self.record.into_results(), _lock: self.lock })
    }
}

/// The version of each command in `jobs`. One that the spec no longer has keeps its last version while it has runs.
fn command_versions(
    earlier: Option<&Manifest>,
    jobs: &[Job],
    runs: &[Run],
) -> BTreeMap<String, String> {
    let mut versions = earlier.map(|earlier| earlier.commands.clone()).unwrap_or_default();
    versions.retain(|name, _| runs.iter().any(|run| run.asked.solver == *name));
    for job in jobs {
        versions.extend(job.version.as_ref().map(|own| (job.solver.clone(), own.digest.clone())));
    }
    versions
}

/// A run's lines in each of the tables.
fn lines(record: &Record, run: &Run) -> Result<[Vec<u8>; 3]> {
    let ([runs, rules, solutions], id) = (&record.additions, &run.id);
    let solution_row = |vertex: &String| SolutionRow { id: id.clone(), vertex: vertex.clone() };
    Ok([
        runs.lines(id, [RunRow::from(run)])?,
        rules.lines(id, &run.rules)?,
        solutions.lines(id, run.solution.iter().map(solution_row))?,
    ])
}

/// Writes the tables anew. That only ever drops runs, so `runs.csv` goes first: if this is interrupted, rules are
/// left without a run, which is harmless, and no run is left without its rules.
fn rewrite(record: &Record, jobs: &[Job]) -> Result<Vec<File>> {
    for (name, additions) in TABLES.iter().zip(&record.additions) {
        additions.ensure_decoded(&record.folder.join(name))?;
    }
    let [runs, rules, solutions] = &record.additions;
    // The names of the columns come from a row of each table.
    let job = jobs.first().context("the spec plans no run")?;
    let mut tables = [
        runs.header(&RunRow::from(&Run::unanswered(job, Status::Skipped)))?,
        rules.header(&RuleRow::of_technique("", String::new(), 0))?,
        solutions.header(&SolutionRow { id: String::new(), vertex: String::new() })?,
    ];
    for run in &record.runs {
        tables.iter_mut().zip(lines(record, run)?).for_each(|(table, lines)| table.extend(lines));
    }
    let write = |(name, bytes): (&str, Vec<u8>)| {
        write_atomically(&record.folder.join(name), &bytes)?;
        Ok(File::options().append(true).open(record.folder.join(name))?)
    };
    TABLES.into_iter().zip(tables).map(write).collect()
}
