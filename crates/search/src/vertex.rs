//! A vertex, as rules see it.

pub mod symbolic;

use std::cmp::Ordering;

/// A vertex. Ties between matches go to the lowest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Vertex(pub(crate) u32);

impl Ord for Vertex {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if self.0 < symbolic::MARK {
            self.0.cmp(&other.0)
        } else {
            symbolic::compare(*self, *other)
        }
    }
}

impl PartialOrd for Vertex {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Vertex {
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The vertex with this number. This and [`number`] are no methods, so that `bdvd` can leave them
/// out of what a rule may use.
#[inline(always)]
pub const fn numbered(number: u32) -> Vertex {
    Vertex(number)
}

#[inline(always)]
pub const fn number(vertex: Vertex) -> u32 {
    vertex.0
}
