use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use bdvd_proof::prove::Effort;
use bdvd_search::branching::Verdict;
use bdvd_solvers::Registry;

use super::options::duration;
use super::{Exit, output};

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
    #[arg(long, default_value = "paper")]
    solver: String,
    /// Leave the proof open after this long
    #[arg(long, value_name = "SECONDS", value_parser = duration, default_value = "600")]
    timeout: Duration,
    /// Write the proof as a page, with a picture of each patch
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(self, registry: &Registry) -> Result<Exit> {
        let (solver, spinner) = (registry.get(&self.solver)?, output::spinner("proving"));
        let effort = Effort { time: Some(self.timeout), patches: u64::MAX };
        let progress = |part| spinner.set_message(format!("proving {part}"));
        let proof = solver.prove(self.d as usize, effort, &progress)?;
        spinner.finish_and_clear();
        if self.json {
            output::print_json(&proof)?;
        } else {
            output::print(bdvd_report::proof::text(&proof))?;
        }
        if let Some(path) = &self.html {
            bdvd_report::proof::page(&proof)?.save_as(path)?;
        }
        Ok(match proof.verdict {
            Verdict::Proved => Exit::Answer,
            Verdict::Refuted => Exit::CheckFailed,
            _ => Exit::Limit,
        })
    }
}
