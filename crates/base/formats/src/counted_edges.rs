//! An edge list below a first line `n m`, `n m` and a further number, `n n m` as in Matrix Market,
//! `n` alone, or `n` and then `m` on a line of its own.

use anyhow::{Result, bail, ensure};
use itertools::Itertools;

use super::builder::{sizes, vertex_count};
use super::cells::{Cells, Separator, trimmed};
use super::fit::Fit;
use super::head::Head;
use super::refusal::Refusal;
use super::text::{digits, excerpt};
use super::{Format, Reading, Source, table};

pub fn explain(source: &Source, head: &Head) -> Fit {
    let refusal = match read(source, head) {
        Ok(reading) if may_count_edges(head, &reading) => Refusal::new(
            "the first line may count the vertices or the edges; take it out if it counts the edges",
        )
        .or_format(Format::CountedEdges, "takes it to count the vertices"),
        Ok(reading) => return Fit::Confirmed(reading),
        Err(error) if has_counts_on_two_lines(head) => {
            Refusal::caused_by(error).or_format(Format::Edges, "reads the first two lines as vertices")
        }
        Err(error) if seems_counted(source, head) => {
            Refusal::caused_by(error).or_format(Format::Edges, "reads the first line as an edge")
        }
        Err(_) => return Fit::No,
    };
    Fit::Flawed(refusal.into())
}

/// Whether a lone count is that of the edges too, and far more than the vertices that they name.
fn may_count_edges(head: &Head, reading: &Reading) -> bool {
    let graph = &reading.graph;
    let n = graph.vertex_count() as u32;
    head.numbers().first().is_some_and(|counts| counts.len() == 1)
        && !has_counts_on_two_lines(head)
        && graph.edge_count() == n as usize
        && (n.saturating_sub(2)..n).all(|v| graph.degree(v) == 0)
}

/// Whether two lone numbers stand above the first edge.
fn has_counts_on_two_lines(head: &Head) -> bool {
    let separator = Separator::of(head);
    let rows = head.data().take(3).map(|line| separator.split(line)).collect_vec();
    let is_count = |row: &Cells| matches!(trimmed(row), [count] if digits(count).is_some());
    matches!(&rows[..], [n, m, edge] if is_count(n) && is_count(m) && trimmed(edge).len() > 1)
}

/// Whether the first line is a header that does not fit, as in a file that was cut short. It then
/// starts with a number that no vertex exceeds, and would be a strange edge.
fn seems_counted(source: &Source, head: &Head) -> bool {
    let ends = |line: &str| {
        let mut words = line.split([' ', '\t', ',', ';']).filter(|word| !word.is_empty());
        Some([digits(words.next()?)?, digits(words.next()?)?])
    };
    let Some(rows) = head.data().map(ends).collect::<Option<Vec<_>>>() else { return false };
    let [[n, m], edges @ ..] = &rows[..] else { return false };
    let is_wide = head.data().next().is_some_and(|line| Separator::of(head).split(line).len() > 3);
    if is_wide || edges.len() < 5 || edges.as_flattened().iter().any(|v| v > n) {
        return false;
    }
    let Ok(mut names) = table::read_below(source, head, 1, usize::MAX) else { return false };
    let listed = names.builder.edges.len() as u64;
    let Ok((named, labels)) = names.resolve() else { return false };
    let Some(highest) = digits(&labels.of(named as u32 - 1)) else { return false };
    let is_dense = highest <= 2 * named as u64;
    let has_stranger = *m > n.saturating_add(1) && (is_dense || *m > listed);
    let is_far_too_high = is_dense && *n > 2 * highest;
    let counts_edges_first = *n == listed && highest <= *m && *n > highest + 1;
    let are_strangers = *n.min(m) > highest && (listed..=listed + listed / 4 + 2).contains(m);
    highest <= *n
        && (has_stranger || are_strangers || n == m || is_far_too_high || counts_edges_first)
}

pub fn read(source: &Source, head: &Head) -> Result<Reading> {
    let lines = if has_counts_on_two_lines(head) { 2 } else { 1 };
    let header = head.data().take(lines).collect_vec();
    let separator = |line: &str| {
        if line.contains([',', ';']) { Separator::of(head) } else { Separator::Blanks }
    };
    let cells =
        header.iter().flat_map(|line| trimmed(&separator(line).split(line)).to_vec()).collect_vec();
    let header = &header.join(" ");
    let (n, counts) = match &cells[..] {
        [n] => (vertex_count(Some(n))?, vec![]),
        [n, m] => sizes(Some(n), Some(m)).map(|(n, m)| (n, vec![m]))?,
        [n, m, third] => {
            let ((rows, second), entries) = (sizes(Some(n), Some(m))?, sizes(Some(n), Some(third)));
            let square = entries.ok().filter(|_| rows == second).map(|(_, entries)| entries);
            (rows, [second].into_iter().chain(square).collect())
        }
        _ => bail!("expected a first line 'n m', found {}", excerpt(header)),
    };
    let most = counts.iter().max().map_or(usize::MAX, |m| 2 * m);
    let mut names = table::read_below(source, head, lines, most)?;
    let listed = names.builder.edges.len();
    let fits =
        counts.is_empty() && listed > 0 && names.lone_count() == 0 || counts.contains(&listed);
    let mismatch = || {
        let place = if lines == 1 { "first line is" } else { "first two lines are" };
        format!("the {place} {header:?}, but {listed} edges follow")
    };
    ensure!(fits || listed > 0 && listed == most, mismatch());
    let labels = match names.as_range(n) {
        Some(labels) => labels,
        None => {
            let (named, labels) = names.resolve()?;
            ensure!(named == n, "the first line declares {n} vertices, but others are named");
            labels
        }
    };
    let reading = names.builder.finish(n, labels)?;
    ensure!(fits || 2 * reading.graph.edge_count() == listed, mismatch());
    Ok(reading)
}
