use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use bdvd_analysis::checks::{self, witness_file};
use bdvd_experiment::{Spec, executor, slurm};
use bdvd_formats::Target;
use bdvd_graph::Labels;
use bdvd_guards::spelling::quantity;
use bdvd_ledger::{CLAIMS_FILE, Entry, listed};
use bdvd_record::{
    Build, Finished, Job, Opening, Record, Results, Store, deserves_retry, group_by,
};
use bdvd_solvers::Registry;
use itertools::Itertools;

use super::options::{Jobs, plan_with_notes};
use super::{Destination, Embedded, Exit, cluster, output, replacing, report};

/// Run an experiment, or go on with one that was interrupted
#[derive(clap::Args)]
#[command(
    after_help = r#"A spec has a run for each combination of the values in its lists. Save this as study.toml:

  solvers = ["paper", "practical"]
  d = 2
  timeout = 10

  [[instances]]
  family = ["regular", "random"]
  n = [16, 24]
  seeds = 5

Examples:
  bdvd run study.toml
  bdvd run study.toml --out /shared/study --slurm --detach"#
)]
pub struct Arguments {
    /// The experiment, in TOML
    spec: PathBuf,
    /// The record's folder [default: results/ and the spec's file name]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    jobs: Jobs,
    /// Submit the missing runs to Slurm as job arrays, and wait for them
    #[arg(long)]
    slurm: bool,
    /// Do not wait for Slurm. The same command collects the results later
    #[arg(long, requires = "slurm")]
    detach: bool,
    /// Run nothing. Print the number of runs, or with --slurm the job script
    #[arg(long)]
    dry_run: bool,
    /// Go on with a record that another build or machine began
    #[arg(long, conflicts_with = "fresh")]
    allow_mixed: bool,
    /// Discard the runs of an earlier record in the folder
    #[arg(long, conflicts_with = "slurm")]
    fresh: bool,
    #[command(flatten)]
    destination: Destination,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(self, registry: &Registry, embedded: &Embedded) -> Result<Exit> {
        let spec = Spec::read(&self.spec)?;
        let folder = self.out.clone().unwrap_or_else(|| {
            Path::new("results").join(self.spec.file_stem().unwrap_or_default())
        });
        if self.slurm && !self.dry_run {
            slurm::require_sbatch()?;
        }
        let jobs = plan_with_notes(&spec, registry)?;
        if self.dry_run {
            let stored = (Record::exists(&folder) && !self.fresh)
                .then(|| Record::read(&folder))
                .transpose()?;
            let done: HashMap<_, _> =
                stored.iter().flat_map(|record| &record.runs).map(|run| (&run.id, run)).collect();
            let is_missing =
                |job: &&Job| done.get(&job.id).is_none_or(|run| deserves_retry(run, job));
            let missing: Vec<_> = jobs.iter().filter(is_missing).cloned().collect();
            let scripts = || {
                slurm::arrays(&spec, &missing).iter().map(|array| array.preview(&spec)).collect()
            };
            output::print(if self.slurm && !missing.is_empty() {
                scripts()
            } else {
                format!(
                    "{} planned, and {} no result.\n",
                    quantity(jobs.len(), "run is", "runs are"),
                    quantity(missing.len(), "has", "have")
                )
            })?;
            return Ok(Exit::Answer);
        }
        ensure!(
            self.fresh || !folder.join(CLAIMS_FILE).exists(),
            "{} holds the record of `reproduce`; choose another folder with --out",
            folder.display()
        );
        ensure!(
            self.fresh || !report::is_only_a_summary(&folder),
            "{} has a report but no runs.csv; choose another folder with --out, or pass --fresh",
            folder.display()
        );
        let further = &replacing::further_files(&folder);
        let remove = &|path: &Path| replacing::remove(path, &self.destination);
        let opening = match (self.fresh, self.allow_mixed, self.slurm) {
            (true, ..) => Opening::Replace { further, remove },
            (_, true, _) => Opening::ResumeMixed,
            (.., true) => Opening::ResumeOnCluster,
            _ => Opening::Resume,
        };
        let build = embedded.build()?;
        let mut store = spec.open_store(&folder, &jobs, build.clone(), opening)?;
        let is_waiting = if self.slurm {
            cluster::run(&spec, &jobs, &build, &mut store, self.detach)?
        } else {
            locally(&jobs, self.jobs.count(), &build, &mut store).map(|()| false)?
        };
        let Finished { results, .. } = &store.finish(&jobs)?;
        save_witnesses(results, &[])?;
        let exit = report::publish_once(results, self.json, &build, &self.destination)?;
        if results.missing() > 0 && !is_waiting {
            output::note(format!(
                "{} cancelled or lost; the same command submits them again. Logs are in {}",
                quantity(results.missing(), "run was", "runs were"),
                folder.join("slurm").display()
            ));
            return Ok(Exit::Limit);
        }
        Ok(exit)
    }
}

pub fn locally(jobs: &[Job], parallel: usize, build: &Build, store: &mut Store) -> Result<()> {
    let pending = store.pending(jobs);
    if pending.len() < jobs.len() {
        output::note(format!(
            "{} of {} already done.",
            jobs.len() - pending.len(),
            quantity(jobs.len(), "run is", "runs are")
        ));
    }
    note_files_of_commands(jobs, &pending);
    let bar = output::progress_bar(jobs.len(), jobs.len() - pending.len());
    executor::execute(&pending, parallel, &build.id, |run| {
        bar.inc(1);
        store.add(run)
    })
}

/// A stored run of a command is only as current as the files that were looked at, and a module that
/// the command imports is not among them unless the spec lists it.
pub fn note_files_of_commands(jobs: &[Job], pending: &[Job]) {
    const MOST_NAMED: usize = 8;
    let pending: HashSet<_> = pending.iter().map(|job| &job.id).collect();
    let done = jobs.iter().filter(|job| !pending.contains(&job.id));
    let commands = done.unique_by(|job| &job.solver);
    let commands = commands.filter_map(|job| Some((&job.solver, job.version.as_deref()?)));
    let (names, versions): (Vec<_>, Vec<_>) = commands.unzip();
    let (who, line) = match names[..] {
        [] => return,
        [name] => (format!("The command {name} counts"), "its line"),
        _ => (format!("{} commands count", names.len()), "their lines"),
    };
    let files = versions.iter().flat_map(|version| &version.files).unique().collect_vec();
    let named = files.iter().take(MOST_NAMED).map(|path| path.display().to_string());
    let others = (files.len() > MOST_NAMED).then(|| format!("{} more", files.len() - MOST_NAMED));
    let unchanged = listed([line.to_owned()].into_iter().chain(named).chain(others));
    output::note(format!(
        "{who} as unchanged, by {unchanged}. List any other file that a command reads or imports under `files`."
    ));
}

/// Saves the smallest graph for each solver, d and way in which a bound was exceeded, and each
/// that the `ledger` names.
pub fn save_witnesses(results: &Results, ledger: &[Entry]) -> Result<()> {
    let violations = checks::violations(&results.runs);
    let steps = violations.iter().flat_map(|&(run, _)| {
        let own =
            run.rules.iter().filter(|rule| checks::exceeds_recurrence(rule)).map(|rule| rule.step);
        own.chain(checks::broken_claim(run).map(|_| None)).map(move |step| (run, step))
    });
    let groups = group_by(steps, |(run, step)| (&run.asked.solver, run.asked.d, *step));
    let named = results
        .runs
        .iter()
        .filter(|run| ledger.iter().any(|entry| entry.witness.as_ref() == Some(&run.id)));
    let wanted: Vec<_> =
        groups.into_values().map(|witnesses| witnesses[0].0).chain(named).collect();
    let earlier =
        std::fs::read_dir(results.folder.join("witnesses")).into_iter().flatten().flatten();
    for path in earlier.map(|entry| entry.path()) {
        // Only a file that is named like a run is one of ours.
        let id = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".col"));
        let is_stale = |id: &str| {
            id.starts_with('h') && id.len() == 21 && wanted.iter().all(|run| run.id != id)
        };
        if id.is_some_and(is_stale) && bdvd_platform::inputs::ensure_spared(&path).is_ok() {
            std::fs::remove_file(path)?;
        }
    }
    for run in wanted {
        let path = results.folder.join(witness_file(&run.id));
        if path.exists() {
            continue;
        }
        let spec = Spec::of_record(&results.folder, &results.manifest)?;
        let graph = run.asked.graph.instance()?.load(&spec.folder)?.graph;
        std::fs::create_dir_all(path.with_file_name(""))?;
        Destination::default().write(Some(&path), &|out| {
            let about =
                format!("{}: {}", run.describe(), checks::broken_bound(run).unwrap_or_default());
            writeln!(out, "c {}", about.replace(char::is_control, " "))?;
            Target::Dimacs.write(&graph, &Labels::From(1), None, out)
        })?;
    }
    Ok(())
}
