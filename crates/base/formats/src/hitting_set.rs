//! The paper's reduction to (d+2)-hitting set, in the PACE 2025 format: the vertices of each (d+1)-star.

use std::io::Write;

use anyhow::{Context, Result};
use bdvd_graph::Graph;
use bdvd_guards::limits;
use itertools::Itertools;

pub fn write(graph: &Graph, d: usize, out: &mut dyn Write) -> Result<()> {
    ensure_few_stars(graph, d)?;
    let mut sets = 0u64;
    each_set(graph, d, |_, _| {
        sets += 1;
        Ok(())
    })?;
    writeln!(out, "p hs {} {sets}", graph.vertex_count())?;
    each_set(graph, d, |centre, leaves| {
        Ok(writeln!(out, "{} {}", centre + 1, leaves.iter().map(|leaf| leaf + 1).format(" "))?)
    })
}

/// There are Σ C(deg v, d+1) of them, and each is visited.
fn ensure_few_stars(graph: &Graph, d: usize) -> Result<()> {
    let limit = limits::HITTING_SETS;
    let within = |count: u64| (count <= limit.most).then_some(count);
    let stars = |degree: u64, leaves: u64| match degree.checked_sub(leaves) {
        Some(rest) => (0..leaves.min(rest)).try_fold(1, |c, i| within(c * (degree - i) / (i + 1))),
        None => Some(0),
    };
    let add = |sum, v| within(sum + stars(graph.degree(v) as u64, d as u64 + 1)?);
    let all = graph.vertices().try_fold(0, add);
    all.map(drop).with_context(|| format!("the stars of this graph are past {limit}"))
}

/// Passes on a centre and then its leaves. Where several vertices of one set could be the centre, as
/// in a triangle, only the lowest is.
fn each_set(
    graph: &Graph,
    d: usize,
    mut each: impl FnMut(u32, &[u32]) -> Result<()>,
) -> Result<()> {
    for centre in graph.vertices().filter(|&v| graph.degree(v) > d) {
        for leaves in graph.neighbors(centre).iter().copied().combinations(d + 1) {
            let is_centre = |&u: &u32| leaves.iter().all(|&v| u == v || graph.has_edge(u, v));
            if !leaves.iter().take_while(|&&leaf| leaf < centre).any(is_centre) {
                each(centre, &leaves)?;
            }
        }
    }
    Ok(())
}
