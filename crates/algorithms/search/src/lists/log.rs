//! What has happened on the path from the root. The caches catch up from this when they are asked.

use crate::Vertex;

pub struct Log {
    pub deleted: Vec<Deletion>,
    /// The vertices that have ceased to be heavy, in order. It has a fixed length: one more than the root has heavy vertices.
    pub lost: Vec<Vertex>,
    /// How many deletions there have been, including those that were undone.
    pub deletions: u64,
}

/// A deleted vertex, with what it takes to put it back. Marking a vertex is logged as one too, with `is_mark`: each
/// rule caches where it may match, and a mark has to refresh those caches around it just as a deletion does.
#[derive(Clone, Copy)]
pub struct Deletion {
    pub vertex: Vertex,
    pub is_mark: bool,
    /// A serial number. With it a cache can tell whether a deletion that it knows is still on the path.
    pub number: u64,
    /// The rules that may see this deletion or an earlier one, as in `Site::seen_by`.
    pub seen_by: u16,
    /// Its degree just before, and the fields of `Lists` that have these names.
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
