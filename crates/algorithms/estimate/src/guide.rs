//! What the pilots have learnt of a tree. A poor guide costs precision, and never bias.

use bdvd_statistics::line;

use super::promise::Promises;

/// The trend is a line through this many budgets on either side, which smooths the pilot's noise.
const SMOOTHING: usize = 12;

/// A larger step is no noise, and is not smoothed over. The leaves jump wherever a hub's large
/// branches first fit the budget.
const LEAST_JUMP: f64 = 12.0;

/// Up to this far from the trend, a pilot's ln(leaves) is taken for noise.
const NOISE: f64 = 0.7;

pub struct Guide {
    /// A smooth guess at ln(leaves) for each budget. It weighs small branches against large ones.
    trend: Vec<f64>,
    /// How far the tree strays from that, where it bends or goes in steps. Without it, a population
    /// would dwindle in the one place and swell in the other.
    stray: Vec<f64>,
    pub promises: Promises,
    /// Whether some pilot has found far more leaves than it expected.
    pub has_fallen_short: bool,
}

impl Guide {
    pub fn exponential(base: f64, last_k: usize) -> Self {
        let trend = (0..=last_k).map(|k| k as f64 * base.max(1.0).ln()).collect();
        Self {
            trend,
            stray: vec![0.0; last_k + 1],
            promises: Promises::default(),
            has_fallen_short: false,
        }
    }

    pub fn trend(&self, k: usize) -> f64 {
        self.trend[k]
    }

    /// The logarithm of the weight that all nodes of one depth are expected to have together.
    pub fn ln_weight(&self, k: usize) -> f64 {
        self.trend[k] + self.stray[k]
    }

    /// The first budget at which the guide falls short of some estimates by more than `margin`.
    pub fn falls_short(&self, ln_leaves: &[f64], margin: f64) -> Option<usize> {
        (0..ln_leaves.len()).find(|&k| ln_leaves[k] > self.ln_weight(k) + margin)
    }

    /// Follows a pilot's estimates where it has any, and keeps its own slope elsewhere.
    pub fn refit(&mut self, ln_leaves: &[f64]) {
        let mut trend = vec![0.0];
        for k in 1..self.trend.len() {
            if ln_leaves[k].is_finite() {
                trend.push(smoothed(ln_leaves, k).max(0.0));
                let gap = ln_leaves[k] - trend[k];
                self.stray[k] = gap - gap.clamp(-NOISE, NOISE);
            } else {
                trend.push(trend[k - 1] + self.trend[k] - self.trend[k - 1]);
                self.stray[k] = self.stray[k - 1];
            }
        }
        self.trend = trend;
    }
}

fn smoothed(ln_leaves: &[f64], k: usize) -> f64 {
    let is_gentle = |from: usize| (ln_leaves[from + 1] - ln_leaves[from]).abs() < LEAST_JUMP;
    let below = (0..k).rev().take(SMOOTHING).take_while(|&k| is_gentle(k));
    let above = (k + 1..ln_leaves.len()).take(SMOOTHING).take_while(|&k| is_gentle(k - 1));
    let points: Vec<_> = below.chain([k]).chain(above).map(|k| (k as f64, ln_leaves[k])).collect();
    line(&points).map_or(ln_leaves[k], |(slope, start)| start + slope * k as f64)
}
