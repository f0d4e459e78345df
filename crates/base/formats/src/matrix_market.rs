//! Matrix Market: a square matrix, as coordinates or as a dense array.

use std::io::Write;

use anyhow::{Context, Result, bail, ensure};
use bdvd_graph::{Graph, Labels};
use bdvd_guards::limits;

use super::builder::{Builder, one_based};
use super::text::{digits, entry, is_filler, number};
use super::{Reading, Text};

pub fn is_banner(line: &str) -> bool {
    let rest = line.trim_start().strip_prefix('%').map(|rest| rest.trim_start_matches(['%', ' ']));
    rest.is_some_and(|rest| rest.to_lowercase().starts_with("matrixmarket"))
}

/// `n n m`, as the size line of an adjacency matrix has it.
fn square_size(line: &str) -> Option<(u64, u64)> {
    let numbers: Option<Vec<_>> = line.split_ascii_whitespace().take(4).map(digits).collect();
    match numbers?[..] {
        [rows, columns, entries] if rows == columns => Some((rows, entries)),
        _ => None,
    }
}

pub fn read(text: &mut Text) -> Result<Reading> {
    let (mut banner, mut commented_size) = (String::new(), None);
    let first = loop {
        match text.next_line()? {
            Some(line) if is_banner(line) => banner = line.to_lowercase(),
            Some(line) if is_filler(line) => {
                commented_size =
                    square_size(line.trim_start_matches(['%', ' '])).or(commented_size);
            }
            line => break line.context("there is no size line")?.to_owned(),
        }
    };
    let mut builder = Builder { has_arcs: banner.contains("general"), ..Builder::default() };
    let (n, entries, mut pending) = match commented_size {
        // Some collections comment the size line out, so that the file passes as an edge list.
        Some((n, entries)) if square_size(&first).is_none() => (n, entries, Some(&*first)),
        _ => {
            let mut words = first.split_ascii_whitespace();
            let rows = number(words.next(), "the number of rows")?;
            let columns = number(words.next(), "the number of columns")?;
            if rows != columns {
                bail!("the matrix is {rows} by {columns}, but an adjacency matrix is square");
            } else if banner.contains("array") {
                return read_array(text, limits::VERTICES.check(rows)?, &banner, builder);
            }
            (rows, number(words.next(), "the number of entries")?, None)
        }
    };
    let (n, entries) = (limits::VERTICES.check(n)?, limits::EDGES.check(entries)?);
    while let Some(line) = if pending.is_some() { pending.take() } else { text.next_line()? } {
        if !is_filler(line) {
            let mut words = line.split_ascii_whitespace();
            builder.add(one_based(words.next(), n)?, one_based(words.next(), n)?)?;
            builder.has_weights |= words.next().is_some();
        }
    }
    builder.finish_counted(n, Labels::From(1), entries)
}

/// Values come column by column. A symmetric matrix gives only its lower triangle.
fn read_array(text: &mut Text, n: usize, banner: &str, mut builder: Builder) -> Result<Reading> {
    let is_general = builder.has_arcs;
    let top = |column| if is_general { 0 } else { column + usize::from(banner.contains("skew")) };
    let mut cells = (0..n).flat_map(|column| (top(column)..n).map(move |row| (row, column)));
    while let Some(line) = text.next_line()? {
        let per_line = if banner.contains("complex") { 1 } else { usize::MAX };
        for word in line.split_ascii_whitespace().take(per_line).filter(|_| !is_filler(line)) {
            let (row, column) =
                cells.next().context("there are more values than the matrix holds")?;
            builder.add_entry(row, column, entry(word)?)?;
        }
    }
    ensure!(cells.next().is_none(), "the {n} by {n} matrix lacks values; it may be cut short");
    builder.finish(n, Labels::From(1))
}

pub fn write(graph: &Graph, out: &mut dyn Write) -> Result<()> {
    let (n, m) = (graph.vertex_count(), graph.edge_count());
    writeln!(out, "%%MatrixMarket matrix coordinate pattern symmetric\n{n} {n} {m}")?;
    Ok(graph.edges().try_for_each(|(u, v)| writeln!(out, "{} {}", v + 1, u + 1))?)
}
