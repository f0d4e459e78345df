//! A table with one edge to a row: an edge list, CSV or TSV, with or without a header.
//!
//! `layout` works out from the first rows what each row and column is. Then every row of the file
//! has to keep to that.

mod ends;
mod first_row;
mod glued;
mod header;
mod joint_cell;
mod layout;
mod rivals;
mod sample;
mod weights;

use anyhow::{Context, Result, bail, ensure};
use ends::Ends;
use first_row::FirstRow;
use layout::Layout;
use weights::Weights;

use super::Columns;
use super::cell_kind::CellKind;
use super::cells::trimmed;
use super::head::Head;
use super::names::Names;
use super::preamble::Preamble;
use super::refusal::Refusal;
use super::rows::Row;
use super::text::{excerpt, is_filler};
use super::{Format, Reading, Source, lookalikes};

/// What the user has said of a table.
#[derive(Clone, Copy, Default)]
pub struct Order<'a> {
    pub has_header: Option<bool>,
    pub columns: Option<&'a Columns>,
    pub min_weight: Option<f64>,
    /// The first two cells of each row are an edge, whatever follows.
    pub takes_first_two: bool,
    /// So many rows at the top are not part of the table.
    pub skipped_rows: usize,
    /// The file's counts or comments say that it is a list of edges, whose ends come first.
    pub is_declared: bool,
}

/// This many comments are kept, to see whether they are edges after all.
const MOST_DOUBTED: usize = 1000;

/// For cells that nothing explains.
fn unexplained(cause: String) -> Refusal {
    Refusal::new(cause + "; names with spaces need quotes, tabs or commas")
        .or_format(Format::AdjacencyLists, "reads a vertex and its neighbours")
        .or_format(Format::Sif, "reads a vertex, a kind of edge and other ends")
}

struct Reader<'a> {
    layout: &'a Layout,
    names: Names,
    weights: Weights,
    is_bipartite: bool,
    seen: Seen,
}

/// What has to be judged once all rows are read.
#[derive(Default)]
struct Seen {
    doubted: Vec<(usize, String)>,
    /// The rows in which an end is no number, and whether the last row is one of them.
    wordy_rows: (usize, bool),
    missing_ends: usize,
    repeats_header: bool,
}

pub fn read(source: &Source, head: &Head, order: Order) -> Result<Reading> {
    let preamble = Preamble::of(head);
    let is_declared = preamble.marks_an_edge_list();
    let layout = Layout::of(source, head, Order { is_declared, ..order })?;
    let mut reader = Reader::run(source, &layout, preamble.is_bipartite, usize::MAX)?;
    let (edges, names) = (reader.names.builder.listed(), &mut reader.names);
    ensure!(
        edges > 0 || is_declared || order.takes_first_two,
        "no row has both ends of an edge, for which a table needs two columns"
    );
    names.builder.notes.extend(layout.notes.iter().cloned());
    if let count @ 1.. = reader.seen.missing_ends {
        names.builder.notes.push(format!("took {count} rows with a missing end as vertices"));
    }
    if layout.is_inferred {
        lookalikes::refuse_degrees_first(names.numbered_edges())?;
    }
    let comes_again = layout.first_row.is_some() && FirstRow::comes_again(&names.builder.edges);
    let reading = preamble.finish(reader.names)?;
    if layout.is_inferred && reader.seen.wordy_rows == (1, true) && edges >= 4 {
        let cause = "the last row has words where all others have numbers; take it out";
        bail!(layout.refusal(cause.into(), "reads it as an edge"));
    }
    if let Some(first_row) = &layout.first_row {
        first_row.ensure_settled(&reading, comes_again)?;
    }
    for (line, comment) in reader.seen.doubted {
        let (cells, find) =
            (layout.separator.split(&comment), reading.labels.finder(reading.graph.vertex_count()));
        if cells.iter().any(|cell| CellKind::of(cell) == CellKind::Text && find(cell).is_some()) {
            let cause = format!("line {line}: {} may be a comment or an edge", excerpt(&comment));
            let refusal = Refusal::new(cause).or_format(Format::Edges, "skips it");
            bail!(refusal.or_format(Format::CsvNoHeader, "reads it"));
        }
    }
    reader.weights.ensure_no_flags()?;
    Ok(Reading { is_table: true, ..reading })
}

/// The edges below the first `skipped_rows`, unless there are more than `most`.
pub fn read_below(source: &Source, head: &Head, skipped_rows: usize, most: usize) -> Result<Names> {
    let order =
        Order { has_header: Some(false), skipped_rows, is_declared: true, ..Order::default() };
    let layout = Layout::of(source, head, order)?;
    let mut names = Reader::run(source, &layout, false, most)?.names;
    lookalikes::refuse_degrees_first(names.numbered_edges())?;
    names.builder.notes.extend(layout.notes);
    Ok(names)
}

impl<'a> Reader<'a> {
    fn run(source: &Source, layout: &'a Layout, is_bipartite: bool, most: usize) -> Result<Self> {
        let (weights, seen) = (layout.weights, Seen::default());
        let mut reader = Self { layout, names: Names::default(), weights, is_bipartite, seen };
        // Its line, and its number of cells.
        let mut last_row = None;
        let lacks_line_end = layout.separator.rows(source, |row| {
            last_row = None;
            if row.line < layout.first_line && !is_filler(row.text) {
                return Ok(true);
            } else if !is_filler(row.text) || layout.reads_as_edge(&row) {
                last_row = Some((row.line, row.cells.len()));
                reader.add(&row)?;
            } else if layout.is_inferred
                && layout.may_be_edge(&row)
                && reader.seen.doubted.len() < MOST_DOUBTED
            {
                reader.seen.doubted.push((row.line, row.text.into()));
            }
            let listed = reader.names.builder.edges.len();
            ensure!(listed <= most, "there are more edges than the first line declares");
            Ok(true)
        })?;
        let width = layout.header.len();
        if let Some((line, found)) = last_row.filter(|&(_, found)| found < width) {
            ensure!(
                width < 3 || !lacks_line_end,
                "line {line}: the file seems cut short, since it stops after {found} of the header's {width} fields; if it is whole, end that line"
            );
        }
        // Files that were joined repeat their header. But among such vertices, that row is an edge.
        if reader.seen.repeats_header && layout.header_could_be_edge {
            let [u, v] = layout.ends.places().map(|place| &layout.header[place]);
            if reader.names.may_have(u) || reader.names.may_have(v) {
                reader.names.edge(u, v)?;
            }
        }
        Ok(reader)
    }

    #[inline]
    fn add(&mut self, row: &Row) -> Result<()> {
        let (layout, cells) = (self.layout, trimmed(row.cells));
        if cells.is_empty() {
            return Ok(());
        } else if cells.len() == layout.header.len() && cells == layout.header {
            self.seen.repeats_header = true;
            return Ok(());
        }
        let cell = |column: usize| cells.get(column).map_or("", |cell| &**cell);
        let (u, v) = match layout.ends {
            Ends::Columns([u, v]) => (cell(u), cell(v)),
            Ends::Joined => (cell(0), cell(2).trim_end_matches(';')),
            Ends::Inside(column) => joint_cell::split(cell(column)).with_context(|| {
                format!("expected an edge such as \"A (pp) B\", found {}", excerpt(cell(column)))
            })?,
        };
        let [u, v] = if layout.glued.is_some() && cells.len() > 1 {
            layout.glued.strip([u, v])?
        } else {
            [u, v]
        };
        if cells.len() != 2 || layout.width != 2 {
            layout.check_row(row)?;
            self.names.builder.has_weights |=
                layout.measures.iter().any(|&column| !matches!(cell(column), "" | "{}"));
        }
        let edges_before = self.names.builder.edges.len();
        match (CellKind::of(u), CellKind::of(v)) {
            (CellKind::Whole, CellKind::Whole) if !self.is_bipartite => {
                self.seen.wordy_rows.1 = false;
                self.names.edge(u, v)
            }
            _ => self.add_unusual(row.text, [u, v], cells.len() == 1),
        }?;
        let weight = self.weights.place.filter(|_| self.names.builder.edges.len() > edges_before);
        if weight.map_or(Ok(false), |place| self.weights.is_too_light(cell(place)))? {
            self.names.take_back_edge();
        }
        Ok(())
    }

    fn add_unusual(&mut self, line: &str, ends: [&str; 2], is_alone: bool) -> Result<()> {
        let has_words = ends.iter().any(|end| CellKind::of(end) == CellKind::Text);
        self.seen.wordy_rows = (self.seen.wordy_rows.0 + usize::from(has_words), has_words);
        if is_alone && has_words && self.layout.has_numbers && self.layout.is_inferred {
            let cause = format!("{} stands alone among numbered edges; take it out", excerpt(line));
            bail!(Refusal::new(cause).or_format(Format::Edges, "reads it as a vertex"));
        }
        let [u, v] = ends.map(|end| {
            self.layout.is_missing(line, end).map(|is_missing| (!is_missing).then_some(end))
        });
        match (u?, v?) {
            (Some(u), Some(v)) if self.is_bipartite => {
                self.names.edge(&format!("left{u}"), &format!("right{v}"))
            }
            (Some(u), Some(v)) => self.names.edge(u, v),
            (None, None) => Ok(()),
            (Some(lone), None) | (None, Some(lone)) => {
                let is_total = || ["total", "sum"].contains(&&*lone.to_lowercase());
                if !is_alone && self.layout.is_inferred && is_total() {
                    let cause =
                        format!("{} looks like a row of totals; take it out", excerpt(line));
                    bail!(self.layout.refusal(cause, "reads it as a vertex"));
                }
                let is_quoted = || line.trim().trim_matches('"') == lone.replace('"', "\"\"");
                self.seen.missing_ends += usize::from(line.trim() != lone && !is_quoted());
                self.names.vertex(lone)
            }
        }
    }
}
