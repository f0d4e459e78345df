//! Shared by the unit tests.

use std::ops::Range;

use bdvd_generators::{Family, Recipe};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::Graph;

pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(2016);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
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

/// A small graph that is random, regular or planted, so that all steps are reached.
pub fn mixed_graph(seed: u64, d: usize, largest: u32) -> Graph {
    let n = largest - (seed / 3 % 6) as u32;
    let degree = (d as u32 + 1 + u32::from(seed.is_multiple_of(7))).min(n - 1);
    let family = [Family::Random, Family::Regular, Family::Random][seed as usize % 3];
    generate(family, d, |recipe| {
        recipe.seed = Some(seed);
        match seed % 3 {
            0 => (recipe.n, recipe.p) = (Some(n), Some((seed % 19 + 1) as f64 / 20.0)),
            1 => (recipe.n, recipe.degree) = (Some(n + n * degree % 2), Some(degree)),
            _ => (recipe.n, recipe.degree) = (Some(n), Some(degree)),
        }
    })
}
