//! The baseline: the paper's search at d = 2 and 3, written the obvious way on one-word bitsets.
//! Each node recounts the degrees and allocates its list of branches. It shares no code with the
//! solver, so its equal node counts check that too. It has the steps that the benchmarks reach.

pub struct Plain {
    around: Vec<u64>,
    d: u32,
    pub nodes: u64,
    pub fired: [u64; 8],
}

fn members(mut set: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then_some(set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lowest
    })
}

fn singles(set: u64) -> Vec<u64> {
    members(set).map(|v| 1 << v).collect()
}

/// Each way to take one vertex of every set.
fn product(sets: &[u64]) -> Vec<u64> {
    sets.iter().fold(vec![0], |chosen, &set| {
        chosen.iter().flat_map(|c| members(set).map(move |v| c | 1 << v)).collect()
    })
}

fn subsets(set: u64, size: u32, chosen: u64, out: &mut Vec<u64>) {
    if size == 0 {
        return out.push(chosen);
    }
    members(set).for_each(|v| subsets(set & !0 << v << 1, size - 1, chosen | 1 << v, out));
}

impl Plain {
    pub fn new(graph: &bdvd::Graph, d: usize) -> Self {
        let mut around = vec![0; graph.vertex_count()];
        for (u, v) in graph.edges() {
            around[u as usize] |= 1 << v;
            around[v as usize] |= 1 << u;
        }
        Self { around, d: d as u32, nodes: 0, fired: [0; 8] }
    }

    pub fn decide(&mut self, k: usize) -> bool {
        self.search(u64::MAX >> (64 - self.around.len()), k as u32)
    }

    fn search(&mut self, alive: u64, k: u32) -> bool {
        self.nodes += 1;
        let heavy = members(alive)
            .filter(|&v| (self.around[v] & alive).count_ones() > self.d)
            .fold(0, |set, v| set | 1 << v);
        if heavy == 0 || k == 0 {
            return heavy == 0;
        }
        let (step, branches) = self.branch(alive, heavy);
        self.fired[step] += 1;
        branches.into_iter().any(|branch| {
            branch.count_ones() <= k && self.search(alive & !branch, k - branch.count_ones())
        })
    }

    fn branch(&self, alive: u64, heavy: u64) -> (usize, Vec<u64>) {
        let open = |v: usize| self.around[v] & alive;
        let closed = |v: usize| open(v) | 1 << v;
        let shared = |u, v| (open(u) & open(v)).count_ones();
        if let Some(v) = members(heavy).find(|&v| open(v).count_ones() >= self.d + 2) {
            let mut branches = vec![1 << v];
            subsets(open(v), open(v).count_ones() - self.d, 0, &mut branches);
            return (1, branches);
        }
        let edges = members(heavy).flat_map(|v| members(open(v)).map(move |u| (v, u)));
        for (v, u) in edges.clone() {
            if closed(v) & heavy & !closed(u) == 0 {
                return (2, singles(open(v)));
            } else if closed(u) & heavy & !closed(v) == 0 {
                return (2, singles(closed(v) & !(1 << u)));
            }
        }
        let heavy_edges = edges.filter(|&(_, u)| heavy >> u & 1 == 1);
        if let Some((v1, v2)) =
            heavy_edges.clone().find(|&(v, u)| (1..self.d - 1).contains(&shared(v, u)))
        {
            let both = closed(v1) & closed(v2);
            return (3, [singles(both), product(&[open(v1) & !both, open(v2) & !both])].concat());
        }
        let paths = heavy_edges.flat_map(|(v2, v1)| {
            members(open(v2) & heavy & !closed(v1)).map(move |v3| (v1, v2, v3))
        });
        let is_close = |u, v| shared(u, v) + 1 == self.d;
        let longer = paths.clone().flat_map(|(v1, v2, v3)| {
            members(open(v3) & heavy & !closed(v2)).map(move |v4| [v1, v2, v3, v4])
        });
        let type_one = longer.filter(|&[v1, v2, v3, v4]| is_close(v1, v2) && is_close(v3, v4));
        if let Some([v1, v2, v3, v4]) =
            type_one.min_by_key(|&[v1, _, _, v4]| open(v1) >> v4 & 1 == 0)
        {
            let (n12, n34, [b1, b2, b3, b4]) =
                (open(v1) & open(v2), open(v3) & open(v4), [v1, v2, v3, v4].map(|v| 1 << v));
            let (v0, v5) = (open(v1) & !closed(v2), open(v4) & !closed(v3));
            let cycle = [[n12, n34], [b1, n34], [b3, n12], [b1, b3]];
            let path = [[b1, b4], [v0, b3], [b2, v5], [v0 | b1, n34], [v5 | b4, n12], [n12, n34]];
            return (
                5,
                if v0 == b4 { &cycle[..] } else { &path }
                    .iter()
                    .flat_map(|sets| product(sets))
                    .collect(),
            );
        }
        let mut proper = paths
            .filter(|&(v1, v2, v3)| !is_close(v1, v2) && !is_close(v2, v3) && open(v1) != open(v3));
        let (v1, v2, v3) = proper.next().expect("Steps 4 and 6 are not part of the baseline");
        let [b1, b2, b3] = [v1, v2, v3].map(|v| 1 << v);
        let (n1, n2, n3) = (open(v1) & !b2, open(v2) & !(b1 | b3), open(v3) & !b2);
        let groups: [&[u64]; 6] =
            [&[b2], &[b1, b3], &[b3, n1], &[b1, n3], &[n2, n1 & n3], &[n2, n1 & !n3, n3 & !n1]];
        (7, groups.into_iter().flat_map(product).collect())
    }
}
