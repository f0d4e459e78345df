//! A patch: what is known around one vertex of an unknown graph.

use bdvd_graph::bitmask::members;

use super::Relation;

/// A set of a patch's vertices.
pub type Mask = u64;
pub const MOST_VERTICES: usize = Mask::BITS as usize;
/// An upper bound on a degree that says nothing.
pub const UNBOUNDED: usize = u8::MAX as usize;

pub const fn bit(v: usize) -> Mask {
    1 << v
}

pub fn set_of(vertices: impl IntoIterator<Item = usize>) -> Mask {
    vertices.into_iter().fold(0, |set, v| set | bit(v))
}

/// What is known of one vertex.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct PatchVertex {
    pub edges: Mask,
    /// Only between open vertices. A closed one has no edge that is not in `edges`.
    pub non_edges: Mask,
    /// The vertices that have a higher number in the real graph.
    pub later: Mask,
    /// The degree is in `lo..=hi`.
    pub lo: u8,
    pub hi: u8,
}

/// A graph *fits* a patch if it has distinct vertices of which all this is true.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Patch {
    pub d: usize,
    /// No degree anywhere in the graph is higher.
    pub cap: usize,
    pub vertices: Vec<PatchVertex>,
    /// Relations whose truth is known, though the edges behind it may not be.
    pub told: Vec<(Relation, bool)>,
    /// Vertices that the solution which is sought avoids.
    pub marked: Mask,
    /// Those of which that is not known. The rest are free.
    pub maybe_marked: Mask,
    /// Whether a vertex outside the patch may be marked.
    pub has_marks_outside: bool,
}

impl Patch {
    /// One vertex, with a degree of at least `lo`.
    pub fn root(d: usize, lo: usize, cap: usize) -> Self {
        let vertex = PatchVertex { lo: lo as u8, hi: cap as u8, ..PatchVertex::default() };
        Self {
            d,
            cap,
            vertices: vec![vertex],
            told: Vec::new(),
            marked: 0,
            maybe_marked: 0,
            has_marks_outside: false,
        }
    }

    /// The same, once any vertex of the graph may have been marked.
    pub fn with_any_further_marks(self) -> Self {
        Self { maybe_marked: self.those(|v| !self.is_marked(v)), has_marks_outside: true, ..self }
    }

    #[expect(clippy::len_without_is_empty, reason = "a patch always has its root")]
    pub fn len(&self) -> usize {
        self.vertices.len()
    }

    pub fn edges(&self, v: usize) -> Mask {
        self.vertices[v].edges
    }

    pub fn lo(&self, v: usize) -> usize {
        self.vertices[v].lo.into()
    }

    pub fn hi(&self, v: usize) -> usize {
        self.vertices[v].hi.into()
    }

    pub fn known_degree(&self, v: usize) -> usize {
        self.edges(v).count_ones() as usize
    }

    /// Whether all the edges of `v` are known. Otherwise it is *open*.
    pub fn is_closed(&self, v: usize) -> bool {
        self.known_degree(v) == self.hi(v)
    }

    pub fn is_marked(&self, v: usize) -> bool {
        self.marked & bit(v) != 0
    }

    /// 0 for a free vertex, 1 for a marked one, and 2 if that is not known.
    pub(crate) fn mark_colour(&self, v: usize) -> u64 {
        (self.marked >> v & 1) + 2 * (self.maybe_marked >> v & 1)
    }

    /// Whether nothing tells the two apart.
    pub fn are_twins(&self, u: usize, v: usize) -> bool {
        self.vertices[u] == self.vertices[v] && self.mark_colour(u) == self.mark_colour(v)
    }

    pub fn those(&self, test: impl Fn(usize) -> bool) -> Mask {
        (0..self.len()).fold(0, |set, v| set | Mask::from(test(v)) << v)
    }

    pub fn open(&self) -> Mask {
        self.those(|v| !self.is_closed(v))
    }

    /// Those that certainly have a degree above d.
    pub fn heavy(&self) -> Mask {
        self.those(|v| self.lo(v) > self.d)
    }

    /// Those that certainly do not.
    pub fn light(&self) -> Mask {
        self.those(|v| self.hi(v) <= self.d)
    }

    /// `set` and its known neighbours.
    pub fn around(&self, set: Mask) -> Mask {
        members(set).fold(set, |all, v| all | self.edges(v))
    }

    /// Along known edges, so that the real distances are at most these.
    pub fn distances(&self, from: Mask) -> Vec<usize> {
        let (mut distances, mut ball) = (vec![usize::MAX; self.len()], 0);
        let (mut next, mut distance) = (from, 0);
        while next != ball {
            members(next & !ball).for_each(|v| distances[v] = distance);
            (ball, next, distance) = (next, self.around(next), distance + 1);
        }
        distances
    }

    pub fn add_edge(&mut self, u: usize, v: usize) {
        for (a, b) in [(u, v), (v, u)] {
            let vertex = &mut self.vertices[a];
            vertex.edges |= bit(b);
            vertex.lo = vertex.lo.max(vertex.edges.count_ones() as u8);
        }
    }

    /// Adds a new vertex, of which nothing else is known, and returns it.
    pub fn add_neighbor(&mut self, v: usize) -> usize {
        assert!(self.len() < MOST_VERTICES);
        self.maybe_marked |= Mask::from(self.has_marks_outside) << self.len();
        self.vertices.push(PatchVertex { hi: self.cap as u8, ..PatchVertex::default() });
        self.add_edge(v, self.len() - 1);
        self.len() - 1
    }

    /// What is known of `vertices` alone, numbered in that order. Every graph that fits this patch
    /// fits the result.
    pub fn restricted(&self, vertices: &[usize]) -> Self {
        let mut places = [None; MOST_VERTICES];
        vertices.iter().enumerate().for_each(|(place, &v)| places[v] = Some(place));
        let moved = |set| set_of(members(set).filter_map(|v| places[v]));
        let vertex = |&v: &usize| {
            let PatchVertex { edges, non_edges, later, lo, hi } = self.vertices[v];
            let [edges, non_edges, later] = [moved(edges), moved(non_edges), moved(later)];
            PatchVertex { edges, non_edges, later, lo, hi }
        };
        let renamed = |&(relation, is_true): &(Relation, bool)| {
            Some((relation.renamed(|v| places[v])?, is_true))
        };
        let mut told: Vec<_> = self.told.iter().filter_map(renamed).collect();
        told.sort_unstable();
        let [marked, maybe_marked] = [self.marked, self.maybe_marked].map(moved);
        let vertices = vertices.iter().map(vertex).collect();
        Self { vertices, told, marked, maybe_marked, ..*self }
    }

    /// The same, whatever the vertices' numbers in the real graph.
    pub fn unordered(mut self) -> Self {
        self.vertices.iter_mut().for_each(|vertex| vertex.later = 0);
        self
    }
}
