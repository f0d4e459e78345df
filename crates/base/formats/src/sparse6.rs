//! sparse6: `:`, the order, then pairs of one bit that advances a vertex and one vertex number.

use anyhow::{Result, ensure};
use bdvd_graph::Graph;

use super::builder::Builder;

/// The bits in a vertex number.
fn width(n: usize) -> u32 {
    n.next_power_of_two().trailing_zeros()
}

pub fn decode(n: usize, mut bits: impl Iterator<Item = bool>, builder: &mut Builder) -> Result<()> {
    let mut v = 0;
    while let Some(advance) = bits.next() {
        let number = (0..width(n)).try_fold(0, |x, _| Some(x << 1 | usize::from(bits.next()?)));
        let Some(x) = number else { break };
        v += usize::from(advance);
        if v >= n || x >= n {
            ensure!(bits.count() < 6, "the sparse6 line goes on past its {n} vertices");
            break;
        } else if x > v {
            v = x;
        } else {
            builder.add(x as u32, v as u32)?;
        }
    }
    Ok(())
}

pub fn encode(graph: &Graph) -> Vec<bool> {
    let (n, mut bits, mut current) = (graph.vertex_count(), Vec::new(), 0);
    let mut push = |advance: bool, x: u32| {
        bits.push(advance);
        bits.extend((0..width(n)).rev().map(|bit| x >> bit & 1 == 1));
    };
    for v in graph.vertices() {
        for &u in graph.neighbors(v).iter().filter(|&&u| u < v) {
            if v > current + 1 {
                push(true, v);
            }
            push(v == current + 1, u);
            current = v;
        }
    }
    // Padding of ones would read as a loop on the last vertex in just this case.
    let padding = bits.len().next_multiple_of(6) - bits.len();
    if n.is_power_of_two() && current as usize + 2 == n && padding > width(n) as usize {
        bits.push(false);
    }
    bits.resize(bits.len().next_multiple_of(6), true);
    bits
}
