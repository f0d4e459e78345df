//! Every connected graph of bounded degree, once for each isomorphism class.
//!
//! A connected graph has a vertex whose removal leaves it connected. So each level comes from the
//! last by adding one vertex, and only one of least degree among the removable needs to be tried.

use anyhow::{Result, ensure};
use bdvd_graph::bitmask::members;
use rayon::prelude::*;

use super::canonical::{MOST_VERTICES, PackedGraph};

/// A level is held in memory, at 16 bytes a graph.
const MOST_GRAPHS: usize = 60_000_000;

/// Passes on the graphs of 1, 2, …, `most` vertices, each level in a fixed order.
pub fn connected(
    max_degree: usize,
    most: usize,
    mut each_level: impl FnMut(&[PackedGraph]),
) -> Result<()> {
    ensure!(
        most <= MOST_VERTICES,
        "{most} vertices are past the limit of {MOST_VERTICES} for enumeration"
    );
    let (mut level, mut previous_size) = (vec![PackedGraph::canonical(&[0])], 1);
    for n in 1..=most {
        each_level(&level);
        if n < most {
            let expected = level.len() * level.len() / previous_size;
            ensure!(
                expected <= MOST_GRAPHS,
                "the graphs on {} vertices are past the limit of {MOST_GRAPHS} graphs; use at most {n} vertices, or pipe in parts from nauty's geng",
                n + 1
            );
            previous_size = level.len().max(1);
            let parents = level.par_iter();
            level = parents.flat_map_iter(|&parent| children(parent, max_degree)).collect();
            level.sort_unstable();
            level.dedup();
        }
    }
    Ok(())
}

fn stays_connected_without(rows: &[u16], v: usize) -> bool {
    let others = ((1u32 << rows.len()) - 1) as u16 & !(1 << v);
    let (mut reached, mut frontier) = (0, others & others.wrapping_neg());
    while frontier != 0 {
        reached |= frontier;
        frontier = members(frontier).fold(0, |next, u| next | rows[u]) & others & !reached;
    }
    reached == others
}

fn children(parent: PackedGraph, max_degree: usize) -> Vec<PackedGraph> {
    let rows = parent.rows();
    let new = rows.len();
    let open = (0..new)
        .filter(|&v| (rows[v].count_ones() as usize) < max_degree)
        .fold(0u16, |set, v| set | 1 << v);
    let subsets =
        std::iter::successors(Some(open), |&set| set.checked_sub(1).map(|less| less & open));
    let mut found = Vec::new();
    for neighbors in subsets.filter(|set| (1..=max_degree).contains(&(set.count_ones() as usize))) {
        let mut child = rows.clone();
        members(neighbors).for_each(|v| child[v] |= 1 << new);
        child.push(neighbors);
        let rank = |v: usize| members(child[v]).map(|u| 256 + child[u].count_ones()).sum::<u32>();
        let own = rank(new);
        if !(0..new).any(|v| rank(v) < own && stays_connected_without(&child, v)) {
            found.push(PackedGraph::canonical(&child));
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}
