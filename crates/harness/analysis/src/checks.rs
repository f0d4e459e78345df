//! What no record may contain: a bound exceeded, a wrong solution, or answers that contradict.

use bdvd_record::{JudgedRun, RuleRow, Status};
use bdvd_search::CheckedTree;
use bdvd_search::branching::{Bound, rounded_up};
use serde::Serialize;

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Problem {
    pub id: String,
    pub run: String,
    pub problem: String,
}

impl Problem {
    fn new(run: &JudgedRun, problem: String) -> Self {
        Self { id: run.id.clone(), run: run.describe(), problem }
    }
}

pub fn exceeds_recurrence(rule: &RuleRow) -> bool {
    rule.vector
        .as_ref()
        .zip(rule.recurrence.as_ref())
        .is_some_and(|(vector, promised)| !vector.is_within(promised))
}

pub fn exceeds_potential(rule: &RuleRow) -> bool {
    rule.largest_cost > Some(1.0)
}

/// How a row's nodes exceed their potential, if they do.
pub fn above_potential(rule: &RuleRow) -> Option<String> {
    let cost = rule.largest_cost.filter(|_| exceeds_potential(rule))?;
    Some(format!("a node of {} cost {cost} times its potential", rule.title()))
}

pub fn too_many_leaves(k: usize, leaves: u64, most: u64) -> Option<String> {
    (leaves > most).then(|| {
        format!(
            "the tree at k = {k} has {leaves} leaves, more than the {most} that its claim allows"
        )
    })
}

/// How a run exceeds what its solver claims, if it does. All the comparisons are exact.
pub fn broken_claim(run: &JudgedRun) -> Option<String> {
    let alpha = run.found.alpha.filter(|_| !run.has_unchecked_claim())?;
    if let Some(fault) = run.rules.iter().find_map(above_potential) {
        return Some(fault);
    } else if let Some(CheckedTree { k, leaves, bound: Some(most) }) = run.found.tree {
        return too_many_leaves(k, leaves, most);
    } else if !run.is_counted() {
        // A sample shows no whole tree, which is all that some claims speak of.
        return None;
    }
    let bound = Bound::decimal(alpha);
    if let Some(CheckedTree { k, leaves, .. }) = run.found.tree
        && !bound.allows_leaves(leaves, k)
    {
        return Some(format!("the tree at k = {k} has {leaves} leaves, more than {alpha}^{k}"));
    }
    let rule = run
        .rules
        .iter()
        .find(|rule| rule.vector.as_ref().is_some_and(|vector| !bound.allows(vector)))?;
    Some(format!(
        "{} emitted {}, whose factor {:.4} is above the claimed {alpha}",
        rule.name(),
        rule.vector.as_ref()?,
        rule.factor?
    ))
}

pub fn broken_bound(run: &JudgedRun) -> Option<String> {
    let above_own = run.rules.iter().find(|rule| exceeds_recurrence(rule)).and_then(|rule| {
        Some(format!(
            "{} emitted {}, whose factor {:.4} is above its bound {:.4}",
            rule.name(),
            rule.vector.as_ref()?,
            rule.factor?,
            rounded_up(rule.bound?, 4)
        ))
    });
    above_own.or_else(|| broken_claim(run))
}

/// Runs that exceed a bound, the smallest graph first.
pub fn violations(runs: &[JudgedRun]) -> Vec<(&JudgedRun, Problem)> {
    let mut found: Vec<_> =
        runs.iter().filter_map(|run| Some((run, Problem::new(run, broken_bound(run)?)))).collect();
    found.sort_by_key(|(run, _)| (run.asked.graph.vertices, run.asked.k));
    found
}

/// Wrong solutions, refused certificates, and lower bounds that a verified solution refutes.
pub fn wrong_answers(runs: &[JudgedRun]) -> Vec<Problem> {
    let wrong = runs.iter().filter(|run| run.found.status == Status::Wrong);
    wrong.map(|run| Problem::new(run, run.reason().into())).collect()
}

/// Claims and certificates that could not be checked. These are neither passed nor wrong.
pub fn unchecked(runs: &[JudgedRun]) -> Vec<Problem> {
    let reason = |run: &JudgedRun| match run.has_unchecked_claim() {
        true => Some("it claims a factor, but names no tree".into()),
        false => run.has_unchecked_certificate().then(|| run.found.output.clone()),
    };
    runs.iter().filter_map(|run| Some(Problem::new(run, reason(run)?))).collect()
}

/// Everything that makes `run` and `report` exit with status 1.
pub fn problems(runs: &[JudgedRun]) -> Vec<Problem> {
    wrong_answers(runs)
        .into_iter()
        .chain(violations(runs).into_iter().map(|(_, problem)| problem))
        .collect()
}

/// Where a record keeps the graph of a run that broke a claim.
pub fn witness_file(id: &str) -> String {
    format!("witnesses/{id}.col")
}
