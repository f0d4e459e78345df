//! The baseline: the paper's search at d = 2 and 3, as simply as it can be written to be fast. The
//! graph is one-word bitsets, branches go on one shared stack, and a child recounts only the degrees
//! beside its deletions. It shares no code with the solver, so its equal node counts check that too.
//! It has the steps that the benchmarks reach.

pub struct Plain {
    graph: Masks,
    /// The branches of every node on the current path.
    stack: Vec<u64>,
    pub nodes: u64,
    pub fired: [u64; 8],
}

struct Masks {
    around: [u64; 64],
    vertices: u64,
    d: u32,
}

fn members(mut set: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then_some(set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lowest
    })
}

fn singles(set: u64, out: &mut Vec<u64>) {
    members(set).for_each(|v| out.push(1 << v));
}

fn pairs(first: u64, second: u64, chosen: u64, out: &mut Vec<u64>) {
    members(first).for_each(|u| members(second).for_each(|v| out.push(chosen | 1 << u | 1 << v)));
}

fn subsets(set: u64, size: u32, chosen: u64, out: &mut Vec<u64>) {
    if size == 0 {
        return out.push(chosen);
    }
    members(set).for_each(|v| subsets(set & !0 << v << 1, size - 1, chosen | 1 << v, out));
}

impl Plain {
    pub fn new(graph: &bdvd::Graph, d: usize) -> Self {
        let mut around = [0; 64];
        for (u, v) in graph.edges() {
            around[u as usize] |= 1 << v;
            around[v as usize] |= 1 << u;
        }
        let vertices = u64::MAX >> (64 - graph.vertex_count());
        let graph = Masks { around, vertices, d: d as u32 };
        Self { graph, stack: Vec::new(), nodes: 0, fired: [0; 8] }
    }

    pub fn decide(&mut self, k: usize) -> bool {
        let all = self.graph.vertices;
        let heavy = self.graph.heavy_among(all, all);
        self.nodes += 1;
        heavy == 0 || k > 0 && self.search(all, heavy, k as u32)
    }

    /// For a node that is not solved and has some budget.
    fn search(&mut self, alive: u64, heavy: u64, k: u32) -> bool {
        let first = self.stack.len();
        self.fired[self.graph.branch(alive, heavy, &mut self.stack)] += 1;
        for place in first..self.stack.len() {
            let branch = self.stack[place];
            let Some(left) = k.checked_sub(branch.count_ones()) else { continue };
            self.nodes += 1;
            let beside = members(branch).fold(branch, |set, v| set | self.graph.around[v]);
            let (alive, untouched) = (alive & !branch, heavy & !beside);
            if left == 0 && untouched != 0 {
                continue;
            }
            let heavy = untouched | self.graph.heavy_among(heavy & beside & alive, alive);
            if heavy == 0 || left > 0 && self.search(alive, heavy, left) {
                return true;
            }
        }
        self.stack.truncate(first);
        false
    }
}

impl Masks {
    fn heavy_among(&self, set: u64, alive: u64) -> u64 {
        let is_heavy = |&v: &usize| (self.around[v] & alive).count_ones() > self.d;
        members(set).filter(is_heavy).fold(0, |set, v| set | 1 << v)
    }

    /// Pushes the branches of the first step that applies, and returns its number.
    fn branch(&self, alive: u64, heavy: u64, out: &mut Vec<u64>) -> usize {
        let open = |v: usize| self.around[v] & alive;
        let closed = |v: usize| open(v) | 1 << v;
        let shared = |u, v| (open(u) & open(v)).count_ones();
        if let Some(v) = members(heavy).find(|&v| open(v).count_ones() >= self.d + 2) {
            out.push(1 << v);
            subsets(open(v), open(v).count_ones() - self.d, 0, out);
            return 1;
        }
        let edges = members(heavy).flat_map(|v| members(open(v)).map(move |u| (v, u)));
        for (v, u) in edges.clone() {
            if closed(v) & heavy & !closed(u) == 0 {
                singles(open(v), out);
                return 2;
            } else if closed(u) & heavy & !closed(v) == 0 {
                singles(closed(v) & !(1 << u), out);
                return 2;
            }
        }
        let heavy_edges = edges.filter(|&(_, u)| heavy >> u & 1 == 1);
        if let Some((v1, v2)) =
            heavy_edges.clone().find(|&(v, u)| (1..self.d - 1).contains(&shared(v, u)))
        {
            let both = closed(v1) & closed(v2);
            singles(both, out);
            pairs(open(v1) & !both, open(v2) & !both, 0, out);
            return 3;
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
            let groups = if v0 == b4 { &cycle[..] } else { &path };
            groups.iter().for_each(|&[first, second]| pairs(first, second, 0, out));
            return 5;
        }
        let mut proper = paths
            .filter(|&(v1, v2, v3)| !is_close(v1, v2) && !is_close(v2, v3) && open(v1) != open(v3));
        let (v1, v2, v3) = proper.next().expect("Steps 4 and 6 are not part of the baseline");
        let [b1, b2, b3] = [v1, v2, v3].map(|v| 1 << v);
        let (n1, n2, n3) = (open(v1) & !b2, open(v2) & !(b1 | b3), open(v3) & !b2);
        out.push(b2);
        for (first, second) in [(b1, b3), (b3, n1), (b1, n3), (n2, n1 & n3)] {
            pairs(first, second, 0, out);
        }
        members(n2).for_each(|w| pairs(n1 & !n3, n3 & !n1, 1 << w, out));
        7
    }
}
