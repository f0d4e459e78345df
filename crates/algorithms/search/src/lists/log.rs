//! What has happened on the path from the root. The caches catch up from this when they are asked.

use crate::Vertex;

pub struct Log {
    pub deleted: Vec<Deletion>,
    /// The vertices that have ceased to be heavy, in order, and room for the others and one more.
    pub lost: Vec<Vertex>,
    /// All so far, including those that were undone.
    pub deletions: u64,
}

/// A deleted vertex, with what it takes to put it back. To the caches, a mark is a deletion that
/// has changed no degree.
#[derive(Clone, Copy)]
pub struct Deletion {
    pub vertex: Vertex,
    pub is_mark: bool,
    /// Tells this deletion from all others of the search.
    pub number: u64,
    /// The rules that may see this deletion or an earlier one, as in `Site::seen_by`.
    pub seen_by: u16,
    /// Its degree, and the state's counts, just before.
    pub degree: i32,
    pub heavy: usize,
    pub high: usize,
    pub no_longer_high: u32,
}

impl Log {
    /// For a graph with this many heavy vertices.
    pub fn new(heavy: usize) -> Self {
        Self { deleted: Vec::new(), lost: vec![Vertex(0); heavy + 1], deletions: 0 }
    }

    /// The rules that may see any of the deletions.
    #[inline(always)]
    pub fn seen_by(&self) -> u16 {
        self.deleted.last().map_or(0, |last| last.seen_by)
    }

    /// The vertices that have ceased to be heavy, when `heavy` still are.
    #[inline(always)]
    pub fn lost(&self, heavy: usize) -> &[Vertex] {
        &self.lost[..self.lost.len() - 1 - heavy]
    }
}
