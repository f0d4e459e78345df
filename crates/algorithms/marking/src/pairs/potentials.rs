//! The potentials, in ascending order: q(0), …, q(d−1), b, q(d), a and 1.

use bdvd_search::branching::Fraction;

/// A heavy vertex has a marked light neighbour.
pub fn a(d: usize, z: &Fraction) -> Fraction {
    (z.pow(3) - d) / (z.pow(3) + d * (d - 1))
}

/// A set has s free vertices.
pub fn q(s: usize, d: usize, z: &Fraction) -> Fraction {
    (a(d, z) * (Fraction::from(s) - 1) + 1) / z
}

/// There is a pair of sets with d free vertices each.
pub fn b(d: usize, z: &Fraction) -> Fraction {
    q(d, d, z) * d / z
}
