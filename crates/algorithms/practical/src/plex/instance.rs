//! The graph in which a plex is sought, with what each vertex may miss.

use std::ops::Range;

use bdvd_graph::Graph;

/// The vertices are in an order in which each has few later neighbours.
pub struct Instance {
    pub graph: Graph,
    /// How many other members each vertex may miss. In an s-plex that is s−1.
    pub room: Vec<i32>,
    pub most_room: usize,
    /// The vertices from this one on are *kept*, and must be in the plex.
    pub free: u32,
    /// For each vertex, how many of its neighbours come before it.
    earlier: Vec<u32>,
}

impl Instance {
    pub fn new(graph: Graph, room: Vec<i32>, free: usize) -> Self {
        let earlier =
            graph.vertices().map(|v| graph.neighbors(v).partition_point(|&u| u < v) as u32);
        let most_room = room.iter().copied().max().unwrap_or(0) as usize;
        Self { earlier: earlier.collect(), graph, room, most_room, free: free as u32 }
    }

    #[inline]
    pub fn later_neighbors(&self, v: u32) -> &[u32] {
        &self.graph.neighbors(v)[self.earlier[v as usize] as usize..]
    }

    pub fn kept(&self) -> Range<u32> {
        self.free..self.graph.vertex_count() as u32
    }
}
