//! What the search of a large graph keeps for each vertex, side by side.
//!
//! The vertices around a deletion are scattered over memory. With an array for each field, a visit
//! would wait for four cache lines. A `Site` has all fields in 32 bytes, with a copy of a short list of neighbours.

use std::cell::Cell;
use std::ops::Index;

use bdvd_graph::Graph;

const MOST_COPIED: usize = 5;

#[repr(align(32))]
pub struct Site {
    /// In the graph that is left. It is negative for a deleted vertex.
    pub degree: Cell<i32>,
    /// How many more heavy neighbours it must lose to be dominated. `DominationAnchors` keeps this.
    pub margin: Cell<i32>,
    /// A bit for each rule that may see its deletion. `Reach` sets them.
    pub seen_by: Cell<u16>,
    pub is_marked: bool,
    /// The length of `neighbors`. It is `MOST_COPIED + 1` if they do not fit, and must be looked up in the graph.
    copied: u8,
    neighbors: [u32; MOST_COPIED],
}

impl Site {
    pub fn new(graph: &Graph, v: u32) -> Self {
        let near = graph.neighbors(v);
        Self {
            degree: Cell::new(near.len() as i32),
            margin: Cell::new(0),
            seen_by: Cell::new(0),
            is_marked: false,
            copied: near.len().min(MOST_COPIED + 1) as u8,
            neighbors: std::array::from_fn(|place| near.get(place).map_or(0, |&u| u)),
        }
    }
}

/// Passed by value, so that a loop need not load the slice again after each write to a site.
#[derive(Clone, Copy)]
pub struct Sites<'a> {
    pub graph: &'a Graph,
    pub all: &'a [Site],
}

impl<'a> Sites<'a> {
    /// Those of the whole graph, in ascending order.
    #[inline(always)]
    pub fn neighbors(self, v: u32) -> &'a [u32] {
        let site = &self.all[v as usize];
        match site.neighbors.get(..site.copied.into()) {
            Some(all) => all,
            None => self.graph.neighbors(v),
        }
    }

    #[inline(always)]
    pub fn degree(self, v: u32) -> i32 {
        self[v].degree.get()
    }
}

impl Index<u32> for Sites<'_> {
    type Output = Site;

    #[inline(always)]
    fn index(&self, v: u32) -> &Site {
        &self.all[v as usize]
    }
}
