//! The state for large graphs: adjacency lists, changed in place and restored on the way back.
//! A node's work depends on the neighbourhood of its last deletion, not on the graph's size.

use std::cell::{Cell, RefCell};
use std::ops::ControlFlow;

use super::candidates::Candidates;
use super::exposure::Exposure;
use super::span::Span;
use super::view::{Position, State};
use super::{Anchor, Rule, Set, Vertex, View};
use crate::graph::Graph;

/// Stands in for the degree of a deleted vertex.
const DELETED: i32 = -1;

pub struct Lists<'g> {
    graph: &'g Graph,
    d: i32,
    max_degree: usize,
    degrees: Vec<Cell<i32>>,
    /// The number of vertices of degree at least d+1, and at least d+2.
    heavy: Cell<usize>,
    high: Cell<usize>,
    log: RefCell<Log>,
    exposure: RefCell<Option<Exposure>>,
    candidates: Vec<RefCell<Option<Candidates>>>,
    /// The queue of a search around changed vertices, and the last search that reached each.
    ball: RefCell<(Vec<Vertex>, Vec<u64>, u64)>,
    /// The members of all sets in use. It grows and shrinks like a stack.
    arena: RefCell<Vec<Vertex>>,
}

/// What has happened on the path from the root.
#[derive(Default)]
struct Log {
    /// The deleted vertices in order, each with the number of its deletion.
    deleted: Vec<(Vertex, u64)>,
    /// Before each of those: its degree, and the numbers of heavy and of high vertices.
    before: Vec<(i32, usize, usize)>,
    /// The vertices that have ceased to be heavy, in order.
    lost: Vec<Vertex>,
    deletions: u64,
}

impl<'g> Lists<'g> {
    pub fn new(graph: &'g Graph, d: usize, rules: usize) -> Self {
        let d = d.min(graph.vertex_count());
        let above = |limit| graph.vertices().filter(|&v| graph.degree(v) > limit).count();
        Self {
            graph,
            d: d as i32,
            max_degree: graph.max_degree(),
            degrees: graph.vertices().map(|v| Cell::new(graph.degree(v) as i32)).collect(),
            heavy: Cell::new(above(d)),
            high: Cell::new(above(d + 1)),
            log: RefCell::default(),
            exposure: RefCell::default(),
            candidates: (0..rules).map(|_| RefCell::new(None)).collect(),
            ball: RefCell::new((Vec::new(), vec![0; graph.vertex_count()], 0)),
            arena: RefCell::default(),
        }
    }

    #[inline(always)]
    fn degree_of(&self, v: Vertex) -> i32 {
        self.degrees[v.index()].get()
    }

    /// The neighbours of `v` of degree at least `least`.
    #[inline(always)]
    fn near(&self, v: Vertex, least: i32) -> impl Iterator<Item = Vertex> {
        let all = self.graph.neighbors(v.0).iter().map(|&u| Vertex(u));
        all.filter(move |&u| self.degree_of(u) >= least)
    }

    /// A deleted neighbour's stand-in for a degree falls too, and rises again, which saves a test.
    #[inline]
    fn take_out(&self, v: Vertex) {
        let (log, d, degree) =
            (&mut *self.log.borrow_mut(), self.d, self.degrees[v.index()].replace(DELETED));
        let (lost_before, mut high) =
            (log.lost.len(), self.high.get() - usize::from(degree > d + 1));
        log.before.push((degree, self.heavy.get(), self.high.get()));
        log.deletions += 1;
        log.deleted.push((v, log.deletions));
        if degree > d {
            log.lost.push(v);
        }
        for &u in self.graph.neighbors(v.0) {
            let left = self.degrees[u as usize].get() - 1;
            self.degrees[u as usize].set(left);
            high -= usize::from(left == d + 1);
            if left == d {
                log.lost.push(Vertex(u));
            }
        }
        self.heavy.set(self.heavy.get() - (log.lost.len() - lost_before));
        self.high.set(high);
    }

    #[inline]
    fn put_back(&self) {
        let log = &mut *self.log.borrow_mut();
        if let Some(exposure) = &mut *self.exposure.borrow_mut()
            && exposure.depth() == log.deleted.len()
        {
            exposure.undo(self.graph, &log.lost);
        }
        let (Some((v, _)), Some((degree, heavy, high))) = (log.deleted.pop(), log.before.pop())
        else {
            return;
        };
        self.graph
            .neighbors(v.0)
            .iter()
            .for_each(|&u| self.degrees[u as usize].update(|degree| degree + 1));
        self.degrees[v.index()].set(degree);
        log.lost.truncate(log.lost.len() - (heavy - self.heavy.replace(heavy)));
        self.high.set(high);
    }

    /// Passes on the matches at one anchor, and says whether there was any.
    #[inline(always)]
    fn matches_at<R: Rule, B>(
        &self,
        anchor: Vertex,
        found: &mut impl FnMut(Vertex, R) -> ControlFlow<B>,
    ) -> ControlFlow<B, bool> {
        let mut has_match = false;
        self.scoped(|| {
            R::find(self, anchor, |matched| {
                has_match = true;
                found(anchor, matched)
            })
        })?;
        ControlFlow::Continue(has_match)
    }

    #[inline(always)]
    fn matches_by_exposure<R: Rule, B>(
        &self,
        least_degree: i32,
        mut found: impl FnMut(Vertex, R) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut slot = self.exposure.borrow_mut();
        let exposure = slot.get_or_insert_with(|| Exposure::new(self.graph, self.d()));
        let log = self.log.borrow();
        exposure.catch_up(self.graph, log.deleted.len(), &log.lost, self.d, |v| {
            self.degree_of(Vertex(v))
        });
        let (mut next, mut has_passed_any) = (exposure.set.first(), false);
        while let Some(anchor) = next {
            let is_exposed = || {
                self.near(anchor, 0).any(|u| self.dominates(anchor, u) || self.dominates(u, anchor))
            };
            let has_match =
                self.degree_of(anchor) >= least_degree && self.matches_at(anchor, &mut found)?;
            if has_match || self.is_heavy(anchor) && is_exposed() {
                has_passed_any = true;
            } else {
                exposure.reject(anchor);
            }
            next = if has_passed_any { exposure.set.after(anchor) } else { exposure.set.first() };
        }
        ControlFlow::Continue(())
    }

    /// Makes a candidate of each anchor that may see a vertex deleted since last time.
    fn refresh(&self, candidates: &mut Candidates, radius: usize) {
        let (queue, reached, search) = &mut *self.ball.borrow_mut();
        queue.clear();
        *search += 1;
        candidates.catch_up(&self.log.borrow().deleted, queue);
        if queue.is_empty() {
            return;
        }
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
        Set(self.no_members().derive(|arena| {
            let (all, is_left) = (self.graph.neighbors(v.0), |u: &Vertex| self.degree_of(*u) >= 0);
            let (lower, higher) = all.split_at(all.iter().take_while(|&&u| u < v.0).count());
            arena.extend(lower.iter().copied().map(Vertex).filter(is_left));
            arena.push(v);
            arena.extend(higher.iter().copied().map(Vertex).filter(is_left));
        }))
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
        Span::empty(&self.arena)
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

    #[inline(always)]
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
        if R::NEEDS_DOMINATION {
            return self.matches_by_exposure(least_degree, found);
        }
        let mut slot = self.candidates[index].borrow_mut();
        let candidates = slot.get_or_insert_with(|| {
            Candidates::new(self.graph, least_degree as usize, R::RADIUS, R::anchor_cycle(self.d()))
        });
        self.refresh(candidates, R::RADIUS);
        let mut next = candidates.set.first();
        while let Some(anchor) = next {
            if self.degree_of(anchor) < least_degree {
                candidates.reject(anchor);
            } else if !self.matches_at(anchor, &mut found)? {
                if !candidates.is_watching {
                    candidates.start_watching();
                    self.refresh(candidates, R::RADIUS);
                }
                candidates.reject(anchor);
            }
            next = candidates.set.after(anchor);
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
