//! Every case of a rule that fired differently on the two sides.

use std::collections::BTreeSet;

use bdvd_analysis::effects::Effect;
use bdvd_record::{JudgedRun, RuleRow, group_by, total};
use bdvd_search::branching::BranchingVector;
use itertools::Itertools;
use serde::Serialize;

use super::Pair;

/// One case of one solver at one d, over the runs that both sides searched to their end.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Moved {
    pub solver: String,
    pub d: usize,
    pub step: Option<u32>,
    pub rule: String,
    pub case: String,
    /// How many of those runs there are, and in how many the case differs.
    pub runs: usize,
    pub differing_runs: usize,
    pub old: Side,
    pub new: Side,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Side {
    pub fired: u64,
    pub vectors: BTreeSet<BranchingVector>,
    /// Over the runs in which both sides measured it.
    pub effective_factor: Option<f64>,
}

/// `pairs` are the runs that ended on both sides.
pub fn all(pairs: &[Pair]) -> Vec<Moved> {
    let groups = group_by(pairs.iter().copied(), |(old, _)| (old.given_name(), old.asked.d));
    let mut moved = Vec::new();
    for pairs in groups.into_values() {
        let differing = pairs.iter().filter(|(old, new)| old.rules != new.rules);
        let rows = differing.flat_map(|(old, new)| old.rules.iter().chain(&new.rules));
        let cases = group_by(rows, |row| (row.step, &row.rule, row.broad_case()));
        moved.extend(cases.into_values().filter_map(|rows| of_case(rows[0], &pairs)));
    }
    moved
}

/// `None` if the case of `sample` fired alike in every pair.
fn of_case(sample: &RuleRow, pairs: &[Pair]) -> Option<Moved> {
    let is_own = |row: &RuleRow| {
        (row.step, &row.rule, row.broad_case()) == (sample.step, &sample.rule, sample.broad_case())
    };
    let firings = |run: &JudgedRun| {
        // A technique that only one side has, and that never fired, makes no difference.
        let rows = run.rules.iter().filter(|row| is_own(row) && row.fired > 0);
        rows.map(|row| (row.vector.clone(), row.fired)).collect_vec()
    };
    let differing_runs = pairs.iter().filter(|(old, new)| firings(old) != firings(new)).count();
    let side = |of: for<'a> fn(&Pair<'a>) -> &'a JudgedRun| {
        let rows = || pairs.iter().flat_map(|pair| &of(pair).rules).filter(|row| is_own(row));
        let measured = pairs
            .iter()
            .filter(|(old, new)| old.found.effective.and(new.found.effective).is_some());
        Side {
            fired: total(rows().map(|row| row.fired)),
            vectors: rows().filter_map(|row| row.vector.as_deref().cloned()).collect(),
            effective_factor: Effect::of(&measured.map(of).collect_vec(), &is_own)
                .and_then(|own| own.factor),
        }
    };
    (differing_runs > 0).then(|| Moved {
        solver: pairs[0].0.given_name().into(),
        d: pairs[0].0.asked.d,
        step: sample.step,
        rule: sample.name(),
        case: sample.broad_case().into(),
        runs: pairs.len(),
        differing_runs,
        old: side(|pair| pair.0),
        new: side(|pair| pair.1),
    })
}
