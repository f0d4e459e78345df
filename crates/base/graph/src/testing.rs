//! Shared by the tests of all crates.

use std::ops::Range;

use bdvd_generators::{Family, Recipe};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::Graph;

pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(2016);
    let cases = share_of(cases as usize) as u32;
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// How many cases a long test takes: a fifth, or all if `BDVD_ALL_SEEDS` is set, as it is in CI.
pub fn share_of(all: usize) -> usize {
    if std::env::var_os("BDVD_ALL_SEEDS").is_some() { all } else { all.div_ceil(5) }
}

pub fn seeds(all: u64) -> Range<u64> {
    0..share_of(all as usize) as u64
}

/// Graphs from empty to dense.
pub fn any_graph(vertices: Range<u32>) -> impl Strategy<Value = Graph> {
    (vertices, 0..8usize).prop_flat_map(|(n, density)| {
        let edges = prop::collection::vec((0..n, 0..n), 0..=density * n as usize);
        edges.prop_map(move |edges| Graph::new(n as usize, &edges))
    })
}

pub fn generate(family: Family, d: usize, set: impl FnOnce(&mut Recipe)) -> Graph {
    let mut recipe = Recipe::new(family);
    recipe.d = Some(d as u32);
    set(&mut recipe);
    Graph::generated(&recipe.generate().unwrap())
}

/// A small graph that is random, regular or planted, so that all steps are reached. It has at most
/// one vertex more than `largest`.
pub fn mixed_graph(seed: u64, d: usize, largest: u32) -> Graph {
    Graph::generated(&mixed_recipe(seed, d as u32, largest).generate().unwrap())
}

pub fn mixed_recipe(seed: u64, d: u32, largest: u32) -> Recipe {
    let n = largest - (seed / 3 % 6) as u32;
    let degree = (d + 1 + u32::from(seed.is_multiple_of(7))).min(n - 1);
    let mut recipe = Recipe::new(Family::Random);
    (recipe.d, recipe.n, recipe.seed) = (Some(d), Some(n), Some(seed));
    // Callers take d from the seed too, so the family goes by a modulus that none of them uses.
    let k = n / (d + 2);
    match (seed % 3, seed % 11) {
        (0, _) => recipe.p = Some((seed % 19 + 1) as f64 / 20.0),
        (1, _) => {
            recipe.family = Family::Regular;
            (recipe.n, recipe.degree) = (Some(n + n * degree % 2), Some(degree));
        }
        (_, 0..=3) if k > 0 => {
            recipe.family = Family::Planted;
            (recipe.k, recipe.degree) = (Some(k.div_ceil(2)), Some(degree));
        }
        (_, 4..=6) if k > 0 => {
            (recipe.family, recipe.n, recipe.k) = (Family::PlantedHard, None, Some(k))
        }
        _ => recipe.degree = Some(degree),
    }
    recipe
}
