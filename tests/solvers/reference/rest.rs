//! The graph that is left at a node of the reference. Each answer is worked out from its definition.

use bdvd_graph::Graph;
use bdvd_search::vertex::{number, numbered};
use bdvd_search::{Members, Set, Storage, Vertex, View, set_of};

#[derive(Clone, Copy)]
pub struct Rest<'a> {
    pub graph: &'a Graph,
    pub d: usize,
    pub deleted: u128,
    pub marked: u128,
}

impl Rest<'_> {
    pub fn vertices(self) -> Mask {
        Mask::of(self.graph.vertices().map(numbered)).minus(Mask(self.deleted))
    }
}

impl View for Rest<'_> {
    fn d(self) -> usize {
        self.d
    }

    fn degree(self, v: Vertex) -> usize {
        self.neighbors(v).len()
    }

    fn is_heavy(self, v: Vertex) -> bool {
        self.degree(v) > self.d
    }

    fn adjacent(self, u: Vertex, v: Vertex) -> bool {
        self.neighbors(u).contains(v)
    }

    fn neighbors(self, v: Vertex) -> Set<Self> {
        let all = self.graph.neighbors(number(v)).iter().copied().map(numbered);
        set_of(Mask::of(all).minus(Mask(self.deleted)))
    }

    fn heavy_neighbors(self, v: Vertex) -> Set<Self> {
        set_of(Mask::of(self.neighbors(v).into_iter().filter(|&u| self.is_heavy(u))))
    }

    fn closed(self, v: Vertex) -> Set<Self> {
        self.neighbors(v).with([v])
    }

    fn common_count(self, u: Vertex, v: Vertex) -> usize {
        (self.neighbors(u) & self.neighbors(v)).len()
    }

    fn have_same_neighbors(self, u: Vertex, v: Vertex) -> bool {
        self.neighbors(u) == self.neighbors(v)
    }

    fn dominates(self, v: Vertex, u: Vertex) -> bool {
        self.closed(u).into_iter().all(|w| !self.is_heavy(w) || self.closed(v).contains(w))
    }

    fn dominators(self, u: Vertex) -> Set<Self> {
        let is_in_a_set = self.closed(u).into_iter().any(|w| self.is_heavy(w));
        set_of(Mask::of(self.vertices().filter(|&v| is_in_a_set && v != u && self.dominates(v, u))))
    }

    fn is_marked(self, v: Vertex) -> bool {
        Mask(self.marked).has(v)
    }

    fn free(self, set: Set<Self>) -> Set<Self> {
        set - set_of(Mask(self.marked))
    }
}

impl Storage for Rest<'_> {
    type Members = Mask;

    fn no_members(self) -> Mask {
        Mask(0)
    }
}

#[derive(Clone, Copy)]
pub struct Mask(pub u128);

impl Mask {
    pub fn of(vertices: impl IntoIterator<Item = Vertex>) -> Self {
        vertices.into_iter().fold(Self(0), Self::with_vertex)
    }
}

impl Iterator for Mask {
    type Item = Vertex;

    fn next(&mut self) -> Option<Vertex> {
        let lowest = (self.0 != 0).then(|| self.0.trailing_zeros())?;
        self.0 ^= 1 << lowest;
        Some(numbered(lowest))
    }
}

#[rustfmt::skip]
impl Members for Mask {
    fn size(self) -> usize { self.0.count_ones() as usize }
    fn has(self, v: Vertex) -> bool { self.0 >> number(v) & 1 == 1 }
    fn with_vertex(self, v: Vertex) -> Self { Self(self.0 | 1 << number(v)) }
    fn emptied(self) -> Self { Self(0) }
    fn and(self, other: Self) -> Self { Self(self.0 & other.0) }
    fn or(self, other: Self) -> Self { Self(self.0 | other.0) }
    fn minus(self, other: Self) -> Self { Self(self.0 & !other.0) }
    fn is_none(self) -> bool { self.0 == 0 }
}
