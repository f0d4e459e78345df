//! An adjacency matrix in a table, with labels on top, on both sides or nowhere.

use anyhow::{Context, Result, ensure};
use csv::StringRecord;
use indexmap::IndexSet;

use super::Reading;
use super::builder::Builder;
use super::text::{excerpt, weight};
use crate::graph::Labels;

fn value(cell: &str) -> Option<f64> {
    match &*cell.to_lowercase() {
        "" | "na" | "-" | "false" => Some(0.0),
        "true" | "x" => Some(1.0),
        _ => weight(cell),
    }
}

/// Whether rows are wide and hold only 0 and 1, which no edge table does.
pub fn is_block_of_flags<'a>(rows: impl Iterator<Item = impl Iterator<Item = &'a str>>) -> bool {
    let is_flags = |row: Vec<&str>| {
        row.len() >= 3 && row.iter().all(|cell| matches!(weight(cell), Some(0.0 | 1.0)))
    };
    rows.map(|row| is_flags(row.collect())).reduce(|all, next| all && next).unwrap_or(false)
}

/// Whether a table that is no valid matrix was still meant as one, and so must not be read as
/// edges: it is a block of flags, or the names on top come again down a column of a block of numbers.
pub fn resembles_one(rows: &[&StringRecord]) -> bool {
    let has_both_labels = |top: usize| {
        let (names, body) = (rows[top], &rows[top + 1..]);
        let cells = || body.iter().flat_map(|row| row.iter()).filter(|cell| !cell.is_empty());
        let is_repeated = |name: &&str| {
            weight(name).is_none() && cells().any(|cell| cell.eq_ignore_ascii_case(name))
        };
        let numbers = cells().filter(|cell| weight(cell).is_some()).count();
        names.iter().all(|name| weight(name).is_none())
            && names.iter().filter(is_repeated).count() >= 2
            && 2 * numbers >= cells().count()
    };
    is_block_of_flags(rows.iter().skip(1).map(|row| row.iter().skip(1)))
        || (0..rows.len().min(2)).any(has_both_labels)
}

/// Also says whether the content could hardly be anything else.
pub fn read(rows: &[StringRecord]) -> Result<(Reading, bool)> {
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
            let value = value(cell)
                .with_context(|| format!("expected a number, found {}", excerpt(cell)))?;
            if value != 0.0 {
                builder.add(u as u32, v)?;
                builder.has_weights |= value != 1.0;
            }
        }
    }
    builder.edges.sort_unstable();
    builder.has_arcs =
        builder.edges.iter().any(|&(u, v)| builder.edges.binary_search(&(v, u)).is_err());
    let (is_plain, is_hollow) = (!builder.has_weights, builder.loops() == 0);
    let is_symmetric = !builder.has_arcs && builder.edges.len() < n * n;
    let is_convincing = has_row_labels && (n > 2 || top[0].is_empty() || is_plain)
        || n >= 3 && (is_plain || is_hollow && (is_symmetric || n > 3) || is_symmetric && n > 3);
    let labels = if has_header {
        Labels::Names(labels.into_iter().map(String::from).collect())
    } else {
        Labels::From(1)
    };
    Ok((builder.finish(n, labels)?, is_convincing))
}
