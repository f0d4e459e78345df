//! What `discover` found, or where it got stuck.

use bdvd_discover::{Hard, PhaseSize};

use super::Table;
use super::table::row;

pub fn phases(phases: &[PhaseSize]) -> Table {
    let rows =
        phases.iter().map(|size| row![size.phase, size.rules, size.questions, size.largest_patch]);
    Table::new("", &["phase", "rules", "questions", "largest patch"], rows)
}

pub fn hardest(hardest: &[Hard]) -> String {
    let intro = "The hardest patches follow. A cost is what its best rule takes, over what it was allowed. At 1 it would be settled.\n";
    let line = |Hard { patch, cost, rules, .. }: &Hard| {
        format!("  cost {cost:.3}, after {rules} rules for its answers: {patch}\n")
    };
    hardest.first().map(|_| intro.to_owned()).into_iter().chain(hardest.iter().map(line)).collect()
}
