//! Calls Slurm's own commands.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};

/// Slurm's default, for when `scontrol` does not say.
const DEFAULT_MAX_ARRAY_SIZE: usize = 1001;
/// A busy scheduler is asked this many times, with pauses that double from one second.
const MOST_TRIES: u32 = 9;

fn command(program: &str) -> Command {
    let mut command = Command::new(program);
    // These would hide our tasks, send them elsewhere, change their indices or never return. The
    // last would make them import the installed Python package, and not the record's copy.
    let is_harmful = |name: &str| {
        name.starts_with("SQUEUE_")
            || name.starts_with("SCANCEL_")
            || [
                "SBATCH_ARRAY_INX",
                "SBATCH_CLUSTERS",
                "SLURM_CLUSTERS",
                "SBATCH_WAIT",
                "PYTHONSAFEPATH",
            ]
            .contains(&name)
    };
    for (name, _) in std::env::vars_os().filter(|(name, _)| is_harmful(&name.to_string_lossy())) {
        command.env_remove(name);
    }
    command
}

fn cannot_run(program: &str) -> String {
    format!("cannot run {program}; --slurm needs Slurm's commands on the PATH")
}

fn call(program: &str, arguments: &[&str]) -> Result<String> {
    let output = command(program).args(arguments).output().with_context(|| cannot_run(program))?;
    ensure!(
        output.status.success(),
        "{program} failed: {}",
        String::from_utf8_lossy(&output.stderr).trim()
    );
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

pub fn require_sbatch() -> Result<()> {
    call("sbatch", &["--version"]).map(drop)
}

/// Returns false if the queue has no room. The variables `ignored` do not reach `sbatch`.
pub fn submit(arguments: &[String], ignored: &[&str]) -> Result<bool> {
    let mut sbatch = command("sbatch");
    ignored.iter().for_each(|name| _ = sbatch.env_remove(name));
    let sbatch = sbatch.args(arguments).stdin(Stdio::null()).stdout(Stdio::null());
    let mut sbatch = sbatch.stderr(Stdio::piped()).spawn().with_context(|| cannot_run("sbatch"))?;
    let mut said = String::new();
    for line in sbatch.stderr.take().into_iter().flat_map(|pipe| BufReader::new(pipe).split(b'\n'))
    {
        said += &(String::from_utf8_lossy(&line?) + "\n");
        // At `MaxJobCount` it would go on like this for two minutes. It has just begun to sleep.
        if said.contains("sleeping and retrying") {
            sbatch.kill().and_then(|()| sbatch.wait())?;
            return Ok(false);
        }
    }
    let is_submitted = sbatch.wait()?.success();
    // Slurm names the limit, as in `AssocMaxSubmitJobLimit` or `QOSMaxSubmitJobPerUserLimit`.
    ensure!(is_submitted || said.contains("SubmitJob"), "sbatch failed: {}", said.trim());
    Ok(is_submitted)
}

/// One task of a job array that waits or runs.
pub struct Queued {
    pub name: String,
    pub index: String,
    /// Why it waits, if it does.
    pub reason: Option<String>,
}

impl Queued {
    /// Whether Slurm objects to what it asks for, so that no other job's end will start it. The
    /// names are those of `job_state_reason.c` in Slurm's source.
    pub fn is_refused(&self) -> bool {
        const ABOUT_THE_REQUEST: [&str; 12] = [
            "AccountNotAllowed",
            "BadConstraints",
            "DependencyNeverSatisfied",
            "InvalidAccount",
            "InvalidQOS",
            "MaxMemPerLimit",
            "PartitionConfig",
            "PartitionNodeLimit",
            "PartitionTimeLimit",
            "QOSNotAllowed",
            "ReservationDeleted",
            "ReservationInvalid",
        ];
        let reason = self.reason.as_deref().unwrap_or_default();
        let is_limit_on_one_job = (reason.starts_with("AssocMax") || reason.starts_with("QOSMax"))
            && (reason.contains("PerJob") || reason.ends_with("PerNode"));
        ABOUT_THE_REQUEST.contains(&reason) || reason.starts_with("QOSMin") || is_limit_on_one_job
    }
}

/// All of the user's tasks.
pub fn queue(warn: &dyn Fn(String)) -> Result<Vec<Queued>> {
    let ask =
        || call("squeue", &["--me", "--all", "--noheader", "--array", "--format=%j %K %t %r"]);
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
    let task = |line: &str| {
        let [name, index, state, reason] = line.trim().splitn(4, ' ').collect::<Vec<_>>()[..]
        else {
            return None;
        };
        let reason = (state == "PD").then(|| reason.into());
        Some(Queued { name: name.into(), index: index.into(), reason })
    };
    Ok(queue?.lines().filter_map(task).collect())
}

pub fn cancel_pending(name: &str) -> Result<()> {
    call("scancel", &["--state=PENDING", &format!("--name={name}")]).map(drop)
}

pub fn max_array_size() -> usize {
    let config = call("scontrol", &["show", "config"]).unwrap_or_default();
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
