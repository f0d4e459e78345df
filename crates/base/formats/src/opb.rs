//! The model that certificates are checked against, in the OPB format of pseudo-Boolean solvers.
//! `docs/certificates.md` describes it. A proof names its rows by their places, so their order is fixed.

use std::fmt::Display;
use std::io::Write;

use anyhow::Result;
use bdvd_graph::Graph;
use itertools::Itertools;

fn terms(coefficient: &str, vertices: impl Iterator<Item = u32>) -> impl Display {
    vertices.format_with("", move |v, f| f(&format_args!("{coefficient} x{} ", v + 1)))
}

pub fn write(
    graph: &Graph,
    d: usize,
    budget: Option<usize>,
    keep: &[u32],
    out: &mut dyn Write,
) -> Result<()> {
    let heavy = || graph.vertices().filter(|&v| graph.degree(v) > d);
    // A sum needs a term, so a graph with no vertex gets one variable.
    let variables = 0..graph.vertex_count().max(1) as u32;
    let kept = keep.iter().sorted().dedup().collect_vec();
    let rows = heavy().count() + kept.len() + usize::from(budget.is_some());
    writeln!(out, "* #variable= {} #constraint= {rows}", variables.len())?;
    // VeriPB concludes "unsatisfiable" only of a model with no objective.
    if budget.is_none() {
        writeln!(out, "min: {};", terms("+1", variables.clone()))?;
    }
    for v in heavy() {
        let excess = graph.degree(v) - d;
        let neighbors = terms("+1", graph.neighbors(v).iter().copied());
        writeln!(out, "+{excess} x{} {neighbors}>= {excess} ;", v + 1)?;
    }
    kept.iter().try_for_each(|&v| writeln!(out, "-1 x{} >= 0 ;", v + 1))?;
    if let Some(k) = budget {
        writeln!(out, "{}>= {} ;", terms("-1", variables), -(k as i64))?;
    }
    Ok(())
}
