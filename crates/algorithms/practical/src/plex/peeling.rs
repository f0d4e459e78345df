//! A degeneracy order: *peeling* removes a vertex of least degree, again and again.

use bdvd_graph::Graph;

pub struct Peeling {
    pub order: Vec<u32>,
    /// By place, the vertex's core number: the highest degree that any vertex so far had at its
    /// removal.
    cores: Vec<usize>,
    /// From this place on, the vertices are an s-plex.
    pub first_plex: usize,
    /// No s-plex is larger than this.
    pub upper: usize,
    s: usize,
}

impl Peeling {
    /// In linear time, by a bucket sort. What is left of `order` stays sorted by degree, and `starts`
    /// has the first place of each degree.
    pub fn new(graph: &Graph, s: usize) -> Self {
        let n = graph.vertex_count();
        let mut degree: Vec<_> = graph.vertices().map(|v| graph.degree(v)).collect();
        let mut starts = vec![0; graph.max_degree() + 1];
        degree.iter().for_each(|&degree| starts[degree] += 1);
        (1..starts.len()).for_each(|degree| starts[degree] += starts[degree - 1]);
        let (mut order, mut place) = (vec![0; n], vec![0; n]);
        for v in graph.vertices().rev() {
            let start = &mut starts[degree[v as usize]];
            *start -= 1;
            (order[*start], place[v as usize]) = (v, *start as u32);
        }

        let (mut cores, mut first_plex, mut upper) = (Vec::with_capacity(n), n, 0);
        for gone in 0..n {
            let (v, left) = (order[gone], n - gone);
            let least = degree[v as usize];
            if least + s >= left {
                first_plex = first_plex.min(gone);
            }
            upper = upper.max(left.min(least + s));
            cores.push(least.max(cores.last().copied().unwrap_or(0)));
            for u in graph.neighbors(v).iter().map(|&u| u as usize) {
                if place[u] as usize > gone {
                    // Swaps u to the front of its bucket, and starts that bucket one place later. That
                    // leaves u at the end of the bucket below.
                    let front = starts[degree[u]].max(gone + 1);
                    let other = order[front] as usize;
                    order.swap(front, place[u] as usize);
                    place.swap(other, u);
                    starts[degree[u]] = front + 1;
                    degree[u] -= 1;
                }
            }
        }
        Self { order, cores, first_plex, upper, s }
    }

    /// No vertex before this place is in a plex of `size`.
    pub fn first_for(&self, size: usize) -> usize {
        self.cores.partition_point(|&core| core + self.s < size)
    }
}
