//! What the unit tests share: small random instances, and all their solutions by brute force.

use bdvd_graph::Graph;
use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::subproblem::{Fate, Subproblem};

pub struct Example {
    pub instance: Subproblem,
    /// Each set of vertices that can stay, given the instance's decisions, as a bitmask.
    pub staying_sets: Vec<u32>,
}

impl Example {
    /// With an odd seed, some vertices are kept or deleted already, so that capacities differ.
    pub fn new(seed: u64, n: u32) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let (d, density) = (random.random_range(0..=3), random.random_range(0.15..0.8));
        let pairs = (0..n).array_combinations().map(|[u, v]| (u, v));
        let edges = pairs.filter(|_| random.random_bool(density)).collect_vec();
        let graph = Graph::new(n as usize, &edges);
        let rows = graph.vertices().map(|v| mask(graph.neighbors(v))).collect_vec();
        let can_stay = |set: u32| {
            let fits = |v: u32| (rows[v as usize] & set).count_ones() as usize <= d;
            (0..n).all(|v| set >> v & 1 == 0 || fits(v))
        };

        let (mut instance, mut kept, mut deleted) = (Subproblem::new(&graph, d), 0, 0);
        for v in graph.vertices().filter(|_| seed % 2 == 1 && random.random_bool(0.25)) {
            let is_kept = v % 3 > 0 && can_stay(kept | 1 << v);
            instance.decide(v, if is_kept { Fate::Kept } else { Fate::Deleted });
            *(if is_kept { &mut kept } else { &mut deleted }) |= 1 << v;
        }
        let obeying = (0..1 << n).filter(|set| set & kept == kept && set & deleted == 0);
        let staying_sets = obeying.filter(|&set| can_stay(set)).collect();
        Self { instance, staying_sets }
    }
}

pub fn mask(vertices: &[u32]) -> u32 {
    vertices.iter().map(|v| 1 << v).sum()
}
