//! Graphs whose optimum is exactly k, by construction.

use std::collections::HashSet;

use crate::stream::Stream;
use crate::{Error, Generated, check_size, require};

/// Proves an optimum from both sides.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Certificate {
    /// Deleting these k vertices leaves no degree above d, so k are enough.
    pub solution: Vec<u32>,
    /// k vertex-disjoint stars, each a centre and then d+1 leaves. Each must lose a vertex.
    pub stars: Vec<Vec<u32>>,
}

impl Certificate {
    pub(crate) fn mapped(&self, name: impl Fn(u32) -> u32) -> Self {
        let rename = |vertices: &Vec<u32>| vertices.iter().map(|&v| name(v)).collect();
        Self { solution: rename(&self.solution), stars: self.stars.iter().map(rename).collect() }
    }

    pub(crate) fn append(&mut self, other: Self) {
        self.solution.extend(other.solution);
        self.stars.extend(other.stars);
    }
}

/// Certifies the stars around the vertices `0..k`, then hides them by renaming every vertex.
fn conceal(mut graph: Generated, k: u32, d: u32, stream: &mut Stream) -> Generated {
    let mut stars: Vec<Vec<u32>> = (0..k).map(|centre| vec![centre]).collect();
    for &(centre, leaf) in &graph.edges[..k as usize * (d as usize + 1)] {
        stars[centre as usize].push(leaf);
    }
    graph.certificate = Some(Certificate { solution: (0..k).collect(), stars });
    let names = stream.permutation(graph.vertices);
    graph.renamed(&names)
}

/// A random k-fold lift of the complete graph on d+2 vertices. It is (d+1)-regular.
pub fn hard(k: u32, d: u32, stream: &mut Stream) -> Result<Generated, Error> {
    let vertices = u128::from(k) * (u128::from(d) + 2);
    check_size(vertices, vertices * (u128::from(d) + 1) / 2)?;
    let fibres = if k == 0 { 0 } else { d + 2 };
    let mut edges = Vec::new();
    for a in 0..fibres {
        for b in a + 1..fibres {
            edges.extend((0..k).zip(stream.permutation(k)).map(|(i, j)| (a * k + i, b * k + j)));
        }
    }
    Ok(conceal(Generated::new(vertices as u32, edges), k, d, stream))
}

/// k stars whose centres have `degree` neighbours, in noise of maximum degree d.
pub fn noisy(n: u32, k: u32, d: u32, degree: u32, stream: &mut Stream) -> Result<Generated, Error> {
    let needed = u128::from(k) * (u128::from(d) + 2);
    let noise = d.min(n);
    check_size(
        n.into(),
        u128::from(n) * u128::from(noise) / 2 + u128::from(k) * u128::from(degree),
    )?;
    require(u128::from(n) >= needed, || format!("n = {n} is below k(d+2) = {needed}"))?;
    require(k == 0 || (d < degree && degree <= n - k), || {
        format!("degree = {degree} is not between d+1 = {} and n−k = {}", d + 1, n - k)
    })?;

    let mut edges: Vec<(u32, u32)> =
        (0..k).flat_map(|centre| (1..=d + 1).map(move |i| (centre, i * k + centre))).collect();
    let mut present: HashSet<(u32, u32)> = edges.iter().copied().collect();
    let mut join = |u: u32, v: u32| {
        let edge = (u.min(v), u.max(v));
        let is_new = u != v && present.insert(edge);
        edges.extend(is_new.then_some(edge));
        is_new
    };
    for centre in 0..k {
        for _ in d + 1..degree {
            while !join(centre, k + stream.below((n - k).into()) as u32) {}
        }
    }
    let mut ends: Vec<u32> = (k..n).flat_map(|v| std::iter::repeat_n(v, noise as usize)).collect();
    stream.shuffle(&mut ends);
    for pair in ends.chunks_exact(2) {
        join(pair[0], pair[1]);
    }
    Ok(conceal(Generated::new(n, edges), k, d, stream))
}
