//! The state for small graphs: a few bitsets, copied into each child, with nothing to undo.

mod dominations;
mod trail;
mod words;

use std::array::from_fn;
use std::cell::Cell;
use std::ops::ControlFlow;

use bdvd_graph::Graph;

pub use self::dominations::{Blockers, Dominations, Untracked};
pub use self::trail::Trail;
use self::words::Words;
use super::cycles::may_be_on_cycle;
use super::state::State;
use super::{Anchor, Members, Pattern, Set, Storage, Vertex, View};

/// A set for each vertex. Arrays of a fixed size need no bounds checks.
type Rows<const W: usize> = [[Words<W>; 64]; W];

#[inline(always)]
fn row<const W: usize>(rows: &Rows<W>, v: Vertex) -> Words<W> {
    rows.as_flattened()[v.index() % (64 * W)]
}

/// What all nodes of a search share: the neighbourhoods N(v) and N\[v\] of the whole graph, and some caches.
pub struct Table<'g, const W: usize> {
    graph: &'g Graph,
    open: Rows<W>,
    closed: Rows<W>,
    /// For each vertex, the anchors that *see* its deletion: it changes a degree within the rules' radius of them.
    seen_from: Rows<W>,
    /// For each rule, anchors that are known to have no match in the whole graph. That stays true until a deletion
    /// touches them.
    matchless: [Cell<Words<W>>; 16],
    /// The vertices that may be on a triangle, and on a square.
    on_cycle: [Words<W>; 2],
    vertices: Words<W>,
    /// Only a list with marks has any. They are kept here and not in `Bits`, which every node copies.
    marked: Words<W>,
    max_degree: usize,
    d: usize,
}

impl<'g, const W: usize> Table<'g, W> {
    /// No rule may have a radius above `radius`.
    pub fn new(graph: &'g Graph, d: usize, radius: usize) -> Self {
        assert!(graph.vertex_count() <= 64 * W);
        let empty = [[Words::EMPTY; 64]; W];
        let on_cycle = [3, 4].map(|length| {
            let found = graph
                .vertices()
                .filter(|&v| graph.degree(v) > d && may_be_on_cycle(graph, v, length));
            found.map(Vertex).fold(Words::EMPTY, Words::with_vertex)
        });
        let mut table = Self {
            graph,
            open: empty,
            closed: empty,
            seen_from: empty,
            matchless: from_fn(|_| Cell::new(Words::EMPTY)),
            on_cycle,
            vertices: Words::EMPTY,
            marked: Words::EMPTY,
            max_degree: graph.max_degree(),
            d: d.min(64 * W),
        };
        for v in graph.vertices().map(Vertex) {
            let near = graph.neighbors(v.0).iter().map(|&u| Vertex(u));
            let open = near.fold(Words::EMPTY, Words::with_vertex);
            table.open[v.index() / 64][v.index() % 64] = open;
            table.closed[v.index() / 64][v.index() % 64] = open.with_vertex(v);
            table.vertices = table.vertices.with_vertex(v);
        }
        for v in table.vertices {
            let widen = |ball: Words<W>, _| ball.fold(ball, |wider, u| wider.or(table.open(u)));
            table.seen_from[v.index() / 64][v.index() % 64] =
                (0..radius.min(64 * W)).fold(table.closed(v), widen);
        }
        table
    }

    fn root<D: Dominations<W>>(&self, dominations: D) -> Bits<'_, W, D> {
        let above = |limit: usize| {
            let found = self.vertices.filter(|&v| self.open(v).size() > limit);
            found.fold(Words::EMPTY, Words::with_vertex)
        };
        let (heavy, high) = (above(self.d), above(self.d.saturating_add(1)));
        Bits { table: self, alive: self.vertices, heavy, high, touched: Words::EMPTY, dominations }
    }

    #[inline(always)]
    fn open(&self, v: Vertex) -> Words<W> {
        row(&self.open, v)
    }

    #[inline(always)]
    fn closed(&self, v: Vertex) -> Words<W> {
        row(&self.closed, v)
    }
}

/// The graph that is left at one node.
#[derive(Clone, Copy)]
pub struct Bits<'a, const W: usize, D> {
    table: &'a Table<'a, W>,
    alive: Words<W>,
    /// Degree at least d+1.
    heavy: Words<W>,
    /// Degree at least d+2.
    high: Words<W>,
    /// The anchors that see any of the deletions so far.
    touched: Words<W>,
    dominations: D,
}

impl<const W: usize, D: Dominations<W>> Bits<'_, W, D> {
    /// Dominations are tracked only if no degree exceeds d+1. The compiler then drops all code for higher ones.
    #[inline(always)]
    fn high(&self) -> Words<W> {
        if D::ARE_TRACKED { Words::EMPTY } else { self.high }
    }

    #[inline(always)]
    fn anchors(&self, kind: Anchor) -> Words<W> {
        match kind {
            Anchor::Heavy => self.heavy,
            Anchor::HighDegree => self.high(),
            Anchor::Any => self.alive,
            Anchor::Free => self.alive.minus(self.table.marked),
        }
    }
}

impl<const W: usize, D: Dominations<W>> View for Bits<'_, W, D> {
    #[inline(always)]
    fn d(self) -> usize {
        self.table.d
    }

    #[inline(always)]
    fn degree(self, v: Vertex) -> usize {
        self.neighbors(v).len()
    }

    #[inline(always)]
    fn is_heavy(self, v: Vertex) -> bool {
        self.heavy.has(v)
    }

    #[inline(always)]
    fn adjacent(self, u: Vertex, v: Vertex) -> bool {
        self.table.open(u).has(v)
    }

    #[inline(always)]
    fn neighbors(self, v: Vertex) -> Set<Self> {
        Set(self.table.open(v).and(self.alive))
    }

    #[inline(always)]
    fn heavy_neighbors(self, v: Vertex) -> Set<Self> {
        Set(self.table.open(v).and(self.heavy))
    }

    #[inline(always)]
    fn closed(self, v: Vertex) -> Set<Self> {
        Set(self.table.closed(v).and(self.alive))
    }

    #[inline(always)]
    fn common_count(self, u: Vertex, v: Vertex) -> usize {
        // There are few, so a loop over them is faster than counting bits on a processor that lacks `popcnt`.
        self.neighbors(u).0.and(self.table.open(v)).count()
    }

    #[inline(always)]
    fn have_same_neighbors(self, u: Vertex, v: Vertex) -> bool {
        self.neighbors(u) == self.neighbors(v)
    }

    #[inline(always)]
    fn dominates(self, v: Vertex, u: Vertex) -> bool {
        self.table.closed(u).and(self.heavy).minus(self.table.closed(v)).is_none()
    }

    #[inline(always)]
    fn dominators(self, u: Vertex) -> Set<Self> {
        let heavy = self.table.closed(u).and(self.heavy);
        let others = if heavy.is_none() { Words::EMPTY } else { self.alive.without_vertex(u) };
        Set(heavy.fold(others, |common, w| common.and(self.table.closed(w))))
    }

    #[inline(always)]
    fn is_marked(self, v: Vertex) -> bool {
        self.table.marked.has(v)
    }

    #[inline(always)]
    fn free(self, set: Set<Self>) -> Set<Self> {
        Set(set.0.minus(self.table.marked))
    }
}

impl<const W: usize, D: Dominations<W>> Storage for Bits<'_, W, D> {
    type Members = Words<W>;

    #[inline(always)]
    fn no_members(self) -> Words<W> {
        Words::EMPTY
    }
}

impl<const W: usize, D: Dominations<W>> State for Bits<'_, W, D> {
    const POLL_INTERVAL: u64 = 1 << 14;

    #[inline(always)]
    fn out_of_line<T>(work: impl FnOnce() -> T) -> T {
        with_bit_instructions(work)
    }

    #[inline(always)]
    fn is_solved(self) -> bool {
        self.heavy.is_none()
    }

    #[inline(always)]
    fn highest_excess_is_one(self) -> bool {
        self.high().is_none()
    }

    #[inline(always)]
    fn heavy_count(self) -> usize {
        self.heavy.size()
    }

    #[inline(always)]
    fn first_max_degree(self) -> usize {
        self.table.max_degree
    }

    #[inline(always)]
    fn is_solved_without(self, v: Vertex) -> bool {
        self.heavy.minus(self.table.closed(v)).is_none()
            && self.high().and(self.table.open(v)).is_none()
    }

    #[inline(always)]
    fn deleting<T>(mut self, v: Vertex, inside: impl FnOnce(Self) -> T) -> T {
        self.dominations = self.dominations.after_deleting(v);
        self.alive = self.alive.minus(Words::only(v));
        self.heavy = self.heavy.minus(self.table.closed(v));
        self.touched = self.touched.or(row(&self.table.seen_from, v));
        if !self.high().is_none() {
            // Only a neighbour of degree d+2 or more stays heavy, and only those need a recount.
            let still_heavy = self.high.and(self.table.open(v));
            self.heavy = self.heavy.or(still_heavy);
            self.high = self.high.and(self.alive);
            for u in still_heavy {
                if self.degree(u) == self.d() + 1 {
                    self.high = self.high.minus(Words::only(u));
                }
            }
        }
        inside(self)
    }

    #[inline(always)]
    fn matches<P: Pattern, B>(
        self,
        index: usize,
        pattern: P,
        mut found: impl FnMut(Vertex, P::Match) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut anchors = self.anchors(P::ANCHOR);
        if let Some(length @ (3 | 4)) = P::anchor_cycle(self.d()) {
            anchors = anchors.and(self.table.on_cycle[length - 3]);
        }
        if P::NEEDS_DOMINATION {
            anchors = anchors.and(self.dominations.anchors());
        }
        if P::RADIUS == 0 || P::NEEDS_DOMINATION && D::ARE_TRACKED {
            for anchor in anchors {
                pattern.find(self, anchor, |matched| found(anchor, matched))?;
            }
            return ControlFlow::Continue(());
        }
        // An anchor that no deletion has touched looks as it does in the whole graph.
        let matchless = &self.table.matchless[index];
        for anchor in anchors.minus(matchless.get().minus(self.touched)) {
            let mut has_match = false;
            pattern.find(self, anchor, |matched| {
                has_match = true;
                found(anchor, matched)
            })?;
            if !has_match && !self.touched.has(anchor) {
                matchless.set(matchless.get().with_vertex(anchor));
            }
        }
        ControlFlow::Continue(())
    }
}

/// Compiles `work` twice, and takes the faster version if the processor has its instructions.
#[multiversion::multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
#[inline(never)]
pub fn with_bit_instructions<T, F: FnOnce() -> T>(work: F) -> T {
    work()
}
