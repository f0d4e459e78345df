//! The phases of a rule set, and what each adds to the answers of a question.
//!
//! An edge between two light vertices can never matter, so all of this speaks of the graph without
//! such edges. There, every neighbour of a light vertex is heavy.

use std::fmt;

use bdvd_checker::file::PhaseKind;
use bdvd_graph::bitmask::members;
use bdvd_patch::{Answer, Patch, Question, bit};

use crate::sort::sorted_by_key;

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

impl Phase {
    pub fn kind(self) -> PhaseKind {
        match self {
            Self::Degree(degree) => PhaseKind::Degree(degree),
            Self::Edge => PhaseKind::Edge,
            Self::Regular => PhaseKind::Regular,
        }
    }

    /// The phases in which no degree is above `top`, and which are analysed together.
    pub fn with_top(top: usize, d: usize) -> Vec<Self> {
        if top == d + 1 { vec![Self::Edge, Self::Regular] } else { vec![Self::Degree(top)] }
    }

    pub fn root(self, d: usize) -> Patch {
        let degree = if let Self::Degree(degree) = self { degree } else { d + 1 };
        let mut patch = Patch::root(d, degree, degree);
        if self == Self::Edge {
            let light = patch.add_neighbor(0);
            patch.vertices[light].hi = d as u8;
        }
        patch
    }

    /// Those that close a cycle or a vertex come first. They are settled soonest, and the others can
    /// then link to them.
    pub fn answers(self, patch: &Patch, question: Question) -> Vec<(Answer, Patch)> {
        let narrowed = |(answer, known)| Some((answer, self.narrowed(known)?));
        sorted_by_key(patch.answers(question).filter_map(narrowed), |&(answer, _)| answer)
    }

    /// Gives `None` if no graph of this phase can answer so.
    pub fn answered(self, patch: &Patch, question: Question, answer: Answer) -> Option<Patch> {
        self.narrowed(patch.answered(question, answer)?)
    }

    /// Adds which vertices must be heavy in this phase. Gives `None` if one of them cannot be.
    pub fn narrowed(self, mut patch: Patch) -> Option<Patch> {
        let heavy = match self {
            Self::Regular => patch.those(|_| true),
            _ => members(patch.light()).fold(0, |all, v| all | patch.edges(v)),
        };
        for v in members(heavy) {
            patch.vertices[v].lo = patch.vertices[v].lo.max(patch.d as u8 + 1);
        }
        patch.vertices.iter().all(|vertex| vertex.lo <= vertex.hi).then_some(patch)
    }

    /// The next question on the way to knowing all about the open vertex `v`.
    pub fn closing(patch: &Patch, v: usize) -> Question {
        let is_sorted = (patch.heavy() | patch.light()) & bit(v) != 0;
        if is_sorted { Question::Neighbor(v) } else { Question::Above(v, patch.d) }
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
