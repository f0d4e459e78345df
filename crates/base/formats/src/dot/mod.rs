//! Graphviz DOT. Subgraphs are flattened, and of the attributes only a vertex's name is kept.

mod parser;
mod tokens;

use std::io::Write;

use anyhow::Result;
use bdvd_graph::{Graph, Labels};
pub use parser::{is_announced, read};

/// A DOT string that shows `text` as it is.
pub fn quoted(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", escaped.replace('\n', "\\n"))
}

pub fn write(graph: &Graph, labels: &Labels, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "graph {{")?;
    for v in graph.vertices() {
        writeln!(out, "  {} [label={}];", v + 1, quoted(&labels.of(v)))?;
    }
    for (u, v) in graph.edges() {
        writeln!(out, "  {} -- {};", u + 1, v + 1)?;
    }
    Ok(writeln!(out, "}}")?)
}
