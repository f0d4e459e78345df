use std::path::PathBuf;

use anyhow::Result;

use super::options::{Jobs, plan_with_notes};
use super::{Exit, output, report, run};
use crate::analysis::claims::{self, CLAIMS_FILE, EVIDENCE_FILE, Evidence};
use crate::analysis::errata;
use crate::audit::worst_case::{self, Effort};
use crate::audit::{self, Scope};
use crate::experiment::{Build, Opening, Spec, Store, write_atomically, write_csv};
use crate::solvers::Registry;

/// Check the paper's claims, and write a record and a report
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  bdvd reproduce\n  bdvd reproduce --full --out results/full")]
pub struct Arguments {
    /// Smaller trees and audits, in a few seconds
    #[arg(long, conflicts_with = "full")]
    quick: bool,
    /// The largest trees and audits, in several minutes
    #[arg(long)]
    full: bool,
    /// The record's folder. An earlier record there is replaced
    #[arg(long, value_name = "DIR", default_value = "results/latest")]
    out: PathBuf,
    #[command(flatten)]
    jobs: Jobs,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

/// How much is done. No part depends on the clock, so two runs give the same counters.
struct Tier {
    spec: &'static str,
    /// For d = 2, 3, 4 and 5.
    audit_vertices: [usize; 4],
    any_degree_vertices: usize,
    audit_seeds: u64,
    worst_case_rounds: [u64; 4],
}

const QUICK: Tier = Tier {
    spec: include_str!("../../experiments/quick.toml"),
    audit_vertices: [10, 8, 7, 7],
    any_degree_vertices: 6,
    audit_seeds: 1,
    worst_case_rounds: [3, 0, 0, 0],
};
const STANDARD: Tier = Tier {
    spec: include_str!("../../experiments/standard.toml"),
    audit_vertices: [12, 9, 8, 8],
    any_degree_vertices: 7,
    audit_seeds: 2,
    worst_case_rounds: [30, 3, 1, 0],
};
const FULL: Tier = Tier {
    spec: include_str!("../../experiments/full.toml"),
    audit_vertices: [14, 11, 10, 9],
    any_degree_vertices: 8,
    audit_seeds: 20,
    worst_case_rounds: [300, 30, 5, 2],
};

impl Arguments {
    pub fn run(self, registry: &Registry) -> Result<Exit> {
        let tier = if self.quick {
            QUICK
        } else if self.full {
            FULL
        } else {
            STANDARD
        };
        let (spec, build, paper) = (
            Spec::parse(tier.spec, "reproduce", ".".into())?,
            Build::current()?,
            registry.get("paper")?,
        );
        let jobs = plan_with_notes(&spec, registry)?;
        let mut store = Store::open(
            &self.out,
            &spec,
            &jobs,
            build.clone(),
            Opening::Replace(&report::files(&self.out)),
        )?;
        run::locally(&jobs, self.jobs.count(), &build, &mut store)?;
        let record = store.sort(&jobs)?;

        let (spinner, mut evidence) = (output::spinner("checking the errata"), Evidence::default());
        evidence.errata = errata::check()?;
        for (index, d) in (2..=5).enumerate() {
            spinner.set_message(format!("auditing d = {d}"));
            let scope = Scope {
                max_vertices: tier.audit_vertices[index],
                any_degree_vertices: tier.any_degree_vertices,
                seeds: tier.audit_seeds,
            };
            evidence.audits.push(audit::run(&paper, d, scope)?);
            spinner.set_message(format!("searching for the worst case at d = {d}"));
            let exhaustive_vertices = tier.any_degree_vertices - if d == 2 { 0 } else { 2 };
            let effort = Effort {
                exhaustive_vertices,
                rounds: tier.worst_case_rounds[index],
                time_limit: None,
                seed: 0,
                step: None,
                start: None,
            };
            evidence.worst_cases.push(worst_case::search(&paper, d, &effort)?);
        }
        let ledger = claims::ledger(&paper, &record.runs, &evidence, tier.any_degree_vertices)?;
        spinner.finish_and_clear();

        write_atomically(&self.out.join(EVIDENCE_FILE), &serde_json::to_vec_pretty(&evidence)?)?;
        write_csv(&self.out.join(CLAIMS_FILE), &ledger)?;
        run::save_witnesses(record)?;
        report::publish(record, self.json)
    }
}
