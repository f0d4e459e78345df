//! The sets of a small graph, as bits.

use std::array::from_fn;

use crate::{Members, Vertex};

/// A set of vertices below 64·W.
#[derive(Clone, Copy)]
pub struct Words<const W: usize>([u64; W]);

impl<const W: usize> Words<W> {
    pub const EMPTY: Self = Self([0; W]);
    pub const FULL: Self = Self([u64::MAX; W]);

    /// Each set of one vertex. Looking one up is faster than choosing its word.
    const SINGLES: [[Self; 64]; W] = {
        let (mut singles, mut v) = ([[Self::EMPTY; 64]; W], 0);
        while v < 64 * W {
            singles[v / 64][v % 64].0[v / 64] = 1 << (v % 64);
            v += 1;
        }
        singles
    };

    #[inline(always)]
    pub fn only(v: Vertex) -> Self {
        match W {
            1 => Self([1 << (v.0 % 64); W]),
            _ => Self::SINGLES.as_flattened()[v.index() % (64 * W)],
        }
    }
}

impl<const W: usize> Iterator for Words<W> {
    type Item = Vertex;

    #[inline(always)]
    fn next(&mut self) -> Option<Vertex> {
        // Two words at a time, since a processor cannot predict which of them has the next member.
        let (pairs, rest) = self.0.as_chunks_mut();
        for (pair, [low, high]) in (0..).zip(pairs) {
            let bits = u128::from(*high) << 64 | u128::from(*low);
            if bits != 0 {
                let left = bits & (bits - 1);
                (*low, *high) = (left as u64, (left >> 64) as u64);
                return Some(Vertex(128 * pair + bits.trailing_zeros()));
            }
        }
        let bits = rest.first_mut().filter(|bits| **bits != 0)?;
        let lowest = bits.trailing_zeros();
        *bits &= *bits - 1;
        Some(Vertex(64 * (W as u32 - 1) + lowest))
    }
}

impl<const W: usize> Members for Words<W> {
    #[inline(always)]
    fn size(self) -> usize {
        self.0.iter().map(|bits| bits.count_ones() as usize).sum()
    }

    #[inline(always)]
    fn has(self, v: Vertex) -> bool {
        self.0[v.index() / 64 % W] >> (v.0 % 64) & 1 == 1
    }

    #[inline(always)]
    fn with_vertex(self, v: Vertex) -> Self {
        self.or(Self::only(v))
    }

    #[inline(always)]
    fn emptied(self) -> Self {
        Self::EMPTY
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(from_fn(|word| self.0[word] & other.0[word]))
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Self(from_fn(|word| self.0[word] | other.0[word]))
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self(from_fn(|word| self.0[word] & !other.0[word]))
    }

    #[inline(always)]
    fn is_none(self) -> bool {
        self.0.iter().fold(0, |any, bits| any | bits) == 0
    }
}
