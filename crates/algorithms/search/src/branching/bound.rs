//! Exact comparisons. Several factors equal their bound, so floats cannot decide them.

use num_bigint::BigUint;
use num_traits::{One, Pow, ToPrimitive, Zero};

use super::{BranchingVector, Fraction};

/// A factor for printing as an upper bound, which it still is. The margin keeps 3 from becoming
/// 3.0001 through the last bits of a root.
pub fn rounded_up(factor: f64, decimals: i32) -> f64 {
    let scale = 10f64.powi(decimals);
    // Adding 0 turns −0 into 0.
    ((factor - 1e-10) * scale).ceil() / scale + 0.0
}

/// A factor as an exact fraction.
#[derive(Debug, Clone)]
pub struct Bound {
    numerator: BigUint,
    denominator: BigUint,
}

impl Bound {
    /// The decimal that `value` prints as, so that 3.0645 means 30645/10000.
    /// Anything that is not a positive number counts as 0.
    pub fn decimal(value: f64) -> Self {
        let text = value.min(f64::MAX).to_string();
        let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
        let digits = format!("{whole}{fraction}").parse().ok().filter(|_| value > 0.0);
        Self {
            numerator: digits.unwrap_or_default(),
            denominator: BigUint::from(10u32).pow(fraction.len()),
        }
    }

    pub fn fraction(self) -> Fraction {
        Fraction::new(self.numerator.into(), self.denominator.into())
    }

    /// Whether `leaves` is at most this bound to the power `k`.
    pub fn allows_leaves(&self, leaves: u64, k: usize) -> bool {
        self.is_past_a_word(k)
            || Pow::pow(&self.denominator, k) * leaves <= Pow::pow(&self.numerator, k)
    }

    /// Whether its `k`-th power is surely above any count, which spares computing that.
    fn is_past_a_word(&self, k: usize) -> bool {
        let approximately = self.numerator.to_f64().zip(self.denominator.to_f64());
        approximately.is_some_and(|(p, q)| k as f64 * (p / q).log2() > 65.0)
    }

    /// This bound to the power `k`, over a `divisor` of at most 1. It is rounded down, and is at most `u64::MAX`.
    pub fn power_over(&self, k: usize, divisor: &Self) -> u64 {
        if self.is_past_a_word(k) || divisor.numerator.is_zero() {
            return u64::MAX;
        }
        let exact = Pow::pow(&self.numerator, k) * &divisor.denominator
            / (Pow::pow(&self.denominator, k) * &divisor.numerator);
        exact.try_into().unwrap_or(u64::MAX)
    }

    /// Whether the factor of `vector` is at most this bound.
    pub fn allows(&self, vector: &BranchingVector) -> bool {
        if self.numerator <= self.denominator {
            let branches: BigUint = vector.numbers().sum();
            return branches.is_zero() || branches.is_one() && self.numerator == self.denominator;
        }
        // A hub's branches have a huge size, and so huge powers. Smaller branches can only raise the factor, so it is
        // enough if the vector passes with its sizes cut off.
        let bits = vector.numbers().map(BigUint::bits).max().unwrap_or(0);
        let cap = 64 + 4 * bits as usize;
        vector.largest_size() > cap && self.sum_is_at_most_one(vector, cap)
            || self.sum_is_at_most_one(vector, vector.largest_size())
    }

    /// Evaluates `a/z + b/z² + … ≤ 1` in integers, with sizes cut off at `top`.
    fn sum_is_at_most_one(&self, vector: &BranchingVector, top: usize) -> bool {
        let (p, q) = (&self.numerator, &self.denominator);
        let term = |&(size, ref count): &(usize, BigUint)| {
            let size = size.min(top);
            count * Pow::pow(q, size) * Pow::pow(p, top - size)
        };
        vector.counts.iter().map(term).sum::<BigUint>() <= Pow::pow(p, top)
    }
}

impl BranchingVector {
    /// `a/z + b/z² + …`, exactly.
    pub(crate) fn exact_weight(&self, z: &Fraction) -> Fraction {
        self.counts.iter().fold(0.into(), |sum, (size, count)| {
            sum + Fraction::new(count.clone().into(), 1.into()) / z.pow(*size)
        })
    }

    /// Whether this factor is at most that of `other`, decided exactly.
    #[doc(hidden)]
    pub fn is_within(&self, other: &Self) -> bool {
        if self.counts.iter().all(|(size, count)| *count <= other.count(*size)) {
            return true;
        }
        if other.counts.is_empty() {
            return false;
        }
        let total = |vector: &Self| vector.numbers().sum::<BigUint>();
        let (degree, height) =
            ((self.largest_size() + other.largest_size()) as u64, total(self) + total(other));
        // By Mahler's bound on the product of the two polynomials, roots that this many halvings
        // do not separate are equal.
        let halvings = (degree + 2).saturating_mul(degree + 2 * height.bits() + 4);
        let (mut low, width) = (BigUint::zero(), height);
        for halving in 1..=halvings {
            low <<= 1;
            let middle = Bound { numerator: &low + &width, denominator: BigUint::one() << halving };
            match (middle.allows(self), middle.allows(other)) {
                (true, true) => {}
                (false, false) => low = middle.numerator,
                (is_below, _) => return is_below,
            }
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equality_and_the_fifth_digit_are_decided() {
        assert!(Bound::decimal(3.0).allows(&BranchingVector::new([1, 6])));
        assert!(!Bound::decimal(2.999_999_999_999_999).allows(&BranchingVector::new([1, 6])));
        assert!(Bound::decimal(3.0645).allows(&BranchingVector::new([1, 6, 1])));
        assert!(!Bound::decimal(3.0644).allows(&BranchingVector::new([1, 6, 1])));
        let hub = BranchingVector::new([1]).with_subsets(9_000_002, 9_000_000);
        assert!(Bound::decimal(3.0645).allows(&hub));
    }

    #[test]
    fn leaves_are_compared_with_the_exact_power() {
        assert!(Bound::decimal(3.0).allows_leaves(3u64.pow(39), 39));
        assert!(!Bound::decimal(3.0).allows_leaves(3u64.pow(39) + 1, 39));
        assert!(Bound::decimal(1.2738).allows_leaves(u64::MAX, 1 << 40));
        // 2.5³ / 0.4 is 39.06.
        assert_eq!(Bound::decimal(2.5).power_over(3, &Bound::decimal(0.4)), 39);
        assert_eq!(Bound::decimal(2.5).power_over(1 << 40, &Bound::decimal(0.4)), u64::MAX);
    }

    #[test]
    fn different_vectors_with_one_factor_are_within_each_other() {
        let vector = |counts: &[usize]| BranchingVector::new(counts.to_vec());
        for (a, b) in [(&[3][..], &[1, 6][..]), (&[1, 1], &[0, 2, 1]), (&[1], &[0, 1])] {
            assert!(vector(a).is_within(&vector(b)) && vector(b).is_within(&vector(a)));
        }
        assert!(vector(&[1, 5, 4]).is_within(&vector(&[1, 6, 1])));
        assert!(!vector(&[1, 6, 1]).is_within(&vector(&[1, 5, 4])));
    }
}
