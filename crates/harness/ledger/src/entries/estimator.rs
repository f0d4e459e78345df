//! The entry that checks the estimator against trees that were also counted.

use bdvd_record::{JudgedRun, Status};
use bdvd_search::branching::Verdict;
use rustc_hash::FxHashMap;

use crate::{Claim, Entry, Topic};

/// Fewer trees could hardly show a fault.
const LEAST_TREES: usize = 20;
/// The intervals are for 95%. They fail if the share that holds the count is significantly below this.
pub const LEAST_COVERAGE: f64 = 0.9;

pub fn against_counts(runs: &[JudgedRun]) -> Option<Entry> {
    let tree =
        |run: &JudgedRun| (run.graph.clone(), run.d, run.k, run.complement, run.solver.clone());
    let whole = runs.iter().filter(|run| run.status == Status::No);
    let counts: FxHashMap<_, _> =
        whole.filter_map(|run| Some((tree(run), run.leaves? as f64))).collect();
    let pairs = runs.iter().filter_map(|run| {
        Some((run.ln_leaves? - counts.get(&tree(run))?.ln(), run.ln_leaves_error?))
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
