//! The phases of a rule set, and the two questions that it may ask.
//!
//! An edge between two light vertices can never matter, so all of this speaks of the graph without
//! such edges. There, every neighbour of a light vertex is heavy.

use std::fmt;

use bdvd_graph::bitmask::members;

use crate::cases::{Patch, bit};

/// Each phase assumes that the ones before it apply nowhere.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    /// A vertex of this degree, which is the highest.
    Degree(usize),
    /// A vertex of degree d+1 with a light neighbour.
    Edge,
    /// A vertex of degree d+1, as is all of its component.
    Regular,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ask {
    /// Is the vertex's degree above this number?
    Degree(usize, usize),
    /// What is one more neighbour of the vertex?
    Neighbor(usize),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reply {
    Low,
    High,
    None,
    New,
    Known(usize),
}

impl Phase {
    pub fn root(self, d: usize) -> Patch {
        let degree = if let Self::Degree(degree) = self { degree } else { d + 1 };
        let mut patch = Patch::root(d, degree, degree);
        if self == Self::Edge {
            let light = patch.add_neighbor(0);
            patch.spots[light].hi = d as u8;
        }
        patch
    }

    pub fn answers(self, patch: &Patch, ask: Ask) -> Vec<(Reply, Patch)> {
        let replies = match ask {
            Ask::Degree(..) => vec![Reply::Low, Reply::High],
            Ask::Neighbor(v) => {
                let known = members(patch.undecided(v, patch.open())).map(Reply::Known);
                known.chain([Reply::None, Reply::New]).collect()
            }
        };
        let answer = |reply| Some((reply, self.answer(patch, ask, reply)?));
        replies.into_iter().filter_map(answer).collect()
    }

    /// Gives `None` if no graph can reply so.
    pub fn answer(self, patch: &Patch, ask: Ask, reply: Reply) -> Option<Patch> {
        let (mut patch, least_heavy) = (patch.clone(), patch.d as u8 + 1);
        match (ask, reply) {
            (Ask::Degree(v, degree), Reply::Low) => patch.spots[v].hi = degree as u8,
            (Ask::Degree(v, degree), _) => patch.spots[v].lo = degree as u8 + 1,
            (Ask::Neighbor(v), Reply::Known(u)) => patch.add_edge(u, v),
            (Ask::Neighbor(v), Reply::None) => patch.spots[v].hi = patch.known_degree(v) as u8,
            (Ask::Neighbor(v), _) => {
                let new = patch.add_neighbor(v);
                if self == Self::Regular {
                    patch.spots[new].lo = least_heavy;
                }
            }
        }
        for v in members(members(patch.light()).fold(0, |all, v| all | patch.edges(v))) {
            patch.spots[v].lo = patch.spots[v].lo.max(least_heavy);
        }
        patch.spots.iter().all(|spot| spot.lo <= spot.hi).then_some(patch)
    }

    /// The next question on the way to knowing all about the open vertex `v`.
    pub fn closing(patch: &Patch, v: usize) -> Ask {
        let is_sorted = (patch.heavy() | patch.light()) & bit(v) != 0;
        if is_sorted { Ask::Neighbor(v) } else { Ask::Degree(v, patch.d) }
    }
}

impl fmt::Display for Phase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Degree(degree) => write!(f, "degree {degree}"),
            Self::Edge => write!(f, "edge"),
            Self::Regular => write!(f, "regular"),
        }
    }
}
