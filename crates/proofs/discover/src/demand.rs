//! How much the factor depends on each starting patch, and which further stars are worth having.
//!
//! Take the costliest rules below a starting patch s, and let P(s, t) be the share of their cost that is
//! in branches which carry t. A path through a worst tree then goes from s to t with about the chance
//! P(s, t). The *demand* for t is how often such a path comes to it from a root:
//!
//! ```text
//! demand(t) = [t is a root] + Σ demand(s) · P(s, t), over all s.
//! ```
//!
//! A star that those branches could carry, but do not, has a demand in the same way, at a discount.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::analysis::{Analysis, Valuation};
use crate::sort::sorted_by;
use crate::star::{CarriableStar, Star};

/// The equation is iterated so often. Its sum need not converge, but its proportions do.
const PATH_LENGTH: usize = 30;
/// A star that could be carried counts for this much of one that is.
const DISCOUNT: f64 = 0.2;
/// Keeps a division by a cost finite.
const LEAST_COST: f64 = 1e-9;

pub struct Demand {
    /// By starting patch. The highest is 1.
    pub starts: Vec<f64>,
    /// The stars that are no starting patch yet, the most wanted first.
    pub new_stars: Vec<(Star, f64)>,
}

/// Where the cost of one starting patch s lies.
struct CostShares {
    /// P(s, t), by t.
    carried: Vec<f64>,
    carriable: FxHashMap<Star, f64>,
}

/// How much a rule counts, by its cost over the highest. This is the 32nd power, so a rule that is 2%
/// cheaper counts half. Squaring gives the same bits on every platform, which `powi` does not promise.
fn tightness(ratio: f64) -> f64 {
    (0..5).fold(ratio, |power, _| power * power)
}

impl CostShares {
    fn of(analysis: &Analysis, valuation: &Valuation, start: usize) -> Self {
        let top = analysis.starts[start].link.node;
        let (mut carried, mut carriable) = (vec![0.0; analysis.starts.len()], FxHashMap::default());
        let mut total_weight = 1e-12;
        for node in analysis.below([top]) {
            let Some(rule) = analysis.nodes[node].rule() else { continue };
            let cost = valuation.costs[node].max(LEAST_COST);
            let weight = tightness(cost / valuation.costs[top].max(LEAST_COST));
            total_weight += weight;
            for branches in &rule.branches {
                if let Some((child, _)) = branches.carried {
                    carried[child] += weight * valuation.cost_of_branches(branches) / cost;
                }
            }
            for &CarriableStar { star, cost_at_stake } in &rule.carriable {
                *carriable.entry(star).or_default() += weight * cost_at_stake / cost;
            }
        }
        carried.iter_mut().chain(carriable.values_mut()).for_each(|share| *share /= total_weight);
        Self { carried, carriable }
    }
}

/// The equation's solution, scaled so that the highest is 1. The first `roots` patches are roots.
fn demand_for_starts(shares: &[CostShares], roots: usize) -> Vec<f64> {
    let is_root = |t: usize| f64::from(t < roots);
    let mut demand = (0..shares.len()).map(is_root).collect_vec();
    for _ in 0..PATH_LENGTH {
        let arriving = |t: usize| -> f64 {
            shares.iter().zip(&demand).map(|(from, demand)| from.carried[t] * demand).sum()
        };
        demand = (0..shares.len()).map(|t| is_root(t) + arriving(t)).collect();
    }
    let highest = demand.iter().copied().fold(0.0, f64::max);
    demand.into_iter().map(|own| own / highest).collect()
}

fn demand_for_stars(shares: &[CostShares], starts: &[f64]) -> FxHashMap<Star, f64> {
    let mut stars = FxHashMap::default();
    for (from, demand) in shares.iter().zip(starts) {
        for (&star, share) in &from.carriable {
            *stars.entry(star).or_default() += DISCOUNT * demand * share;
        }
    }
    stars
}

impl Demand {
    /// `missed` are the stars that might have helped a failed attempt, each with its starting patch.
    pub fn of(
        analysis: &Analysis,
        valuation: &Valuation,
        missed: &[(usize, CarriableStar)],
    ) -> Self {
        let of_start = |start| CostShares::of(analysis, valuation, start);
        let mut shares = (0..analysis.starts.len()).map(of_start).collect_vec();
        for &(start, CarriableStar { star, cost_at_stake }) in missed {
            *shares[start].carriable.entry(star).or_default() += cost_at_stake;
        }
        let mut starts = demand_for_starts(&shares, analysis.roots);
        let mut stars = demand_for_stars(&shares, &starts);
        // A star that is a starting patch already would be carried more often if it were cheaper.
        for (start, demand) in analysis.starts.iter().zip(&mut starts) {
            *demand = demand.max(start.star.and_then(|star| stars.remove(&star)).unwrap_or(0.0));
        }
        let new_stars = sorted_by(stars, |a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
        Self { starts, new_stars }
    }
}
