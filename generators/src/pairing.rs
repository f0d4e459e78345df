//! A regular multigraph, and the switchings that change it.

use crate::stream::Stream;

const MIXING_SWITCHES_PER_REPAIR: usize = 64;

/// A regular multigraph. Each vertex owns `degree` consecutive slots that name its neighbours.
pub struct Pairing {
    pub vertices: u32,
    degree: usize,
    slots: Vec<u32>,
}

pub type Edge = (u32, u32);

impl Pairing {
    fn random(vertices: u32, degree: usize, stream: &mut Stream) -> Self {
        let order = stream.permutation(vertices * degree as u32);
        let mut slots = vec![0; order.len()];
        for pair in order.chunks_exact(2) {
            slots[pair[0] as usize] = pair[1] / degree as u32;
            slots[pair[1] as usize] = pair[0] / degree as u32;
        }
        Self { vertices, degree, slots }
    }

    pub fn neighbors(&self, v: u32) -> &[u32] {
        &self.slots[v as usize * self.degree..][..self.degree]
    }

    pub fn random_edge(&self, stream: &mut Stream) -> Edge {
        let slot = stream.index(self.slots.len());
        ((slot / self.degree) as u32, self.slots[slot])
    }

    /// Replaces ab and cd by ac and bd.
    pub fn switch(&mut self, (a, b): Edge, (c, d): Edge) {
        for (v, old, new) in [(a, b, c), (b, a, d), (c, d, a), (d, c, b)] {
            let slots = &mut self.slots[v as usize * self.degree..][..self.degree];
            *slots.iter_mut().find(|slot| **slot == old).expect("both edges exist") = new;
        }
    }

    /// Switches unless that would add a loop or repeat an edge.
    pub fn try_switch(&mut self, (a, b): Edge, (c, d): Edge) -> bool {
        let is_new = |u, v| u != v && !self.neighbors(u).contains(&v);
        let allowed = is_new(a, c) && is_new(b, d) && (a, c) != (b, d) && (a, c) != (d, b);
        if allowed {
            self.switch((a, b), (c, d));
        }
        allowed
    }

    fn defect_at(&self, v: u32) -> Option<Edge> {
        let near = self.neighbors(v);
        (0..near.len())
            .find(|&i| near[i] == v || near[..i].contains(&near[i]))
            .map(|i| (v, near[i]))
    }

    /// Removes loops and repeated edges, and counts them. A tiny pairing can be beyond repair.
    fn repair(&mut self, stream: &mut Stream) -> Option<usize> {
        let mut repairs = 0;
        for v in 0..self.vertices {
            while let Some(defect) = self.defect_at(v) {
                (0..200).find(|_| self.try_switch(defect, self.random_edge(stream)))?;
                repairs += 1;
            }
        }
        Some(repairs)
    }

    pub fn simple(vertices: u32, degree: usize, stream: &mut Stream) -> Self {
        loop {
            let mut pairing = Self::random(vertices, degree, stream);
            let Some(repairs) = pairing.repair(stream) else { continue };
            let thorough = 4 * pairing.slots.len() + 256;
            for _ in 0..thorough.min(MIXING_SWITCHES_PER_REPAIR * repairs) {
                pairing.try_switch(pairing.random_edge(stream), pairing.random_edge(stream));
            }
            return pairing;
        }
    }

    pub fn edges(&self) -> Vec<Edge> {
        let mut edges = Vec::with_capacity(self.slots.len() / 2);
        for u in 0..self.vertices {
            edges.extend(self.neighbors(u).iter().filter(|&&v| u < v).map(|&v| (u, v)));
        }
        edges
    }

    pub fn missing_edges(&self) -> Vec<Edge> {
        let mut edges = Vec::new();
        let mut joined_to = vec![u32::MAX; self.vertices as usize];
        for u in 0..self.vertices {
            self.neighbors(u).iter().for_each(|&v| joined_to[v as usize] = u);
            let later = u + 1..self.vertices;
            edges.extend(later.filter(|&v| joined_to[v as usize] != u).map(|v| (u, v)));
        }
        edges
    }
}
