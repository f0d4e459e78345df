//! An edge list below a first line `n m`, `n m` and a further number, `n n m` as in Matrix Market,
//! or `n` alone.

use anyhow::{Result, anyhow, bail, ensure};

use super::builder::sizes;
use super::cells::{Separator, trimmed};
use super::fit::Fit;
use super::head::Head;
use super::text::{digits, excerpt};
use super::{Reading, Source, table};

pub fn explain(source: &Source, head: &Head) -> Fit {
    match read(source, head) {
        Ok(reading) => Fit::Confirmed(reading),
        Err(error) if seems_counted(head) => {
            Fit::Flawed(anyhow!("{error:#}; if the first line is an edge, give --format edges"))
        }
        Err(_) => Fit::No,
    }
}

/// A first line that names the highest vertex and then a stranger is likely a header that no longer
/// fits, as in a file that was cut short.
fn seems_counted(head: &Head) -> bool {
    let ends = |line: &str| {
        Some([digits(line.split_whitespace().next()?)?, digits(line.split_whitespace().nth(1)?)?])
    };
    let Some(rows) = head.data().map(ends).collect::<Option<Vec<_>>>() else { return false };
    let [[n, m], edges @ ..] = &rows[..] else { return false };
    edges.len() >= 5
        && *m > (*n + 1).max(edges.len() as u64)
        && edges.as_flattened().iter().all(|v| v <= n)
        && head.is_whole
}

pub fn read(source: &Source, head: &Head) -> Result<Reading> {
    let header = head.data().next().unwrap_or_default();
    let cells = if header.contains([',', ';']) { Separator::of(head) } else { Separator::Blanks }
        .split(header);
    let (n, counts) = match trimmed(&cells) {
        [n] => (sizes(Some(n), Some("0"))?.0, vec![]),
        [n, m] => sizes(Some(n), Some(m)).map(|(n, m)| (n, vec![m]))?,
        [n, m, third] => {
            let ((rows, second), entries) = (sizes(Some(n), Some(m))?, sizes(Some(n), Some(third)));
            let square = entries.ok().filter(|_| rows == second).map(|(_, entries)| entries);
            (rows, [second].into_iter().chain(square).collect())
        }
        _ => bail!("expected a first line 'n m', found {}", excerpt(header)),
    };
    let most = counts.iter().max().map_or(usize::MAX, |m| 2 * m);
    let mut names = table::read_below_first_row(source, head, most)?;
    let listed = names.builder.edges.len();
    let fits =
        counts.is_empty() && listed > 0 && names.lone_count() == 0 || counts.contains(&listed);
    let mismatch = || format!("the first line is {header:?}, but {listed} edges follow");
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
