//! Turns independent repeats into estimates with intervals, and says when they cannot be trusted.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use bdvd_search::{Algorithm, CaseEffect, RuleCount, RuleInfo};
use bdvd_statistics::{mean, student};
use serde::{Deserialize, Serialize};

use super::Sampling;
use super::draw::ln_sum;
use super::sampler::Sample;

/// With fewer, a handful of repeats carry the whole estimate, and their spread says little.
const LEAST_EFFECTIVE_REPEATS: f64 = 12.0;
const SURPRISED: &str = "the paths kept finding large parts of the tree that the pilots had missed, so there may be more; use more paths";
/// A spread below this is the rounding of floats.
const ROUNDING: f64 = 1e-11;

/// The estimates of one pass over a tree. Each error is half the width of a 95% interval.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    /// The solver whose tree this is.
    pub solver: String,
    /// The degree bound.
    pub d: usize,
    /// About how many nodes were visited at each depth.
    pub paths: u32,
    /// The seed of the sampling.
    pub seed: u64,
    /// The time that it took.
    pub seconds: f64,
    /// One for each k that was asked for, short of `solved_at`.
    pub budgets: Vec<Level>,
    /// exp of the slope of ln(leaves) over `window`. Absent for a single k.
    pub growth: Option<f64>,
    /// The error of `growth`.
    pub growth_error: Option<f64>,
    /// The first and last k of the fit.
    pub window: Option<(usize, usize)>,
    /// False if the numbers must not be quoted.
    pub reliable: bool,
    /// Why not.
    pub reason: Option<String>,
    /// The first budget that the reason speaks of. The estimates below it can be quoted.
    #[serde(default)]
    pub unreliable_from: Option<usize>,
    /// The size of a solution that a path reached. From that k on the answer is yes.
    pub solved_at: Option<usize>,
    /// Below this k the answer is certainly no, so that the real search visits the whole tree.
    pub lower_bound: usize,
    /// The factor that the solver claims.
    pub alpha: Option<f64>,
    /// What fired on the sampled paths.
    pub rules: Vec<Share>,
    /// Each case's share of the deletions at the last budget. A sample gives no effective factors.
    #[serde(default)]
    pub effective: Vec<CaseEffect>,
}

/// The estimate for one budget.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Level {
    /// The budget.
    pub k: usize,
    /// The logarithm of an unbiased estimate of the leaves.
    pub ln_leaves: f64,
    /// The error of `ln_leaves`. It is 0 if all repeats agree.
    pub error: f64,
    /// How many of the repeats carry the weight.
    pub effective_repeats: f64,
    /// The growth from `growth_from` to this k.
    pub growth: Option<f64>,
    /// The error of `growth`.
    pub growth_error: Option<f64>,
    /// About k/2, or the first k that was asked for if that is later.
    pub growth_from: Option<usize>,
}

/// One case of a rule with one vector.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Share {
    /// Its `fired` counts the sampled nodes only.
    #[serde(flatten)]
    pub count: RuleCount,
    /// The estimated fraction of the firings at each depth, over the upper half of the budgets.
    pub share: f64,
}

pub fn mean_ln_leaves(samples: &[Sample]) -> Vec<f64> {
    let total = |k: usize| samples.iter().map(|s| s.ln_leaves[k]).fold(f64::NEG_INFINITY, ln_sum);
    let budgets = 0..samples.first().map_or(0, |sample| sample.ln_leaves.len());
    budgets.map(|k| total(k) - (samples.len() as f64).ln()).collect()
}

/// Sums up to each k, of a value and of k times that value, so that any slope takes constant time.
struct Sums(Vec<(f64, f64)>);

impl Sums {
    fn new(values: impl Iterator<Item = f64>) -> Self {
        let mut sums = vec![(0.0, 0.0)];
        for (k, value) in values.enumerate() {
            sums.push((sums[k].0 + value, sums[k].1 + k as f64 * value));
        }
        Self(sums)
    }

    /// By least squares.
    fn slope(&self, (from, to): (usize, usize)) -> f64 {
        let (count, middle) = ((to - from + 1) as f64, (from + to) as f64 / 2.0);
        let (before, after) = (self.0[from], self.0[to + 1]);
        (after.1 - before.1 - middle * (after.0 - before.0)) * 12.0 / (count.powi(3) - count)
    }
}

struct Repeats<'a> {
    samples: &'a [Sample],
    ln_mean: Vec<f64>,
    mean_sums: Sums,
    /// Of each repeat's relative deviation from the mean.
    deviation_sums: Vec<Sums>,
}

impl<'a> Repeats<'a> {
    fn new(samples: &'a [Sample]) -> Self {
        let ln_mean = mean_ln_leaves(samples);
        let deviations = |sample: &Sample| {
            Sums::new(sample.ln_leaves.iter().zip(&ln_mean).map(|(own, all)| (own - all).exp_m1()))
        };
        let deviation_sums = samples.iter().map(deviations).collect();
        Self { samples, mean_sums: Sums::new(ln_mean.iter().copied()), ln_mean, deviation_sums }
    }

    /// Student's interval for the mean of deviations, one from each repeat, that add up to 0.
    fn error(&self, deviations: impl Iterator<Item = f64>) -> f64 {
        let freedom = (self.samples.len() - 1).max(1);
        let error = student(freedom) * (mean(deviations.map(|x| x * x)) / freedom as f64).sqrt();
        if error < ROUNDING { 0.0 } else { error }
    }

    /// The budgets to fit a growth to. Some trees grow only at every second k, and those steps would
    /// tilt a line through an even number of points. So from three points on, it takes an odd number.
    fn window(budgets: RangeInclusive<usize>) -> Option<(usize, usize)> {
        let (from, to) = budgets.into_inner();
        (from < to).then(|| (if to - from > 1 { from + (to - from) % 2 } else { from }, to))
    }

    /// The growth and its error.
    fn growth(&self, window: (usize, usize)) -> (f64, f64) {
        let growth = self.mean_sums.slope(window).exp();
        let error = self.error(self.deviation_sums.iter().map(|sums| sums.slope(window)));
        // Ten decimals hide the rounding of the sums, and leave a growth of 3 as exactly 3.
        ((growth * 1e10).round() / 1e10, growth * error)
    }

    fn level(&self, k: usize, first_k: usize) -> Level {
        let ratios = self.samples.iter().map(|s| (s.ln_leaves[k] - self.ln_mean[k]).exp());
        let window = Self::window(first_k.max(k / 2)..=k);
        let (growth, growth_error) = window.map(|window| self.growth(window)).unzip();
        Level {
            k,
            ln_leaves: self.ln_mean[k],
            error: self.error(ratios.clone().map(|ratio| ratio - 1.0)),
            effective_repeats: self.samples.len() as f64 / mean(ratios.map(|ratio| ratio * ratio)),
            growth,
            growth_error,
            growth_from: window.map(|(from, _)| from),
        }
    }
}

impl Estimate {
    /// Whether the estimate at `k` can be quoted. What happens deeper in the tree has no part in it.
    pub fn is_reliable_at(&self, k: usize) -> bool {
        self.reliable || self.unreliable_from.is_some_and(|from| k < from)
    }

    /// At the budget `surprise`, the repeats found far more than the pilots did.
    pub(super) fn new(
        algorithm: &Algorithm,
        sampling: Sampling,
        samples: &[Sample],
        surprise: Option<usize>,
    ) -> Self {
        let (d, rules) = (algorithm.d, algorithm.engine.rules(algorithm.d));
        let Sampling { first_k, last_k, paths, seed } = sampling;
        let repeats = Repeats::new(samples);
        let solved_at = samples.iter().filter_map(|sample| sample.solved_at).min();
        let asked = first_k..solved_at.unwrap_or(last_k + 1);
        let reached = asked.clone().take_while(|&k| repeats.ln_mean[k].is_finite());
        let budgets: Vec<_> = reached.map(|k| repeats.level(k, first_k)).collect();
        let window = budgets.last().and_then(|last| Repeats::window(first_k..=last.k));
        let (growth, growth_error) = window.map(|window| repeats.growth(window)).unzip();
        let collapsed =
            budgets.iter().find(|level| level.effective_repeats < LEAST_EFFECTIVE_REPEATS);
        let unreached = Some(first_k + budgets.len()).filter(|k| asked.contains(k));
        let doubts = [
            solved_at.filter(|_| asked.is_empty()).map(|size| (first_k, format!(
                "a path solved the graph with {size} deletions, so the search stops early at every k that was asked for; use a larger graph or a smaller k"
            ))),
            collapsed.map(|Level { k, effective_repeats, .. }| (*k, format!(
                "the weights have collapsed: at k = {k} only {effective_repeats:.1} of {} repeats carry them; use more paths",
                samples.len()
            ))),
            unreached.map(|k| {
                (k, format!("the weights have collapsed: no path reached k = {k}; use more paths"))
            }),
            surprise.map(|k| (k.max(first_k), SURPRISED.into())),
        ];
        let (unreliable_from, reason) =
            doubts.into_iter().flatten().min_by_key(|(k, _)| *k).unzip();
        let rules = shares(&rules, samples, solved_at.is_none());
        Self {
            solver: algorithm.name.clone(),
            d,
            paths,
            seed,
            seconds: 0.0,
            budgets,
            growth,
            growth_error,
            window,
            reliable: unreliable_from.is_none(),
            reason,
            unreliable_from,
            solved_at,
            lower_bound: 0,
            alpha: algorithm.claim,
            effective: CaseEffect::all(rules.iter().map(|share| &share.count)),
            rules,
        }
    }
}

/// With `is_whole`, no path has solved the graph, so that the last budget has a whole tree.
fn shares(rules: &[RuleInfo], samples: &[Sample], is_whole: bool) -> Vec<Share> {
    let add = |sum: &mut (u64, f64, f64), (times, weight, deletions): (u64, f64, f64)| {
        *sum = (sum.0 + times, sum.1 + weight, sum.2 + deletions);
    };
    let mut by_shape = rustc_hash::FxHashMap::default();
    for own in samples.iter().flat_map(|sample| sample.firings.values()) {
        add(by_shape.entry(&own.firing).or_default(), (own.times, own.weight, own.deletions));
    }
    let mut by_vector = BTreeMap::new();
    for ((rule, case, shape), sums) in by_shape {
        add(by_vector.entry((*rule, *case, shape.vector())).or_default(), sums);
    }
    let all_weight: f64 = by_vector.values().map(|sums| sums.1).sum();
    let all_deletions: f64 = by_vector.values().map(|sums| sums.2).sum();
    let share =
        |((rule, case, vector), (fired, weight, deletions)): ((usize, _, _), (u64, f64, f64))| {
            let mut count = RuleCount::of(&rules[rule], case, vector, fired);
            count.deletion_share =
                Some(deletions / all_deletions).filter(|share| is_whole && share.is_finite());
            Share { count, share: if all_weight > 0.0 { weight / all_weight } else { 0.0 } }
        };
    by_vector.into_iter().map(share).collect()
}
