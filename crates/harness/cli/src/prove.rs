use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use bdvd_prove::{Effort, Proof};
use bdvd_search::branching::Verdict;
use bdvd_solvers::Registry;

use super::limit::{self, Timeout};
use super::{Destination, Exit, output};

/// Prove a solver's rules and its factor for graphs of every size
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bdvd prove -d 2 --html proof.html
  bdvd prove -d 2 --solver discovered

Exit status: 0 if proved, 1 if refuted, 3 if left open.")]
pub struct Arguments {
    /// The degree bound
    #[arg(short, allow_negative_numbers = true)]
    d: u32,
    /// Whose rules to prove. For rules:FILE, this checks the proof in the file
    #[arg(long, default_value = bdvd_solvers::PAPER)]
    solver: String,
    /// Leave the proof open after this long
    #[arg(long, value_name = "SECONDS", value_parser = Timeout::parse, default_value = "600")]
    timeout: Timeout,
    /// Write the proof as a page, with a picture of each patch
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    #[command(flatten)]
    destination: Destination,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(self, registry: &Registry) -> Result<Exit> {
        let (d, deadline, started) = (self.d as usize, self.timeout.deadline(), Instant::now());
        let spinner = output::spinner("proving");
        let progress = |part| spinner.set_message(format!("proving {part}"));
        let give_up = || {
            spinner.finish_and_clear();
            if !self.json {
                return output::print("The time ran out, so the proof is left open.\n");
            }
            let seconds = started.elapsed().as_secs_f64();
            output::print_json(&Proof::new(&self.solver, d, None).concluded(seconds))
        };
        let proof = limit::watched(&|| limit::is_past_on_the_clock(deadline), &give_up, || {
            let solver = registry.get_unless(&self.solver, &|| deadline.has_passed())?;
            Ok((solver.prove(d, Effort { deadline, patches: u64::MAX }, &progress)?, solver))
        })?;
        let Some((proof, solver)) = proof else { return Ok(Exit::Limit) };
        spinner.finish_and_clear();
        if self.json {
            output::print_json(&proof)?;
        } else {
            output::print(bdvd_report::proof::text(&proof))?;
        }
        if let Some(path) = &self.html {
            let page = bdvd_report::proof::page(&proof, solver.rule_set(d)?.as_deref())?;
            self.destination.write_page(path, &page.html()?)?;
        }
        Ok(match proof.verdict {
            Verdict::Proved => Exit::Answer,
            Verdict::Refuted => Exit::CheckFailed,
            _ => Exit::Limit,
        })
    }
}
