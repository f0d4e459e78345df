//! What each step did in some trees, counted or estimated.

use bdvd_record::{JudgedRun, RuleRow, Text, group_by};

use crate::effects::Effect;

pub struct Step {
    /// A command need not number its rules.
    pub number: Option<u32>,
    pub rule: Text,
    /// Its part of a tree's inner nodes. Each tree counts alike, however large it is.
    pub share: f64,
    /// Over the same nodes, or over the sampled ones if its share is 0.
    pub mean_factor: f64,
    pub largest_factor: f64,
    /// The largest among its cases that fired, if the solver gives any.
    pub bound: Option<f64>,
    /// If the trees were estimated, or the spec asks for effective factors.
    pub effect: Option<Effect>,
}

/// In proportion to the inner nodes that a row stands for. An estimate's own count of firings is only
/// that of its sample.
fn weight(row: &RuleRow) -> f64 {
    row.share.filter(|_| row.inner_nodes() > 0).unwrap_or(row.inner_nodes() as f64)
}

/// In the solver's order. The shares add up to 1, unless no tree has an inner node.
pub(super) fn of(runs: &[&JudgedRun]) -> Vec<Step> {
    let with_totals = runs.iter().map(|run| (run, run.rules.iter().map(weight).sum::<f64>()));
    let trees = Vec::from_iter(with_totals.filter(|&(_, total)| total > 0.0));
    let count = trees.len() as f64;
    let shares = trees.iter().flat_map(|&(run, total)| {
        run.rules.iter().map(move |row| (row, weight(row) / total / count))
    });
    // A step that fires only near the root of an estimated tree has deletions, and no share of the nodes.
    let fired = shares.filter(|&(row, share)| share > 0.0 || row.deletion_share > Some(0.0));
    let by_step = group_by(fired, |(row, _)| (row.step, &row.rule));
    let step = |rows: Vec<(&RuleRow, f64)>| {
        let largest = |of: fn(&RuleRow) -> Option<f64>| {
            rows.iter().filter_map(|(row, _)| of(row)).reduce(f64::max)
        };
        let share: f64 = rows.iter().map(|(_, share)| share).sum();
        let weights =
            rows.iter().map(|&(row, own)| if share > 0.0 { own } else { row.fired as f64 });
        let factors = rows.iter().map(|(row, _)| row.factor).zip(weights.clone());
        let weighted: f64 = factors.filter_map(|(factor, weight)| Some(factor? * weight)).sum();
        Some(Step {
            number: rows[0].0.step,
            rule: rows[0].0.rule.clone(),
            share,
            mean_factor: weighted / weights.sum::<f64>(),
            largest_factor: largest(|row| row.factor)?,
            bound: largest(|row| row.bound),
            effect: Effect::of(runs, &|row| {
                (row.step, &row.rule) == (rows[0].0.step, &rows[0].0.rule)
            }),
        })
    };
    by_step.into_values().filter_map(step).collect()
}
