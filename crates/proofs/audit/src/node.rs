//! What the audit checks: the graph that is left at a node of a search, with its marks.

use bdvd_graph::Graph;
use bdvd_search::{Fork, Vertices};
use itertools::Itertools;

#[derive(Clone)]
pub struct Node {
    pub graph: Graph,
    /// In ascending order. Only a solver with marks has any.
    pub marks: Vec<u32>,
}

impl From<Graph> for Node {
    fn from(graph: Graph) -> Self {
        Self { graph, marks: Vec::new() }
    }
}

impl Node {
    /// The vertices after a deleted one move up.
    pub fn without(&self, deleted: &[u32]) -> Self {
        let moved = |&v: &u32| v - deleted.iter().filter(|&&gone| gone < v).count() as u32;
        let marks = self.marks.iter().filter(|v| !deleted.contains(v)).map(moved).collect();
        Self { graph: self.graph.without(deleted), marks }
    }

    /// With a further component: the complete bipartite graph of this degree.
    pub fn beside_a_biclique(&self, degree: usize) -> Self {
        let (n, degree) = (self.graph.vertex_count() as u32, degree as u32);
        let biclique = (n..n + degree).cartesian_product(n + degree..n + 2 * degree);
        let edges = self.graph.edges().chain(biclique).collect_vec();
        Self { graph: Graph::new((n + 2 * degree) as usize, &edges), marks: self.marks.clone() }
    }

    fn marking(&self, more: impl IntoIterator<Item = u32>) -> Self {
        let marks = self.marks.iter().copied().chain(more).sorted().dedup().collect();
        Self { graph: self.graph.clone(), marks }
    }

    /// Where the search goes on after `fork`. After a rule that only marks, that is the same graph.
    pub fn successors(&self, fork: &Fork) -> impl Iterator<Item = Self> {
        let marked = (!fork.marks().is_empty()).then(|| self.marking(fork.marks().iter().copied()));
        let child = |branch: Vertices| {
            let mut marks = Vec::new();
            fork.each_mark_before(&branch, |v| marks.push(v));
            self.marking(marks).without(&branch)
        };
        marked.into_iter().chain(fork.branches(usize::MAX).map(child))
    }

    /// Each way to take out a vertex, the two ends of an edge, an edge or a mark.
    pub fn smaller(&self) -> impl Iterator<Item = Self> {
        let Self { graph, marks } = self;
        let without_edge = |edge| {
            let edges = graph.edges().filter(|&other| other != edge).collect_vec();
            Self { graph: Graph::new(graph.vertex_count(), &edges), marks: marks.clone() }
        };
        let without_mark = |v: &u32| Self {
            graph: graph.clone(),
            marks: marks.iter().copied().filter(|other| other != v).collect(),
        };
        let without_vertices = graph.vertices().map(|v| self.without(&[v]));
        let without_pairs = graph.edges().map(|(u, v)| self.without(&[u, v]));
        without_vertices
            .chain(without_pairs)
            .chain(graph.edges().map(without_edge))
            .chain(marks.iter().map(without_mark))
    }
}
