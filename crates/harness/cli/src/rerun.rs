use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use bdvd_experiment::{Spec, executor, host};
use bdvd_record::{Job, Program, Record, Run, RunWithRules};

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
            |run: &&RunWithRules| run.id.starts_with(&self.id) && !record.manifest.supersedes(run);
        let stored = match Vec::from_iter(record.runs.iter().filter(is_meant))[..] {
            [stored] => stored,
            ref others => bail!(
                "{} runs in {} have an id that starts with {:?}",
                others.len(),
                self.folder.display(),
                self.id
            ),
        };
        let spec = Spec::of_record(&record.folder, &record.manifest)?;
        // In format 1 that name stood for the solver that claims d+2.
        let is_old_rival =
            stored.solver == "hitting-set" && stored.alpha == Some(stored.d as f64 + 2.0);
        let (command, (_, timeout, memory)) =
            (spec.commands.get(&*stored.solver), stored.as_measured());
        let job = Job {
            id: stored.id.clone(),
            instance: stored.instance()?,
            d: stored.d,
            budget: stored.budget,
            complement: stored.complement,
            solver: if is_old_rival { "smallest-star".into() } else { stored.solver.to_string() },
            sampling: stored.sampling(),
            rule_file: record.rule_file(&stored.solver),
            program: command.map_or(Program::BuiltIn, |own| Program::Command(own.words.clone())),
            version: None,
            certify: stored.certified.is_some(),
            repeat: stored.repeat,
            timeout: timeout.clamp(0.0, 1e9),
            memory,
            folder: Arc::new(spec.folder.clone()),
        };
        let mut result = None;
        executor::execute(&[job], 1, &host::build_id()?, |run| {
            result = Some(run);
            Ok(())
        })?;
        let repeated = result.context("the run gave no result")?;
        let has_run =
            !repeated.transient || repeated.has_unchecked_certificate() && repeated.nodes.is_some();
        ensure!(has_run, "the run cannot be repeated: {}", repeated.output);
        let essence = |run: &RunWithRules| {
            (
                run.as_measured().0,
                run.k,
                // Logarithms may differ in their last bits from one platform to another.
                run.ln_leaves.map(|ln_leaves| format!("{ln_leaves:.6}")),
                run.as_measured()
                    .0
                    .is_solved()
                    .then(|| (run.size, run.nodes, run.leaves, run.rules.clone())),
            )
        };
        let is_identical = essence(stored) == essence(&repeated);
        let is_same = is_identical || stored.build != repeated.build && agree(stored, &repeated);
        if self.json {
            output::print_json(
                &serde_json::json!({ "same": is_same, "stored": stored, "repeated": repeated }),
            )?;
        } else {
            let line = |run: &RunWithRules| {
                let counters = run
                    .nodes
                    .zip(run.leaves)
                    .map(|(nodes, leaves)| format!(", {nodes} nodes, {leaves} leaves"))
                    .or(run.ln_leaves.map(|ln_leaves| format!(", ln(leaves) = {ln_leaves:.6}")));
                format!(
                    "{}{}, {:.6} s {}",
                    run.as_measured().0,
                    counters.unwrap_or_default(),
                    run.seconds,
                    run.output
                )
                .trim_end()
                .to_owned()
            };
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

/// Whether two estimates are no further apart than their two errors.
fn agree(one: &Run, other: &Run) -> bool {
    let [one, other] = [one, other].map(|run| run.ln_leaves.zip(run.ln_leaves_error));
    one.zip(other).is_some_and(|(one, other)| (one.0 - other.0).abs() <= one.1 + other.1 + 1e-9)
}
