use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use bdvd_experiment::{Spec, executor, host};
use bdvd_guards::spelling::quantity;
use bdvd_record::{Job, Program, Record, Run};

use super::{Exit, output};

/// Repeat one run of a record, and check that it gives the same answer and counters
#[derive(clap::Args)]
#[command(after_help = "Example:\n  bdvd rerun results/latest h3f9a")]
pub struct Arguments {
    /// The record's folder. It is not changed
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The run's id in runs.csv, or enough of its start
    id: String,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(self) -> Result<Exit> {
        let record = Record::read(&self.folder)?;
        let is_meant =
            |run: &&Run| run.id.starts_with(&self.id) && !record.manifest.supersedes(run);
        let stored = match Vec::from_iter(record.runs.iter().filter(is_meant))[..] {
            [stored] => stored,
            ref others => bail!(
                "{} runs in {} have an id that starts with {:?}",
                others.len(),
                self.folder.display(),
                self.id
            ),
        };
        let job = job_of(stored, &record)?;
        let mut result = None;
        executor::execute(&[job], 1, &host::build_id()?, |run| {
            result = Some(run);
            Ok(())
        })?;
        let repeated = result.context("the run gave no result")?;
        let has_run = !repeated.found.transient
            || repeated.has_unchecked_certificate() && repeated.cost.nodes.is_some();
        ensure!(has_run, "the run cannot be repeated: {}", repeated.found.output);
        let is_identical = essence(stored) == essence(&repeated);
        let is_same = is_identical
            || stored.conditions.build != repeated.conditions.build && agree(stored, &repeated);
        if self.json {
            output::print_json(
                &serde_json::json!({ "same": is_same, "stored": stored, "repeated": repeated }),
            )?;
        } else {
            let verdict = if is_identical {
                "The answer and the counters are the same."
            } else if is_same {
                "This build samples other paths, and the two estimates agree within their intervals."
            } else {
                "The runs differ."
            };
            output::print(format!(
                "{}\nstored:   {}\nrepeated: {}\n{verdict}\n",
                stored.describe(),
                line(stored),
                line(&repeated)
            ))?;
        }
        Ok(Exit::failed_if(!is_same))
    }
}

/// The job that `stored` answers, under the limits that it had.
fn job_of(stored: &Run, record: &Record) -> Result<Job> {
    let (spec, asked) = (Spec::of_record(&record.folder, &record.manifest)?, &stored.asked);
    // In format 1 that name stood for the solver that claims d+2.
    let is_old_rival =
        asked.solver == "hitting-set" && stored.found.alpha == Some(asked.d as f64 + 2.0);
    let (command, (_, limits)) = (spec.commands.get(&*asked.solver), stored.as_measured());
    Ok(Job {
        id: stored.id.clone(),
        instance: Arc::new(asked.graph.instance()?),
        d: asked.d,
        budget: asked.budget,
        complement: asked.complement,
        solver: if is_old_rival { "smallest-star".into() } else { asked.solver.to_string() },
        sampling: asked.sampling,
        rule_file: record.rule_file(&asked.solver),
        program: command.map_or(Program::BuiltIn, |own| Program::Command(own.words.clone())),
        version: None,
        certify: stored.found.certified.is_some(),
        certifies_answer: stored.found.certified.is_some(),
        effective: asked.effective,
        repeat: asked.repeat,
        timeout: limits.seconds.clamp(0.0, 1e9),
        memory: limits.mib,
        folder: Arc::new(spec.folder.clone()),
    })
}

/// All that has to repeat exactly.
fn essence(run: &Run) -> impl PartialEq {
    let (status, _) = run.as_measured();
    // Logarithms may differ in their last bits from one platform to another.
    let ln_leaves = run.found.estimated.map(|own| format!("{:.6}", own.ln_leaves));
    let counters = (run.found.size, run.cost.nodes, run.cost.leaves, &run.rules);
    (status, run.asked.k, ln_leaves, status.is_solved().then_some(counters))
}

fn line(run: &Run) -> String {
    let counters = match (run.cost.nodes.zip(run.cost.leaves), run.found.estimated) {
        (Some((nodes, leaves)), _) => format!(
            ", {}, {}",
            quantity(nodes, "node", "nodes"),
            quantity(leaves, "leaf", "leaves")
        ),
        (None, Some(estimated)) => format!(", ln(leaves) = {:.6}", estimated.ln_leaves),
        (None, None) => String::new(),
    };
    let ((status, _), seconds) = (run.as_measured(), run.cost.seconds.unwrap_or(0.0));
    format!("{status}{counters}, {seconds:.6} s {}", run.found.output).trim_end().to_owned()
}

/// Whether two estimates are no further apart than their two errors.
fn agree(one: &Run, other: &Run) -> bool {
    let both = one.found.estimated.zip(other.found.estimated);
    both.is_some_and(|(a, b)| (a.ln_leaves - b.ln_leaves).abs() <= a.error + b.error + 1e-9)
}
