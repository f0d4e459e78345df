//! An integer program in LP format. `xN` is 1 if the Nth vertex is deleted, and each vertex of
//! degree above d has the row `(deg − d)·x[v] + Σ x[N(v)] ≥ deg − d`.

use std::io::Write;

use anyhow::Result;

use crate::graph::Graph;

/// Some readers limit the length of a line.
const TERMS_PER_LINE: usize = 10;

fn terms(sign: &str, vertices: impl Iterator<Item = u32>, out: &mut dyn Write) -> Result<()> {
    for (index, v) in (1..).zip(vertices) {
        write!(out, " {sign}x{}{}", v + 1, if index % TERMS_PER_LINE == 0 { "\n" } else { "" })?;
    }
    Ok(())
}

pub fn write(graph: &Graph, d: usize, out: &mut dyn Write) -> Result<()> {
    write!(out, "\\ Bounded-Degree Vertex Deletion, d = {d}\nMinimize\n deleted:")?;
    terms("+ ", graph.vertices(), out)?;
    writeln!(out, "\nSubject To")?;
    for v in graph.vertices().filter(|&v| graph.degree(v) > d) {
        let excess = graph.degree(v) - d;
        write!(out, " degree{0}: {excess} x{0}", v + 1)?;
        terms("+ ", graph.neighbors(v).iter().copied(), out)?;
        writeln!(out, " >= {excess}")?;
    }
    writeln!(out, "Binary")?;
    terms("", graph.vertices(), out)?;
    Ok(writeln!(out, "\nEnd")?)
}
