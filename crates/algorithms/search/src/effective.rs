//! What each rule really adds to a tree that was searched in full. `docs/method.md` has a worked example.
//!
//! Follow the path to a uniformly random leaf. Say that a node has L leaves below it, and that its child i has Lᵢ
//! and deletes bᵢ vertices. Over the nodes at which a case fires, add up
//!
//! - H = Σ (L·ln L − Σᵢ Lᵢ·ln Lᵢ), the entropy of the path's choices there, and
//! - B = Σ Σᵢ Lᵢ·bᵢ, the deletions that those choices spend.
//!
//! The case's *effective factor* is exp(H/B), and its *share* is its part of all B. The *mean depth* is ΣB / leaves.
//! The H telescope to leaves·ln(leaves), so leaves = (Π factor^share)^(mean depth).

use std::ops::AddAssign;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::counters::packed;
use super::{Firing, RuleCount};

/// The tree of which a run has effective factors: the last that it searched in full.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct EffectiveTree {
    /// Its budget.
    pub k: usize,
    /// Its leaves.
    pub leaves: u64,
    /// The mean number of deletions on the way to a leaf.
    pub mean_depth: f64,
}

impl EffectiveTree {
    #[doc(hidden)]
    pub fn new(k: usize, leaves: u64, mean_depth: f64) -> Self {
        Self { k, leaves, mean_depth }
    }
}

/// H and B, or any multiple of the two.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Spent {
    /// Not a number in an estimate, which gives only the deletions.
    entropy: f64,
    pub deletions: f64,
}

impl Spent {
    /// Of a part that has this effective `factor`. An estimate has none, and then neither has any sum with this.
    pub fn new(factor: Option<f64>, deletions: f64) -> Self {
        let entropy =
            if deletions > 0.0 { factor.map_or(f64::NAN, f64::ln) * deletions } else { 0.0 };
        Self { entropy, deletions }
    }

    /// `None` for a case that deletes nothing, such as one that only marks.
    pub fn factor(self) -> Option<f64> {
        Some((self.entropy / self.deletions).exp()).filter(|factor| factor.is_finite()).map(steady)
    }
}

impl AddAssign for Spent {
    fn add_assign(&mut self, other: Self) {
        self.entropy += other.entropy;
        self.deletions += other.deletions;
    }
}

impl std::iter::Sum for Spent {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), |mut sum, part| {
            sum += part;
            sum
        })
    }
}

/// To ten decimals. The last bits depend on the order of the sums, and so on the number of threads, and would make
/// an exact 3 exceed its bound.
pub fn steady(value: f64) -> f64 {
    (value * 1e10).round() / 1e10
}

/// One case of a rule, with all its vectors together.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct CaseEffect {
    pub step: u32,
    pub rule: String,
    pub case: String,
    pub factor: Option<f64>,
    pub share: f64,
}

impl CaseEffect {
    /// For each case among `counts` that has a share. The rows of one case must be adjacent.
    pub fn all<'a>(counts: impl IntoIterator<Item = &'a RuleCount>) -> Vec<Self> {
        let rows = Vec::from_iter(counts.into_iter().filter(|row| row.deletion_share.is_some()));
        let cases = rows.chunk_by(|a, b| (a.step, &a.rule, &a.case) == (b.step, &b.rule, &b.case));
        let pooled = |rows: &[&RuleCount]| {
            let part =
                |row: &&RuleCount| Some(Spent::new(row.effective_factor, row.deletion_share?));
            let (spent, RuleCount { step, rule, case, .. }) =
                (rows.iter().filter_map(part).sum::<Spent>(), rows[0]);
            Self {
                step: *step,
                rule: rule.clone(),
                case: case.clone(),
                factor: spent.factor(),
                share: spent.deletions,
            }
        };
        cases.map(pooled).collect()
    }
}

/// Adds up H and B while a tree is searched.
///
/// With the budget k at a node and kᵢ at its child, bᵢ = k − kᵢ. So B is L·k − Σ Lᵢ·kᵢ, of the same form as H. A leaf
/// that has used up the budget adds 0 to both sums, and the meter need not hear of it.
#[derive(Default)]
pub struct Meter {
    /// The nodes from the root to the present one.
    path: Vec<OpenNode>,
    sums: Vec<(Firing, Spent)>,
    /// The place of each firing in `sums`. Nearly all fit into one word, which is faster to look up.
    places: FxHashMap<Firing, usize>,
    packed_places: FxHashMap<u64, usize>,
}

struct OpenNode {
    place: usize,
    budget: usize,
    leaves_before: u64,
    /// Σ Lᵢ·ln Lᵢ and Σ Lᵢ·kᵢ, over its children so far.
    children: Spent,
}

impl Meter {
    /// The search has come to a node. `leaves` are all that it has counted so far, with this node as one.
    #[inline]
    pub fn open(&mut self, leaves: u64, budget: usize) {
        self.path.push(OpenNode {
            place: 0,
            budget,
            leaves_before: leaves - 1,
            children: Spent::default(),
        });
    }

    /// Says what has fired at the present node.
    #[inline]
    pub fn name(&mut self, firing: Firing) {
        let place = self.place_of(firing);
        if let Some(node) = self.path.last_mut() {
            node.place = place;
        }
    }

    /// The search leaves the present node. `leaves` are all that it has counted so far.
    #[inline(never)]
    pub fn close(&mut self, leaves: u64, has_children: bool) {
        let Some(OpenNode { place, budget, leaves_before, children }) = self.path.pop() else {
            return;
        };
        // A search that a limit has ended may have counted no leaf here.
        let whole = self.add_child(leaves.saturating_sub(leaves_before), budget);
        // A node without children is itself a leaf, and has spent nothing.
        if let Some((_, sum)) = self.sums.get_mut(place).filter(|_| has_children) {
            let (entropy, deletions) =
                (whole.entropy - children.entropy, whole.deletions - children.deletions);
            *sum += Spent { entropy, deletions };
        }
    }

    /// The present node has a child with this many `leaves` and this `budget`. Returns L·ln L and L·k.
    #[inline]
    pub fn add_child(&mut self, leaves: u64, budget: usize) -> Spent {
        let count = leaves as f64;
        let child = Spent { entropy: count * count.ln(), deletions: count * budget as f64 };
        if let Some(parent) = self.path.last_mut() {
            parent.children += child;
        }
        child
    }

    /// Lists a firing, even if it spends nothing.
    #[inline]
    pub fn place_of(&mut self, firing: Firing) -> usize {
        let next = self.sums.len();
        let place = *match packed(firing.0, firing.1, &firing.2) {
            Some(key) => self.packed_places.entry(key).or_insert(next),
            None => self.places.entry(firing.clone()).or_insert(next),
        };
        if place == next {
            self.sums.push((firing, Spent::default()));
        }
        place
    }

    pub fn merge(&mut self, other: Self) {
        for (firing, spent) in other.sums {
            let place = self.place_of(firing);
            self.sums[place].1 += spent;
        }
    }

    pub fn into_sums(self) -> Vec<(Firing, Spent)> {
        self.sums
    }
}
