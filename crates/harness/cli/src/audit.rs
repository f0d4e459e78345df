use std::path::PathBuf;

use anyhow::{Result, ensure};
use bdvd_audit::Scope;
use bdvd_audit::brute_force::MOST_VERTICES;
use bdvd_report::rules;
use bdvd_solvers::Registry;

use super::options::Reader;
use super::{Destination, Exit, output};

/// Check every match of a solver's rules against brute force
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  bdvd audit -d 2 --max-vertices 12\n  nauty-geng -c -D3 14 | bdvd audit -d 2 -"
)]
pub struct Arguments {
    /// Check these graphs instead of enumerating: many in graph6, or one in any format
    file: Option<PathBuf>,
    /// The degree bound
    #[arg(short, allow_negative_numbers = true, value_parser = clap::value_parser!(u32).range(..MOST_VERTICES as i64))]
    d: u32,
    /// Enumerate the connected graphs of maximum degree d+1 up to this size
    /// [default: 10, or 8 from d = 4]
    #[arg(long, value_name = "N", conflicts_with = "file", value_parser = clap::value_parser!(u8).range(1..=16))]
    max_vertices: Option<u8>,
    /// Seeds for each size of the larger, regular graphs
    #[arg(long, value_name = "N", conflicts_with = "file", default_value_t = 3, value_parser = clap::value_parser!(u64).range(..=10_000))]
    seeds: u64,
    /// Whose rules to check
    #[arg(long, default_value = bdvd_solvers::PAPER)]
    solver: String,
    /// Write the result as a page, with each counterexample drawn
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    #[command(flatten)]
    reader: Reader,
    #[command(flatten)]
    destination: Destination,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(self, registry: &Registry) -> Result<Exit> {
        let d = self.d as usize;
        let algorithm = registry.get(&self.solver)?.algorithm(d)?;
        let spinner = output::spinner("auditing");
        let audit = match &self.file {
            Some(path) => bdvd_audit::run_on(&algorithm, |check| {
                self.reader.read_each(path, &mut |reading| {
                    let n = reading.graph.vertex_count();
                    ensure!(
                        n <= MOST_VERTICES,
                        "{n} vertices are past the limit of {MOST_VERTICES} for brute force"
                    );
                    check(reading.graph);
                    Ok(())
                })
            })?,
            None => {
                let max_vertices =
                    self.max_vertices.map_or(if d < 4 { 10 } else { 8 }, usize::from);
                bdvd_audit::run(
                    &algorithm,
                    Scope {
                        max_vertices,
                        any_degree_vertices: max_vertices.min(8),
                        seeds: self.seeds,
                    },
                )?
            }
        };
        spinner.finish_and_clear();
        if self.json {
            output::print_json(&audit)?;
        } else {
            let matches: u64 = audit.cases.iter().map(|case| case.matches).sum();
            let verdict = match audit.failures {
                0 if matches == 0 => "Not exercised: no rule matched any graph.".into(),
                0 => format!("No fault in {matches} matches."),
                failures => {
                    format!("FAILED {failures} times. The smallest counterexample of each kind:")
                }
            };
            let examples: String = audit
                .counterexamples
                .iter()
                .map(|failure| format!("\n{}", rules::counterexample(failure)))
                .collect();
            output::print(format!(
                "{}\n{}\n{}\n{verdict}\n{examples}",
                rules::audit(&audit),
                rules::SLACK_CAVEAT,
                rules::audit_scope(&audit)
            ))?;
        }
        if let Some(path) = &self.html {
            self.destination.write_page(path, &rules::audit_page(&audit)?.html()?)?;
        }
        Ok(Exit::failed_if(!audit.passed))
    }
}
