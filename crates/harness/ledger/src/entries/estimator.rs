//! The entry that checks the estimator against trees that were also counted.

use bdvd_record::{Estimated, JudgedRun, Question, Status};
use bdvd_search::branching::Verdict;
use rustc_hash::FxHashMap;

use crate::claim::{Claim, LEAST_COVERAGE, Topic};
use crate::entry::Entry;

/// Fewer trees could hardly show a fault.
const LEAST_TREES: usize = 20;

pub fn against_counts(runs: &[JudgedRun]) -> Option<Entry> {
    let tree = |run: &JudgedRun| {
        let Question { graph, d, k, complement, solver, .. } = &run.asked;
        (graph.fingerprint.clone(), *d, *k, *complement, solver.clone())
    };
    let whole = runs.iter().filter(|run| run.found.status == Status::No);
    let counts: FxHashMap<_, _> =
        whole.filter_map(|run| Some((tree(run), run.cost.leaves? as f64))).collect();
    let pairs = runs.iter().filter_map(|run| {
        let Estimated { ln_leaves, error, .. } = run.found.estimated?;
        Some((ln_leaves - counts.get(&tree(run))?.ln(), error))
    });
    let (wide, exact): (Vec<_>, Vec<_>) = pairs.partition(|&(_, error)| error > 0.0);
    let covered = |pairs: &[(f64, f64)]| {
        pairs.iter().filter(|(gap, error)| gap.abs() <= error + 1e-9).count()
    };
    // Three standard deviations of a binomial count.
    let is_too_few = |pairs: &[(f64, f64)]| {
        let expected = LEAST_COVERAGE * pairs.len() as f64;
        (covered(pairs) as f64) < expected - 3.0 * (expected * (1.0 - LEAST_COVERAGE)).sqrt()
    };
    let trees = wide.len() + exact.len();
    let verdict = match trees {
        0 => return None,
        _ if is_too_few(&wide) || is_too_few(&exact) => Verdict::Violated,
        1..LEAST_TREES => Verdict::NotExercised,
        _ => Verdict::Supported,
    };
    let evidence = format!(
        "{} of {} intervals with any width contain the count, and {} of {} estimates with none equal it. Measured is the first share. Either fails at three standard deviations below {}%",
        covered(&wide),
        wide.len(),
        covered(&exact),
        exact.len(),
        100.0 * LEAST_COVERAGE
    );
    Some(Entry {
        measured: (!wide.is_empty()).then(|| covered(&wide) as f64 / wide.len() as f64),
        rests_on: Some(trees as u64),
        ..Entry::new(Claim::new(Topic::Estimator), (verdict, evidence))
    })
}
