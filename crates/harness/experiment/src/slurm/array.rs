//! Cuts jobs into arrays, and submits one.

use std::fs;
use std::path::Path;

use anyhow::Result;
use bdvd_guards::spelling::quantity;
use bdvd_record::Job;

use super::commands::{self, max_array_size};
use crate::Spec;
use crate::command::grace;

/// A task should be worth scheduling, even if its runs could all take their whole limit.
const SECONDS_PER_TASK: f64 = 1800.0;

/// A word that a shell takes literally.
fn quoted(word: &str) -> String {
    format!("'{}'", word.replace('\'', r"'\''"))
}

/// One job array, before it is submitted.
pub struct Array<'a> {
    pub(super) tasks: Vec<&'a [Job]>,
}

/// In seconds, with the check of its certificate.
fn longest_search(spec: &Spec) -> f64 {
    spec.timeout * if spec.certify { 1.0 + crate::veripb::PATIENCE } else { 1.0 }
}

pub fn arrays<'a>(spec: &Spec, jobs: &'a [Job]) -> Vec<Array<'a>> {
    let by_time = (SECONDS_PER_TASK / longest_search(spec)).clamp(1.0, 1000.0) as usize;
    let tasks: Vec<_> = jobs.chunks(spec.slurm.batch.unwrap_or(by_time)).collect();
    tasks.chunks(max_array_size()).map(|tasks| Array { tasks: tasks.to_vec() }).collect()
}

/// The variables that are set here, and that `sbatch` would put above the limits in the script.
pub fn overriding_variables(spec: &Spec) -> Vec<&'static str> {
    let mut names = vec!["SBATCH_TIMELIMIT"];
    if spec.memory.is_some() {
        names.extend(["SBATCH_MEM_PER_NODE", "SBATCH_MEM_PER_CPU", "SBATCH_MEM_PER_GPU"]);
    }
    names.retain(|name| std::env::var_os(name).is_some());
    names
}

impl Array<'_> {
    pub(super) fn runs(&self) -> usize {
        self.tasks.iter().map(|task| task.len()).sum()
    }

    /// The script has none of the user's text. Paths and options are arguments of `sbatch`.
    pub fn script(&self, spec: &Spec) -> String {
        // A budget that needs the optimum may take the limit twice.
        let seconds =
            self.tasks[0].len() as f64 * 2.0 * (longest_search(spec) + grace(spec.timeout));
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
        let runs = quantity(self.runs(), "run", "runs");
        format!(
            "{}# {runs}, submitted as: sbatch {}SCRIPT BINARY FOLDER\n",
            self.script(spec),
            options.concat()
        )
    }

    /// Returns false if the queue has no room.
    pub(super) fn submit(&self, spec: &Spec, root: &Path, binary: &Path) -> Result<bool> {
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
        // After a failure the array may be queued all the same, and need its folder.
        let is_submitted = commands::submit(&arguments, &overriding_variables(spec))?;
        if !is_submitted {
            let _ = fs::remove_dir_all(&folder);
        }
        Ok(is_submitted)
    }
}
