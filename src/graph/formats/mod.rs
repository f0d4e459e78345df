//! Graph files. Each format has one file, and all read through [`Source`] and [`Text`].

mod adjacency_lists;
mod builder;
mod detect;
mod dimacs;
mod dot;
mod edge_list;
mod gml;
pub mod graph6;
mod graphml;
mod hitting_set;
mod lp;
mod matrix;
mod matrix_market;
mod metis;
mod names;
mod pace;
mod pajek;
mod source;
mod sparse6;
mod table;
#[cfg(test)]
mod tests;
mod text;

use std::io::Write;

use anyhow::{Context, Result, bail};
use clap::ValueEnum;

use super::{Graph, Labels};
pub use dot::quoted as dot_quoted;
pub use source::Source;
use table::Header;
pub use text::{Text, Words};

/// A format that can be read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Format {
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
    Gml,
    Graphml,
    #[value(alias = "net")]
    Pajek,
    #[value(aliases = ["edgelist", "edge-list"])]
    Edges,
    CountedEdges,
    #[value(alias = "adjlist")]
    AdjacencyLists,
    #[value(alias = "tsv")]
    Csv,
    CsvHeader,
    CsvNoHeader,
    Matrix,
}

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
    Dot,
    HittingSet,
    Lp,
}

/// A graph as a file gave it.
#[derive(Debug, Clone)]
pub struct Reading {
    pub graph: Graph,
    pub labels: Labels,
    /// What was dropped or guessed on the way.
    pub notes: Vec<String>,
}

impl Format {
    fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    fn read_one(self, source: &Source) -> Result<Reading> {
        let text = &mut source.text()?;
        let reading = match self {
            Self::Dimacs => dimacs::read(text),
            Self::Pace => pace::read(text),
            Self::Metis => metis::read(text),
            Self::MatrixMarket => matrix_market::read(text),
            Self::Graph6 | Self::Sparse6 => bail!("graph6 is read line by line"),
            Self::Gml => gml::read(text),
            Self::Graphml => graphml::read(text),
            Self::Pajek => pajek::read(text),
            Self::Edges => edge_list::read(text, edge_list::Columns::Any),
            Self::CountedEdges => edge_list::read_counted(text),
            Self::AdjacencyLists => adjacency_lists::read(text),
            Self::Csv => return table::read(source, Header::Guess),
            Self::CsvHeader => return table::read(source, Header::Present),
            Self::CsvNoHeader => return table::read(source, Header::Absent),
            Self::Matrix => return table::read_matrix(source),
        };
        text.locate(reading)
    }
}

/// Passes on each graph of a file. Only graph6 and sparse6 hold more than one.
pub fn read_each(
    source: &Source,
    format: Option<Format>,
    each: &mut dyn FnMut(Reading) -> Result<()>,
) -> Result<()> {
    let mut read = || match detect::format(source, format)? {
        Some(Format::Graph6 | Format::Sparse6) => graph6::read_each(&mut source.text()?, each),
        Some(format) => each(format.read_one(source)?),
        None => each(detect::read_unmarked(source)?),
    };
    read().with_context(|| source.name().to_owned())
}

/// Reads a file's only graph, or the one at `position`, counted from 1.
pub fn read(source: &Source, format: Option<Format>, position: Option<usize>) -> Result<Reading> {
    let (mut count, mut chosen) = (0, None);
    read_each(source, format, &mut |reading| {
        count += 1;
        if count == position.unwrap_or(1) {
            chosen = Some(reading);
        }
        Ok(())
    })?;
    match chosen {
        Some(reading) if count == 1 || position.is_some() => Ok(reading),
        _ => bail!(
            "{} holds {count} graphs; choose one with --graph N, from 1 to {count}, or list the \
             file in a spec to run them all",
            source.name()
        ),
    }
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
            Self::Dimacs => dimacs::write(graph, out),
            Self::Pace => pace::write(graph, out),
            Self::Metis => metis::write(graph, out),
            Self::MatrixMarket => matrix_market::write(graph, out),
            Self::Graph6 => graph6::write(graph, out),
            Self::Sparse6 => sparse6::write(graph, out),
            Self::Graphml => graphml::write(graph, labels, out),
            Self::Edges => edge_list::write(graph, labels, out),
            Self::Dot => dot::write(graph, labels, out),
            Self::HittingSet => hitting_set::write(graph, d?, out),
            Self::Lp => lp::write(graph, d?, out),
        }
    }
}
