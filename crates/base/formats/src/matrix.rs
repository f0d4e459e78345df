//! An adjacency matrix in a table, with labels on top, on both sides or nowhere.

use anyhow::{Context, Result, anyhow, ensure};
use bdvd_graph::Labels;
use indexmap::IndexSet;

use super::builder::Builder;
use super::cells::{Separator, trimmed};
use super::fit::Fit;
use super::head::Head;
use super::refusal::Refusal;
use super::text::{entry, is_filler, weight};
use super::{Format, Reading, Source};

fn value(cell: &str) -> Option<f64> {
    match &*cell.to_lowercase() {
        "" | "na" | "-" | "false" => Some(0.0),
        "true" | "x" => Some(1.0),
        _ => weight(cell),
    }
}

/// A matrix may have this many rows of titles above it.
const MOST_TITLES: usize = 4;

type Row = Vec<String>;

/// The rows of the file, unless there are too many for a square matrix. The first few in any case.
fn rows(source: &Source, head: &Head) -> Result<(Vec<Row>, bool)> {
    let (mut rows, mut widest, separator) = (Vec::<Row>::new(), 0, Separator::of(head));
    let is_square = |rows: &[Row], widest| rows.len() <= widest + 1 + MOST_TITLES;
    separator.rows(source, |crate::rows::Row { text, cells, .. }| {
        if !is_filler(text) && !trimmed(cells).is_empty() {
            widest = widest.max(cells.len());
            rows.push(cells.iter().map(|cell| cell.to_string()).collect());
        }
        Ok(is_square(&rows, widest))
    })?;
    // A separator at the end of every line adds no column.
    let width = rows.iter().map(|row| trimmed(row).len()).max().unwrap_or(0);
    rows.iter_mut().for_each(|row| row.truncate(width));
    let is_whole = is_square(&rows, widest);
    Ok((rows, is_whole))
}

/// A title has words in it, and fewer cells than a row of labels would.
fn below_titles(rows: &[Row]) -> &[Row] {
    let width = rows.last().map_or(0, Vec::len);
    let is_title = |row: &&Row| {
        let cells = trimmed(row).len();
        (cells == 1 || cells + 1 < width || cells > width)
            && row.iter().any(|cell| value(cell).is_none())
    };
    &rows[rows.iter().take(MOST_TITLES).take_while(is_title).count()..]
}

pub fn read(source: &Source, head: &Head) -> Result<Reading> {
    let (rows, is_whole) = rows(source, head)?;
    ensure!(is_whole, "there are more rows than columns, but an adjacency matrix is square");
    Ok(read_rows(below_titles(&rows))?.0)
}

pub fn explain(source: &Source, head: &Head) -> Fit {
    let Ok((all, is_whole)) = rows(source, head) else { return Fit::No };
    let rows = below_titles(&all);
    let not_square = || Err(anyhow!("it is not square"));
    let flaw = match if is_whole { read_rows(rows) } else { not_square() } {
        Ok((mut reading, true)) => {
            reading.notes.extend((rows.len() < all.len()).then(|| "skipped a title".into()));
            return Fit::Confirmed(reading);
        }
        Ok(_) => String::new(),
        Err(flaw) => format!(" with a flaw: {flaw}"),
    };
    let refusal = Refusal::new(format!("this looks like an adjacency matrix{flaw}"))
        .or_format(Format::Matrix, "reads it as one")
        .or_columns([0, 1], "reads it as a table of edges");
    if resembles_one(rows) { Fit::Flawed(refusal.into()) } else { Fit::No }
}

/// Whether rows are wide and hold only 0 and 1, which no edge table does.
fn is_block_of_flags<'a>(rows: impl Iterator<Item = &'a [String]>) -> bool {
    let is_flags = |row: &[String]| {
        row.len() >= 3 && row.iter().all(|cell| matches!(weight(cell), Some(0.0 | 1.0)))
    };
    rows.map(is_flags).reduce(|all, next| all && next).unwrap_or(false)
}

/// Whether a table that is no valid matrix was still meant as one, and so must not be read as
/// edges: it is a block of flags, or the names on top come again down a column of a block of numbers.
fn resembles_one(rows: &[Row]) -> bool {
    let has_both_labels = |top: usize| {
        let (names, body) = (&rows[top], &rows[top + 1..]);
        let cells = || body.iter().flat_map(|row| row.iter()).filter(|cell| !cell.is_empty());
        let is_repeated = |name: &&String| {
            weight(name).is_none() && cells().any(|cell| cell.eq_ignore_ascii_case(name))
        };
        let numbers = cells().filter(|cell| weight(cell).is_some()).count();
        names.iter().all(|name| weight(name).is_none())
            && names.len() > 2
            && names.iter().filter(is_repeated).count() >= 2
            && 2 * numbers >= cells().count()
    };
    rows.len() > 1 && is_block_of_flags(rows.iter().map(|row| &row[..]))
        || is_block_of_flags(rows.iter().skip(1).map(|row| &row[1..]))
        || (0..rows.len().min(2)).any(has_both_labels)
}

/// Also says whether the content could hardly be anything else.
fn read_rows(rows: &[Row]) -> Result<(Reading, bool)> {
    let top = rows.first().context("there is no row")?;
    let has_row_labels = rows.len() > 1 && rows[1].len() == rows.len() && {
        let columns: IndexSet<_> =
            top.iter().skip(top.len().saturating_sub(rows.len() - 1)).collect();
        let is_unlabelled =
            top.len() == rows.len() && !top[0].is_empty() && value(&top[0]).is_some();
        !is_unlabelled && rows[1..].iter().all(|row| columns.contains(&row[0]))
    };
    let has_names_aside = rows.iter().skip(1).any(|row| value(&row[0]).is_none());
    ensure!(
        has_row_labels || !has_names_aside,
        "it is not square, or the first column's labels differ from the first row's"
    );
    let has_header = has_row_labels || rows.len() == top.len() + 1;
    let body = &rows[usize::from(has_header)..];
    let n = body.len();
    let labels: IndexSet<_> = top.iter().skip(top.len().saturating_sub(n)).collect();
    ensure!(!has_header || labels.len() == n, "the columns' labels repeat");

    let (mut builder, mut seen) =
        (Builder { lists_both_ends: true, ..Builder::default() }, vec![false; n]);
    for (index, row) in body.iter().enumerate() {
        let cells = row.len() - usize::from(has_row_labels);
        ensure!(
            cells == n,
            "there are {n} rows and {cells} columns, but an adjacency matrix is square"
        );
        let u = labels.get_index_of(&row[0]).filter(|_| has_row_labels).unwrap_or(index);
        ensure!(!std::mem::replace(&mut seen[u], true), "the rows' labels repeat");
        for (v, cell) in (0..).zip(row.iter().skip(usize::from(has_row_labels))) {
            builder.add_entry(u, v, value(cell).map_or_else(|| entry(cell), Ok)?)?;
        }
    }
    builder.has_arcs = builder.one_sided().is_some();
    let (is_plain, is_hollow) = (!builder.has_weights, builder.loops() == 0);
    let is_symmetric = !builder.has_arcs && builder.edges.len() < n * n;
    // pandas numbers the rows and the columns of two or three edges just so.
    let may_be_edges = n <= 3 && top.iter().any(|name| name == "0") && !(is_plain || is_hollow);
    let is_convincing = has_row_labels && (n > 2 || top[0].is_empty() || is_plain) && !may_be_edges
        || n >= 3 && (is_plain || is_hollow && (is_symmetric || n > 3) || is_symmetric && n > 3);
    let names = has_header.then(|| labels.into_iter().cloned().collect());
    let labels = names.map_or(Labels::From(1), Labels::Names);
    Ok((builder.finish(n, labels)?, is_convincing))
}
