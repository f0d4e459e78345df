//! Finds the rule for a graph: the first phase that applies, and the answers to its questions.

use std::sync::OnceLock;

use bdvd_checker::file::{self, File, PhaseKind};
use bdvd_graph::bitmask::members;
use bdvd_search::{State, Vertex};

use super::root::Root;
use super::step::{Id, Images, Leaf, Link, Step, VertexFilter};

pub struct QuestionTree {
    pub file: File,
    /// That of the hubs, and then one for each phase.
    roots: Vec<Root>,
    /// For each phase: its first step, and the link from its root.
    firsts: Vec<usize>,
    starts: Vec<Link>,
    /// Each is made when a search first comes to it.
    steps: Vec<OnceLock<Box<Step>>>,
    /// Whether any branch has a link.
    pub carries: bool,
}

/// What a node knows from its parent: a link, and the real vertices of the parent's patch.
pub type Carried<'a> = Option<(&'a Link, &'a Images)>;

pub enum Applicable<'a> {
    /// A vertex whose degree is above all phases.
    Hub(Vertex),
    Leaf(&'a Leaf),
}

impl QuestionTree {
    pub fn new(file: File) -> Self {
        let (mut firsts, mut steps) = (Vec::new(), Vec::new());
        for phase in &file.phases {
            firsts.push(steps.len());
            steps.resize_with(steps.len() + phase.nodes.len(), OnceLock::new);
        }
        let nodes = file.phases.iter().flat_map(|phase| &phase.nodes);
        let carries = nodes.flat_map(|node| &node.branches).any(|line| line.link.is_some());
        let roots = Root::all(&file);
        let tree = Self { file, roots, firsts, starts: Vec::new(), steps, carries };
        let start = |phase: &file::Phase| Some(tree.link(phase.kind, phase.start.as_ref()?));
        Self { starts: tree.file.phases.iter().flat_map(start).collect(), ..tree }
    }

    fn link(&self, kind: PhaseKind, link: &file::Link) -> Link {
        let phase = self.file.phases.iter().take_while(|phase| phase.kind != kind).count();
        Link::new(self.firsts[phase] + link.node, &link.map)
    }

    #[inline(always)]
    fn step(&self, step: usize) -> &Step {
        self.steps[step].get_or_init(|| self.new_step(step))
    }

    fn new_step(&self, step: usize) -> Box<Step> {
        let place = self.firsts.partition_point(|&first| first <= step) - 1;
        let (phase, number) = (&self.file.phases[place], step - self.firsts[place]);
        let id = Id { step, phase: place + 1, number };
        Box::new(Step::new(id, phase.kind, &phase.nodes[number], &|kind, link| {
            self.link(kind, link)
        }))
    }

    pub fn step_count(&self) -> usize {
        self.steps.len()
    }

    pub fn leaf(&self, step: usize) -> Option<&Leaf> {
        if let Step::Leaf(leaf) = self.step(step) { Some(leaf) } else { None }
    }

    /// How many searches for an anchor there are, each with its own place in a state.
    pub fn searches(&self) -> usize {
        self.roots.len()
    }

    /// For a graph with a heavy vertex.
    #[inline(always)]
    pub fn find(
        &self,
        graph: impl State,
        carried: Carried,
        images: &mut Images,
    ) -> Option<Applicable<'_>> {
        let link = match carried {
            Some((link, before)) => {
                *images = *before;
                link
            }
            None => {
                let (place, [v, light]) = self.root(graph)?;
                (images[0], images[1]) = (v, light);
                let Some(phase) = place.checked_sub(1) else { return Some(Applicable::Hub(v)) };
                &self.starts[phase]
            }
        };
        Some(self.follow(graph, link, images))
    }

    /// The place of the first root that the graph has, and its vertices.
    #[inline(always)]
    fn root(&self, graph: impl State) -> Option<(usize, [Vertex; 2])> {
        // Without a degree above d+1, only the last two phases can apply.
        let first = if graph.highest_excess_is_one() { self.roots.len() - 2 } else { 0 };
        for place in first..self.roots.len() {
            if let Some(vertices) = self.roots[place].first_in(graph, place) {
                return Some((place, vertices));
            }
        }
        None
    }

    #[inline(always)]
    fn follow<'a: 'b, 'b>(
        &'a self,
        graph: impl State,
        mut link: &'b Link,
        images: &mut Images,
    ) -> Applicable<'a> {
        // It is made at the first question about a neighbour, which knows the patch's size.
        let mut seen = None;
        loop {
            link.renumber(images);
            link = match self.step(link.step) {
                Step::Leaf(leaf) => return Applicable::Leaf(leaf),
                Step::Degree { v, above, low, high } => {
                    let v = images[*v];
                    let is_high =
                        graph.is_heavy(v) && (*above == graph.d() || graph.degree(v) > *above);
                    if is_high { high } else { low }
                }
                Step::Neighbor { v, size, known, none, new, old } => {
                    let v = images[*v % 64];
                    let next = graph.scoped(|| {
                        let mut near = if graph.is_heavy(v) {
                            graph.neighbors(v)
                        } else {
                            graph.heavy_neighbors(v)
                        };
                        for u in members(*known) {
                            near = near.without([images[u % 64]]);
                        }
                        near.into_iter().next()
                    });
                    next.map_or(none, |next| {
                        let seen = seen.get_or_insert_with(|| VertexFilter::of(&images[..*size]));
                        images[*size % 64] = next;
                        if seen.insert(next) {
                            return new;
                        }
                        let played = old.iter().find(|(u, _)| images[*u % 64] == next);
                        played.map_or(new, |(_, link)| link)
                    })
                }
            };
        }
    }
}
