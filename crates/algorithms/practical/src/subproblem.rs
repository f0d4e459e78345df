//! The graph at a node of the search. Each vertex is *kept*, *deleted*, or still *free* to be either. A
//! vertex *stays* in a solution that does not delete it.
//!
//! A vertex's *capacity* is how many of its free neighbours may stay if it stays: d, less its kept
//! neighbours. Its *excess* is the number of its free neighbours, less its capacity. It is *heavy* if
//! that is positive and it is not deleted. For d = 2, a vertex with one kept and three free neighbours
//! has the capacity 1 and the excess 2.
//!
//! A *star* is a heavy vertex, its *centre*, with capacity + 1 of its free neighbours, its *leaves*.
//! Every solution deletes a vertex of each star.

use bdvd_graph::Graph;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    Free,
    Kept,
    Deleted,
}

#[derive(Clone)]
pub struct Subproblem {
    adjacency: Vec<u32>,
    /// The neighbours of v are `adjacency[offsets[v]..offsets[v + 1]]`, in ascending order.
    offsets: Vec<u32>,
    fate: Vec<Fate>,
    /// It starts at d or at the degree, whichever is lower.
    capacity: Vec<i32>,
    /// The number of free neighbours.
    degree: Vec<i32>,
    /// The vertices that were decided, in order.
    pub trail: Vec<u32>,
    pub deleted: usize,
}

impl Subproblem {
    pub fn new(graph: &Graph, d: usize) -> Self {
        let mut instance = Self::empty();
        for v in graph.vertices() {
            instance.adjacency.extend(graph.neighbors(v));
            let degree = graph.degree(v);
            instance.close_vertex(Fate::Free, d.min(degree) as i32, degree as i32);
        }
        instance
    }

    fn empty() -> Self {
        Self {
            adjacency: Vec::new(),
            offsets: vec![0],
            fate: Vec::new(),
            capacity: Vec::new(),
            degree: Vec::new(),
            trail: Vec::new(),
            deleted: 0,
        }
    }

    /// Adds a vertex whose neighbours have just been appended to `adjacency`.
    fn close_vertex(&mut self, fate: Fate, capacity: i32, degree: i32) {
        self.offsets.push(self.adjacency.len() as u32);
        self.fate.push(fate);
        self.capacity.push(capacity);
        self.degree.push(degree);
    }

    /// The instance on `part` alone, with vertex i for `part[i]` and only the binding edges. `part` is
    /// in ascending order, and no binding edge may leave it.
    pub fn extract(&self, part: &[u32]) -> Self {
        // A table of new numbers takes time linear in the whole instance, so a small part is searched.
        let mut table = Vec::new();
        if 16 * part.len() >= self.len() {
            table = vec![0; self.len()];
            (0..).zip(part).for_each(|(new, &v)| table[v as usize] = new);
        }
        let search = |u: u32| part.partition_point(|&other| other < u) as u32;
        let number = |u: u32| table.get(u as usize).copied().unwrap_or_else(|| search(u));
        let mut instance = Self::empty();
        for &v in part {
            let mut degree = 0;
            for u in self.binding_neighbors(v) {
                instance.adjacency.push(number(u));
                degree += i32::from(self.is_free(u));
            }
            instance.close_vertex(self.fate[v as usize], self.capacity(v).min(degree), degree);
        }
        instance
    }

    pub fn len(&self) -> usize {
        self.fate.len()
    }

    /// The cost of one pass over the instance.
    pub fn size(&self) -> usize {
        self.len() + self.adjacency.len()
    }

    pub fn vertices(&self) -> std::ops::Range<u32> {
        0..self.len() as u32
    }

    pub fn free_vertices(&self) -> impl Iterator<Item = u32> {
        self.vertices().filter(|&v| self.is_free(v))
    }

    #[inline]
    pub fn neighbors(&self, v: u32) -> &[u32] {
        &self.adjacency[self.span(v)]
    }

    #[inline]
    fn span(&self, v: u32) -> std::ops::Range<usize> {
        self.offsets[v as usize] as usize..self.offsets[v as usize + 1] as usize
    }

    #[inline]
    pub fn free_neighbors(&self, v: u32) -> impl Iterator<Item = u32> {
        self.neighbors(v).iter().copied().filter(|&u| self.is_free(u))
    }

    /// The neighbours across *binding* edges, which join a heavy vertex to a free one. No other edge
    /// can take a vertex past its capacity.
    #[inline]
    pub fn binding_neighbors(&self, v: u32) -> impl Iterator<Item = u32> {
        let (is_heavy, is_free) = (self.is_heavy(v), self.is_free(v));
        let binds = move |&u: &u32| is_heavy && self.is_free(u) || is_free && self.is_heavy(u);
        self.neighbors(v).iter().copied().filter(binds)
    }

    #[inline]
    pub fn adjacent(&self, u: u32, v: u32) -> bool {
        self.neighbors(u).binary_search(&v).is_ok()
    }

    #[inline]
    pub fn fate(&self, v: u32) -> Fate {
        self.fate[v as usize]
    }

    #[inline]
    pub fn is_free(&self, v: u32) -> bool {
        self.fate(v) == Fate::Free
    }

    #[inline]
    pub fn capacity(&self, v: u32) -> i32 {
        self.capacity[v as usize]
    }

    #[inline]
    pub fn degree(&self, v: u32) -> i32 {
        self.degree[v as usize]
    }

    #[inline]
    pub fn excess(&self, v: u32) -> i32 {
        self.degree(v) - self.capacity(v)
    }

    #[inline]
    pub fn is_heavy(&self, v: u32) -> bool {
        self.excess(v) > 0 && self.fate(v) != Fate::Deleted
    }

    /// Whether `v` can be kept with no kept vertex going past its capacity.
    pub fn has_room_for(&self, v: u32) -> bool {
        let is_full = |&u: &u32| self.fate(u) == Fate::Kept && self.capacity(u) <= 0;
        self.capacity(v) >= 0 && !self.neighbors(v).iter().any(is_full)
    }

    pub fn is_feasible(&self) -> bool {
        self.vertices().all(|v| self.fate(v) != Fate::Kept || self.capacity(v) >= 0)
    }

    /// Whether it asks for a *vertex cover*, as at d = 0: each edge has to lose an end, and either may go.
    pub fn is_vertex_cover(&self) -> bool {
        self.vertices().all(|v| self.is_free(v) && self.capacity(v) == 0)
    }

    pub fn delete(&mut self, v: u32) {
        self.decide(v, Fate::Deleted);
    }

    pub fn keep(&mut self, v: u32) {
        self.decide(v, Fate::Kept);
    }

    pub fn decide(&mut self, v: u32, fate: Fate) {
        debug_assert!(self.is_free(v));
        self.fate[v as usize] = fate;
        self.trail.push(v);
        self.deleted += usize::from(fate == Fate::Deleted);
        self.update_neighbors(v, -1);
    }

    pub fn undo_to(&mut self, trail_length: usize) {
        while self.trail.len() > trail_length
            && let Some(v) = self.trail.pop()
        {
            self.update_neighbors(v, 1);
            self.deleted -= usize::from(self.fate(v) == Fate::Deleted);
            self.fate[v as usize] = Fate::Free;
        }
    }

    fn update_neighbors(&mut self, v: u32, change: i32) {
        let (span, is_kept) = (self.span(v), self.fate(v) == Fate::Kept);
        for &u in &self.adjacency[span] {
            self.degree[u as usize] += change;
            self.capacity[u as usize] += change * i32::from(is_kept);
        }
    }

    pub fn deleted_vertices(&self) -> impl Iterator<Item = u32> {
        self.trail.iter().copied().filter(|&v| self.fate(v) == Fate::Deleted)
    }
}

/// A set of vertices that empties in constant time.
pub struct StampedSet {
    stamps: Vec<u64>,
    now: u64,
}

impl StampedSet {
    pub fn new(vertices: usize) -> Self {
        Self { stamps: vec![0; vertices], now: 1 }
    }

    pub fn clear(&mut self) {
        self.now += 1;
    }

    /// Returns whether `v` is new.
    #[inline]
    pub fn insert(&mut self, v: u32) -> bool {
        std::mem::replace(&mut self.stamps[v as usize], self.now) != self.now
    }

    #[inline]
    pub fn contains(&self, v: u32) -> bool {
        self.stamps[v as usize] == self.now
    }
}
