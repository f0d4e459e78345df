//! The sets of a small graph, as bits: a [`Bitset`] whose members are vertices.

use bdvd_graph::Bitset;

use crate::{Members, Vertex};

/// A set of vertices below 64·W.
#[derive(Clone, Copy)]
pub struct Words<const W: usize>(Bitset<W>);

impl<const W: usize> Words<W> {
    pub const EMPTY: Self = Self(Bitset::EMPTY);
    pub const FULL: Self = Self(Bitset::FULL);

    /// Each set of one vertex. Looking one up is faster than choosing its word.
    const SINGLES: [[Self; 64]; W] = {
        let (mut singles, mut v) = ([[Self::EMPTY; 64]; W], 0);
        while v < 64 * W {
            singles[v / 64][v % 64].0.flip(v);
            v += 1;
        }
        singles
    };

    #[inline(always)]
    pub fn only(v: Vertex) -> Self {
        match W {
            1 => {
                let mut bits = Bitset::EMPTY;
                bits.flip(v.index());
                Self(bits)
            }
            _ => Self::SINGLES.as_flattened()[v.index() % (64 * W)],
        }
    }
}

impl<const W: usize> Iterator for Words<W> {
    type Item = Vertex;

    #[inline(always)]
    fn next(&mut self) -> Option<Vertex> {
        self.0.pop_first().map(Vertex)
    }
}

impl<const W: usize> Members for Words<W> {
    #[inline(always)]
    fn size(self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn has(self, v: Vertex) -> bool {
        self.0.contains(v.index())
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
        Self(self.0 & other.0)
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }

    #[inline(always)]
    fn is_none(self) -> bool {
        self.0.is_empty()
    }
}
