//! The formats that can be written.

use std::io::Write;

use anyhow::{Context, Result};
use bdvd_graph::{Graph, Labels};
use clap::ValueEnum;

use super::{dimacs, dot, edge_list, graph6, graphml, hitting_set, lp, matrix_market, metis, opb};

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

    pub fn write(
        self,
        graph: &Graph,
        labels: &Labels,
        d: Option<usize>,
        out: &mut dyn Write,
    ) -> Result<()> {
        let d = d.context("this format depends on the degree bound; give it with -d");
        match self {
            Self::Dimacs | Self::Pace => dimacs::write(graph, self == Self::Pace, out),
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
