//! networkx's multiline adjacency lists: a vertex and a count, then that many lines of neighbours.

use anyhow::{Result, bail, ensure};

use super::cell_kind::CellKind;
use super::cells::Separator;
use super::fit::Fit;
use super::head::Head;
use super::names::Names;
use super::text::number;
use super::{Reading, Source};

pub fn explain(source: &Source, head: &Head) -> Fit {
    read(source, head).map_or(Fit::No, Fit::Confirmed)
}

pub fn read(source: &Source, head: &Head) -> Result<Reading> {
    let (mut names, mut own, mut left) = (Names::default(), String::new(), 0);
    Separator::of(head).data_rows(source, |cells| {
        match cells {
            [vertex, count] if left == 0 => {
                (own, left) = (vertex.to_string(), number(Some(count), "a number of neighbours")?);
                names.vertex(vertex)?;
            }
            [neighbor, data @ ..]
                if left > 0 && data.iter().all(|cell| CellKind::of(cell) == CellKind::Dict) =>
            {
                names.builder.has_weights |= data.iter().any(|cell| cell != "{}");
                names.edge(&own, neighbor)?;
                left -= 1;
            }
            _ => bail!("expected a vertex and its number of neighbours, or one neighbour"),
        }
        Ok(true)
    })?;
    let lists = names.lone_count();
    let reading = names.finish()?;
    let is_whole = left == 0 && lists == reading.graph.vertex_count();
    ensure!(is_whole, "not every vertex has its multiline list; the file may be cut short");
    Ok(reading)
}
