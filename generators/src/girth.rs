//! Raises a regular graph's girth by switching edges off short cycles.

use crate::pairing::{Edge, Pairing};
use crate::stream::Stream;
use crate::{Error, require};

/// Counted in edges scanned and not in seconds, so that giving up is as repeatable as succeeding.
const EFFORT: u64 = 200_000_000;

/// Refuses what the Moore bound rules out.
pub fn check_feasible(n: u32, degree: u32, girth: u32) -> Result<(), Error> {
    let mut least = u64::from(girth % 2);
    let mut layer = if girth % 2 == 1 { u64::from(degree) } else { 2 };
    for _ in 0..girth / 2 {
        least += layer;
        require(least <= n.into(), || {
            format!("degree {degree} and girth {girth} need more than {n} vertices (Moore bound)")
        })?;
        layer *= u64::from(degree - 1);
    }
    Ok(())
}

struct CycleFinder {
    girth: u32,
    seen_in: Vec<u64>,
    round: u64,
    queue: Vec<(u32, u32)>,
    scanned: u64,
}

impl CycleFinder {
    fn on_short_cycle(&mut self, graph: &Pairing, (a, b): Edge) -> bool {
        self.round += 1;
        self.seen_in[a as usize] = self.round;
        self.queue.clear();
        self.queue.push((a, 0));
        let mut next = 0;
        while let Some(&(u, distance)) = self.queue.get(next) {
            next += 1;
            for &v in graph.neighbors(u) {
                self.scanned += 1;
                if v == b && u != a {
                    return true;
                }
                if v != b && distance + 3 < self.girth && self.seen_in[v as usize] != self.round {
                    self.seen_in[v as usize] = self.round;
                    self.queue.push((v, distance + 1));
                }
            }
        }
        false
    }

    fn short_edge_at(&mut self, graph: &Pairing, v: u32) -> Option<Edge> {
        graph.neighbors(v).iter().map(|&u| (v, u)).find(|&edge| self.on_short_cycle(graph, edge))
    }
}

pub fn raise(graph: &mut Pairing, girth: u32, stream: &mut Stream) -> Result<(), Error> {
    let n = graph.vertices;
    let seen_in = vec![0; n as usize];
    let mut finder = CycleFinder { girth, seen_in, round: 0, queue: Vec::new(), scanned: 0 };
    let effort = EFFORT + 10_000 * u64::from(n);
    let (mut v, mut clean_in_a_row, mut failures) = (0, 0, 0);
    while clean_in_a_row < n {
        require(finder.scanned < effort, || {
            format!("found no graph of girth {girth} on {n} vertices; try a larger n")
        })?;
        let Some((a, b)) = finder.short_edge_at(graph, v) else {
            (v, clean_in_a_row, failures) = ((v + 1) % n, clean_in_a_row + 1, 0);
            continue;
        };
        clean_in_a_row = 0;
        let (c, d) = graph.random_edge(stream);
        if !graph.try_switch((a, b), (c, d)) {
            continue;
        }
        let short =
            [(a, c), (b, d)].into_iter().filter(|&e| finder.on_short_cycle(graph, e)).count();
        // After many failures a switch that only moves the problem is kept, to leave a dead end.
        if short as u32 * 2 * n.min(100) <= failures {
            failures = 0;
            v = (v + short as u32) % n;
        } else {
            graph.switch((a, c), (b, d));
            failures += 1;
        }
    }
    Ok(())
}
