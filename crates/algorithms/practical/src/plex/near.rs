//! The vertices that can share a large plex with its earliest member.

use bdvd_graph::Graph;

use crate::context::{Context, Stopped};

pub struct CommonNeighbors {
    /// For each vertex, how many of the remaining neighbours of v it is adjacent to. All are 0 between
    /// calls.
    shared: Vec<usize>,
    touched: Vec<u32>,
}

impl CommonNeighbors {
    pub fn new(vertices: usize) -> Self {
        Self { shared: vec![0; vertices], touched: Vec::new() }
    }

    /// `v` and the later vertices that can be in a plex of `size` with it, in ascending order. Two
    /// members share at least size − 2s neighbours, and two more if they are not adjacent.
    pub fn of(
        &mut self,
        context: &mut Context,
        graph: &Graph,
        v: u32,
        s: usize,
        size: usize,
    ) -> Result<Vec<u32>, Stopped> {
        let later = |u: u32| {
            let around = graph.neighbors(u);
            &around[around.partition_point(|&w| w <= v)..]
        };
        let mut neighbors = later(v).to_vec();
        if neighbors.len() + s < size {
            return Ok(Vec::new());
        }
        for &u in &neighbors {
            context.spend(2 * later(u).len())?;
            for &w in later(u) {
                if self.shared[w as usize] == 0 {
                    self.touched.push(w);
                }
                self.shared[w as usize] += 1;
            }
        }
        while neighbors.len() + s >= size
            && let Some(poor) =
                neighbors.iter().position(|&u| self.shared[u as usize] + 2 * s < size)
        {
            later(neighbors.swap_remove(poor)).iter().for_each(|&w| self.shared[w as usize] -= 1);
        }
        let mut near = Vec::new();
        if neighbors.len() + s >= size {
            let is_possible_non_neighbor = |&&w: &&u32| {
                s > 1 && self.shared[w as usize] + 2 * s >= size + 2 && !graph.has_edge(v, w)
            };
            near.extend(
                self.touched.iter().filter(is_possible_non_neighbor).chain(&neighbors).chain([&v]),
            );
            near.sort_unstable();
        }
        self.touched.drain(..).for_each(|w| self.shared[w as usize] = 0);
        Ok(near)
    }
}
