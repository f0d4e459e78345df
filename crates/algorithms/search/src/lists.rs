//! The state for large graphs: adjacency lists, changed in place and restored on the way back.
//! A node's work depends on the neighbourhood of its last deletion, not on the graph's size.

mod anchors;
mod candidates;
mod dominations;
mod log;
mod ordered_set;
mod reach;
mod sites;
mod span;
mod view;

use std::cell::{Cell, RefCell};
use std::ops::ControlFlow;

use bdvd_graph::Graph;

use self::candidates::Candidates;
use self::dominations::DominationAnchors;
use self::log::{Deletion, Log};
use self::reach::Ball;
use self::sites::{Site, Sites};
use self::span::{Arena, Span};
use super::state::{Position, State};
use super::{Pattern, Storage, Vertex, View};

/// The degree of a deleted vertex is this or less.
const DELETED: i32 = -1;

pub struct Lists<'g> {
    graph: &'g Graph,
    sites: Vec<Site>,
    d: i32,
    max_degree: usize,
    /// The number of vertices of degree at least d+1, and at least d+2.
    heavy: Cell<usize>,
    high: Cell<usize>,
    /// The vertices of degree at least d+2 at the root, in order. The first `no_longer_high` of them have lost that
    /// degree, so the search for the lowest such vertex starts behind those.
    once_high: Vec<Vertex>,
    no_longer_high: Cell<u32>,
    log: RefCell<Log>,
    /// The caches of `anchors.rs`, each made when it is first asked.
    dominations: RefCell<Option<DominationAnchors>>,
    candidates: Vec<RefCell<Option<Candidates>>>,
    ball: RefCell<Ball>,
    arena: Arena,
}

impl<'g> Lists<'g> {
    pub fn new(graph: &'g Graph, d: usize, rules: usize) -> Self {
        let d = d.min(graph.vertex_count());
        let above = |limit| graph.vertices().filter(move |&v| graph.degree(v) > limit);
        let (heavy, once_high): (_, Vec<_>) =
            (above(d).count(), above(d + 1).map(Vertex).collect());
        Self {
            graph,
            sites: graph.vertices().map(|v| Site::new(graph, v)).collect(),
            d: d as i32,
            max_degree: graph.max_degree(),
            heavy: Cell::new(heavy),
            high: Cell::new(once_high.len()),
            once_high,
            no_longer_high: Cell::new(0),
            log: RefCell::new(Log::new(heavy)),
            dominations: RefCell::default(),
            candidates: (0..rules).map(|_| RefCell::new(None)).collect(),
            ball: RefCell::new(Ball::new(graph.vertex_count())),
            arena: Arena::default(),
        }
    }

    #[inline(always)]
    fn sites(&self) -> Sites<'_> {
        Sites { graph: self.graph, all: &self.sites }
    }

    #[inline(always)]
    fn degree_of(&self, v: Vertex) -> i32 {
        self.sites().degree(v.0)
    }

    /// The neighbours of `v` of degree at least `least`.
    #[inline(always)]
    fn near(&self, v: Vertex, least: i32) -> impl Iterator<Item = Vertex> {
        let all = self.sites().neighbors(v.0).iter().map(|&u| Vertex(u));
        all.filter(move |&u| self.degree_of(u) >= least)
    }

    /// `degree` is that of `v` before the change.
    #[inline(always)]
    fn log_change(&self, log: &mut Log, v: Vertex, degree: i32, is_mark: bool) {
        log.deletions += 1;
        log.deleted.push(Deletion {
            vertex: v,
            is_mark,
            number: log.deletions,
            seen_by: log.seen_by() | self.sites()[v.0].seen_by.get(),
            degree,
            heavy: self.heavy.get(),
            high: self.high.get(),
            no_longer_high: self.no_longer_high.get(),
        });
    }

    #[inline(always)]
    fn unlog_change(&self) -> Option<Deletion> {
        let log = &mut *self.log.borrow_mut();
        if let Some(dominations) = &mut *self.dominations.borrow_mut()
            && dominations.depth() == log.deleted.len()
        {
            dominations.undo(self.sites(), &log.lost);
        }
        let last = log.deleted.pop()?;
        self.no_longer_high.set(last.no_longer_high);
        Some(last)
    }

    /// It lowers the degree of every neighbour, even of a deleted one, which only gets more negative. That saves a test.
    #[inline(always)]
    fn take_out(&self, v: Vertex) {
        let (log, d, sites) = (&mut *self.log.borrow_mut(), self.d, self.sites());
        let degree = sites[v.0].degree.replace(DELETED);
        let (heavy, mut high) = (self.heavy.get(), self.high.get());
        self.log_change(log, v, degree, false);
        // Each vertex is written to the end of `lost`, and the end moves on only if it has ceased to be heavy.
        // An `if` in its place would often be mispredicted.
        let first = log.lost(heavy).len();
        let room = &mut log.lost[first..];
        room[0] = v;
        let mut lost = usize::from(degree > d);
        high -= usize::from(degree > d + 1);
        for &u in sites.neighbors(v.0) {
            let degree = &sites[u].degree;
            let left = degree.get() - 1;
            degree.set(left);
            room[lost] = Vertex(u);
            lost += usize::from(left == d);
            high -= usize::from(left == d + 1);
        }
        self.heavy.set(heavy - lost);
        self.high.set(high);
    }

    #[inline(always)]
    fn put_back(&self) {
        let (Some(last), sites) = (self.unlog_change(), self.sites()) else { return };
        for &u in sites.neighbors(last.vertex.0) {
            sites[u].degree.update(|degree| degree + 1);
        }
        sites[last.vertex.0].degree.set(last.degree);
        self.heavy.set(last.heavy);
        self.high.set(last.high);
    }
}

impl<'a> Storage for &'a Lists<'_> {
    type Members = Span<'a>;

    #[inline]
    fn no_members(self) -> Span<'a> {
        self.arena.empty()
    }

    #[inline(always)]
    fn scoped<T>(self, inside: impl FnOnce() -> T) -> T {
        self.arena.scoped(inside)
    }
}

impl State for &Lists<'_> {
    const POLL_INTERVAL: u64 = 64;

    #[inline]
    fn is_solved(self) -> bool {
        self.heavy.get() == 0
    }

    #[inline]
    fn highest_excess_is_one(self) -> bool {
        self.high.get() == 0
    }

    #[inline]
    fn heavy_count(self) -> usize {
        self.heavy.get()
    }

    #[inline]
    fn first_max_degree(self) -> usize {
        self.max_degree
    }

    #[inline]
    fn is_solved_without(self, v: Vertex) -> bool {
        let others = self.heavy.get() - usize::from(self.is_heavy(v));
        let relieved = self.near(v, self.d + 1).filter(|&u| self.degree_of(u) == self.d + 1);
        others <= self.degree(v) && relieved.count() == others
    }

    #[inline(always)]
    fn deleting<T>(self, v: Vertex, inside: impl FnOnce(Self) -> T) -> T {
        self.take_out(v);
        let result = inside(self);
        self.put_back();
        result
    }

    #[inline(always)]
    fn matches<P: Pattern, B>(
        self,
        index: usize,
        pattern: P,
        found: impl FnMut(Vertex, P::Match) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.matches_of(index, pattern, found)
    }
}

impl Position for Lists<'_> {
    type Anchors = Span<'static>;

    fn view(&self) -> impl State {
        self
    }

    fn delete(&mut self, v: Vertex) {
        self.take_out(v);
    }

    fn restore(&mut self) {
        self.put_back();
    }

    /// A mark is logged as a deletion is, so that the caches ask the anchors around it again.
    fn mark(&mut self, v: Vertex) {
        self.sites[v.index()].is_marked = true;
        self.log_change(&mut self.log.borrow_mut(), v, self.degree_of(v), true);
    }

    fn unmark(&mut self, v: Vertex) {
        self.sites[v.index()].is_marked = false;
        self.unlog_change();
    }
}
