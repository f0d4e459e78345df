//! All minimum solutions of a small graph, from the definition. It shares no code with a solver.

use bdvd_graph::Graph;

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

    /// Tries both fates for `v`, and for each later vertex, with `budget` more deletions.
    fn decide(&mut self, v: usize, kept: u64, deleted: u64, budget: usize) {
        let Some(&around) = self.around.get(v) else { return self.sets.push(deleted) };
        let with_v = kept | 1 << v;
        let mut affected = around & kept | 1 << v;
        while affected != 0
            && (self.around[affected.trailing_zeros() as usize] & with_v).count_ones() <= self.d
        {
            affected &= affected - 1;
        }
        if affected == 0 {
            self.decide(v + 1, with_v, deleted, budget);
        }
        if budget > 0 {
            self.decide(v + 1, kept, deleted | 1 << v, budget - 1);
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
