use anyhow::Result;
use bdvd_analysis::verdicts;
use bdvd_report::rules;
use bdvd_search::Algorithm;
use bdvd_search::branching::LeafBound;
use bdvd_search::branching::rounded_up;
use bdvd_solvers::Registry;
use serde_json::json;

use super::{Exit, output};

/// Print each step's recurrence and factor
#[derive(clap::Args)]
#[command(after_help = "Example:\n  bdvd bounds -d 2")]
pub struct Arguments {
    /// The degree bound
    #[arg(short, allow_negative_numbers = true, value_parser = clap::value_parser!(u32).range(..=100_000))]
    d: u32,
    /// Whose rules to list
    #[arg(long, default_value = bdvd_solvers::PAPER)]
    solver: String,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(self, registry: &Registry) -> Result<Exit> {
        let (solver, d) = (registry.get(&self.solver)?, self.d as usize);
        let (name, claim) = (solver.name(), solver.claim(d));
        let amortised = solver.amortised_claim(d);
        let Algorithm { engine, potentials, .. } = solver.algorithm(d)?;
        let rules = engine.rules(d);
        let recurrences = verdicts::recurrences(
            &rules,
            claim.filter(|_| amortised.is_none()),
            potentials.as_deref(),
        );
        let least_potential = match amortised {
            Some(LeafBound::OverPotential { least_potential, .. }) => Some(least_potential),
            _ => None,
        };
        let largest = recurrences
            .iter()
            .filter(|line| line.can_fire)
            .filter_map(|line| line.factor)
            .fold(0.0, f64::max);
        if self.json {
            output::print_json(
                &json!({ "solver": name, "d": d, "claim": claim, "largest_factor": largest, "least_potential": least_potential, "rules": recurrences }),
            )?;
        } else {
            let rounding = claim
                .filter(|claim| (1e-9..1e-4).contains(&(claim - largest)))
                .map_or("", |_| ", which is that rounded up");
            let remark = amortised
                .map(|bound| format!(". {}", rules::amortised(bound, !solver.has_marks())));
            let remark = remark.unwrap_or(format!("{rounding}."));
            let claimed = claim.map_or("nothing".into(), |claim| claim.to_string());
            output::print(format!(
                "{}\nThe largest factor is {:.5}. At d = {d}, {name} claims {claimed}{remark}\n",
                rules::bounds(&recurrences),
                rounded_up(largest, 5)
            ))?;
        }
        Ok(Exit::failed_if(recurrences.iter().any(|line| line.within_claim == Some(false))))
    }
}
