//! What the nodes of each case really cost, for a solver with potentials.

use crate::checks::exceeds_potential;
use bdvd_record::{RuleRow, group_by, total};
use bdvd_search::branching::Verdict;

/// A node's cost is Σ φ(child)/Z^|B| over its branches B, divided by its own potential φ.
pub struct CaseCosts {
    pub name: String,
    pub firings: u64,
    pub potential: f64,
    pub largest: f64,
    pub mean: f64,
    /// `supported`, or `violated` if a node was above its potential.
    pub verdict: Verdict,
}

/// `rows` are of one solver at one d. The cases come by step, and then by potential.
pub fn by_case<'a>(rows: impl IntoIterator<Item = &'a RuleRow>) -> Vec<CaseCosts> {
    // The bits of positive floats are in the order of their values.
    let key = |row: &&RuleRow| (row.step, row.potential.map(f64::to_bits), row.title());
    let cases = group_by(rows, key).into_iter().filter_map(|((_, _, name), rows)| {
        let firings = total(rows.iter().map(|row| row.fired));
        let sum: Option<f64> = rows.iter().map(|row| Some(row.mean_cost? * row.fired as f64)).sum();
        let is_violated = rows.iter().copied().any(exceeds_potential);
        Some(CaseCosts {
            name,
            firings,
            potential: rows[0].potential?,
            largest: rows.iter().filter_map(|row| row.largest_cost).reduce(f64::max)?,
            mean: sum? / firings as f64,
            verdict: if is_violated { Verdict::Violated } else { Verdict::Supported },
        })
    });
    cases.collect()
}
