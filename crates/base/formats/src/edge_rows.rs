//! Two rows with one edge in each column: an edge index, as numpy and PyTorch save it.

use anyhow::{Result, bail, ensure};

use super::cell_kind::CellKind;
use super::cells::Separator;
use super::fit::Fit;
use super::head::Head;
use super::names::Names;
use super::{Reading, Source};

pub fn explain(source: &Source, head: &Head) -> Fit {
    // Three columns are far more often two weighted edges.
    let is_wide = |line: &str| {
        let cells = Separator::of(head).split(line);
        cells.len() > 3
            && cells[..cells.len() - 1].iter().all(|cell| CellKind::of(cell) == CellKind::Whole)
    };
    let is_shaped = head.data().count() == 2 && head.data().all(is_wide);
    is_shaped.then(|| read(source, head).ok()).flatten().map_or(Fit::No, Fit::Plausible)
}

pub fn read(source: &Source, head: &Head) -> Result<Reading> {
    let mut rows = Vec::new();
    Separator::of(head).data_rows(source, |cells| {
        rows.push(cells.iter().map(|cell| cell.to_string()).collect::<Vec<_>>());
        Ok(rows.len() < 3)
    })?;
    let [first, second] = &rows[..] else { bail!("expected two rows") };
    let (above, below) = (first.len(), second.len());
    ensure!(above == below, "the two rows have {above} and {below} cells");
    let mut names = Names::default();
    first.iter().zip(second).try_for_each(|(u, v)| names.edge(u, v))?;
    names.finish()
}
