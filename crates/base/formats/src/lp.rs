//! An integer program in LP format. `xN` is 1 if the Nth vertex is deleted, and each vertex of
//! degree above d has the row `(deg − d)·x[v] + Σ x[N(v)] ≥ deg − d`.

use std::io::Write;

use anyhow::Result;
use bdvd_graph::Graph;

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
    let variables = 0..graph.vertex_count().max(1) as u32;
    terms("+ ", variables.clone(), out)?;
    writeln!(out, "\nSubject To")?;
    for v in graph.vertices().filter(|&v| graph.degree(v) > d) {
        let excess = graph.degree(v) - d;
        write!(out, " degree{0}: {excess} x{0}", v + 1)?;
        terms("+ ", graph.neighbors(v).iter().copied(), out)?;
        writeln!(out, " >= {excess}")?;
    }
    // Some readers insist on a constraint, and on a variable for it.
    if graph.max_degree() <= d {
        writeln!(out, " none: x1 >= 0")?;
    }
    writeln!(out, "Binary")?;
    terms("", variables, out)?;
    Ok(writeln!(out, "\nEnd")?)
}
