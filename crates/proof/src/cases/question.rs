//! Questions. Every graph that fits a patch fits one of the answers to any question about it.

use bdvd_graph::bitmask::members;

use super::{Mask, Patch, Relation, bit};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Question {
    /// Is the degree of this vertex above this number?
    Above(usize, usize),
    /// Are these two open vertices adjacent?
    Edge(usize, usize),
    /// Has this open vertex a neighbour outside the patch?
    Another(usize),
    /// Which of these has the lowest number?
    Lowest(Mask),
    Whether(Relation),
}

impl Patch {
    /// The vertices that may or may not be adjacent to `v`, given the `open` ones.
    pub fn undecided(&self, v: usize, open: Mask) -> Mask {
        let spot = &self.spots[v];
        if open & bit(v) == 0 { 0 } else { open & !(bit(v) | spot.edges | spot.non_edges) }
    }

    /// The next question on the way to knowing all the neighbours of the open vertex `v`.
    pub fn closing(&self, v: usize) -> Question {
        let undecided = members(self.undecided(v, self.open())).next();
        undecided.map_or(Question::Another(v), |u| Question::Edge(v, u))
    }

    /// Leaves out only answers that contradict themselves.
    pub fn answers(&self, question: Question) -> Vec<Self> {
        let (mut yes, mut no) = (self.clone(), self.clone());
        match question {
            Question::Above(v, degree) => {
                assert!(self.lo(v) <= degree && degree < self.hi(v));
                (yes.spots[v].lo, no.spots[v].hi) = (degree as u8 + 1, degree as u8);
            }
            Question::Edge(u, v) => {
                assert!(self.undecided(u, self.open()) & bit(v) != 0);
                yes.add_edge(u, v);
                no.spots[u].non_edges |= bit(v);
                no.spots[v].non_edges |= bit(u);
            }
            Question::Another(v) => {
                // Otherwise "no" would not close the vertex.
                assert!(!self.is_closed(v) && self.closing(v) == question);
                yes.add_neighbor(v);
                no.spots[v].hi = self.known_degree(v) as u8;
            }
            Question::Lowest(set) => {
                return members(set).filter_map(|v| self.with_lowest(v, set)).collect();
            }
            Question::Whether(relation) => {
                yes.told.push((relation, true));
                no.told.push((relation, false));
            }
        }
        [yes, no].into_iter().filter_map(Self::tidied).collect()
    }

    fn with_lowest(&self, v: usize, set: Mask) -> Option<Self> {
        let later = members(set & !bit(v)).fold(0, |all, u| all | bit(u) | self.spots[u].later);
        let mut patch = self.clone();
        for (u, spot) in patch.spots.iter_mut().enumerate() {
            if u == v || spot.later & bit(v) != 0 {
                spot.later |= later;
            }
        }
        (later & bit(v) == 0).then_some(patch)
    }

    /// Forgets what the rest implies, so that equal knowledge makes equal patches. Gives `None` for
    /// a contradiction.
    fn tidied(mut self) -> Option<Self> {
        if self.spots.iter().any(|spot| spot.lo > spot.hi) {
            return None;
        }
        let open = self.open();
        for (v, spot) in self.spots.iter_mut().enumerate() {
            spot.non_edges &= if open & bit(v) == 0 { 0 } else { open };
        }
        for (relation, is_true) in std::mem::take(&mut self.told) {
            match relation.on(&self) {
                Ok(found) if found != is_true => return None,
                Ok(_) => {}
                Err(_) => self.told.push((relation, is_true)),
            }
        }
        Some(self)
    }
}
