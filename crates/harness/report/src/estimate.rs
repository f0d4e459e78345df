//! One estimate as text, and those of other vertex orders beside it.

use bdvd_estimate::{Estimate, Share};
use bdvd_guards::spelling::quantity;
use bdvd_record::group_by;
use bdvd_statistics::Mean;
use itertools::Itertools;

use super::Table;
use super::table::Cell::{Huge, Percent};
use super::table::{Cell, table};

/// A longer range shows evenly spaced budgets. `--json` has them all.
const MOST_GAPS: usize = 10;
const UNSEEN: &str = "Reliable means that the repeats agree. A rare branch that no path took can still hide more leaves than all of these, so do not quote this as an upper bound.";

const ONE_ORDER: &str = "This is for the vertices in their given order. Another order can give quite another tree, and --relabel tries some.";

/// `relabelled` are those of the vertex orders 1, 2, ….
pub fn text(estimate: &Estimate, relabelled: &[Estimate]) -> String {
    let Estimate { solver, d, paths, seed, seconds, budgets, lower_bound, .. } = estimate;
    let mut parts = Vec::new();
    parts.extend(estimate.reason.as_ref().map(|reason| format!("Not reliable: {reason}.\n")));
    let shown =
        budgets.iter().rev().step_by(budgets.len().saturating_sub(1).div_ceil(MOST_GAPS).max(1));
    if !budgets.is_empty() {
        let leaves = table!("", for level in shown.rev() => {
            "k" => level.k,
            "ln(leaves)" => Mean { value: level.ln_leaves, error: level.error },
            "leaves" => Huge(level.ln_leaves),
        });
        parts.push(leaves.to_string());
        parts.push(shares(estimate).to_string());
    }
    let mut notes = Vec::new();
    if let (Some(value), Some(error), Some((from, to))) =
        (estimate.growth, estimate.growth_error, estimate.window)
    {
        let bound = estimate.alpha.map(|alpha| {
            format!(" The claimed factor is {alpha}, which bounds it only in the limit.")
        });
        let (growth, bound) = (Cell::Mean(Mean { value, error }), bound.unwrap_or_default());
        notes.push(format!("Growth over k = {from} to {to}: {growth}.{bound}"));
    }
    if relabelled.is_empty() && !budgets.is_empty() {
        notes.push(ONE_ORDER.into());
    }
    if let Some(size) = estimate.solved_at.filter(|_| !budgets.is_empty()) {
        notes.push(format!("A path solved the graph with {}, so from k = {size} on the answer is yes and there is no estimate.", quantity(size, "deletion", "deletions")));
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
    if !relabelled.is_empty() {
        parts.push(orders(estimate, relabelled));
    }
    parts.join("\n")
}

/// The growth, or the leaves if there is one budget, unless it must not be quoted.
fn result(estimate: &Estimate) -> Option<Mean> {
    let last =
        estimate.budgets.last().filter(|_| estimate.reliable && estimate.solved_at.is_none())?;
    let (value, error) =
        estimate.growth.zip(estimate.growth_error).unwrap_or((last.ln_leaves, last.error));
    Some(Mean { value, error })
}

fn orders(given: &Estimate, relabelled: &[Estimate]) -> String {
    let all = || [given].into_iter().chain(relabelled);
    let measure = if all().any(|own| own.growth.is_some()) { "growth" } else { "ln(leaves)" };
    let table = table!("", for (order, own) in all().enumerate() => {
        "vertex order" => if order == 0 { Cell::from("given") } else { order.into() },
        measure => result(own),
        "" => match (own.solved_at, own.reliable) {
            (Some(size), _) => format!("solved with {}", quantity(size, "deletion", "deletions")),
            (None, false) => "not reliable".into(),
            (None, true) => String::new(),
        },
    });
    let results: Option<Vec<_>> = relabelled.iter().map(result).collect();
    let summary = match results.as_deref().and_then(Mean::over_samples) {
        Some(_) if relabelled.len() == 1 => "One order gives no interval over orders.".into(),
        Some(mean) => {
            let values = results.iter().flatten().map(|own| own.value);
            let (least, most) = values.minmax().into_option().unwrap_or_default();
            let (count, mean) = (relabelled.len(), Cell::Mean(mean));
            format!(
                "Over {count} random vertex orders, the mean {measure} is {mean}, with a range of {least:.4} to {most:.4}."
            )
        }
        None => "Some orders have no result, and a mean of the others would be biased.".into(),
    };
    format!("{table}{summary}\n")
}

fn shares(estimate: &Estimate) -> Table {
    let by_rule = group_by(&estimate.rules, |rule| (rule.count.step, &rule.count.rule));
    let deletions =
        |rules: &[&Share]| rules.iter().map(|rule| rule.count.deletion_share).sum::<Option<f64>>();
    table!("", for ((step, name), rules) in by_rule => {
        "step" => step,
        "rule" => name,
        "share of firings" => Percent(100.0 * rules.iter().map(|rule| rule.share).sum::<f64>()),
        "share of deletions" => deletions(&rules).map(Cell::share),
    })
    .without_empty("share of deletions")
}
