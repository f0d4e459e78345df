//! The sets of a small graph, as bits.

use std::array::from_fn;

use super::Vertex;
use super::set::Members;

/// A set of vertices below 64·W.
#[derive(Clone, Copy)]
pub struct Words<const W: usize>([u64; W]);

impl<const W: usize> Words<W> {
    pub const EMPTY: Self = Self([0; W]);
    pub const FULL: Self = Self([u64::MAX; W]);

    #[inline(always)]
    pub fn only(v: Vertex) -> Self {
        Self(from_fn(|word| if v.index() / 64 % W == word { 1 << (v.0 % 64) } else { 0 }))
    }
}

impl<const W: usize> Iterator for Words<W> {
    type Item = Vertex;

    #[inline(always)]
    fn next(&mut self) -> Option<Vertex> {
        for (word, bits) in (0..).zip(&mut self.0) {
            if *bits != 0 {
                let lowest = bits.trailing_zeros();
                *bits &= *bits - 1;
                return Some(Vertex(64 * word + lowest));
            }
        }
        None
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
