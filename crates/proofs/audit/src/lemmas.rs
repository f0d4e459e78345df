//! The paper's structural lemmas, word for word, against brute force on all small graphs.

use anyhow::Result;
use bdvd_formats::graph6;
use bdvd_graph::{Graph, verify};
use rayon::prelude::*;

use super::brute_force::Optima;
use super::enumerate;

pub struct SolvedGraph<'a> {
    graph: &'a Graph,
    d: usize,
    optima: Vec<Vec<u32>>,
}

impl<'a> SolvedGraph<'a> {
    pub fn new(graph: &'a Graph, d: usize) -> Self {
        Self { graph, d, optima: Optima::of(graph, d).all().collect() }
    }

    fn closed(&self, v: u32) -> impl Iterator<Item = u32> {
        self.graph.neighbors(v).iter().copied().chain([v])
    }

    fn heavy(&self) -> impl Iterator<Item = u32> {
        self.graph.vertices().filter(|&v| self.graph.degree(v) > self.d)
    }

    fn dominates(&self, v: u32, u: u32) -> bool {
        self.closed(u)
            .filter(|&w| self.graph.degree(w) > self.d)
            .all(|w| self.closed(v).any(|x| x == w))
    }

    fn some_optimum_meets(&self, vertices: impl Iterator<Item = u32>) -> bool {
        vertices.into_iter().any(|v| self.optima.iter().any(|optimum| optimum.contains(&v)))
    }

    /// Each vertex of degree exactly d+1, with each neighbour.
    fn tight_pairs(&self) -> impl Iterator<Item = (u32, u32)> {
        let tight = self.heavy().filter(|&v| self.graph.degree(v) == self.d + 1);
        tight.flat_map(|v| self.graph.neighbors(v).iter().map(move |&u| (v, u)))
    }

    fn lemma1(&self) -> bool {
        (0..1u32 << self.graph.vertex_count()).all(|mask| {
            let set: Vec<_> = self.graph.vertices().filter(|v| mask >> v & 1 == 1).collect();
            let lost = |v| self.graph.neighbors(v).iter().filter(|u| set.contains(u)).count();
            verify(self.graph, self.d, false, &set).is_err()
                || self
                    .heavy()
                    .all(|v| set.contains(&v) || lost(v) >= self.graph.degree(v) - self.d)
        })
    }

    /// A pair (v, u) for which Lemma 2 fails as printed.
    pub fn lemma2_counterexample(&self) -> Option<(u32, u32)> {
        self.tight_pairs().find(|&(v, u)| {
            self.dominates(v, u) && !self.some_optimum_meets(self.closed(v).filter(|&w| w != u))
        })
    }

    fn lemma2_where_used(&self) -> bool {
        self.graph.max_degree() > self.d + 1 || self.lemma2_counterexample().is_none()
    }

    fn lemma3(&self) -> bool {
        self.tight_pairs().all(|(v, u)| {
            !self.dominates(u, v)
                || self.some_optimum_meets(self.graph.neighbors(v).iter().copied())
        })
    }

    fn lemma4(&self) -> bool {
        let near = |v| self.graph.neighbors(v).iter().copied();
        let heavy_near = |v| near(v).filter(|&u| self.graph.degree(u) > self.d);
        self.heavy().any(|v| near(v).any(|u| self.dominates(u, v) || self.dominates(v, u)))
            || self.heavy().all(|v| {
                heavy_near(v).any(|a| heavy_near(v).any(|b| a < b && !self.graph.has_edge(a, b)))
            })
    }
}

/// A lemma's name, its statement, and its test.
pub type Lemma = (&'static str, &'static str, fn(&SolvedGraph) -> bool);

pub const LEMMAS: [Lemma; 4] = [
    ("lemma1", "A solution has v or all but d of its neighbours", |problem| problem.lemma1()),
    (
        "lemma2-as-used",
        "With maximum degree d+1, a neighbour that v dominates can be spared",
        |problem| problem.lemma2_where_used(),
    ),
    ("lemma3", "A dominated vertex of degree d+1 can be spared", |problem| problem.lemma3()),
    (
        "lemma4",
        "Without domination, each heavy vertex has two nonadjacent heavy neighbours",
        |problem| problem.lemma4(),
    ),
];

pub struct Checked {
    pub name: &'static str,
    pub statement: &'static str,
    pub graphs: usize,
    pub most_vertices: usize,
    pub counterexample: Option<String>,
}

/// Checks all connected graphs of up to `most` vertices, at each d up to `largest_d`.
pub fn check(lemmas: &[Lemma], most: usize, largest_d: usize) -> Result<Vec<Checked>> {
    let mut graphs = Vec::new();
    enumerate::connected(usize::MAX, most, |level| {
        graphs.extend(level.iter().map(|small| small.graph()))
    })?;
    let questions = Vec::from_iter(itertools::iproduct!(&graphs, 0..=largest_d));
    let verdicts_on = |&(graph, d): &(&Graph, usize)| {
        let solved = SolvedGraph::new(graph, d);
        Vec::from_iter(lemmas.iter().map(|(_, _, holds)| holds(&solved)))
    };
    let verdicts: Vec<_> = questions.par_iter().map(verdicts_on).collect();
    let checked = lemmas.iter().enumerate().map(|(lemma, &(name, statement, _))| {
        let failed = verdicts.iter().position(|holds| !holds[lemma]).map(|place| questions[place]);
        let counterexample =
            failed.map(|(graph, d)| format!("{} at d = {d}", graph6::encode(graph)));
        Checked { name, statement, graphs: graphs.len(), most_vertices: most, counterexample }
    });
    Ok(checked.collect())
}
