//! A graph with its marks, as both the walk and the search hold it.

use crate::fork::Reductions;
use crate::state::Position;
use crate::{Vertex, View};

pub struct MarkedState<P> {
    pub position: P,
    /// The marked vertices, in the order of their marking.
    pub marks: Vec<u32>,
    /// The rules that have fired at this node and only marked.
    pub reductions: Reductions,
    /// A stack of the vertices on which the nodes from the root to here branch in turn.
    pub turns: Vec<u32>,
}

impl<P: Position> MarkedState<P> {
    /// The vertices `kept` start out marked.
    pub fn new(position: P, kept: &[u32]) -> Self {
        let reductions = Reductions::default();
        let mut state = Self { position, marks: Vec::new(), reductions, turns: Vec::new() };
        for &v in kept {
            if !state.position.view().is_marked(Vertex(v)) {
                state.mark(v);
            }
        }
        state
    }

    /// `v` must be free.
    #[inline(always)]
    pub fn mark(&mut self, v: u32) {
        self.position.mark(Vertex(v));
        self.marks.push(v);
    }

    #[inline(always)]
    pub fn unmark_from(&mut self, first: usize) {
        self.marks[first..].iter().rev().for_each(|&v| self.position.unmark(Vertex(v)));
        self.marks.truncate(first);
    }
}
