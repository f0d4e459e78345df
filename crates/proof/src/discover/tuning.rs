//! The ways to choose questions that a search tries in turn. No one of them is best for all phases,
//! and a poor one shows itself by its patches, which grow without getting cheaper.

use crate::cases::MOST_VERTICES;

#[derive(Debug, Clone, Copy)]
pub struct Tuning {
    /// How many vertices to close in thought, and how many of the best to follow past the first.
    pub depth: usize,
    pub width: usize,
    /// A patch whose cost is e above 1 is guessed to take about e^`power` rules,
    pub power: usize,
    /// times this for each of its vertices, which makes for more short cycles.
    pub growth: f64,
    /// A rule that costs less than this gets a second, more careful cover.
    pub nearly: f64,
    /// The attempt ends at a larger patch, or with more rules.
    pub most_vertices: usize,
    pub most_rules: usize,
}

const QUICK: Tuning = Tuning {
    depth: 1,
    width: 3,
    power: 1,
    growth: 1.1,
    nearly: 1.03,
    most_vertices: 27,
    most_rules: 4000,
};

/// The quickest first.
pub const ATTEMPTS: [Tuning; 5] = [
    QUICK,
    Tuning { growth: 1.0, ..QUICK },
    Tuning { depth: 2, power: 2, ..QUICK },
    Tuning { depth: 3, power: 2, most_vertices: 26, ..QUICK },
    // In a regular graph only one answer has no cycle, so there a long patch is affordable.
    Tuning {
        depth: 2,
        width: 4,
        power: 1,
        growth: 1.0,
        nearly: 1.1,
        most_vertices: MOST_VERTICES - 2,
        most_rules: usize::MAX,
    },
];
