//! The one source of randomness.
//!
//! Only ChaCha's raw words come from a dependency. Seeding, ranges and shuffles are spelt out here
//! because `rand` is free to change its own between versions, and a seed must keep its graph.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

pub struct Stream(ChaCha8Rng);

impl Stream {
    pub fn new(seed: u64) -> Self {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        Self(ChaCha8Rng::from_seed(key))
    }

    /// Uniform in `0..bound`, by Lemire's multiply-and-reject method.
    pub fn below(&mut self, bound: u64) -> u64 {
        loop {
            let wide = u128::from(self.0.next_u64()) * u128::from(bound);
            let low = wide as u64;
            if low >= bound || low >= bound.wrapping_neg() % bound {
                return (wide >> 64) as u64;
            }
        }
    }

    pub fn index(&mut self, length: usize) -> usize {
        self.below(length as u64) as usize
    }

    /// Uniform in (0, 1].
    pub fn unit(&mut self) -> f64 {
        ((self.0.next_u64() >> 11) + 1) as f64 / (1u64 << 53) as f64
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        // Drawing a batch of positions first lets the cache misses of its swaps overlap.
        const BATCH: usize = 64;
        let mut targets = [0; BATCH];
        for start in (0..items.len()).step_by(BATCH) {
            let batch = start..items.len().min(start + BATCH);
            for (target, i) in targets.iter_mut().zip(batch.clone()) {
                *target = self.index(i + 1);
            }
            for (&target, i) in targets.iter().zip(batch) {
                items.swap(i, target);
            }
        }
    }

    pub fn permutation(&mut self, n: u32) -> Vec<u32> {
        let mut order: Vec<u32> = (0..n).collect();
        self.shuffle(&mut order);
        order
    }
}
