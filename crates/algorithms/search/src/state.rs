//! What a search needs of the graph, beyond what a rule may ask. `bits` and `lists` are the two kinds of state.

use std::ops::ControlFlow;

use super::{Anchor, Pattern, Vertex, View};

/// The graph that is left at one node of a search.
pub trait State: View {
    /// How many nodes a search visits before it asks again whether to stop.
    const POLL_INTERVAL: u64;

    /// Runs `work` as a function of its own, compiled as suits this kind of state.
    #[inline(never)]
    fn out_of_line<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    fn is_solved(self) -> bool;

    /// Whether no degree exceeds d+1.
    fn highest_excess_is_one(self) -> bool;

    fn heavy_count(self) -> usize;

    /// The highest degree before any deletion.
    fn first_max_degree(self) -> usize;

    /// Whether deleting `v` would solve the graph. Most nodes are leaves, and this tests them without a deletion.
    fn is_solved_without(self, v: Vertex) -> bool;

    /// Runs `inside` on the graph without `v`.
    fn deleting<T>(self, v: Vertex, inside: impl FnOnce(Self) -> T) -> T;

    /// Passes on the matches of `pattern`, by ascending anchor. The state keeps a cache of failed
    /// anchors for each `index`, so one index must always come with the same pattern.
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
pub fn needs_more_than(graph: impl State, deletions: usize) -> bool {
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

    fn view(&self) -> impl State;

    fn delete(&mut self, v: Vertex);

    /// Undoes the last change, which was a `delete`.
    fn restore(&mut self);

    /// `v` must be free.
    fn mark(&mut self, v: Vertex);

    /// Undoes the last change, which marked `v`.
    fn unmark(&mut self, v: Vertex);
}
