//! A rough guess at ln(leaves) for each budget. A poor one costs precision, and never bias.

use crate::statistics::line;

/// The guide is a line through this many budgets on either side, which smooths the pilot's noise.
const SMOOTHING: usize = 12;

/// A larger step is no noise, and is not smoothed over. The leaves jump wherever a hub's large
/// branches first fit the budget.
const LEAST_JUMP: f64 = 12.0;

pub struct Guide(Vec<f64>);

impl Guide {
    pub fn exponential(base: f64, last_k: usize) -> Self {
        Self((0..=last_k).map(|k| k as f64 * base.max(1.0).ln()).collect())
    }

    pub fn at(&self, k: usize) -> f64 {
        self.0[k]
    }

    /// The most by which the guide falls short of some estimates.
    pub fn shortfall(&self, ln_leaves: &[f64]) -> f64 {
        ln_leaves.iter().zip(&self.0).map(|(found, guessed)| found - guessed).fold(0.0, f64::max)
    }

    /// Follows a pilot's estimates where it has any, and keeps its own slope elsewhere.
    pub fn refitted(&self, ln_leaves: &[f64]) -> Self {
        let smoothed = |k: usize| {
            let is_gentle =
                |from: usize| (ln_leaves[from + 1] - ln_leaves[from]).abs() < LEAST_JUMP;
            let below = (0..k).rev().take(SMOOTHING).take_while(|&k| is_gentle(k));
            let above = (k + 1..ln_leaves.len()).take(SMOOTHING).take_while(|&k| is_gentle(k - 1));
            let near = below.chain([k]).chain(above);
            let points: Vec<_> = near.map(|k| (k as f64, ln_leaves[k])).collect();
            line(&points).map_or(ln_leaves[k], |(slope, start)| start + slope * k as f64)
        };
        let mut values = vec![0.0];
        for k in 1..self.0.len() {
            let continued = values[k - 1] + self.0[k] - self.0[k - 1];
            values.push(if ln_leaves[k].is_finite() { smoothed(k).max(0.0) } else { continued });
        }
        Self(values)
    }
}
