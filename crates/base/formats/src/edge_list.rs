//! Writes an edge list as SNAP does. A line with one label is an isolated vertex.

use std::borrow::Cow;
use std::io::Write;

use anyhow::{Result, bail};
use bdvd_graph::{Graph, Labels};

use super::cell_kind::CellKind;

pub fn write(graph: &Graph, labels: &Labels, out: &mut dyn Write) -> Result<()> {
    let is_plain = |c: char| c.is_alphanumeric() || "_.".contains(c);
    let word = |v| match labels.of(v) {
        label if label.chars().all(is_plain) && CellKind::of(&label) != CellKind::Missing => label,
        label => Cow::from(format!("\"{}\"", label.replace('"', "\"\""))),
    };
    if let Some(label) =
        graph.vertices().map(|v| labels.of(v)).find(|own| own.contains(['\n', '\r']))
    {
        bail!("a list of edges cannot hold the line break in {label:?}; choose graphml");
    }
    writeln!(out, "# Nodes: {} Edges: {}", graph.vertex_count(), graph.edge_count())?;
    for (u, v) in graph.edges() {
        writeln!(out, "{} {}", word(u), word(v))?;
    }
    for v in graph.vertices().filter(|&v| graph.degree(v) == 0) {
        writeln!(out, "{}", word(v))?;
    }
    Ok(())
}
