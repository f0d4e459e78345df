//! One estimate, as text.

use bdvd_estimate::Estimate;
use bdvd_record::group_by;

use super::Table;
use super::table::{plus_minus, row};

/// A longer range shows evenly spaced budgets. `--json` has them all.
const MOST_GAPS: usize = 10;
const UNSEEN: &str = "Reliable means that the repeats agree. A rare branch that no path took can still hide more leaves than all of these, so do not quote this as an upper bound.";

pub fn text(estimate: &Estimate) -> String {
    let Estimate { solver, d, paths, seed, seconds, budgets, lower_bound, .. } = estimate;
    let mut parts = Vec::new();
    parts.extend(estimate.reason.as_ref().map(|reason| format!("Not reliable: {reason}.\n")));
    let shown =
        budgets.iter().rev().step_by(budgets.len().saturating_sub(1).div_ceil(MOST_GAPS).max(1));
    let rows = shown.rev().map(|level| {
        let decimal = level.ln_leaves / std::f64::consts::LN_10;
        let leaves = format!("{:.3}e{}", 10f64.powf(decimal.fract()), decimal.floor());
        row![level.k, plus_minus(level.ln_leaves, level.error), leaves]
    });
    if !budgets.is_empty() {
        parts.push(Table::new("", &["k", "ln(leaves)", "leaves"], rows).to_string());
        parts.push(shares(estimate).to_string());
    }
    let mut notes = Vec::new();
    if let (Some(growth), Some(error), Some((from, to))) =
        (estimate.growth, estimate.growth_error, estimate.window)
    {
        let bound = estimate.alpha.map(|alpha| {
            format!(" The claimed factor is {alpha}, which bounds it only in the limit.")
        });
        let growth = plus_minus(growth, error);
        notes.push(format!(
            "Growth over k = {from} to {to}: {growth}.{}",
            bound.unwrap_or_default()
        ));
    }
    if let Some(size) = estimate.solved_at.filter(|_| !budgets.is_empty()) {
        notes.push(format!("A path solved the graph with {size} deletions, so from k = {size} on the answer is yes and there is no estimate."));
    }
    if budgets.last().is_some_and(|last| last.k >= *lower_bound) {
        notes.push(format!("From k = {lower_bound} on the answer may be yes. The search would then stop before it has visited all these leaves."));
    }
    if estimate.reliable {
        notes.push(UNSEEN.into());
    } else if let Some(k) =
        estimate.unreliable_from.filter(|&k| budgets.first().is_some_and(|first| first.k < k))
    {
        notes.push(format!("The estimates below k = {k} passed the checks. {UNSEEN}"));
    }
    notes.push(format!(
        "{solver} at d = {d}: {paths} paths, seed {seed}, {seconds:.2} s. Each ± is half of a 95% interval.\n"
    ));
    parts.push(notes.join("\n"));
    parts.join("\n")
}

fn shares(estimate: &Estimate) -> Table {
    let by_rule = group_by(&estimate.rules, |rule| (rule.count.step, &rule.count.rule));
    let rows = by_rule.into_iter().map(|((step, name), rules)| {
        let share: f64 = rules.iter().map(|rule| rule.share).sum();
        row![step, name, format!("{:.2}%", 100.0 * share)]
    });
    Table::new("", &["step", "rule", "share of firings"], rows)
}
