use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use bdvd_graph::formats::{self, Columns, Format, Hints, Source};
use bdvd_proof::audit::worst_case::{self, Effort};
use bdvd_report::rules;
use bdvd_solvers::Registry;

use super::options::duration;
use super::{Exit, output};

/// Search for the graph and vertex order on whose copies the tree grows fastest
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  bdvd worst-case -d 2\n  bdvd worst-case -d 3 --step 7 --timeout 120"
)]
pub struct Arguments {
    /// The degree bound
    #[arg(short, allow_negative_numbers = true, value_parser = clap::value_parser!(u32).range(..=20))]
    d: u32,
    /// Whose tree to measure
    #[arg(long, default_value = "paper")]
    solver: String,
    /// How long to search
    #[arg(long, alias = "time-limit", value_name = "SECONDS", default_value = "15", value_parser = duration)]
    timeout: Duration,
    /// Stop after this many rounds of local search instead, which gives the same on any machine
    #[arg(long, value_name = "N", conflicts_with = "timeout")]
    rounds: Option<u64>,
    /// Only look at graphs with this step at the root
    #[arg(long)]
    step: Option<u32>,
    /// Climb from this graph, of at most 64 vertices, instead of from all small ones
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
    /// Seeds the local search
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The file's format, if it should not be recognised by content
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// The two ends of an edge in a table, by header or by number from 1
    #[arg(long, value_name = "A,B")]
    columns: Option<Columns>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(self, registry: &Registry) -> Result<Exit> {
        let hints = Hints { format: self.format, columns: self.columns.clone() };
        let (solver, d, spinner) =
            (registry.get(&self.solver)?, self.d as usize, output::spinner("searching"));
        let (rounds, time_limit) =
            self.rounds.map_or((u64::MAX, Some(self.timeout)), |rounds| (rounds, None));
        let read =
            |path| formats::read(&Source::open(path)?, &hints, None).map(|reading| reading.graph);
        let start = self.start.as_deref().map(read).transpose()?;
        let found = worst_case::search(
            &solver.algorithm(d)?,
            &Effort {
                exhaustive_vertices: if d <= 2 { 7 } else { 6 },
                rounds,
                time_limit,
                seed: self.seed,
                step: self.step,
                start,
            },
        )?;
        spinner.finish_and_clear();
        if self.json {
            output::print_json(&found)?;
        } else {
            output::print(format!(
                "{}\nThe fastest growth found is {:.5}, on copies of {}.\n{}\n{} graphs and orders were tried, with all of those on up to {} vertices.\n",
                rules::worst_cases(std::slice::from_ref(&found)),
                found.best.growth,
                found.best.graph6,
                rules::confirmation(&found),
                found.candidates,
                found.exhaustive_vertices
            ))?;
        }
        Ok(Exit::failed_if(found.has_failed()))
    }
}
