//! What a solver claims of the size of its search tree.

use std::fmt;

use super::Bound;

/// The most leaves that a tree with the budget k may have.
/// Each number stands for the exact decimal that it prints as, such as 3.0645.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum LeafBound {
    /// factor^k, since no node branches wider than the factor.
    Power { factor: f64 },
    /// factor^k / least_potential, for a solver whose potentials pay for its wide nodes.
    OverPotential { factor: f64, least_potential: f64 },
    /// T(k), where T(0) = 1, T(1) = width + 1 and T(k) = width·T(k−1) + T(k−2). `factor` is its growth, rounded up.
    Recurrence { factor: f64, width: usize },
}

impl LeafBound {
    /// Only a list with marks, or a rule set whose branches carry patches, has a `least_potential`.
    pub fn new(factor: f64, least_potential: Option<f64>) -> Option<Self> {
        factor.is_finite().then_some(match least_potential {
            Some(least_potential) => Self::OverPotential { factor, least_potential },
            None => Self::Power { factor },
        })
    }

    pub fn factor(self) -> f64 {
        let (Self::Power { factor }
        | Self::OverPotential { factor, .. }
        | Self::Recurrence { factor, .. }) = self;
        factor
    }

    /// The C in "at most C·factor^k leaves", rounded up to four decimals.
    pub fn constant(self) -> f64 {
        let exact = match self {
            Self::Power { .. } => 1.0,
            Self::OverPotential { least_potential, .. } => 1.0 / least_potential,
            // T(1) is the term that lies furthest above factor^k.
            Self::Recurrence { factor, width } => (width + 1) as f64 / factor,
        };
        (exact * 1e4).ceil() / 1e4
    }

    /// Whether it holds for whole trees only, so that a single node may branch wider than the factor.
    pub fn is_amortised(self) -> bool {
        !matches!(self, Self::Power { .. })
    }

    /// Exact, or `u64::MAX` if it is more.
    pub fn most_leaves(self, k: usize) -> u64 {
        let power_over =
            |divisor| Bound::decimal(self.factor()).power_over(k, &Bound::decimal(divisor));
        match self {
            Self::Power { .. } => power_over(1.0),
            Self::OverPotential { least_potential, .. } => power_over(least_potential),
            Self::Recurrence { width, .. } => {
                // Even the slowest growth, at width 1, is past 64 bits by then.
                const SATURATED_AT: usize = 100;
                let next = |(before, last): (u64, u64), _| {
                    (last, last.saturating_mul(width as u64).saturating_add(before))
                };
                // T(−1) = 1 gives the right T(1).
                (0..k.min(SATURATED_AT)).fold((1, 1), next).1
            }
        }
    }
}

/// As in "at most 2.349^k / 0.27025 leaves".
impl fmt::Display for LeafBound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Power { factor } => write!(f, "at most {factor}^k leaves"),
            Self::OverPotential { factor, least_potential } => {
                write!(f, "at most {factor}^k / {least_potential} leaves")
            }
            Self::Recurrence { factor, width } => write!(
                f,
                "at most T(k) ≤ {} · {factor}^k leaves, where T(0) = 1, T(1) = {} and T(k) = {width}·T(k−1) + T(k−2)",
                self.constant(),
                width + 1
            ),
        }
    }
}
