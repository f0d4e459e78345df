//! Small sets as the bits of one integer.

use num_traits::PrimInt;

/// The places of the bits that are set, from the lowest.
#[inline]
pub fn members<Mask: PrimInt>(mut set: Mask) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        (!set.is_zero()).then(|| {
            let lowest = set.trailing_zeros() as usize;
            set = set & (set - Mask::one());
            lowest
        })
    })
}
