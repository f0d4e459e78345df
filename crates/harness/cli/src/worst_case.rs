use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use bdvd_audit::worst_case;
use bdvd_audit::worst_case::Effort;
use bdvd_guards::deadline::Deadline;
use bdvd_report::rules;
use bdvd_solvers::Registry;

use super::limit::{self, Timeout};
use super::options::Reader;
use super::{Exit, output};

/// The rest of the time, and a little more, is for confirming what was found.
const SEARCHING_SHARE: f64 = 0.85;
const OVERTIME: Duration = Duration::from_millis(400);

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
    #[arg(long, default_value = bdvd_solvers::PAPER)]
    solver: String,
    /// How long to take. The end of it goes to confirming what was found
    #[arg(long, value_name = "SECONDS", default_value = "15", value_parser = Timeout::parse)]
    timeout: Timeout,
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
    #[command(flatten)]
    reader: Reader,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(self, registry: &Registry) -> Result<Exit> {
        let (d, spinner) = (self.d as usize, output::spinner("searching"));
        let (deadline, last_deadline) = match (self.rounds, self.timeout) {
            (Some(_), _) => (Deadline::Never, Deadline::Never),
            (None, Timeout::Time(limit)) => {
                (Deadline::after(limit.mul_f64(SEARCHING_SHARE)), Deadline::after(limit + OVERTIME))
            }
            (None, looks) => (looks.deadline(), looks.deadline()),
        };
        let overdue = self.rounds.map_or(self.timeout.deadline(), |_| Deadline::Never);
        let give_up = || {
            spinner.finish_and_clear();
            output::note("The time ran out before there was a graph to report.");
            Ok(())
        };
        let found = limit::watched(&|| limit::is_past_on_the_clock(overdue), &give_up, || {
            let solver = registry.get_unless(&self.solver, &|| deadline.has_passed())?;
            let read = |path| self.reader.read(path, None);
            let effort = Effort {
                exhaustive_vertices: if d <= 2 { 7 } else { 6 },
                rounds: self.rounds.unwrap_or(u64::MAX),
                deadline,
                last_deadline,
                seed: self.seed,
                step: self.step,
                start: self.start.as_deref().map(read).transpose()?.map(|reading| reading.graph),
            };
            worst_case::search(&solver.algorithm(d)?, &effort)
        })?;
        let Some(found) = found else { return Ok(Exit::Limit) };
        spinner.finish_and_clear();
        if self.json {
            output::print_json(&found)?;
        } else {
            output::print(rules::worst_case_text(&found))?;
        }
        Ok(Exit::failed_if(found.has_failed()))
    }
}
