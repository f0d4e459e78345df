//! The graph at one node of the search: what a rule may ask, and what the search needs besides.

mod pattern;
mod set;

use std::ops::ControlFlow;

pub use self::pattern::{Anchor, Pattern};
pub use self::set::{IntoSet, Members, Set, set_of};
use super::Vertex;

/// The graph that is left at a node of the search. A vertex is *heavy* if its degree exceeds d.
pub trait View: State {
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

/// What the search needs of a [`View`], beyond what a rule may ask. `bdvd` does not export it, so no user can
/// implement `View`.
pub trait State: Copy {
    #[doc(hidden)]
    type Members: Members;

    /// How many nodes a search visits before it asks again whether to stop.
    #[doc(hidden)]
    const POLL_INTERVAL: u64;

    /// Runs `work` as a function of its own, compiled as suits this kind of state.
    #[doc(hidden)]
    #[inline(never)]
    fn out_of_line<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    #[doc(hidden)]
    fn no_members(self) -> Self::Members;

    #[doc(hidden)]
    fn is_solved(self) -> bool;

    /// Whether no degree exceeds d+1.
    #[doc(hidden)]
    fn highest_excess_is_one(self) -> bool;

    #[doc(hidden)]
    fn heavy_count(self) -> usize;

    /// The highest degree before any deletion.
    #[doc(hidden)]
    fn first_max_degree(self) -> usize;

    /// Whether deleting `v` would solve the graph. Most nodes are leaves, and this tests them without a deletion.
    #[doc(hidden)]
    fn is_solved_without(self, v: Vertex) -> bool;

    /// Runs `inside` on the graph without `v`.
    #[doc(hidden)]
    fn deleting<T>(self, v: Vertex, inside: impl FnOnce(Self) -> T) -> T;

    /// Runs `inside`, then frees the sets that it made.
    #[doc(hidden)]
    fn scoped<T>(self, inside: impl FnOnce() -> T) -> T;

    /// Passes on the matches of `pattern`, by ascending anchor. The state keeps a cache of failed
    /// anchors for each `index`, so one index must always come with the same pattern.
    #[doc(hidden)]
    fn matches<P: Pattern, B>(
        self,
        index: usize,
        pattern: P,
        found: impl FnMut(Vertex, P::Match) -> ControlFlow<B>,
    ) -> ControlFlow<B>;
}

/// A quick proof that so many deletions cannot solve the graph. Deleting a vertex of degree Δ makes at most Δ + 1 vertices
/// light, so it is true if more than `deletions`·(Δ + 1) are heavy.
#[inline(always)]
pub fn needs_more_than(graph: impl View, deletions: usize) -> bool {
    let degree =
        if graph.highest_excess_is_one() { graph.d() + 1 } else { graph.first_max_degree() };
    graph.heavy_count() > deletions.saturating_mul(degree + 1)
}

/// A graph in which a walk deletes and marks vertices, and undoes that again.
pub trait Position {
    type Anchors: Copy + Iterator<Item = Vertex>;

    /// As `State::out_of_line`.
    #[inline(always)]
    fn out_of_line<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    /// The anchors of a kind that are near one of the `deleted`, or all of them without `deleted`. Adjacency lists
    /// give `None`, since their `matches` skips the other anchors already.
    fn anchors_near(&self, _kind: Anchor, _deleted: Option<&[u32]>) -> Option<Self::Anchors> {
        None
    }

    fn view(&self) -> impl View;

    fn delete(&mut self, v: Vertex);

    /// Undoes the last change, which was a `delete`.
    fn restore(&mut self);

    /// `v` must be free.
    fn mark(&mut self, v: Vertex);

    /// Undoes the last change, which marked `v`.
    fn unmark(&mut self, v: Vertex);
}
