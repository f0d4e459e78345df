//! All minimum solutions of a small graph, from the definition. It shares no code with a solver.

use bdvd_graph::Graph;
use bdvd_graph::bitmask::members;

/// The brute force takes graphs of at most this many vertices.
pub const MOST_VERTICES: usize = 40;

pub struct Optima {
    pub size: usize,
    /// Each as a bitmask.
    sets: Vec<u64>,
    around: Vec<u64>,
    d: u32,
}

impl Optima {
    pub fn of(graph: &Graph, d: usize) -> Self {
        assert!(graph.vertex_count() <= MOST_VERTICES);
        let around = graph.vertices().map(|v| mask(graph.neighbors(v))).collect();
        let mut optima = Self { size: 0, sets: Vec::new(), around, d: d.min(MOST_VERTICES) as u32 };
        loop {
            optima.decide(0, 0, 0, optima.size);
            if !optima.sets.is_empty() {
                return optima;
            }
            optima.size += 1;
        }
    }

    /// Tries both fates for `v`, and for each later vertex, with `budget` more deletions. `barred` are
    /// the neighbours of the kept vertices that have their d already. None of them can be kept now.
    fn decide(&mut self, v: usize, kept: u64, barred: u64, budget: usize) {
        let Some(&around) = self.around.get(v) else {
            return self.sets.push(!kept & ((1 << v) - 1));
        };
        if (barred >> v).count_ones() as usize > budget {
            return;
        }
        if barred >> v & 1 == 0 && (around & kept).count_ones() <= self.d {
            let (with_v, mut barred) = (kept | 1 << v, barred);
            for u in members(around & kept | 1 << v) {
                if (self.around[u] & with_v).count_ones() == self.d {
                    barred |= self.around[u];
                }
            }
            self.decide(v + 1, with_v, barred, budget);
        }
        if budget > 0 {
            self.decide(v + 1, kept, barred, budget - 1);
        }
    }

    /// Whether some minimum solution has at least `count` of `vertices`.
    pub fn some_has(&self, count: usize, vertices: &[u32]) -> bool {
        let wanted = mask(vertices);
        self.sets.iter().any(|set| (set & wanted).count_ones() as usize >= count)
    }

    pub fn all(&self) -> impl Iterator<Item = Vec<u32>> {
        self.sets.iter().map(|set| (0..64).filter(|v| set >> v & 1 == 1).collect())
    }
}

fn mask(vertices: &[u32]) -> u64 {
    vertices.iter().fold(0, |mask, v| mask | 1 << v)
}
