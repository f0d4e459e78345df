//! A rule set as its file states it. `docs/rule-sets.md` says what each part means.

use std::fmt;

/// Vertices of a patch, as bits.
pub type Set = u64;
/// In billionths.
pub type Potential = u64;
/// The potential of a phase's root, and of a patch that states none.
pub const ONE: Potential = 1_000_000_000;

pub fn members(set: Set) -> impl Iterator<Item = usize> {
    let without_lowest = |set: &Set| Some(set & set.wrapping_sub(1));
    let rests = std::iter::successors(Some(set), without_lowest);
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

pub fn size(set: Set) -> usize {
    set.count_ones() as usize
}

pub struct File {
    pub d: usize,
    /// Its numerator and denominator.
    pub factor: (u64, u64),
    pub phases: Vec<Phase>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PhaseKind {
    Degree(usize),
    Edge,
    Regular,
}

pub struct Phase {
    pub line: usize,
    pub kind: PhaseKind,
    pub nodes: Vec<Node>,
    pub start: Option<Link>,
}

#[derive(Clone, Default)]
pub struct Patch {
    /// The least and the greatest degree of each vertex.
    pub degrees: Vec<(usize, usize)>,
    pub edges: Vec<Set>,
    pub marks: Set,
}

/// A patch with either a question and its answers, or weights, exchanges and branches.
#[derive(Default)]
pub struct Node {
    pub line: usize,
    pub patch: Patch,
    pub potential: Potential,
    pub question: Option<Question>,
    pub answers: Vec<(Answer, Link)>,
    pub weights: Vec<usize>,
    pub exchanges: Vec<Exchange>,
    pub branches: Vec<Branches>,
}

#[derive(Clone, Copy)]
pub enum Question {
    /// Is the degree of this vertex above this number?
    Degree(usize, usize),
    Neighbor(usize),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Answer {
    Low,
    High,
    None,
    New,
    Vertex(usize),
}

pub struct Link {
    pub line: usize,
    pub node: usize,
    /// For each vertex of that node, the vertex that plays its part. Empty if each plays its own.
    pub map: Vec<usize>,
}

pub struct Exchange {
    pub line: usize,
    pub given: Set,
    pub removed: Set,
    pub added: Set,
}

/// One `branch` line: the vertices `all`, and one from each of `choices`. No two of these overlap.
pub struct Branches {
    pub all: Set,
    pub choices: Vec<Set>,
    /// Where each child starts, if not at a root.
    pub link: Option<Box<(PhaseKind, Link)>>,
}

impl Branches {
    /// In order: the last choice changes fastest.
    pub fn sets(&self) -> Vec<Set> {
        self.choices.iter().fold(vec![self.all], |sets, &choice| {
            sets.into_iter().flat_map(|set| members(choice).map(move |v| set | 1 << v)).collect()
        })
    }

    pub fn count(&self) -> u64 {
        self.choices.iter().map(|&choice| size(choice) as u64).product()
    }

    pub fn size(&self) -> usize {
        size(self.all) + self.choices.len()
    }
}

impl File {
    pub fn phase(&self, kind: PhaseKind) -> Option<&Phase> {
        self.phases.iter().find(|phase| phase.kind == kind)
    }

    /// The highest degree that a phase of this kind allows.
    pub fn top(&self, kind: PhaseKind) -> usize {
        if let PhaseKind::Degree(degree) = kind { degree } else { self.d + 1 }
    }
}

impl Phase {
    /// Each with its number.
    pub fn rules(&self) -> impl Iterator<Item = (usize, &Node)> {
        self.nodes.iter().enumerate().filter(|(_, node)| node.question.is_none())
    }
}

/// As in a patch's id, such as `degree4/329`.
impl fmt::Display for PhaseKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Degree(degree) => write!(f, "degree{degree}"),
            Self::Edge => write!(f, "edge"),
            Self::Regular => write!(f, "regular"),
        }
    }
}
