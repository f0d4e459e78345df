//! Exact arithmetic for potentials. Some nodes cost exactly their potential, which floats cannot tell.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Sub};

use num_bigint::BigInt;
use num_traits::{Pow, Signed, ToPrimitive, Zero};

/// A rational number of any size. It has `+`, `-`, `*` and `/`, with another or with a `usize` on the right.
///
/// ```
/// # use bdvd_search::branching::Fraction;
/// let z = Fraction::from(3);
/// assert_eq!((z.pow(2) - 1) / (z.pow(2) + 1), Fraction::from(4) / 5);
/// ```
#[derive(Debug, Clone)]
pub struct Fraction {
    numerator: BigInt,
    /// Positive. A potential takes a few operations, so cancelling would cost more than it saves.
    denominator: BigInt,
}

impl Fraction {
    pub(super) fn new(numerator: BigInt, denominator: BigInt) -> Self {
        assert!(!denominator.is_zero(), "a fraction is divided by zero");
        Self { numerator: numerator * denominator.signum(), denominator: denominator.abs() }
    }

    /// This number to a power.
    #[must_use]
    pub fn pow(&self, exponent: usize) -> Self {
        Self::new(Pow::pow(&self.numerator, exponent), Pow::pow(&self.denominator, exponent))
    }

    /// About the nearest float.
    pub fn to_f64(&self) -> f64 {
        // Either part alone may be too large for a float.
        const SHIFT: i32 = 256;
        let scaled = (&self.numerator << SHIFT) / &self.denominator;
        scaled.to_f64().unwrap_or(f64::NAN) / 2f64.powi(SHIFT)
    }

    /// A positive number of at most 1, cut off after five significant digits, so that 1/15 is 0.066666.
    pub(crate) fn rounded_down(&self) -> f64 {
        let digits =
            |decimals| &self.numerator * Pow::pow(BigInt::from(10), decimals) / &self.denominator;
        let decimals = (4..300u32).find(|&decimals| digits(decimals) >= 10_000.into()).unwrap_or(0);
        format!("{}e-{decimals}", digits(decimals)).parse().unwrap_or(0.0)
    }
}

impl From<usize> for Fraction {
    fn from(whole: usize) -> Self {
        Self::new(whole.into(), 1.into())
    }
}

impl From<&Fraction> for Fraction {
    fn from(fraction: &Self) -> Self {
        fraction.clone()
    }
}

/// Each formula is for a/b on the left, and c/d on the right.
macro_rules! operator {
    ($name:ident, $method:ident, |$a:ident, $b:ident, $c:ident, $d:ident| $above:expr, $below:expr) => {
        impl<T: Into<Fraction>> $name<T> for &Fraction {
            type Output = Fraction;

            fn $method(self, right: T) -> Fraction {
                let Fraction { numerator: $a, denominator: $b } = self;
                let Fraction { numerator: $c, denominator: $d } = &right.into();
                Fraction::new($above, $below)
            }
        }

        impl<T: Into<Fraction>> $name<T> for Fraction {
            type Output = Fraction;

            fn $method(self, right: T) -> Fraction {
                (&self).$method(right)
            }
        }
    };
}
operator!(Add, add, |a, b, c, d| a * d + c * b, b * d);
operator!(Sub, sub, |a, b, c, d| a * d - c * b, b * d);
operator!(Mul, mul, |a, b, c, d| a * c, b * d);
operator!(Div, div, |a, b, c, d| a * d, b * c);

impl Ord for Fraction {
    fn cmp(&self, other: &Self) -> Ordering {
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Fraction {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Fraction {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Fraction {}

#[test]
fn signs_and_roundings_are_right() {
    let one = Fraction::from(1);
    let negative = &one / (&one - 3);
    assert!(negative < 0.into() && &negative * &negative == &one / 4);
    assert_eq!(negative.to_f64(), -0.5);
    let cut = [1, 4, 15, 3_000_000].map(|below| (&one / below).rounded_down());
    assert_eq!(cut, [1.0, 0.25, 0.066666, 0.00000033333]);
}
