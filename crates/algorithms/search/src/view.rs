//! The graph at one node of the search, as a rule may read it.

mod set;

pub use self::set::{IntoSet, Members, Set, set_of};
use super::Vertex;

/// The graph that is left at a node of the search. A vertex is *heavy* if its degree exceeds d.
pub trait View: Storage {
    /// The degree bound.
    fn d(self) -> usize;

    /// The number of neighbours of `v`.
    fn degree(self, v: Vertex) -> usize;

    /// Whether the degree of `v` exceeds d.
    fn is_heavy(self, v: Vertex) -> bool;

    /// Whether there is an edge between `u` and `v`.
    fn adjacent(self, u: Vertex, v: Vertex) -> bool;

    /// N(v).
    fn neighbors(self, v: Vertex) -> Set<Self>;

    /// The heavy vertices of N(v).
    fn heavy_neighbors(self, v: Vertex) -> Set<Self>;

    /// N\[v\], which includes `v`.
    fn closed(self, v: Vertex) -> Set<Self>;

    /// The number of common neighbours, counted without building a set.
    fn common_count(self, u: Vertex, v: Vertex) -> usize;

    /// Whether N(u) = N(v).
    fn have_same_neighbors(self, u: Vertex, v: Vertex) -> bool;

    /// Whether every heavy vertex of N\[u\] is in N\[v\].
    fn dominates(self, v: Vertex, u: Vertex) -> bool;

    /// The other vertices that dominate `u`, unless N\[u\] has no heavy vertex. Then there are none.
    fn dominators(self, u: Vertex) -> Set<Self>;

    /// Whether `v` may not be deleted. In a list without marks, every vertex is *free*, which is the opposite.
    fn is_marked(self, v: Vertex) -> bool;

    /// The free vertices of `set`.
    fn free(self, set: Set<Self>) -> Set<Self>;
}

/// Where a [`View`] keeps its sets. `bdvd` does not export it, so no user can implement `View`.
pub trait Storage: Copy {
    #[doc(hidden)]
    type Members: Members;

    #[doc(hidden)]
    fn no_members(self) -> Self::Members;

    /// Runs `inside`, then frees the sets that it made.
    #[doc(hidden)]
    #[inline(always)]
    fn scoped<T>(self, inside: impl FnOnce() -> T) -> T {
        inside()
    }
}
