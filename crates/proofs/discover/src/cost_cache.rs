//! What the best rule of a patch costs, at one set of prices.

use std::hash::BuildHasher;
use std::sync::{Mutex, PoisonError};

use bdvd_patch::Patch;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::analysis::{Analysis, Valuation};
use super::cover::Cover;
use super::pattern::Pattern;
use super::prices::Prices;

pub struct CostCache {
    pub prices: Prices,
    /// By the hash of a canonical patch. Each is a function of that patch alone, so the order in
    /// which threads fill this changes nothing.
    costs: Mutex<FxHashMap<u64, f64>>,
}

pub fn prices(analysis: &Analysis, valuation: &Valuation, most_solutions: usize) -> Prices {
    let starts = analysis.starts.iter().zip(&valuation.potentials);
    let starts =
        starts.map(|(start, &potential)| (start.star, Pattern::of(&start.patch), potential));
    Prices::new(valuation.factor, most_solutions, starts.collect())
}

impl CostCache {
    pub fn new(prices: Prices) -> Self {
        Self { prices, costs: Mutex::default() }
    }

    /// That of its canonical form. It is infinite if the patch has too many solutions.
    pub fn cost(&self, patch: &Patch) -> f64 {
        let patch = patch.canonical(0);
        let key = FxBuildHasher.hash_one(&patch);
        let costs = || self.costs.lock().unwrap_or_else(PoisonError::into_inner);
        let known = costs().get(&key).copied();
        known.unwrap_or_else(|| {
            let cost = Cover::of(&patch, &self.prices).map_or(f64::INFINITY, |cover| cover.cost());
            costs().insert(key, cost);
            cost
        })
    }
}
