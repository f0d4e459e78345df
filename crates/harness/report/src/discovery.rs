//! What `discover` found, or where it got stuck.

use bdvd_discover::{Hard, PhaseSize};
use bdvd_guards::spelling::quantity;

use super::Table;
use super::table::table;

pub fn phases(phases: &[PhaseSize]) -> Table {
    table!("", for size in phases => {
        "phase" => &size.phase,
        "rules" => size.rules,
        "questions" => size.questions,
        "largest patch" => size.largest_patch,
    })
}

pub fn hardest(hardest: &[Hard]) -> String {
    let intro = "The hardest patches follow. A cost is what its best rule takes, over what it was allowed. At 1 it would be settled.\n";
    let line = |Hard { patch, cost, rules, .. }: &Hard| {
        format!(
            "  cost {cost:.3}, after {} for its answers: {patch}\n",
            quantity(rules, "rule", "rules")
        )
    };
    hardest.first().map(|_| intro.to_owned()).into_iter().chain(hardest.iter().map(line)).collect()
}
