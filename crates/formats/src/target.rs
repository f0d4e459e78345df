//! The formats that can be written.

use std::io::Write;

use anyhow::{Context, Result, bail};
use bdvd_graph::{Graph, Labels};
use clap::ValueEnum;
use rustc_hash::FxHashSet;

use super::{
    Hints, Source, dimacs, dot, edge_list, graph6, graphml, hitting_set, lp, matrix_market, metis,
    opb, pace, read,
};

/// A format that can be written.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Target {
    #[value(aliases = ["col", "clq"])]
    Dimacs,
    #[value(alias = "gr")]
    Pace,
    Metis,
    #[value(aliases = ["mtx", "matrixmarket"])]
    MatrixMarket,
    #[value(alias = "g6")]
    Graph6,
    #[value(alias = "s6")]
    Sparse6,
    Graphml,
    #[value(aliases = ["edgelist", "edge-list"])]
    Edges,
    #[value(alias = "gv")]
    Dot,
    HittingSet,
    Lp,
    Opb,
}

impl Target {
    /// Whether the file names vertices by their labels. The others number them in order.
    pub fn keeps_labels(self) -> bool {
        matches!(self, Self::Graphml | Self::Edges | Self::Dot)
    }

    /// Refuses names that a file of this format would not give back. One edge of each vertex is written
    /// and read to see that, since the readers know best what they change.
    pub fn ensure_keeps(self, graph: &Graph, labels: &Labels) -> Result<()> {
        let (true, Labels::Names(names)) = (self.keeps_labels(), labels) else { return Ok(()) };
        let edges = graph.vertices().filter_map(|v| Some((v, *graph.neighbors(v).first()?)));
        let (thin, mut bytes) = (Graph::new(names.len(), &Vec::from_iter(edges)), Vec::new());
        self.write(&thin, labels, None, &mut bytes)?;
        let advice = "choose graphml, or a format that numbers the vertices together with --labels";
        let back = read(&Source::from_bytes("it", bytes), &Hints::default(), None)
            .with_context(|| format!("this format cannot hold the graph's labels; {advice}"))?;
        let find = back.labels.finder(back.graph.vertex_count());
        let mut seen = FxHashSet::default();
        match names.iter().find(|name| !find(name).is_some_and(|v| seen.insert(v))) {
            Some(name) => bail!("this format cannot hold the label {name:?}; {advice}"),
            None => Ok(()),
        }
    }

    pub fn write(
        self,
        graph: &Graph,
        labels: &Labels,
        d: Option<usize>,
        out: &mut dyn Write,
    ) -> Result<()> {
        let d = d.context("this format depends on the degree bound; give it with -d");
        match self {
            Self::Dimacs => dimacs::write(graph, out),
            Self::Pace => pace::write(graph, out),
            Self::Metis => metis::write(graph, out),
            Self::MatrixMarket => matrix_market::write(graph, out),
            Self::Graph6 => graph6::write(graph, out),
            Self::Sparse6 => graph6::write_sparse(graph, out),
            Self::Graphml => graphml::write(graph, labels, out),
            Self::Edges => edge_list::write(graph, labels, out),
            Self::Dot => dot::write(graph, labels, out),
            Self::HittingSet => hitting_set::write(graph, d?, out),
            Self::Lp => lp::write(graph, d?, out),
            Self::Opb => opb::write(graph, d?, None, &[], out),
        }
    }
}
