//! What can be asked about a patch. `prove` asks all of these, and a rule set only `Above` and
//! `Neighbor`.

use bdvd_graph::bitmask::members;

use super::{Mask, Patch, Relation, bit};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Question {
    /// Is the degree of this vertex above this number?
    Above(usize, usize),
    /// Are these two open vertices adjacent?
    Edge(usize, usize),
    /// What is one more neighbour of this open vertex?
    Neighbor(usize),
    /// Which of these has the lowest number?
    Lowest(Mask),
    Whether(Relation),
    /// Is this vertex marked?
    Marked(usize),
}

impl Patch {
    /// The vertices that may or may not be adjacent to `v`, given the `open` ones.
    pub fn undecided(&self, v: usize, open: Mask) -> Mask {
        let vertex = &self.vertices[v];
        if open & bit(v) == 0 { 0 } else { open & !(bit(v) | vertex.edges | vertex.non_edges) }
    }

    /// The next question on the way to knowing all the neighbours of the open vertex `v`.
    pub fn closing(&self, v: usize) -> Question {
        let undecided = members(self.undecided(v, self.open())).next();
        undecided.map_or(Question::Neighbor(v), |u| Question::Edge(v, u))
    }
}
