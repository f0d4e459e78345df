//! Whether one side wins more often than chance explains.

/// A p-value below this counts as significant.
pub const LEVEL: f64 = 0.05;

/// The exact two-sided sign test: the chance that a fair coin splits its tosses at least as unevenly. With m the smaller
/// count and n the sum, that is 2·Σ C(n, i)/2ⁿ over i ≤ m, or 1 if that is less.
pub fn sign_test(wins: usize, losses: usize) -> f64 {
    let (fewer, all) = (wins.min(losses), (wins + losses) as f64);
    // In logarithms, since 2ⁿ soon overflows.
    let mut ln_term = -all * std::f64::consts::LN_2;
    let mut tail = ln_term.exp();
    for i in (1..=fewer).map(|i| i as f64) {
        ln_term += ((all - i + 1.0) / i).ln();
        tail += ln_term.exp();
    }
    (2.0 * tail).min(1.0)
}

/// Holm's adjustment for making several tests at once. The chance that any adjusted value is below a level, although its
/// two sides are equal, is at most that level.
pub fn holm(p_values: &[f64]) -> Vec<f64> {
    let mut ascending = Vec::from_iter(0..p_values.len());
    ascending.sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    let (mut adjusted, mut highest) = (vec![1.0; p_values.len()], 0f64);
    for (rank, test) in ascending.into_iter().enumerate() {
        highest = highest.max((p_values.len() - rank) as f64 * p_values[test]);
        adjusted[test] = highest.min(1.0);
    }
    adjusted
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sign_test_matches_counts_of_coin_tosses() {
        // Of the 1,024 outcomes of ten tosses, 2·(1 + 10) have at most one of either side.
        assert!((sign_test(9, 1) - 22.0 / 1024.0).abs() < 1e-15);
        assert_eq!(sign_test(1, 9), sign_test(9, 1));
        assert_eq!([sign_test(0, 0), sign_test(1, 0), sign_test(7, 7)], [1.0; 3]);
        assert!(sign_test(5, 0) > LEVEL && sign_test(6, 0) < LEVEL);
    }

    #[test]
    fn holm_scales_each_value_by_the_tests_that_are_left_and_keeps_their_order() {
        assert_eq!(holm(&[0.5, 0.0625, 0.25, 0.0703125]), [0.5, 0.25, 0.5, 0.25]);
        assert_eq!(holm(&[0.75, 0.625]), [1.0, 1.0]);
    }
}
