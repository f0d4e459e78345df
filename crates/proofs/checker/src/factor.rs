//! The one inequality behind every factor, in integers.

use num_bigint::BigUint;

use crate::file::File;

/// Whether z ≥ 1 and Σ amount / z^size ≤ `allowed`, for the file's factor z = p/q.
pub fn is_within(file: &File, terms: &[(BigUint, usize)], allowed: u64) -> bool {
    let (p, q) = (BigUint::from(file.factor.0), BigUint::from(file.factor.1));
    let most = terms.iter().map(|&(_, size)| size as u32).max().unwrap_or(0);
    let term = |(amount, size): &(BigUint, usize)| {
        amount * q.pow(*size as u32) * p.pow(most - *size as u32)
    };
    p >= q && terms.iter().map(term).sum::<BigUint>() <= p.pow(most) * allowed
}
