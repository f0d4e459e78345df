//! Sets of small numbers in a fixed number of words.

use std::array::from_fn;
use std::ops::{BitAnd, BitOr, Sub};

/// A set of numbers below 64·W, with `&`, `|` and `-`. A larger number wraps around, which saves a
/// check of bounds.
#[derive(Clone, Copy, PartialEq)]
pub struct Bitset<const W: usize>([u64; W]);

impl<const W: usize> Bitset<W> {
    pub const EMPTY: Self = Self([0; W]);
    pub const FULL: Self = Self([u64::MAX; W]);

    #[inline(always)]
    pub const fn flip(&mut self, v: usize) {
        self.0[v / 64 % W] ^= 1 << (v % 64);
    }

    /// Without a jump, for a condition that a processor cannot predict.
    #[inline(always)]
    pub fn flip_if(&mut self, v: usize, condition: bool) {
        self.0[v / 64 % W] ^= u64::from(condition) << (v % 64);
    }

    #[inline(always)]
    pub fn contains(&self, v: usize) -> bool {
        self.0[v / 64 % W] >> (v % 64) & 1 == 1
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    /// The highest member.
    #[inline(always)]
    pub fn last(self) -> Option<usize> {
        let index = self.0.iter().rposition(|&word| word != 0)?;
        Some(64 * index + self.0[index].ilog2() as usize)
    }

    /// Takes out the lowest member. It starts from the first word each time, so it suits a few words.
    #[inline(always)]
    pub fn pop_first(&mut self) -> Option<u32> {
        // Two words at a time, since a processor cannot predict which of them has the next member.
        let (pairs, rest) = self.0.as_chunks_mut();
        for (pair, [low, high]) in (0..).zip(pairs) {
            let bits = u128::from(*high) << 64 | u128::from(*low);
            if bits != 0 {
                let left = bits & (bits - 1);
                (*low, *high) = (left as u64, (left >> 64) as u64);
                return Some(128 * pair + bits.trailing_zeros());
            }
        }
        let bits = rest.first_mut().filter(|bits| **bits != 0)?;
        let lowest = bits.trailing_zeros();
        *bits &= *bits - 1;
        Some(64 * (W as u32 - 1) + lowest)
    }

    /// The members from the highest. Like `pop_first`, it suits a few words.
    #[inline(always)]
    pub fn iter_down(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || self.last().inspect(|&v| self.flip(v)))
    }

    /// The members from the lowest, in one pass over the words.
    #[inline]
    pub fn iter(mut self) -> impl Iterator<Item = usize> {
        let mut index = 0;
        std::iter::from_fn(move || {
            while *self.0.get(index)? == 0 {
                index += 1;
            }
            let word = self.0[index];
            self.0[index] &= word - 1;
            Some(64 * index + word.trailing_zeros() as usize)
        })
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, |$a:ident, $b:ident| $word:expr) => {
        impl<const W: usize> $name for Bitset<W> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(from_fn(|index| {
                    let ($a, $b) = (self.0[index], other.0[index]);
                    $word
                }))
            }
        }
    };
}
operator!(BitAnd, bitand, |a, b| a & b);
operator!(BitOr, bitor, |a, b| a | b);
operator!(Sub, sub, |a, b| a & !b);
