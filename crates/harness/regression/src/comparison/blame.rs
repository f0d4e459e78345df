//! Finds the rule behind a difference between two sets of runs.

use std::collections::{BTreeMap, BTreeSet};

use bdvd_record::{group_by, total};
use serde::Serialize;

use super::Pair;

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Blame {
    pub solver: String,
    pub step: Option<u32>,
    pub rule: String,
    pub reason: String,
    #[serde(skip)]
    pub has_new_vector: bool,
}

/// Firing counts alone mislead, because an extra branch in one step mostly adds firings of
/// others. So look at changed vectors first, and then at the smallest tree that differs.
pub fn by_counts(pairs: &[Pair]) -> Vec<Blame> {
    if pairs.iter().all(|(old, new)| old.rules == new.rules) {
        return Vec::new();
    }
    let mut vectors = BTreeMap::<_, [BTreeSet<_>; 2]>::new();
    for (side, run) in pairs.iter().flat_map(|&(old, new)| [(0, old), (1, new)]) {
        for rule in &run.rules {
            vectors.entry((rule.step, rule.name(), &rule.case)).or_default()[side]
                .extend(&rule.vector);
        }
    }
    let solver = &pairs[0].0.asked.solver;
    let mut found = Vec::new();
    for ((step, rule, case), [old, new]) in vectors {
        if let (Some(before), Some(after)) =
            (old.difference(&new).next(), new.difference(&old).next())
        {
            let case = if case.is_empty() { String::new() } else { format!("case {case} ") };
            found.push(Blame {
                solver: solver.to_string(),
                step,
                rule,
                reason: format!("{case}emitted {before}, and now emits {after}"),
                has_new_vector: true,
            });
        }
    }
    found.dedup_by(|a, b| a.rule == b.rule);
    if !found.is_empty() {
        return found;
    }
    let firings = |&(old, new): &Pair| {
        let mut counts = BTreeMap::<_, [u64; 2]>::new();
        for (side, run) in [old, new].into_iter().enumerate() {
            for (rule, rows) in group_by(&run.rules, |row| (row.step, row.name())) {
                counts.entry(rule).or_default()[side] = total(rows.iter().map(|row| row.fired));
            }
        }
        counts.retain(|_, [old, new]| old != new);
        counts
    };
    let differing =
        pairs.iter().filter(|pair| pair.0.rules != pair.1.rules && !firings(pair).is_empty());
    let smallest =
        differing.min_by_key(|(old, _)| (old.asked.k.or(old.found.size), old.cost.nodes));
    let blamed = smallest.and_then(|pair| {
        let moved = |[old, new]: [u64; 2]| old.abs_diff(new) as f64 / old.max(new) as f64;
        let ((step, rule), [old, new]) = firings(pair).into_iter().rev().max_by(|a, b| moved(a.1).total_cmp(&moved(b.1)))?;
        let reason = format!("no vector changed; it fired {old} times, and now {new}, in the smallest run that differs ({})", pair.0.describe());
        Some(Blame { solver: solver.to_string(), step, rule, reason, has_new_vector: false })
    });
    blamed.into_iter().collect()
}

/// The rule whose share of the firings moved most between two estimates. A firing with another
/// vector than before counts as moved.
pub fn by_shares((old, new): Pair) -> Option<Blame> {
    let sides = [old, new].into_iter().enumerate();
    let rows = sides.flat_map(|(side, run)| run.rules.iter().map(move |rule| (side, rule)));
    let moved =
        group_by(rows, |(_, rule)| (rule.step, rule.name())).into_iter().map(|(name, rows)| {
            let mut by_vector = BTreeMap::<_, [f64; 2]>::new();
            for (side, rule) in rows {
                by_vector.entry((&rule.case, &rule.vector)).or_default()[side] +=
                    rule.share.unwrap_or(0.0);
            }
            // Shares add up to 1, so some other rule loses what one gains. The gain is the cause.
            let gained: f64 = by_vector.values().map(|[old, new]| (new - old).max(0.0)).sum();
            (
                gained,
                name,
                [0, 1]
                    .map(|side| 100.0 * by_vector.values().map(|shares| shares[side]).sum::<f64>()),
            )
        });
    let (gained, (step, rule), [before, after]) = moved.max_by(|a, b| a.0.total_cmp(&b.0))?;
    let other_vectors =
        if 100.0 * gained > after - before + 0.1 { ", with other vectors" } else { "" };
    let reason = format!(
        "its share of the firings went from {before:.1}% to {after:.1}%{other_vectors} ({})",
        new.describe()
    );
    Some(Blame { solver: new.asked.solver.to_string(), step, rule, reason, has_new_vector: false })
}
