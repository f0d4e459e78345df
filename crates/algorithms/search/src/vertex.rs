//! A vertex, as rules see it.
//!
//! In a search, a vertex is its number. But `prove` runs the same code of a rule on *symbolic*
//! vertices, which stand for vertices of any graph and so have no known number. It has to hear of all
//! that the rule learns about them. Most of that goes through the rule's view. The exceptions are the
//! traits below: `u < v`, a hash and `{:?}` all depend on the numbering. So each of them checks for a
//! symbolic vertex, and then tells [`symbolic`]. Equality needs no such care, since distinct symbolic
//! vertices stand for distinct real ones.

pub mod symbolic;

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

/// A vertex. Ties between matches go to the lowest.
///
/// `prove` follows `==` and `<` between vertices. It leaves a rule open that hashes or formats one,
/// since the result depends on the vertex's number. A `BTreeSet` can stand in for a `HashSet`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Vertex(pub(crate) u32);

impl Ord for Vertex {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if self.is_symbolic() { symbolic::compare(*self, *other) } else { self.0.cmp(&other.0) }
    }
}

impl PartialOrd for Vertex {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Vertex {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.revealed().hash(state);
    }
}

impl fmt::Debug for Vertex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Vertex").field(&self.revealed()).finish()
    }
}

impl Vertex {
    #[inline]
    fn is_symbolic(self) -> bool {
        self.0 >= symbolic::MARK
    }

    /// Its number, for a rule that hashes or formats it. The prover is told if that number means nothing.
    #[inline]
    fn revealed(self) -> u32 {
        if self.is_symbolic() {
            symbolic::note_revealed_number();
        }
        self.0
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The vertex with this number. This and [`number`] are not methods, so that `bdvd` can leave them
/// out of what a rule may use.
#[inline(always)]
pub const fn numbered(number: u32) -> Vertex {
    Vertex(number)
}

#[inline(always)]
pub const fn number(vertex: Vertex) -> u32 {
    vertex.0
}
