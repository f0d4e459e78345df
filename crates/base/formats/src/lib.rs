//! Graph files. Each format has one file, and all read through [`Source`] and [`Text`].
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

mod adjacency_lists;
mod builder;
mod cell_kind;
mod cells;
mod columns;
mod counted_edges;
mod detect;
mod dimacs;
mod dimacs_binary;
mod dot;
mod edge_list;
mod edge_rows;
mod encoding;
mod fit;
mod foreign;
mod gml;
pub mod graph6;
mod graphml;
mod head;
mod hitting_set;
mod lad;
mod lgl;
mod lookalikes;
mod lp;
mod matrix;
mod matrix_market;
mod metis;
mod multiline;
mod names;
mod nauty;
pub mod opb;
mod packing;
mod pajek;
mod preamble;
mod refusal;
mod rows;
mod sif;
mod source;
mod sparse6;
mod table;
mod target;
mod text;
mod tgf;

use anyhow::{Result, bail};
use bdvd_graph::{Graph, Labels};
pub use cells::Separator;
use clap::ValueEnum;
pub use columns::Columns;
pub use dot::quoted as dot_quoted;
pub use encoding::{Encoding, UNDECODED};
use head::Head;
pub use packing::write_packed;
use refusal::Refusal;
pub use source::{Source, ending};
use table::Order;
pub use target::Target;
pub use text::Text;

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
    #[value(alias = "gv")]
    Dot,
    Sif,
    Tgf,
    Lgl,
    Multiline,
    EdgeRows,
    Nauty,
    Lad,
}

/// What the user has said about a file.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Hints {
    pub format: Option<Format>,
    pub columns: Option<Columns>,
    pub encoding: Option<Encoding>,
    /// A row of a table with a lower weight is no edge.
    pub min_weight: Option<f64>,
}

impl Hints {
    /// As they are typed.
    pub fn arguments(&self) -> Vec<String> {
        let flags = [
            ("--format", self.format.map(Format::name)),
            ("--columns", self.columns.as_ref().map(|columns| columns.0.join(","))),
            ("--encoding", self.encoding.map(String::from)),
            ("--min-weight", self.min_weight.map(|least| least.to_string())),
        ];
        let given = flags.into_iter().filter_map(|(flag, value)| Some([flag.into(), value?]));
        given.flatten().collect()
    }
}

/// A graph as a file gave it.
#[derive(Debug, Clone)]
pub struct Reading {
    pub graph: Graph,
    pub labels: Labels,
    /// What was dropped or chosen on the way.
    pub notes: Vec<String>,
    /// The file is from the PACE challenge, whose solutions start with their size.
    pub is_pace: bool,
    is_table: bool,
    /// The share of its edges that were repeats or loops, which speaks against reading it in this way.
    dropped_share: f64,
    /// A label of the file that has [`UNDECODED`] in it.
    garbled: Option<String>,
}

impl Reading {
    /// Reads a file that holds one graph.
    pub fn of_file(path: &std::path::Path, hints: &Hints) -> Result<Self> {
        read(&Source::open(path)?, hints, None)
    }

    /// The label of each vertex, in order.
    pub fn all_labels(&self) -> Vec<String> {
        self.graph.vertices().map(|v| self.labels.of(v).into_owned()).collect()
    }
}

impl Format {
    fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    /// Whether a file's name says that it has this format, for those that its content cannot show.
    fn is_named_by(self, head: &Head) -> bool {
        match self {
            Self::Metis => head.ends_in(&["graph", "metis", "chaco"]) || head.comments_on("metis"),
            Self::Tgf | Self::Lad | Self::Lgl => head.ending == self.name(),
            _ => false,
        }
    }

    fn read_each(
        self,
        source: &Source,
        head: &Head,
        order: Order,
        each: &mut dyn FnMut(Reading) -> Result<()>,
    ) -> Result<()> {
        let by_lines = |read: fn(&mut Text) -> Result<Reading>| {
            let text = &mut source.text()?;
            let reading = read(text);
            text.locate(reading)
        };
        let table = |has_header, takes_first_two| {
            table::read(source, head, Order { has_header, takes_first_two, ..order })
        };
        each(match self {
            Self::Csv => table(None, false),
            Self::CsvHeader => table(Some(true), false),
            Self::CsvNoHeader => table(Some(false), false),
            Self::Edges => table(Some(false), true),
            _ if order.columns.is_some() => {
                bail!("--columns applies to a table of edges, and this is {}", self.name())
            }
            Self::Graph6 | Self::Sparse6 => return graph6::read_each(&mut source.text()?, each),
            Self::Nauty => return nauty::read_each(&mut source.text()?, each),
            Self::Dimacs | Self::Pace => by_lines(dimacs::read),
            Self::Metis => by_lines(metis::read),
            Self::MatrixMarket => by_lines(matrix_market::read),
            Self::Gml => by_lines(gml::read),
            Self::Graphml => by_lines(graphml::read),
            Self::Pajek => by_lines(pajek::read),
            Self::CountedEdges => counted_edges::read(source, head),
            Self::AdjacencyLists => adjacency_lists::read(source, head),
            Self::Lad => lad::read(source, head),
            Self::Matrix => matrix::read(source, head),
            Self::Multiline => multiline::read(source, head),
            Self::EdgeRows => edge_rows::read(source, head),
            Self::Sif => sif::read(source, head),
            Self::Dot => dot::read(source),
            Self::Tgf => tgf::read(source),
            Self::Lgl => lgl::read(source),
        }?)
    }
}

/// Passes on each graph of a file. Only nauty's formats hold more than one.
pub fn read_each(
    source: &Source,
    hints: &Hints,
    each: &mut dyn FnMut(Reading) -> Result<()>,
) -> Result<()> {
    let source = &source.in_encoding(hints.encoding);
    let read = read_as_hinted(source, hints, &mut |reading| match &reading.garbled {
        Some(label) if source.broken_encoding().is_some() => {
            bail!("cannot decode the label {label:?}")
        }
        _ if hints.min_weight.is_some() && !reading.is_table => {
            bail!("--min-weight applies only to a table of edges, with no line of counts")
        }
        _ => each(reading),
    });
    let Err(mut error) = read else { return Ok(()) };
    if let Some(refusal) = error.downcast_mut::<Refusal>() {
        refusal.try_offers(hints, &|hints| {
            let mut vertices = 0;
            let count = &mut |reading: Reading| {
                vertices = reading.graph.vertex_count();
                Ok(())
            };
            read_as_hinted(source, hints, count).map(|()| vertices)
        });
    }
    Err(source.blamed_for(error))
}

fn read_as_hinted(
    source: &Source,
    hints: &Hints,
    each: &mut dyn FnMut(Reading) -> Result<()>,
) -> Result<()> {
    let head = Head::of(source);
    if head.as_ref().map_or(true, dimacs_binary::may_start)
        && matches!(hints, Hints { format: None | Some(Format::Dimacs), columns: None, .. })
        && let Some(reading) = dimacs_binary::read(source)?
    {
        return each(reading);
    }
    let (head, columns) = (head?, hints.columns.as_ref());
    foreign::refuse_strays(&head)?;
    let format =
        hints.format.map_or_else(|| detect::announced(&head), |format| Ok(Some(format)))?;
    let order = Order { columns, min_weight: hints.min_weight, ..Order::default() };
    match format {
        None | Some(Format::Sif) if columns.is_some() && hints.format.is_none() => {
            Format::Csv.read_each(source, &head, order, each)
        }
        Some(format) => format.read_each(source, &head, order, each),
        None => each(detect::read_unmarked(source, &head, order)?),
    }
}

/// Reads a file's only graph, or the one at `position`, counted from 1.
pub fn read(source: &Source, hints: &Hints, position: Option<usize>) -> Result<Reading> {
    let (mut count, mut chosen) = (0, None);
    read_each(source, hints, &mut |reading| {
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
