use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use bdvd_experiment::{Spec, host};
use bdvd_ledger::gather::{DEGREE_BOUNDS, FULL, Gathering, QUICK, STANDARD};
use bdvd_ledger::{CLAIMS_FILE, EVIDENCE_FILE, Ledger};
use bdvd_record::{Build, Finished, Job, Manifest, Opening, Record, Store};
use bdvd_solvers::{Registry, Solver};

use super::options::{Jobs, plan_with_notes};
use super::{Destination, Embedded, Exit, output, replacing, report, run};

/// Check the paper's claims, and write a record and a report
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  bdvd reproduce\n  bdvd reproduce --full --out results/full")]
pub struct Arguments {
    /// Smaller trees, audits and proofs
    #[arg(long, conflicts_with = "full")]
    quick: bool,
    /// The largest trees, audits and proofs, in about five minutes. If Lean is installed, it also checks
    /// the proofs in the working directory's `formal`
    #[arg(long)]
    full: bool,
    /// Check this solver's claims in place of the paper's
    #[arg(long, default_value = bdvd_solvers::PAPER)]
    solver: String,
    /// The record's folder. The same command of the same build goes on with the record there, and any
    /// other `reproduce` replaces it
    #[arg(long, value_name = "DIR", default_value = "results/latest")]
    out: PathBuf,
    /// Do everything again, even what the folder has stored
    #[arg(long)]
    fresh: bool,
    #[command(flatten)]
    jobs: Jobs,
    #[command(flatten)]
    destination: Destination,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(self, registry: &Registry, embedded: &Embedded) -> Result<Exit> {
        let (tier, spec) = if self.quick {
            (QUICK, embedded.specs.quick())
        } else if self.full {
            (FULL, embedded.specs.full.into())
        } else {
            (STANDARD, embedded.specs.standard.into())
        };
        let (solver, build) = (registry.get(&self.solver)?, embedded.build()?);
        let spec = self.spec(&spec, &solver)?;
        self.ensure_replaceable(&spec)?;
        let jobs = plan_with_notes(&spec, registry)?;
        let mut store = self.open(&spec, &jobs, &build)?;
        let (ledger_file, evidence_file) =
            (self.out.join(CLAIMS_FILE), self.out.join(EVIDENCE_FILE));
        // The ledger is written last, and must not outlast anything that it rests on. Lean and its
        // proofs are no part of the build, so they may have changed since.
        if store.record().missing() > 0 || !evidence_file.exists() || tier.runs_lean {
            replacing::remove(&ledger_file, &self.destination)?;
        }
        output::log("Counting and estimating trees");
        run::locally(&jobs, self.jobs.count(), &build, &mut store)?;
        let Finished { results, .. } = &store.finish(&jobs)?;
        if !ledger_file.exists() {
            let spinner = output::spinner("");
            let announce = &|stage: &str| output::announce(&spinner, stage);
            let (tier, folder) = (&tier, &self.out);
            let evidence = Gathering { tier, solver: &solver, registry, folder, announce }.run()?;
            announce("Checking the lemmas, and writing the ledger");
            let vertices = tier.any_degree_vertices;
            let ledger = Ledger::new(&|d| solver.algorithm(d), &results.runs, evidence, vertices)?;
            run::save_witnesses(results, &ledger.entries)?;
            ledger.write(folder)?;
        }
        output::log("Writing the report");
        report::publish(results, self.json, &self.destination)
    }

    /// Goes on with the folder's record if that is of these jobs, this build and this machine.
    fn open(&self, spec: &Spec, jobs: &[Job], build: &Build) -> Result<Store> {
        let is_own = |manifest: Manifest| {
            (&manifest.spec, &manifest.build) == (&spec.text, build)
                && manifest.machine.id == host::machine().id
        };
        let open = |opening| spec.open_store(&self.out, jobs, build.clone(), opening);
        let further = &replacing::further_files(&self.out);
        let remove = &|path: &Path| replacing::remove(path, &self.destination);
        if !self.fresh && Manifest::read(&self.out).is_ok_and(is_own) {
            // A damaged record is made again.
            open(Opening::Resume).or_else(|_| open(Opening::Replace { further, remove }))
        } else {
            open(Opening::Replace { further, remove })
        }
    }

    /// This command can make its own records again, and no others.
    fn ensure_replaceable(&self, spec: &Spec) -> Result<()> {
        if Record::exists(&self.out) {
            let name = Manifest::read(&self.out)?.name;
            ensure!(
                ["quick", "standard", "full"].contains(&&*name),
                "{} holds the record of the experiment {name:?}; choose another folder with --out",
                self.out.display()
            );
            ensure!(
                name == spec.name || !report::is_only_a_summary(&self.out),
                "{} holds the summary of a {name} run, which this one would not make again; choose another folder with --out",
                self.out.display()
            );
        }
        Ok(())
    }

    /// The tier's spec, with `solver` in the paper's place and only the d that it can run at.
    fn spec(&self, text: &str, solver: &Solver) -> Result<Spec> {
        let name = toml::Value::from(self.solver.as_str()).to_string();
        let mut text = text.replace("\"paper\"", &name);
        if solver.name() != self.solver {
            // A rule set's full name has the digest of its file, so an edit to that makes another spec.
            text += &format!("\n# The solver is {:?}.\n", solver.name());
        }
        let mut spec = Spec::parse(&text, "reproduce", ".".into())?;
        spec.blocks
            .iter_mut()
            .for_each(|block| block.grid.d.retain(|&d| solver.engine(d as usize).is_ok()));
        if spec.blocks.iter().all(|block| block.grid.d.is_empty()) {
            solver.engine(DEGREE_BOUNDS[0])?;
        }
        Ok(spec)
    }
}
