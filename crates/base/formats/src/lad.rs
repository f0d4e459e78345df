//! LAD, as subgraph and clique solvers read it: `n`, then for each vertex its number of neighbours
//! and those neighbours. Vertices are numbered from 0.

use anyhow::{Context, Result, anyhow, bail, ensure};
use bdvd_graph::Labels;
use bdvd_guards::limits;

use super::builder::Builder;
use super::cells::Separator;
use super::fit::Fit;
use super::head::Head;
use super::text::number;
use super::{Format, Reading, Source};

pub fn explain(source: &Source, head: &Head) -> Fit {
    match read(source, head) {
        Ok(reading) => Fit::Confirmed(reading),
        Err(error) if has_its_shape(head) => {
            Fit::Flawed(anyhow!("this looks like LAD, but {error:#}"))
        }
        Err(_) => Fit::No,
    }
}

/// Whether nearly every line starts with its own length. So do the edges at vertex 1, and those at
/// vertex 2 with a weight, so lines that short count only if the ending says LAD.
fn has_its_shape(head: &Head) -> bool {
    let rows = head.numbers();
    let [first, lists @ ..] = &rows[..] else { return false };
    let counted = lists.iter().filter(|list| list[0] == list.len() as u64 - 1).count();
    let has_long_list = lists.iter().any(|list| list.len() > 3);
    first.len() == 1 && Format::Lad.is_named_by(head) && 2 * counted >= lists.len()
        || has_long_list && counted >= 3 && counted + 1 >= lists.len()
}

pub fn read(source: &Source, head: &Head) -> Result<Reading> {
    let (mut builder, mut size, mut v) = (Builder::default(), None, 0);
    builder.lists_both_ends = true;
    Separator::of(head).data_rows(source, |cells| {
        let first = number(Some(&cells[0]), "a count")?;
        let Some(n) = size else {
            ensure!(cells.len() == 1, "expected the number of vertices alone");
            size = Some(limits::VERTICES.check(first)?);
            return Ok(true);
        };
        ensure!(v < n, "the first line declares {n} vertices, but more lines follow");
        let listed = cells.len() as u64 - 1;
        ensure!(listed == first, "vertex {v} is to have {first} neighbours, but has {listed}");
        for cell in &cells[1..] {
            match number(Some(cell), "a vertex number")? {
                u if u < n as u64 => builder.add(v as u32, u as u32)?,
                u => bail!("vertex {u} is not between 0 and {}", n - 1),
            }
        }
        v += 1;
        Ok(true)
    })?;
    let n = size.context("there is no number of vertices")?;
    ensure!(v == n, "only {v} of the {n} vertices have a line; the file may be cut short");
    builder.finish(n, Labels::From(0))
}
