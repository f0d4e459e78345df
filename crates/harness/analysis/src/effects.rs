//! Effective factors and shares of the deletions, pooled over cases and over trees.
//!
//! Each tree's H and B are divided by its leaves before they are added. A tree then counts by its depth, and not by
//! its size.

use bdvd_record::{JudgedRun, RuleRow, group_by};
use bdvd_search::Spent;
use serde::Serialize;

/// What some cases did in some trees.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Effect {
    /// `None` if they deleted nothing, or if a tree was only estimated.
    pub factor: Option<f64>,
    /// Their part of the deletions on the way to a leaf.
    pub share: f64,
}

impl Effect {
    /// Of the rows that are `is_own`. `None` if no run has measured a tree with a deletion.
    pub fn of(runs: &[&JudgedRun], is_own: &dyn Fn(&RuleRow) -> bool) -> Option<Self> {
        let spent = |is_wanted: &dyn Fn(&RuleRow) -> bool| -> Spent {
            let rows =
                runs.iter().flat_map(|run| std::iter::repeat(mean_depth(run)).zip(&run.rules));
            let wanted = rows.filter(|(_, row)| is_wanted(row));
            wanted
                .filter_map(|(depth, row)| {
                    Some(Spent::new(row.effective_factor, depth * row.deletion_share?))
                })
                .sum()
        };
        let (own, all) = (spent(is_own), spent(&|_| true));
        (all.deletions > 0.0)
            .then(|| Self { factor: own.factor(), share: own.deletions / all.deletions })
    }
}

/// Nearly every leaf of an estimated tree uses up the budget.
fn mean_depth(run: &JudgedRun) -> f64 {
    run.found.effective.map_or(run.asked.k.unwrap_or(0) as f64, |tree| tree.mean_depth)
}

/// The k of the tree, counted or estimated, of which a run has shares of the deletions.
pub fn budget(run: &JudgedRun) -> Option<usize> {
    let has_shares = || run.rules.iter().any(|row| row.deletion_share.is_some());
    run.found.effective.map(|tree| tree.k).or_else(|| run.asked.k.filter(|_| has_shares()))
}

/// For each graph among `runs`, the deepest tree that has shares. Near the leaves the budget cuts
/// branches off, which lowers a factor, so that tree says most.
pub fn deepest<'a>(runs: &[&'a JudgedRun]) -> Vec<&'a JudgedRun> {
    let measured = runs.iter().filter_map(|&run| Some((run, budget(run)?)));
    let by_graph = group_by(measured, |(run, _)| &run.asked.graph.fingerprint).into_values();
    by_graph.filter_map(|own| own.into_iter().max_by_key(|&(_, k)| k)).map(|(run, _)| run).collect()
}
