//! Watts and Strogatz's ring with short cuts.

use std::collections::HashSet;

use super::{edge_count, ordered};
use crate::stream::Stream;
use crate::{Error, Generated, check_share, require};

/// The share of the edges that is rewired, unless a recipe gives its own.
pub const USUAL_P: f64 = 0.1;
/// A new end is drawn until it is free, which takes about n / (n − degree) draws. A seed has to keep its
/// graph, so a recipe that would take more than both of these is refused, and not drawn in another way.
const FEW_DRAWS: f64 = 1e8;
const MOST_DRAWS_PER_EDGE: f64 = 20.0;

/// Each vertex is joined to its `degree` nearest on a ring. Then a share `p` of the edges each keep
/// one end, and draw the other anew among the vertices that the first is not joined to.
pub fn generate(n: u32, degree: u32, p: f64, stream: &mut Stream) -> Result<Generated, Error> {
    check_share(p)?;
    let m = edge_count(n, degree)?;
    // In a complete graph, each edge could only go back to where it was.
    let rewired = if degree + 1 == n { 0 } else { (p * m as f64).round() as usize };
    let draws = rewired as f64 * f64::from(n) / f64::from(n - degree);
    require(draws <= FEW_DRAWS.max(MOST_DRAWS_PER_EDGE * m as f64), || {
        format!(
            "degree {degree} leaves too few free ends among {n} vertices to rewire so many edges; lower the degree or p"
        )
    })?;
    let mut edges = Vec::from_iter(ring(n).take(m));
    let mut present: HashSet<_> = edges.iter().map(|&(u, v)| ordered(u, v)).collect();
    stream.shuffle(&mut edges);
    for (u, v) in &mut edges[..rewired] {
        present.remove(&ordered(*u, *v));
        *v = loop {
            let drawn = stream.below(n.into()) as u32;
            if drawn != *u && present.insert(ordered(*u, drawn)) {
                break drawn;
            }
        };
    }
    Ok(Generated::new(n, edges).renamed(&stream.permutation(n)))
}

/// The pairs on a ring, nearest first. An odd degree takes half of those at one distance, so these
/// start with a matching: from every other block of `distance` vertices to the next block.
fn ring(n: u32) -> impl Iterator<Item = (u32, u32)> {
    (1..n).flat_map(move |distance| {
        let blocks = move |parity| (0..n).filter(move |v| v / distance % 2 == parity);
        blocks(0).chain(blocks(1)).map(move |v| (v, (v + distance) % n))
    })
}
