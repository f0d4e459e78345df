//! A branching vector and its factor.

use std::fmt;
use std::str::FromStr;

use anyhow::Context;
use num_bigint::BigUint;
use num_traits::{One, ToPrimitive, Zero};
use serde::{Deserialize, Serialize};

/// A longer run of zeros is written as `0×N`, so that a hub's vector still fits a table cell.
const LONGEST_WRITTEN_GAP: usize = 256;

/// How many branches delete one vertex, how many two, and so on.
///
/// ```
/// # use bdvd_search::branching::BranchingVector;
/// let step7 = BranchingVector::new([1, 6, 1]);
/// assert_eq!(step7.to_string(), "[1, 6, 1]");
/// assert!((step7.factor() - 3.06443).abs() < 1e-5);
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct BranchingVector {
    /// The number of branches by size, in ascending order of size. No count is zero.
    pub(super) counts: Vec<(usize, BigUint)>,
}

impl BranchingVector {
    /// The vector with `counts[i]` branches that delete `i + 1` vertices.
    pub fn new(counts: impl IntoIterator<Item = usize>) -> Self {
        (1..).zip(counts).fold(Self::default(), |vector, (size, count)| vector.with(size, count))
    }

    /// Adds one branch for each way to choose `size` out of `among` vertices.
    ///
    /// # Panics
    /// If `size` is 0. Such a branch would never end.
    #[must_use]
    pub fn with_subsets(self, among: usize, size: usize) -> Self {
        self.with(size, binomial(among, size))
    }

    #[doc(hidden)]
    pub fn with(mut self, size: usize, count: impl Into<BigUint>) -> Self {
        assert!(size > 0, "a branch must delete at least one vertex");
        let count = count.into();
        match self.place_of(size) {
            Ok(place) => self.counts[place].1 += count,
            Err(_) if count.is_zero() => {}
            Err(place) => self.counts.insert(place, (size, count)),
        }
        self
    }

    #[doc(hidden)]
    pub fn count(&self, size: usize) -> BigUint {
        self.place_of(size).map(|place| self.counts[place].1.clone()).unwrap_or_default()
    }

    fn place_of(&self, size: usize) -> Result<usize, usize> {
        self.counts.binary_search_by_key(&size, |(size, _)| *size)
    }

    pub(super) fn numbers(&self) -> impl Iterator<Item = &BigUint> {
        self.counts.iter().map(|(_, count)| count)
    }

    #[doc(hidden)]
    pub fn largest_size(&self) -> usize {
        self.counts.last().map_or(0, |&(size, _)| size)
    }

    /// `a/z + b/z² + …`.
    pub(crate) fn weight(&self, z: f64) -> f64 {
        self.counts.iter().fold(0.0, |sum, (size, n)| sum + (ln(n) - *size as f64 * z.ln()).exp())
    }

    /// The positive root of `1 = a/z + b/z² + …`. It is 1 for one branch and 0 for none.
    pub fn factor(&self) -> f64 {
        // Logarithms keep counts such as C(5000, 300) within the range of a float.
        let terms: Vec<_> = self.counts.iter().map(|&(size, ref n)| (size as f64, ln(n))).collect();
        let Some(mut log_root) = terms.iter().map(|(size, ln_n)| ln_n / size).reduce(f64::max)
        else {
            return 0.0;
        };
        // The sum is convex and falling, so Newton's method climbs to the root from below.
        for _ in 0..200 {
            let shares = terms.iter().map(|(size, ln_n)| (size, (ln_n - size * log_root).exp()));
            let (sum, slope) = shares.fold((0.0, 0.0), |(a, b), (size, x)| (a + x, b + size * x));
            let next = log_root + (sum - 1.0) / slope;
            if next <= log_root {
                break;
            }
            log_root = next;
        }
        // Twelve digits hide the last bits, in which platforms differ, and leave 3 as exactly 3.
        format!("{:.11e}", log_root.exp()).parse().unwrap_or(f64::INFINITY)
    }
}

fn ln(number: &BigUint) -> f64 {
    let dropped = number.bits().saturating_sub(64);
    let leading = (number >> dropped).to_f64().unwrap_or(f64::MAX);
    leading.ln() + dropped as f64 * std::f64::consts::LN_2
}

/// C(n, k), exactly.
fn binomial(n: usize, k: usize) -> BigUint {
    match n.checked_sub(k) {
        Some(rest) => (0..k.min(rest)).fold(BigUint::one(), |c, i| c * (n - i) / (i + 1)),
        None => BigUint::zero(),
    }
}

impl fmt::Display for BranchingVector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut entries, mut written) = (Vec::new(), 0);
        for &(size, ref count) in &self.counts {
            match size - written - 1 {
                gap @ ..=LONGEST_WRITTEN_GAP => entries.extend(vec!["0".to_owned(); gap]),
                gap => entries.push(format!("0×{gap}")),
            }
            entries.push(count.to_string());
            written = size;
        }
        write!(f, "[{}]", entries.join(", "))
    }
}

impl FromStr for BranchingVector {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> anyhow::Result<Self> {
        let parse = || {
            let entries = text.trim().strip_prefix('[')?.strip_suffix(']')?.split(',');
            let (mut vector, mut size) = (Self::default(), 0);
            for entry in entries.map(str::trim).filter(|entry| !entry.is_empty()) {
                if let Some(gap) = entry.strip_prefix("0×") {
                    size += gap.parse::<u32>().ok()? as usize;
                } else {
                    size += 1;
                    vector = vector.with(size, entry.parse::<BigUint>().ok()?);
                }
            }
            Some(vector)
        };
        parse().with_context(|| format!("{text:?} is not a branching vector such as [1, 6, 1]"))
    }
}

impl From<BranchingVector> for String {
    fn from(vector: BranchingVector) -> Self {
        vector.to_string()
    }
}

impl TryFrom<String> for BranchingVector {
    type Error = anyhow::Error;

    fn try_from(text: String) -> anyhow::Result<Self> {
        text.parse()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn factors_match_known_roots() {
        let golden_ratio = (1.0 + 5f64.sqrt()) / 2.0;
        assert!((BranchingVector::new([1, 1]).factor() - golden_ratio).abs() < 1e-10);
        assert_eq!(BranchingVector::new([1, 6]).factor(), 3.0);
        assert_eq!(BranchingVector::new([0, 0, 1]).factor(), 1.0);
        assert_eq!(BranchingVector::new([]).factor(), 0.0);
    }

    #[test]
    fn a_hub_overflows_nothing() {
        assert_eq!(binomial(100, 50).to_string(), "100891344545564193334812497256");
        let hub = BranchingVector::new([1]).with_subsets(5000, 4700);
        assert!((1.2..1.3).contains(&hub.factor()));
        assert!(hub.to_string().starts_with("[1, 0×4698, "));
        assert_eq!(hub.to_string().parse::<BranchingVector>().unwrap(), hub);
    }
}
