//! The state for large graphs: adjacency lists, changed in place and restored on the way back.
//! A node's work depends on the neighbourhood of its last deletion, not on the graph's size.

use std::cell::{Cell, RefCell};
use std::ops::ControlFlow;

use super::candidates::Candidates;
use super::set::Members;
use super::view::{Position, State};
use super::{Anchor, Rule, Set, Vertex, View};
use crate::graph::Graph;

/// Stands in for the degree of a deleted vertex.
const DELETED: i64 = -1;

pub struct Lists<'g> {
    graph: &'g Graph,
    d: i64,
    max_degree: usize,
    degrees: Vec<Cell<i64>>,
    /// The number of vertices of degree at least d+1, and at least d+2.
    heavy: Cell<usize>,
    high: Cell<usize>,
    /// The deleted vertices in order, each with the number of its deletion.
    deleted: RefCell<Vec<(Vertex, u64)>>,
    deletions: Cell<u64>,
    candidates: Vec<RefCell<Option<Candidates>>>,
    /// The queue of a search around changed vertices, and the last search that reached each.
    ball: RefCell<(Vec<Vertex>, Vec<u64>, u64)>,
    /// The members of all sets in use. It grows and shrinks like a stack.
    arena: RefCell<Vec<Vertex>>,
}

impl<'g> Lists<'g> {
    pub fn new(graph: &'g Graph, d: usize, rules: usize) -> Self {
        let d = d.min(graph.vertex_count());
        let above = |limit| graph.vertices().filter(|&v| graph.degree(v) > limit).count();
        Self {
            graph,
            d: d as i64,
            max_degree: graph.max_degree(),
            degrees: graph.vertices().map(|v| Cell::new(graph.degree(v) as i64)).collect(),
            heavy: Cell::new(above(d)),
            high: Cell::new(above(d + 1)),
            deleted: RefCell::default(),
            deletions: Cell::new(0),
            candidates: (0..rules).map(|_| RefCell::new(None)).collect(),
            ball: RefCell::new((Vec::new(), vec![0; graph.vertex_count()], 0)),
            arena: RefCell::default(),
        }
    }

    #[inline]
    fn degree_of(&self, v: Vertex) -> i64 {
        self.degrees[v.index()].get()
    }

    /// The neighbours of `v` of degree at least `least`.
    #[inline]
    fn near(&self, v: Vertex, least: i64) -> impl Iterator<Item = Vertex> {
        let all = self.graph.neighbors(v.0).iter().map(|&u| Vertex(u));
        all.filter(move |&u| self.degree_of(u) >= least)
    }

    #[inline]
    fn set_degree(&self, v: Vertex, new: i64) {
        let old = self.degrees[v.index()].replace(new);
        for (count, limit) in [(&self.heavy, self.d), (&self.high, self.d + 1)] {
            count.set(count.get() + usize::from(new > limit) - usize::from(old > limit));
        }
    }

    #[inline]
    fn put_back(&self) {
        let Some((v, _)) = self.deleted.borrow_mut().pop() else { return };
        let mut degree = 0;
        for u in self.near(v, 0) {
            self.set_degree(u, self.degree_of(u) + 1);
            degree += 1;
        }
        self.set_degree(v, degree);
    }

    #[inline]
    fn take_out(&self, v: Vertex) {
        self.near(v, 0).for_each(|u| self.set_degree(u, self.degree_of(u) - 1));
        self.set_degree(v, DELETED);
        self.deletions.set(self.deletions.get() + 1);
        self.deleted.borrow_mut().push((v, self.deletions.get()));
    }

    /// Makes a candidate of each anchor that may see a vertex deleted since last time.
    fn refresh(&self, candidates: &mut Candidates, radius: usize) {
        let (queue, reached, search) = &mut *self.ball.borrow_mut();
        queue.clear();
        *search += 1;
        candidates.catch_up(&self.deleted.borrow(), queue);
        let mut done = 0;
        // A deletion changes the degrees one step away, so it is seen from radius + 1.
        for _ in 0..=radius.min(self.degrees.len()) {
            for index in std::mem::replace(&mut done, queue.len())..queue.len() {
                for u in self.near(queue[index], 0) {
                    if std::mem::replace(&mut reached[u.index()], *search) != *search {
                        queue.push(u);
                    }
                }
            }
        }
        queue.iter().for_each(|&v| candidates.touch(v));
    }
}

/// A sorted stretch of the arena.
#[derive(Clone, Copy)]
pub struct Span<'a> {
    arena: &'a RefCell<Vec<Vertex>>,
    start: usize,
    end: usize,
}

impl Span<'_> {
    /// A new set, which `fill` appends to the arena in ascending order.
    #[inline]
    fn derive(self, fill: impl FnOnce(&mut Vec<Vertex>)) -> Self {
        let arena = &mut *self.arena.borrow_mut();
        let start = arena.len();
        fill(arena);
        Self { start, end: arena.len(), ..self }
    }

    #[inline]
    fn copy_if(self, arena: &mut Vec<Vertex>, other: Self, is_in_other: bool) {
        for index in self.start..self.end {
            let v = arena[index];
            if arena[other.start..other.end].binary_search(&v).is_ok() == is_in_other {
                arena.push(v);
            }
        }
    }
}

impl Iterator for Span<'_> {
    type Item = Vertex;

    #[inline]
    fn next(&mut self) -> Option<Vertex> {
        (self.start < self.end).then(|| {
            self.start += 1;
            self.arena.borrow()[self.start - 1]
        })
    }
}

impl Members for Span<'_> {
    #[inline]
    fn size(self) -> usize {
        self.end - self.start
    }

    #[inline]
    fn has(self, v: Vertex) -> bool {
        self.arena.borrow()[self.start..self.end].binary_search(&v).is_ok()
    }

    #[inline]
    fn with_vertex(self, v: Vertex) -> Self {
        let single = self.derive(|arena| arena.push(v));
        if self.is_none() { single } else { self.or(single) }
    }

    #[inline]
    fn emptied(self) -> Self {
        Self { start: 0, end: 0, ..self }
    }

    #[inline]
    fn and(self, other: Self) -> Self {
        self.derive(|arena| self.copy_if(arena, other, true))
    }

    fn or(self, other: Self) -> Self {
        self.derive(|arena| {
            let start = arena.len();
            arena.extend_from_within(self.start..self.end);
            other.copy_if(arena, self, false);
            arena[start..].sort_unstable();
        })
    }

    #[inline]
    fn minus(self, other: Self) -> Self {
        self.derive(|arena| self.copy_if(arena, other, false))
    }

    #[inline]
    fn is_none(self) -> bool {
        self.start == self.end
    }
}

impl View for &Lists<'_> {
    #[inline]
    fn d(self) -> usize {
        self.d as usize
    }

    #[inline]
    fn degree(self, v: Vertex) -> usize {
        self.degree_of(v) as usize
    }

    #[inline]
    fn is_heavy(self, v: Vertex) -> bool {
        self.degree_of(v) > self.d
    }

    #[inline]
    fn adjacent(self, u: Vertex, v: Vertex) -> bool {
        self.graph.has_edge(u.0, v.0)
    }

    #[inline]
    fn neighbors(self, v: Vertex) -> Set<Self> {
        Set(self.no_members().derive(|arena| arena.extend(self.near(v, 0))))
    }

    #[inline]
    fn heavy_neighbors(self, v: Vertex) -> Set<Self> {
        Set(self.no_members().derive(|arena| arena.extend(self.near(v, self.d + 1))))
    }

    #[inline]
    fn closed(self, v: Vertex) -> Set<Self> {
        self.neighbors(v).with([v])
    }

    #[inline]
    fn common_count(self, u: Vertex, v: Vertex) -> usize {
        self.near(u, 0).filter(|&w| self.adjacent(v, w)).count()
    }

    #[inline]
    fn have_same_neighbors(self, u: Vertex, v: Vertex) -> bool {
        self.near(u, 0).eq(self.near(v, 0))
    }

    #[inline(always)]
    fn dominates(self, v: Vertex, u: Vertex) -> bool {
        let around = self.graph.neighbors(v.0);
        let is_covered = |w: Vertex| w == v || Graph::lists(around, w.0);
        self.near(u, self.d + 1).all(is_covered) && (!self.is_heavy(u) || is_covered(u))
    }
}

impl<'a> State for &'a Lists<'_> {
    type Members = Span<'a>;

    const POLL_INTERVAL: u64 = 64;

    #[inline]
    fn no_members(self) -> Span<'a> {
        Span { arena: &self.arena, start: 0, end: 0 }
    }

    #[inline]
    fn is_solved(self) -> bool {
        self.heavy.get() == 0
    }

    #[inline]
    fn highest_excess_is_one(self) -> bool {
        self.high.get() == 0
    }

    #[inline]
    fn needs_more_than(self, deletions: usize) -> bool {
        let degree = if self.high.get() == 0 { self.d() + 1 } else { self.max_degree };
        self.heavy.get() > deletions.saturating_mul(degree + 1)
    }

    #[inline]
    fn is_solved_without(self, v: Vertex) -> bool {
        let others = self.heavy.get() - usize::from(self.is_heavy(v));
        let relieved = self.near(v, self.d + 1).filter(|&u| self.degree_of(u) == self.d + 1);
        others <= self.degree(v) && relieved.count() == others
    }

    #[inline]
    fn deleting<T>(self, v: Vertex, inside: impl FnOnce(Self) -> T) -> T {
        self.take_out(v);
        let result = inside(self);
        self.put_back();
        result
    }

    #[inline]
    fn scoped<T>(self, inside: impl FnOnce() -> T) -> T {
        let used = self.arena.borrow().len();
        let result = inside();
        self.arena.borrow_mut().truncate(used);
        result
    }

    fn matches<R: Rule, B>(
        self,
        index: usize,
        mut found: impl FnMut(Vertex, R) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let least_degree = match R::ANCHOR {
            Anchor::Heavy => self.d + 1,
            Anchor::HighDegree if self.high.get() == 0 => return ControlFlow::Continue(()),
            Anchor::HighDegree => self.d + 2,
        };
        let mut slot = self.candidates[index].borrow_mut();
        let candidates = slot.get_or_insert_with(|| {
            Candidates::new(self.graph, R::RADIUS, R::anchor_cycle(self.d()))
        });
        self.refresh(candidates, R::RADIUS);
        let mut start = 0;
        while let Some(anchor) = candidates.next_from(start) {
            let mut has_match = false;
            if self.degree_of(anchor) >= least_degree {
                self.scoped(|| {
                    R::find(self, anchor, |matched| {
                        has_match = true;
                        found(anchor, matched)
                    })
                })?;
            }
            if !has_match {
                candidates.reject(anchor);
            }
            start = anchor.index() + 1;
        }
        ControlFlow::Continue(())
    }
}

impl Position for Lists<'_> {
    fn view(&self) -> impl View {
        self
    }

    fn delete(&mut self, v: Vertex) {
        self.take_out(v);
    }

    fn restore(&mut self) {
        self.put_back();
    }
}
