//! The factor that an algorithm claims.

use bdvd_search::branching::Fraction;

/// The root of a polynomial that rises through zero between d and d+1, rounded up to four decimals.
pub fn rounded_up(d: usize, polynomial: impl Fn(&Fraction) -> Fraction) -> f64 {
    const UNITS: usize = 10_000;
    let steps = Vec::from_iter(0..UNITS);
    // A binary search for the first multiple of 1/UNITS past d at which it is not negative.
    let step =
        steps.partition_point(|&step| polynomial(&(Fraction::from(step) / UNITS + d)) < 0.into());
    (d as f64 * UNITS as f64 + step as f64) / UNITS as f64
}
