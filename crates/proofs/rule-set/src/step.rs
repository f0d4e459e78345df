//! One patch of a rule set, in a form that is quick to follow.

use std::num::NonZeroU32;

use bdvd_checker::file::{self, Answer, Node, PhaseKind, Question};
use bdvd_patch::set_of;
use bdvd_search::Vertex;
use bdvd_search::vertex::number;
use itertools::Itertools;

/// The real vertex for each vertex of a patch.
pub type Images = [Vertex; 64];

/// The real vertices that a patch may have, modulo 64. Most neighbours are new, and this tells so at once.
#[derive(Clone, Copy)]
pub struct VertexFilter(u64);

impl VertexFilter {
    #[inline(always)]
    pub fn of(images: &[Vertex]) -> Self {
        let mut seen = Self(0);
        for &v in images {
            seen.insert(v);
        }
        seen
    }

    /// Adds `v`, and says whether it is certainly new.
    #[inline(always)]
    pub fn insert(&mut self, v: Vertex) -> bool {
        let (before, bit) = (self.0, 1 << (number(v) % 64));
        self.0 |= bit;
        before & bit == 0
    }
}

// A tag of its own is quicker to read than one that is hidden in a field.
#[repr(u8)]
pub enum Step {
    Degree {
        v: usize,
        above: usize,
        low: Link,
        high: Link,
    },
    /// `known` are the neighbours that the patch has, and a new one would be vertex `size`.
    Neighbor {
        v: usize,
        size: usize,
        known: file::Set,
        none: Link,
        new: Link,
        old: Vec<(usize, Link)>,
    },
    Leaf(Leaf),
}

#[derive(Clone, Default)]
pub struct Link {
    /// Among the patches of all phases.
    pub step: usize,
    /// These make the link's map. Most vertices keep their numbers, so there are few.
    swaps: Box<[[u8; 2]]>,
}

impl Link {
    pub fn new(step: usize, map: &[usize]) -> Self {
        let (mut held, mut swaps) = (Vec::from_iter(0..64), Vec::new());
        for (to, player) in map.iter().enumerate() {
            let from = held.iter().position(|other| other == player).unwrap_or(to);
            if from != to {
                held.swap(to, from);
                swaps.push([to as u8, from as u8]);
            }
        }
        Self { step, swaps: swaps.into() }
    }

    /// Turns the images of the patch that has this link into those of the patch that it leads to.
    #[inline(always)]
    pub fn renumber(&self, images: &mut Images) {
        for &[to, from] in &self.swaps {
            images.swap(usize::from(to) % 64, usize::from(from) % 64);
        }
    }
}

/// Which patch a step is.
#[derive(Clone, Copy)]
pub struct Id {
    /// Among the patches of all phases.
    pub step: usize,
    /// The place of its phase, where 0 stands for the degrees above all phases.
    pub phase: usize,
    /// Its number in that phase.
    pub number: usize,
}

pub struct Leaf {
    pub id: Id,
    /// The smallest first.
    pub branches: Box<[Branch]>,
    links: Box<[Link]>,
    pub size: usize,
    pub marks: file::Set,
}

#[derive(Clone, Copy)]
pub struct Branch {
    pub set: file::Set,
    size: u32,
    /// The place of its link, plus 1.
    link: Option<NonZeroU32>,
}

/// Makes a link into the phase of some kind.
type Linker<'a> = &'a dyn Fn(PhaseKind, &file::Link) -> Link;

impl Step {
    pub fn new(id: Id, kind: PhaseKind, node: &Node, link: Linker) -> Self {
        // The checker has shown that no graph gives an answer that is left out.
        let to = |answer| {
            let given = node.answers.iter().find(|(other, _)| *other == answer);
            given.map(|(_, to)| link(kind, to)).unwrap_or_default()
        };
        let old = node.answers.iter().filter_map(|(answer, to)| match answer {
            Answer::Vertex(u) => Some((*u, link(kind, to))),
            _ => None,
        });
        match node.question {
            Some(Question::Degree(v, above)) => {
                Self::Degree { v, above, low: to(Answer::Low), high: to(Answer::High) }
            }
            Some(Question::Neighbor(v)) => Self::Neighbor {
                v,
                size: node.patch.edges.len(),
                known: node.patch.edges[v],
                none: to(Answer::None),
                new: to(Answer::New),
                old: old.collect(),
            },
            None => Self::Leaf(Leaf::new(id, node, link)),
        }
    }
}

impl Branch {
    pub fn size(&self) -> usize {
        self.size as usize
    }
}

impl Leaf {
    fn new(id: Id, node: &Node, link: Linker) -> Self {
        let (mut branches, mut links) = (Vec::with_capacity(node.branches.len()), Vec::new());
        for line in &node.branches {
            let link = line.link.as_deref().and_then(|(kind, to)| {
                links.push(link(*kind, to));
                NonZeroU32::new(links.len() as u32)
            });
            let branch = |set| Branch { set, size: line.size() as u32, link };
            branches.extend(line.sets().into_iter().map(branch));
        }
        if !links.is_empty() {
            // A walk tells branches apart by their vertices. A set's second branch is never needed.
            branches = branches.into_iter().unique_by(|branch| branch.set).collect();
        }
        Self {
            id,
            branches: branches.into_iter().sorted_by_key(|branch| branch.size).collect(),
            links: links.into(),
            size: node.patch.edges.len(),
            marks: node.patch.marks,
        }
    }

    pub fn link_of(&self, branch: &Branch) -> Option<&Link> {
        branch.link.map(|place| &self.links[place.get() as usize - 1])
    }

    /// The link of the branch that deletes the real `vertices`.
    pub fn link_after(&self, images: &Images, vertices: &[u32]) -> Option<&Link> {
        let set = set_of((0..self.size).filter(|&v| vertices.contains(&number(images[v]))));
        self.link_of(self.branches.iter().find(|branch| branch.set == set)?)
    }
}
