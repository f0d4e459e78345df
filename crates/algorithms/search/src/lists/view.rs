//! What a rule may ask of a large graph.

use bdvd_graph::Graph;

use super::Lists;
use super::span::{Span, fill};
use crate::{Set, Vertex, View};

impl Lists<'_> {
    /// The set of the neighbours of `v` of degree at least `least`.
    #[inline(always)]
    fn set_near(&self, v: Vertex, least: i32) -> Span<'_> {
        let (sites, all) = (self.sites(), self.sites().neighbors(v.0));
        self.arena.set(all.len(), |_, room| {
            fill(room, all.iter().map(|&u| Vertex(u)), |u| sites.degree(u.0) >= least)
        })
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
        Graph::lists(self.sites().neighbors(u.0), v.0)
    }

    #[inline(always)]
    fn neighbors(self, v: Vertex) -> Set<Self> {
        Set(self.set_near(v, 0))
    }

    #[inline]
    fn heavy_neighbors(self, v: Vertex) -> Set<Self> {
        Set(self.set_near(v, self.d + 1))
    }

    #[inline(always)]
    fn closed(self, v: Vertex) -> Set<Self> {
        let (sites, all) = (self.sites(), self.sites().neighbors(v.0));
        Set(self.arena.set(all.len() + 1, |_, room| {
            // The neighbours above v go one place further, which leaves a gap for v itself.
            let (mut len, mut lower) = (0, 0);
            for &u in all {
                let is_left = sites.degree(u) >= 0;
                room[len + usize::from(u > v.0)] = Vertex(u);
                len += usize::from(is_left);
                lower += usize::from(is_left & (u < v.0));
            }
            room[lower] = v;
            len + 1
        }))
    }

    #[inline]
    fn common_count(self, u: Vertex, v: Vertex) -> usize {
        self.near(u, 0).filter(|&w| self.adjacent(v, w)).count()
    }

    #[inline]
    fn have_same_neighbors(self, u: Vertex, v: Vertex) -> bool {
        self.degree(u) == self.degree(v) && self.near(u, 0).all(|w| self.adjacent(v, w))
    }

    #[inline(always)]
    fn dominates(self, v: Vertex, u: Vertex) -> bool {
        let around = self.sites().neighbors(v.0);
        let is_blocker = |w: u32| (w != v.0) & self.is_heavy(Vertex(w)) && !Graph::lists(around, w);
        !self.sites().neighbors(u.0).iter().any(|&w| is_blocker(w)) && !is_blocker(u.0)
    }

    #[inline]
    fn dominators(self, u: Vertex) -> Set<Self> {
        // A dominator is in N[w] for every heavy w of N[u]. So one such w gives the candidates, and the others filter them.
        let heavy = if self.is_heavy(u) { Some(u) } else { self.near(u, self.d + 1).next() };
        let Some(w) = heavy else { return Set(self.arena.empty()) };
        let others = self.near(u, self.d + 1).filter(|&other| other != w);
        let candidates = self.closed(w).0.those(|v| v != u);
        Set(others
            .fold(candidates, |left, other| left.those(|v| v == other || self.adjacent(other, v))))
    }

    #[inline]
    fn is_marked(self, v: Vertex) -> bool {
        self.sites()[v.0].is_marked
    }

    #[inline(always)]
    fn free(self, set: Set<Self>) -> Set<Self> {
        Set(set.0.those(|v| !self.is_marked(v)))
    }
}
