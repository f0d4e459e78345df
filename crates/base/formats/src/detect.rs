//! Recognises a format by content.
//!
//! A reading is accepted only if it explains every token of the file. If none does, or two do
//! equally well and give different graphs, the file is refused with the flag that settles it. A
//! reading that has to merge or drop many edges never wins over one that does not.

use anyhow::{Result, bail};

use super::fit::Fit;
use super::head::Head;
use super::{
    Format, Reading, Source, adjacency_lists, counted_edges, dimacs, dot, edge_rows, foreign, gml,
    graph6, graphml, lad, lgl, lookalikes, matrix, matrix_market, metis, multiline, nauty, pajek,
    preamble, sif, table, tgf,
};

/// Real files have a few repeated edges and loops.
const USUAL_DROPPED_SHARE: f64 = 0.125;

type HeaderTest = fn(&Head) -> bool;
type TrialReader = fn(&Source, &Head) -> Fit;

/// Formats whose files say what they are. Their readers refuse any token that is out of place.
const ANNOUNCED: [(Format, HeaderTest); 9] = [
    (Format::Graphml, graphml::is_announced),
    (Format::Pajek, pajek::is_announced),
    (Format::Dot, dot::is_announced),
    (Format::Gml, gml::is_announced),
    (Format::Dimacs, dimacs::is_announced),
    (Format::Nauty, nauty::is_announced),
    (Format::Graph6, graph6::is_announced),
    (Format::Sif, sif::is_announced),
    (Format::AdjacencyLists, adjacency_lists::is_announced),
];

/// Formats of bare words, apart from the table of edges, which explains the most and so comes last.
const UNMARKED: [(Format, TrialReader); 9] = [
    (Format::Metis, metis::explain),
    (Format::Lad, lad::explain),
    (Format::CountedEdges, counted_edges::explain),
    (Format::Matrix, matrix::explain),
    (Format::Multiline, multiline::explain),
    (Format::Tgf, tgf::explain),
    (Format::Lgl, lgl::explain),
    (Format::AdjacencyLists, adjacency_lists::explain),
    (Format::EdgeRows, edge_rows::explain),
];

pub fn announced(head: &Head) -> Result<Option<Format>> {
    if head.preamble().any(matrix_market::is_banner) {
        return Ok(Some(Format::MatrixMarket));
    } else if preamble::Preamble::of(head).marks_an_edge_list() {
        return Ok(Some(Format::Csv));
    }
    foreign::refuse_other_formats(head)?;
    Ok(ANNOUNCED.iter().find(|(_, is_announced)| is_announced(head)).map(|&(format, _)| format))
}

pub fn read_unmarked(source: &Source, head: &Head, order: table::Order) -> Result<Reading> {
    let (mut confirmed, mut plausible, mut flaw) = (Vec::new(), Vec::new(), None);
    for (format, explain) in UNMARKED {
        // A file's ending settles a tie, and makes a flaw final.
        match explain(source, head) {
            Fit::Confirmed(reading) | Fit::Plausible(reading) if format.is_named_by(head) => {
                return Ok(reading);
            }
            Fit::Flawed(error) if format.is_named_by(head) => return Err(error),
            Fit::Confirmed(reading) => confirmed.push((format, reading)),
            Fit::Plausible(reading) => plausible.push((format, reading)),
            Fit::Flawed(error) => flaw = flaw.or(Some(error)),
            Fit::No => {}
        }
    }
    if !confirmed.iter().any(|(format, _)| matches!(format, Format::Metis | Format::Lad)) {
        lookalikes::refuse_bare_lists(head).map_err(|error| flaw.take().unwrap_or(error))?;
    }
    for most_dropped in [0.0, USUAL_DROPPED_SHARE] {
        if confirmed.iter().any(|(_, reading)| reading.dropped_share <= most_dropped) {
            confirmed.retain(|(_, reading)| reading.dropped_share <= most_dropped);
            return only_one(confirmed);
        }
    }
    if let Some(flaw) = flaw {
        return Err(flaw);
    }
    let edges = table::read(source, head, order);
    if !confirmed.is_empty() {
        plausible.extend(edges.map(|edges| (Format::Csv, edges)));
        confirmed.extend(plausible.into_iter().filter(|(_, reading)| reading.dropped_share == 0.0));
        return only_one(confirmed);
    }
    match edges {
        Ok(edges) => plausible.insert(0, (Format::Csv, edges)),
        // A table with row numbers also passes for lists of one length.
        Err(error) if plausible.iter().all(|(format, _)| *format == Format::AdjacencyLists) => {
            return Err(error);
        }
        Err(_) => {}
    }
    only_one(plausible)
}

fn only_one(mut readings: Vec<(Format, Reading)>) -> Result<Reading> {
    let (format, mut reading) = readings.remove(0);
    if let Some((other, _)) = readings.iter().find(|(_, other)| other.graph != reading.graph) {
        let [first, second] = [format, *other].map(Format::name);
        bail!(
            "the file fits two formats and gives two graphs; choose --format {first} or --format {second}"
        );
    } else if format != Format::Csv {
        let note =
            format!("read as {} (--format edges reads every line as an edge)", format.name());
        reading.notes.insert(0, note);
    }
    Ok(reading)
}
