//! The graph itself.

use anyhow::{Result, ensure};
use bdvd_generators::Generated;
use bdvd_guards::deadline::{MustStop, Stopped};
use bdvd_guards::limits;
use sha2::{Digest, Sha256};

/// A simple undirected graph on the vertices `0..n`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Graph {
    /// Where each vertex's neighbours start, and where the last ones end.
    offsets: Vec<u32>,
    /// Each vertex's neighbours, in ascending order.
    targets: Vec<u32>,
}

impl Graph {
    /// Builds a graph. Repeated edges merge, and loops are dropped.
    ///
    /// # Errors
    /// If an edge has an end that is not below `vertices`, or the graph is past the size limits.
    pub fn from_edges(vertices: usize, edges: &[(u32, u32)]) -> Result<Self, crate::Error> {
        limits::VERTICES.check(vertices as u64)?;
        limits::EDGES.check(edges.len() as u64)?;
        limits::ensure_memory(8 * (vertices + edges.len()) as u64)?;
        match edges.iter().find(|&&(u, v)| u.max(v) as usize >= vertices) {
            Some(edge) => Err(format!("the edge {edge:?} leaves the {vertices} vertices").into()),
            None => Ok(Self::new(vertices, edges)),
        }
    }

    /// Like `from_edges`, for edges that are known to be in range.
    pub fn new(vertices: usize, edges: &[(u32, u32)]) -> Self {
        let proper = || edges.iter().filter(|(u, v)| u != v);
        let mut offsets = vec![0; vertices + 1];
        for &(u, v) in proper() {
            offsets[u as usize] += 1;
            offsets[v as usize] += 1;
        }
        let mut total = 0;
        for offset in &mut offsets {
            total += std::mem::replace(offset, total);
        }
        let (mut targets, mut next) = (vec![0; total as usize], offsets.clone());
        for &(u, v) in proper() {
            for (from, to) in [(u, v), (v, u)] {
                targets[next[from as usize] as usize] = to;
                next[from as usize] += 1;
            }
        }
        let mut kept = 0;
        for v in 0..vertices {
            let (start, end) = (offsets[v] as usize, offsets[v + 1] as usize);
            targets[start..end].sort_unstable();
            offsets[v] = kept as u32;
            let mut previous = None;
            for index in start..end {
                if previous.replace(targets[index]) != Some(targets[index]) {
                    targets[kept] = targets[index];
                    kept += 1;
                }
            }
        }
        offsets[vertices] = kept as u32;
        targets.truncate(kept);
        Self { offsets, targets }
    }

    pub fn generated(generated: &Generated) -> Self {
        Self::new(generated.vertices as usize, &generated.edges)
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.offsets.len() - 1
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.targets.len() / 2
    }

    /// Each edge once, with its lower end first, in ascending order.
    pub fn edges(&self) -> impl Iterator<Item = (u32, u32)> {
        let from = |u| self.neighbors(u).iter().filter(move |&&v| u < v).map(move |&v| (u, v));
        self.vertices().flat_map(from)
    }

    pub fn vertices(&self) -> std::ops::Range<u32> {
        0..self.vertex_count() as u32
    }

    #[inline]
    pub fn neighbors(&self, v: u32) -> &[u32] {
        let end = self.offsets[v as usize + 1];
        &self.targets[self.offsets[v as usize] as usize..end as usize]
    }

    #[inline]
    pub fn degree(&self, v: u32) -> usize {
        self.neighbors(v).len()
    }

    pub fn max_degree(&self) -> usize {
        self.vertices().map(|v| self.degree(v)).max().unwrap_or(0)
    }

    #[inline]
    pub fn has_edge(&self, u: u32, v: u32) -> bool {
        Self::lists(self.neighbors(u), v)
    }

    /// Whether a list of neighbours has `v`.
    #[inline(always)]
    pub fn lists(neighbors: &[u32], v: u32) -> bool {
        match neighbors {
            // `contains` is tuned for long slices, and costs more than this on three or four.
            short if short.len() < 16 => short.iter().find(|&&w| w >= v) == Some(&v),
            long => long.binary_search(&v).is_ok(),
        }
    }

    /// The same graph with each vertex `v` renamed to `name[v]`.
    pub fn renamed(&self, name: &[u32]) -> Self {
        let edges = self.edges().map(|(u, v)| (name[u as usize], name[v as usize]));
        Self::new(self.vertex_count(), &edges.collect::<Vec<_>>())
    }

    /// The graph on `vertices`, in their order. `number` gives a vertex's place among them.
    pub fn part(&self, vertices: &[u32], number: impl Fn(u32) -> Option<u32>) -> Self {
        let (mut offsets, mut targets) = (vec![0], Vec::new());
        for &v in vertices {
            let start = targets.len();
            targets.extend(self.neighbors(v).iter().filter_map(|&u| number(u)));
            targets[start..].sort_unstable();
            offsets.push(targets.len() as _);
        }
        Self { offsets, targets }
    }

    /// The same, where the `vertices` are many and in any order. It fills all lists at once, in ascending order, and so need
    /// not sort them.
    pub fn reordered(&self, vertices: &[u32]) -> Self {
        let mut places = vec![None; self.vertex_count()];
        (0u32..).zip(vertices).for_each(|(place, &v)| places[v as usize] = Some(place));
        let inside = |v: u32| self.neighbors(v).iter().filter_map(|&u| places[u as usize]);
        let mut offsets = vec![0];
        vertices
            .iter()
            .for_each(|&v| offsets.push(offsets[offsets.len() - 1] + inside(v).count() as u32));
        let (mut ends, mut targets) = (offsets.clone(), vec![0; offsets[vertices.len()] as usize]);
        for (place, &v) in (0..).zip(vertices) {
            for other in inside(v) {
                targets[ends[other as usize] as usize] = place;
                ends[other as usize] += 1;
            }
        }
        Self { offsets, targets }
    }

    /// Each component breadth first, from a vertex that is far from another.
    pub fn sweep(&self) -> Vec<u32> {
        let (mut order, mut visits) = (Vec::new(), vec![0u8; self.vertex_count()]);
        for mut start in self.vertices() {
            let first = order.len();
            for visit in visits[start as usize] + 1..=2 {
                order.truncate(first);
                order.push(start);
                visits[start as usize] = visit;
                let mut done = first;
                while let Some(&v) = order.get(done) {
                    let is_new =
                        |&&u: &&u32| std::mem::replace(&mut visits[u as usize], visit) != visit;
                    order.extend(self.neighbors(v).iter().filter(is_new));
                    (start, done) = (v, done + 1);
                }
            }
        }
        order
    }

    /// The subgraph on the ascending vertices `kept`, numbered by their place in it.
    pub fn induced(&self, kept: &[u32]) -> Self {
        self.part(kept, |v| Some(kept.binary_search(&v).ok()? as u32))
    }

    /// The other vertices keep their order.
    pub fn without(&self, deleted: &[u32]) -> Self {
        self.induced(&self.vertices().filter(|v| !deleted.contains(v)).collect::<Vec<_>>())
    }

    /// Disjoint copies, numbered one after another.
    pub fn copies(&self, count: usize) -> Self {
        let n = self.vertex_count();
        let copy = |index| {
            self.edges().map(move |(u, v)| (u + (index * n) as u32, v + (index * n) as u32))
        };
        Self::new(count * n, &(0..count).flat_map(copy).collect::<Vec<_>>())
    }

    pub fn complement(&self) -> Result<Self> {
        self.complement_unless(&|| false)
    }

    pub fn complement_unless(&self, must_stop: MustStop) -> Result<Self> {
        const ROWS_BETWEEN_LOOKS: u32 = 256;
        let n = self.vertex_count() as u64;
        let edges = n * n.saturating_sub(1) / 2 - self.edge_count() as u64;
        let limit = limits::COMPLEMENT_EDGES;
        ensure!(edges <= limit.most, "the complement has {edges} edges, past {limit}");
        limits::ensure_memory(8 * edges)?;
        let (mut offsets, mut targets) = (vec![0], Vec::with_capacity(2 * edges as usize));
        for v in self.vertices() {
            ensure!(!(v + 1).is_multiple_of(ROWS_BETWEEN_LOOKS) || !must_stop(), Stopped);
            let mut neighbors = self.neighbors(v).iter().peekable();
            targets
                .extend(self.vertices().filter(|u| neighbors.next_if_eq(&u).is_none() && *u != v));
            offsets.push(targets.len() as u32);
        }
        Ok(Self { offsets, targets })
    }

    /// What it takes at so many bytes for each vertex and for each edge.
    pub fn bytes_at(&self, [for_vertex, for_edge]: [u64; 2]) -> u64 {
        for_vertex * self.vertex_count() as u64 + for_edge * self.edge_count() as u64
    }

    /// A hash of the numbered graph. Run ids rest on it, so it never changes.
    pub fn fingerprint(&self) -> String {
        let mut hash = Sha256::new();
        hash.update((self.vertex_count() as u64).to_le_bytes());
        for (u, v) in self.edges() {
            hash.update((u64::from(u) << 32 | u64::from(v)).to_le_bytes());
        }
        short_hex(&hash.finalize())
    }
}

/// The first 80 bits of a digest. The letter in front keeps a spreadsheet from reading a number.
pub fn short_hex(digest: &[u8]) -> String {
    format!("h{:020x}", digest.iter().take(10).fold(0, |bits, &byte| bits << 8 | u128::from(byte)))
}
