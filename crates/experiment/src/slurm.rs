//! Runs jobs as Slurm job arrays.
//!
//! Each array has a folder under `slurm/` in the record, named like the Slurm job. Task N reads
//! `N.jobs` and appends to `N.runs`, so no lock has to work across nodes. What is still queued is
//! asked of `squeue` by name, so nothing is lost if this process dies just after submitting.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use bdvd_record::{Build, Job, RunWithRules, Status, Store, deserves_retry};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::de::DeserializeOwned;

use super::command::grace;
use super::{Spec, executor, platform};

/// A task should be worth scheduling, even if its runs could all take their whole limit.
const SECONDS_PER_TASK: f64 = 1800.0;
/// Slurm's default, for when `scontrol` does not say.
const DEFAULT_MAX_ARRAY_SIZE: usize = 1001;

/// A busy scheduler is asked this many times, with pauses that double from one second.
const MOST_TRIES: u32 = 9;

fn call(program: &str, arguments: &[String]) -> Result<String> {
    let mut command = Command::new(program);
    // These would hide our tasks, send them elsewhere, change their indices or never return.
    let is_harmful = |name: &str| {
        name.starts_with("SQUEUE_")
            || ["SBATCH_ARRAY_INX", "SBATCH_CLUSTERS", "SBATCH_WAIT"].contains(&name)
    };
    for (name, _) in std::env::vars_os().filter(|(name, _)| is_harmful(&name.to_string_lossy())) {
        command.env_remove(name);
    }
    let output = command.args(arguments).output();
    let output = output.with_context(|| {
        format!("cannot run {program}; --slurm needs Slurm's commands on the PATH")
    })?;
    ensure!(
        output.status.success(),
        "{program} failed: {}",
        String::from_utf8_lossy(&output.stderr).trim()
    );
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// Slurm names the limit, as in `AssocMaxSubmitJobLimit` or `QOSMaxSubmitJobPerUserLimit`.
fn is_submit_limit(error: &anyhow::Error) -> bool {
    error.to_string().contains("SubmitJob")
}

pub fn require_sbatch() -> Result<()> {
    call("sbatch", &["--version".into()]).map(drop)
}

fn max_array_size() -> usize {
    let config = call("scontrol", &["show".into(), "config".into()]).unwrap_or_default();
    let setting = |name: &str| {
        config
            .split_once(name)?
            .1
            .trim_start_matches([' ', '='])
            .split([',', '\n'])
            .next()?
            .trim()
            .parse()
            .ok()
    };
    let size: usize = setting("MaxArraySize").unwrap_or(DEFAULT_MAX_ARRAY_SIZE);
    size.min(setting("max_array_tasks").unwrap_or(size)).max(1)
}

/// A word that a shell takes literally.
fn quoted(word: &str) -> String {
    format!("'{}'", word.replace('\'', r"'\''"))
}

/// One job array, before it is submitted.
pub struct Array<'a> {
    tasks: Vec<&'a [Job]>,
}

pub fn arrays<'a>(spec: &Spec, jobs: &'a [Job]) -> Vec<Array<'a>> {
    let by_time = (SECONDS_PER_TASK / spec.timeout).clamp(1.0, 1000.0) as usize;
    let tasks: Vec<_> = jobs.chunks(spec.slurm.batch.unwrap_or(by_time)).collect();
    tasks.chunks(max_array_size()).map(|tasks| Array { tasks: tasks.to_vec() }).collect()
}

impl Array<'_> {
    fn runs(&self) -> usize {
        self.tasks.iter().map(|task| task.len()).sum()
    }

    /// The script has none of the user's text. Paths and options are arguments of `sbatch`.
    pub fn script(&self, spec: &Spec) -> String {
        // A budget that needs the optimum may take the limit twice.
        let seconds = self.tasks[0].len() as f64 * 2.0 * (spec.timeout + grace(spec.timeout));
        let minutes = (seconds / 60.0).ceil().min(500_000.0) + 2.0;
        let at_once = spec.slurm.at_once.map(|most| format!("%{most}")).unwrap_or_default();
        let memory = spec
            .memory
            .filter(|_| !spec.slurm.sets_memory())
            .map(|limit| format!("#SBATCH --mem={}M\n", (1.25 * limit + 200.0).ceil()));
        format!(
            "#!/bin/sh\n#SBATCH --array=0-{}{at_once}\n#SBATCH --ntasks=1\n#SBATCH --time={minutes}\n{}exec \"$1\" slurm-task \"$2\" \"$SLURM_ARRAY_TASK_ID\"\n",
            self.tasks.len() - 1,
            memory.unwrap_or_default()
        )
    }

    /// The script, with the spec's options for `sbatch` in a comment.
    pub fn preview(&self, spec: &Spec) -> String {
        let options: Vec<_> = spec
            .slurm
            .sbatch
            .iter()
            .map(|option| quoted(&option.replace(['\n', '\r'], " ")) + " ")
            .collect();
        let runs = self.runs();
        format!(
            "{}# {runs} runs, submitted as: sbatch {}SCRIPT BINARY FOLDER\n",
            self.script(spec),
            options.concat()
        )
    }

    fn submit(&self, spec: &Spec, root: &Path, binary: &Path) -> Result<()> {
        let folder =
            tempfile::Builder::new().prefix("bdvd-").rand_bytes(10).tempdir_in(root)?.keep();
        for (index, task) in self.tasks.iter().enumerate() {
            let lines: Result<String, _> = task.iter().map(|job| job.line()).collect();
            fs::write(folder.join(format!("{index}.jobs")), lines?)?;
        }
        fs::write(folder.join("job.sh"), self.script(spec))?;
        let text = |path: &Path| path.to_string_lossy().into_owned();
        let name = text(folder.file_name().unwrap_or_default().as_ref());
        let mut arguments = vec![
            format!("--job-name={name}"),
            format!("--chdir={}", text(&folder)),
            format!("--output={}/%a.log", text(&folder).replace('%', "%%")),
        ];
        arguments.extend(spec.slurm.sbatch.iter().cloned().chain([
            text(&folder.join("job.sh")),
            text(binary),
            text(&folder),
        ]));
        // After any other failure the array may be queued all the same, and need its folder.
        call("sbatch", &arguments).map(drop).inspect_err(|error| {
            if is_submit_limit(error) {
                let _ = fs::remove_dir_all(&folder);
            }
        })
    }
}

/// The whole lines of a file that may still be growing, or not there yet.
fn read_lines<T: DeserializeOwned>(path: &Path) -> Vec<T> {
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
        read_lines::<RunWithRules>(&runs_path).into_iter().map(|result| result.run.id).collect();
    jobs.retain(|job| !done.contains(&job.id));
    let mut file = fs::File::options().create(true).append(true).open(runs_path)?;
    executor::execute(&jobs, 1, &platform::build_id()?, |result| {
        if result.status > Status::Skipped {
            // If Slurm has signalled the solver, it is about to end this process too. The run
            // must then count as lost, not as failed.
            std::thread::sleep(Duration::from_secs(1));
        }
        // The line end in front closes any line that an earlier attempt left torn.
        Ok(file.write_all(format!("\n{}\n", serde_json::to_string(&result)?).as_bytes())?)
    })
}

pub struct Cluster {
    root: PathBuf,
    /// The length of each task's file when it was last read.
    read: FxHashMap<PathBuf, u64>,
    /// Whether the results of earlier commands have been collected.
    is_watching: bool,
}

impl Cluster {
    pub fn new(record: &Path) -> Result<Self> {
        Ok(Self {
            root: std::path::absolute(record)?.join("slurm"),
            read: FxHashMap::default(),
            is_watching: false,
        })
    }

    /// The job files of this record's tasks that wait or run.
    pub fn queued_tasks(&self, warn: &dyn Fn(String)) -> Result<Vec<PathBuf>> {
        if !self.root.exists() {
            return Ok(Vec::new());
        }
        let ask = || {
            call(
                "squeue",
                &["--me", "--all", "--noheader", "--array", "--format=%j %K"].map(String::from),
            )
        };
        let mut queue = ask();
        for pause in (0..MOST_TRIES - 1).map(|tries| 1 << tries) {
            // An error with a cause is one of starting the program, which waiting does not mend.
            let Some(error) = queue.as_ref().err().filter(|error| error.source().is_none()) else {
                break;
            };
            warn(format!("{error}; asking again in {pause} s"));
            std::thread::sleep(Duration::from_secs(pause));
            queue = ask();
        }
        let queue = queue?;
        let ours = queue
            .lines()
            .filter_map(|line| line.trim().rsplit_once(' '))
            .filter(|(name, _)| name.starts_with("bdvd-"));
        Ok(ours
            .map(|(name, index)| self.root.join(name).join(format!("{index}.jobs")))
            .filter(|path| path.exists())
            .collect())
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
                for result in read_lines::<RunWithRules>(&path) {
                    // A failure of the environment counts only if it is news.
                    let is_news = result.is_transient() && self.is_watching;
                    if wanted
                        .get(&result.id)
                        .is_some_and(|job| is_news || !deserves_retry(&result, job))
                    {
                        wanted.remove(&result.id);
                        store.add(result)?;
                    }
                }
            }
        }
        self.is_watching = true;
        Ok(())
    }

    /// Those of `pending` that no queued task holds.
    pub fn unsubmitted(mut pending: Vec<Job>, queued: &[PathBuf]) -> Vec<Job> {
        let held: FxHashSet<_> =
            queued.iter().flat_map(|path| read_lines::<Job>(path)).map(|job| job.id).collect();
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
        let binary = self.root.join(format!("binary-{}", build.id));
        if !binary.exists() {
            fs::create_dir_all(&self.root)?;
            fs::copy(platform::own_binary()?, binary.with_extension("draft"))?;
            fs::rename(binary.with_extension("draft"), &binary)?;
        }
        let mut submitted = 0;
        for mut array in arrays(spec, waiting).into_iter().take(most_arrays) {
            let planned = array.tasks.len();
            while !array.tasks.is_empty() {
                match array.submit(spec, &self.root, &binary) {
                    Err(error) if is_submit_limit(&error) => {
                        array.tasks.truncate(array.tasks.len() / 2)
                    }
                    result => {
                        result?;
                        break;
                    }
                }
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
