use std::ops::RangeInclusive;

use anyhow::Result;
use bdvd_estimate::{DEFAULT_PATHS, Estimate, Sampling};
use bdvd_experiment::typed;
use bdvd_formats::Reading;
use bdvd_graph::Graph;
use bdvd_guards::deadline::Stopped;
use bdvd_record::reordered;
use bdvd_search::Task;
use bdvd_solvers::Registry;

use super::limit::{self, Timeout};
use super::options::GraphFile;
use super::{Exit, output};

/// Estimate the leaves of a search tree that is too large to search, and how fast they grow
#[derive(clap::Args)]
#[command(after_help = "Example:
  bdvd generate regular --n 2000 --degree 3 | bdvd estimate - -d 2 -k 100..200")]
pub struct Arguments {
    #[command(flatten)]
    input: GraphFile,
    /// The highest degree that may remain
    #[arg(short, allow_negative_numbers = true)]
    d: u32,
    /// A budget, or a range such as 100..200 with both ends included
    #[arg(short, allow_hyphen_values = true, value_name = "K[..K2]", value_parser = typed::range)]
    k: RangeInclusive<usize>,
    /// Whose tree to estimate
    #[arg(long, default_value = bdvd_solvers::PAPER)]
    solver: String,
    /// About how many nodes to visit at each depth. Four times as many halve the errors
    #[arg(long, value_name = "N", default_value_t = DEFAULT_PATHS, value_parser = clap::value_parser!(u32).range(1..=100_000_000))]
    paths: u32,
    /// Seeds the sampling
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Also estimate in this many random vertex orders, since the tree depends on the order
    #[arg(long, value_name = "N", num_args = 0..=1, default_missing_value = "5", value_parser = clap::value_parser!(u32).range(1..))]
    relabel: Option<u32>,
    /// Estimate the tree of the graph's complement
    #[arg(long)]
    complement: bool,
    /// Give up after this long
    #[arg(long, value_name = "SECONDS", value_parser = Timeout::parse)]
    timeout: Option<Timeout>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

#[derive(serde::Serialize)]
struct Found {
    #[serde(flatten)]
    estimate: Estimate,
    /// In the vertex orders 1, 2, …, which are those of `relabel` in a spec.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    relabelled: Vec<Estimate>,
    /// What was dropped or chosen in reading the graph.
    notes: Vec<String>,
}

impl Arguments {
    pub fn run(self, registry: &Registry) -> Result<Exit> {
        let deadline = self.timeout.map(Timeout::deadline).unwrap_or_default();
        let task =
            Task { complement: self.complement, deadline, ..Task::minimize(self.d as usize) };
        let (first_k, last_k) = self.k.clone().into_inner();
        let sampling = Sampling { first_k, last_k, paths: self.paths, seed: self.seed };
        let spinner = output::spinner("estimating");
        let give_up = || {
            spinner.finish_and_clear();
            output::note("The time ran out before the estimate was done. Try fewer --paths.");
            Ok(())
        };
        let found = limit::watched(&|| limit::is_past_on_the_clock(deadline), &give_up, || {
            let solver = registry.get_unless(&self.solver, &|| task.must_stop())?;
            let Reading { graph, notes, .. } = self.input.read()?;
            let algorithm = solver.algorithm(task.d)?;
            let estimate = |graph: &Graph| {
                anyhow::Ok(bdvd_estimate::run(&algorithm, graph, &task, sampling)?.ok_or(Stopped)?)
            };
            let orders = (1..=self.relabel.unwrap_or(0)).map(|order| reordered(&graph, order));
            let (estimate, relabelled) = (estimate(&graph)?, orders.map(|own| estimate(&own)));
            Ok(Found { estimate, relabelled: relabelled.collect::<Result<_>>()?, notes })
        })?;
        let Some(found) = found else { return Ok(Exit::Limit) };
        spinner.finish_and_clear();
        if self.json {
            output::print_json(&found)?;
        } else {
            output::print(bdvd_report::estimate::text(&found.estimate, &found.relabelled))?;
        }
        Ok(Exit::Answer)
    }
}
