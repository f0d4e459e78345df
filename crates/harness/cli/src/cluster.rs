//! The part of `run --slurm` that submits and waits.

use std::collections::BTreeSet;
use std::time::Duration;

use anyhow::{Result, bail};
use bdvd_experiment::Spec;
use bdvd_experiment::slurm::{self, Cluster, Queued};
use bdvd_guards::spelling::quantity;
use bdvd_record::{Build, Job, Store};

use super::output;

fn warn(text: String) {
    output::note(format!("note: {text}"));
}

/// Returns whether tasks are still queued.
pub fn run(
    spec: &Spec,
    jobs: &[Job],
    build: &Build,
    store: &mut Store,
    detach: bool,
) -> Result<bool> {
    let mut cluster = Cluster::new(&store.record().folder)?;
    let mut queued = cluster.queued_tasks(&warn)?;
    // The spec may have been mended since these were submitted.
    if let Some(reason) = cluster.cancel_hopeless(&mut queued, spec.slurm.patience())? {
        warn(format!("cancelled earlier tasks that Slurm kept refusing ({reason})"));
    }
    cluster.collect(store, jobs)?;
    let pending = store.pending(jobs);
    super::run::note_files_of_commands(jobs, &pending);
    let (missing, mut waiting) = (pending.len(), cluster.unsubmitted(pending, &queued));
    let held = missing - waiting.len();
    for name in slurm::overriding_variables(spec).into_iter().filter(|_| !waiting.is_empty()) {
        warn(format!("{name} is ignored; to ask for other limits, set time or mem under [slurm]"));
    }
    let submitted = cluster.submit(spec, &mut waiting, !queued.is_empty(), build)?;
    output::note(format!(
        "Submitted {}. {} already queued, and {} done.",
        quantity(submitted, "run", "runs"),
        quantity(held, "was", "were"),
        quantity(jobs.len() - missing, "is", "are")
    ));
    if !waiting.is_empty() {
        let when = if detach { "The same command submits them" } else { "They are submitted" };
        output::note(format!(
            "{} for room in the queue. {when} as room appears.",
            quantity(waiting.len(), "run waits", "runs wait")
        ));
    }
    if missing == 0 {
        return Ok(false);
    }
    let bar = output::progress_bar(jobs.len(), jobs.len() - missing);
    let (mut pause, mut told) = (Duration::from_millis(500), BTreeSet::new());
    loop {
        let mut queued = cluster.queued_tasks(&warn)?;
        cluster.collect(store, jobs)?;
        if let Some(reason) = cluster.cancel_hopeless(&mut queued, spec.slurm.patience())? {
            bail!(
                "Slurm keeps refusing to start the tasks ({reason}), so they were cancelled. --dry-run shows what they ask for; change batch, time, mem or partition under [slurm], and repeat the command"
            );
        }
        bar.suspend(|| tell_new_reasons(&queued, &mut told));
        if detach || queued.is_empty() && waiting.is_empty() {
            return Ok(detach);
        }
        cluster.submit(spec, &mut waiting, !queued.is_empty(), build)?;
        bar.set_position((jobs.len() - store.record().missing()) as u64);
        bar.set_message(quantity(queued.len(), "task", "tasks") + " in the queue");
        std::thread::sleep(pause);
        // A scheduler should not be asked often.
        pause = pause.mul_f64(1.1).min(Duration::from_secs(30));
    }
}

fn tell_new_reasons(queued: &[Queued], told: &mut BTreeSet<String>) {
    // "None" means that the scheduler has not looked yet.
    for reason in
        queued.iter().filter_map(|task| task.reason.as_ref()).filter(|reason| *reason != "None")
    {
        if told.insert(reason.clone()) {
            output::note(format!("Tasks are pending, and Slurm's reason is {reason}."));
        }
    }
}
