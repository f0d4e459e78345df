//! The paper's reduction to (d+2)-hitting set, in the PACE 2025 format: the vertices of each (d+1)-star.

use std::io::Write;

use anyhow::{Context, Result};
use bdvd_graph::Graph;
use bdvd_guards::limits;

pub fn write(graph: &Graph, d: usize, out: &mut dyn Write) -> Result<()> {
    ensure_few_stars(graph, d)?;
    let mut sets = 0u64;
    each_set(graph, d, &mut |_| {
        sets += 1;
        Ok(())
    })?;
    writeln!(out, "p hs {} {sets}", graph.vertex_count())?;
    each_set(graph, d, &mut |star| {
        write!(out, "{}", star[0] + 1)?;
        star[1..].iter().try_for_each(|leaf| write!(out, " {}", leaf + 1))?;
        Ok(writeln!(out)?)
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
fn each_set(graph: &Graph, d: usize, each: &mut dyn FnMut(&[u32]) -> Result<()>) -> Result<()> {
    let mut star = Vec::new();
    for centre in graph.vertices().filter(|&v| graph.degree(v) > d) {
        let near = graph.neighbors(centre);
        let mut chosen: Vec<usize> = (0..=d).collect();
        loop {
            star.clear();
            star.extend([centre].into_iter().chain(chosen.iter().map(|&index| near[index])));
            let is_centre = |&u: &u32| star[1..].iter().all(|&v| u == v || graph.has_edge(u, v));
            if !star[1..].iter().take_while(|&&leaf| leaf < centre).any(is_centre) {
                each(&star)?;
            }
            // The next choice in lexicographic order.
            let Some(moved) = (0..=d).rev().find(|&i| chosen[i] + (d - i) + 1 < near.len()) else {
                break;
            };
            let start = chosen[moved] + 1;
            (start..).zip(&mut chosen[moved..]).for_each(|(index, slot)| *slot = index);
        }
    }
    Ok(())
}
