//! How much the factor depends on each entry, and which further shapes would be worth carrying.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::analysis::{Analysis, Valuation};
use super::shape::Shape;

/// A worst tree is followed through so many nodes.
const PASSES: usize = 30;
/// A shape that could be carried counts for this much of one that is.
const WORTH_OF_A_WISH: f64 = 0.2;

/// What `part` of an entry's cost would fall if it could carry a shape.
pub struct Wish {
    pub entry: usize,
    pub shape: Shape,
    pub part: f64,
}

pub struct Demand {
    /// For each entry, about how often a worst tree starts a node there. The most often is 1.
    pub entries: Vec<f64>,
    /// Shapes that have no entry, the most wanted first.
    pub wishes: Vec<(Shape, f64)>,
}

/// For one entry, what part of its dearest rules' cost each entry and each wish has.
fn parts(
    analysis: &Analysis,
    valuation: &Valuation,
    entry: usize,
) -> (Vec<f64>, FxHashMap<Shape, f64>) {
    let (start, powers) = (analysis.entries[entry].link.node, &valuation.powers);
    let (mut entries, mut wishes, mut total) =
        (vec![0.0; analysis.entries.len()], FxHashMap::default(), 1e-12);
    for node in analysis.below([start]) {
        let Some(leaf) = analysis.nodes[node].leaf() else { continue };
        let cost = valuation.costs[node].max(1e-9);
        // The 32nd power: a rule that is 2% below the dearest counts half.
        let tightness =
            (0..5).fold(cost / valuation.costs[start].max(1e-9), |ratio, _| ratio * ratio);
        total += tightness;
        for branch in &leaf.branches {
            if let Some((child, _)) = branch.carried {
                let part =
                    branch.count * valuation.potentials[child] * powers[branch.choices.len()];
                entries[child] += tightness * part / cost;
            }
        }
        for &(shape, part) in &leaf.wishes {
            *wishes.entry(shape).or_default() += tightness * part / cost;
        }
    }
    entries.iter_mut().chain(wishes.values_mut()).for_each(|part| *part /= total);
    (entries, wishes)
}

impl Demand {
    pub fn of(analysis: &Analysis, valuation: &Valuation, unmet: &[Wish]) -> Self {
        let count = analysis.entries.len();
        let mut parts: Vec<_> = (0..count).map(|entry| parts(analysis, valuation, entry)).collect();
        unmet.iter().for_each(|&Wish { entry, shape, part }| {
            *parts[entry].1.entry(shape).or_default() += part
        });
        let from_roots: Vec<_> =
            (0..count).map(|entry| if entry < analysis.roots { 1.0 } else { 0.0 }).collect();
        let mut entries = from_roots.clone();
        for _ in 0..PASSES {
            let arriving = |to: usize| {
                parts.iter().zip(&entries).map(|(part, visits)| part.0[to] * visits).sum::<f64>()
            };
            entries = (0..count).map(|to| from_roots[to] + arriving(to)).collect();
        }
        let most = entries.iter().copied().fold(0.0, f64::max);
        entries.iter_mut().for_each(|visits| *visits /= most);
        let mut wishes = FxHashMap::<Shape, f64>::default();
        for ((_, own), visits) in parts.iter().zip(&entries) {
            own.iter().for_each(|(&shape, part)| {
                *wishes.entry(shape).or_default() += WORTH_OF_A_WISH * visits * part
            });
        }
        for (entry, visits) in analysis.entries.iter().zip(&mut entries) {
            *visits =
                visits.max(entry.shape.and_then(|shape| wishes.remove(&shape)).unwrap_or(0.0));
        }
        let wishes = wishes
            .into_iter()
            .sorted_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)))
            .collect_vec();
        Self { entries, wishes }
    }
}
