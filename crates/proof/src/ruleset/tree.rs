//! Finds the rule for a graph: the first phase that applies, and the answers to its questions.

use std::ops::ControlFlow::{self, Break, Continue};

use bdvd_checker::file::{self, Answer, File, Kind, Question};
use bdvd_graph::bitmask::members;
use bdvd_search::branching::BranchingVector;
use bdvd_search::{Anchor, Branches, Rule, Vertex, View};
use itertools::Itertools;
use smallvec::SmallVec;

/// The real vertex for each vertex of a patch.
pub type Images = [Vertex; 64];
/// Vertices of a patch.
type Few = SmallVec<[u8; 16]>;

/// The phases of a file in a form that is quick to follow.
pub struct Tree {
    /// How far above d the first phase's degree is, or 1 if no phase is about a degree.
    top_excess: usize,
    starts: Vec<Link>,
    steps: Vec<Step>,
    pub leaves: Vec<Leaf>,
}

pub struct Leaf {
    /// The place of its phase, where 0 stands for the degrees above all phases.
    pub phase: usize,
    /// The smallest first, each with its size.
    pub branches: Vec<(file::Set, usize)>,
    pub size: usize,
}

pub enum Found {
    /// A vertex whose degree is above all phases.
    Hub(Vertex),
    Leaf(usize),
}

#[derive(Clone, Default)]
struct Link {
    step: usize,
    /// Empty if no vertex moves.
    map: Box<[u8]>,
}

enum Step {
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
        known: Few,
        none: Link,
        new: Link,
        old: Vec<(usize, Link)>,
    },
    Leaf(usize),
}

fn few(set: file::Set) -> Few {
    members(set).map(|v| v as u8).collect()
}

impl Tree {
    pub fn new(file: &File) -> Self {
        let degrees = file.phases.iter().filter(|phase| matches!(phase.kind, Kind::Degree(_)));
        let (starts, steps, leaves) = Default::default();
        let mut tree = Self { top_excess: degrees.count() + 1, starts, steps, leaves };
        for (place, phase) in (1..).zip(&file.phases) {
            let first = tree.steps.len();
            let link = |link: &file::Link| Link {
                step: first + link.node,
                map: link.map.iter().map(|&v| v as u8).collect(),
            };
            tree.starts.extend(phase.start.as_ref().map(link));
            for node in &phase.nodes {
                // The checker has shown that no graph gives an answer that is left out.
                let to = |answer| {
                    let given = node.answers.iter().find(|(other, _)| *other == answer);
                    given.map(|(_, to)| link(to)).unwrap_or_default()
                };
                let old = node.answers.iter().filter_map(|(answer, to)| match answer {
                    Answer::Vertex(u) => Some((*u, link(to))),
                    _ => None,
                });
                let size = node.patch.edges.len();
                tree.steps.push(match node.question {
                    Some(Question::Degree(v, above)) => {
                        Step::Degree { v, above, low: to(Answer::Low), high: to(Answer::High) }
                    }
                    Some(Question::Neighbor(v)) => {
                        let (known, old) = (few(node.patch.edges[v]), old.collect());
                        Step::Neighbor {
                            v,
                            size,
                            known,
                            none: to(Answer::None),
                            new: to(Answer::New),
                            old,
                        }
                    }
                    None => {
                        let branches = node
                            .branches
                            .iter()
                            .map(|&set| (set, set.count_ones() as usize))
                            .sorted_by_key(|&(_, size)| size);
                        tree.leaves.push(Leaf { phase: place, branches: branches.collect(), size });
                        Step::Leaf(tree.leaves.len() - 1)
                    }
                });
            }
        }
        tree
    }

    /// How many searches for an anchor there are, each with its own place in a state.
    pub fn searches(&self) -> usize {
        self.starts.len() + 1
    }

    /// For a graph with a heavy vertex.
    #[inline]
    pub fn find(&self, graph: impl View, images: &mut Images) -> Option<Found> {
        let is_tight = graph.highest_excess_is_one();
        for place in if is_tight { self.top_excess } else { 0 }..self.searches() {
            let anchor = match (self.top_excess + 1).saturating_sub(place) {
                0 => first::<0>(graph, place),
                1 => first::<1>(graph, place),
                2 => first::<2>(graph, place),
                3 => first::<3>(graph, place),
                4 => first::<4>(graph, place),
                5 => first::<5>(graph, place),
                6 => first::<6>(graph, place),
                _ => first::<7>(graph, place),
            };
            if let Some(Root(v, light)) = anchor {
                (images[0], images[1]) = (v, light);
                let start = place.checked_sub(1).map(|phase| &self.starts[phase]);
                return Some(
                    start.map_or(Found::Hub(v), |start| self.follow(graph, start, images)),
                );
            }
        }
        None
    }

    fn follow<'a>(&'a self, graph: impl View, mut link: &'a Link, images: &mut Images) -> Found {
        loop {
            if !link.map.is_empty() {
                let before = *images;
                images
                    .iter_mut()
                    .zip(&link.map)
                    .for_each(|(to, &from)| *to = before[usize::from(from) % 64]);
            }
            link = match &self.steps[link.step] {
                Step::Leaf(leaf) => return Found::Leaf(*leaf),
                Step::Degree { v, above, low, high } => {
                    let v = images[*v];
                    let is_high =
                        graph.is_heavy(v) && (*above == graph.d() || graph.degree(v) > *above);
                    if is_high { high } else { low }
                }
                Step::Neighbor { v, size, known, none, new, old } => {
                    let v = images[*v];
                    let is_unknown =
                        |&u: &Vertex| known.iter().all(|&k| images[usize::from(k) % 64] != u);
                    let next = graph.scoped(|| {
                        let near = if graph.is_heavy(v) {
                            graph.neighbors(v)
                        } else {
                            graph.heavy_neighbors(v)
                        };
                        near.into_iter().find(is_unknown)
                    });
                    next.map_or(none, |next| {
                        images[*size] = next;
                        old.iter().find(|(u, _)| images[*u] == next).map_or(new, |(_, link)| link)
                    })
                }
            };
        }
    }
}

/// A phase's first vertex, and for the edge phase its light neighbour.
#[derive(Clone, Copy)]
struct Root(Vertex, Vertex);

#[inline]
fn first<const EXCESS: usize>(graph: impl View, place: usize) -> Option<Root> {
    graph.matches(place, |_, found: Anchored<EXCESS>| Break(found.0)).break_value()
}

/// Looks for a phase's root as a rule does for its match, so that the state keeps track of where it
/// may be. `EXCESS` is 0 for the regular phase, 1 for the edge phase, and else the degree less d.
#[derive(Clone, Copy)]
struct Anchored<const EXCESS: usize>(Root);

impl<const EXCESS: usize> Rule for Anchored<EXCESS> {
    const STEP: u32 = 0;
    const NAME: &str = "root";
    const RADIUS: usize = (EXCESS == 1) as usize;
    const ANCHOR: Anchor = if EXCESS >= 2 { Anchor::HighDegree } else { Anchor::Heavy };

    #[inline]
    fn find<B>(
        graph: impl View,
        v: Vertex,
        mut found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let second = match EXCESS {
            1 => (graph.neighbors(v) - graph.heavy_neighbors(v)).into_iter().next(),
            _ => (EXCESS <= 2 || graph.degree(v) >= graph.d() + EXCESS).then_some(v),
        };
        second.map_or(Continue(()), |second| found(Self(Root(v, second))))
    }

    fn branches<G: View>(&self, _: G, _: &mut impl Branches<G>) {}

    fn vertices(&self) -> Vec<Vertex> {
        vec![self.0.0]
    }

    fn recurrence(_: usize, _: usize) -> BranchingVector {
        BranchingVector::default()
    }
}

impl Leaf {
    pub fn vector(&self) -> BranchingVector {
        let sizes = self.branches.iter().map(|&(_, size)| size).dedup_with_count();
        sizes.fold(BranchingVector::default(), |vector, (count, size)| vector.with(size, count))
    }
}
