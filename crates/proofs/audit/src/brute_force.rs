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
    marked: u64,
    d: u32,
}

impl Optima {
    pub fn of(graph: &Graph, d: usize) -> Self {
        Self::avoiding(graph, d, &[])
    }

    /// The smallest of the solutions that have no `marked` vertex. There may be none.
    pub fn avoiding(graph: &Graph, d: usize, marked: &[u32]) -> Self {
        assert!(graph.vertex_count() <= MOST_VERTICES);
        let around: Vec<_> = graph.vertices().map(|v| mask(graph.neighbors(v))).collect();
        let (marked, d) = (mask(marked), d.min(MOST_VERTICES) as u32);
        let has_any = members(marked).all(|v| (around[v] & marked).count_ones() <= d);
        let mut optima = Self { size: 0, sets: Vec::new(), around, marked, d };
        decide(&mut optima);
        while has_any && optima.is_empty() {
            optima.size += 1;
            decide(&mut optima);
        }
        optima
    }

    pub fn is_empty(&self) -> bool {
        self.sets.is_empty()
    }

    /// Whether some minimum solution has at least `count` of `vertices`.
    pub fn some_has(&self, count: usize, vertices: &[u32]) -> bool {
        let wanted = mask(vertices);
        self.sets.iter().any(|set| (set & wanted).count_ones() as usize >= count)
    }

    /// Those that contain `branch` and avoid `marked`, unless there is none.
    pub fn narrowed(&self, branch: &[u32], marked: &[u32]) -> Option<Self> {
        let (wanted, unwanted) = (mask(branch), mask(marked));
        let fitting = self.sets.iter().filter(|&set| set & wanted == wanted && set & unwanted == 0);
        let sets = Vec::from_iter(fitting.copied());
        (!sets.is_empty()).then(|| Self { sets, around: Vec::new(), ..*self })
    }

    pub fn all(&self) -> impl Iterator<Item = Vec<u32>> {
        self.sets.iter().map(|&set| members(set).map(|v| v as u32).collect())
    }
}

/// Tries both fates for each vertex in turn, with at most `optima.size` deletions. Counting bits is
/// most of the work, so it is also compiled for processors that have an instruction for that.
#[multiversion::multiversion(targets("x86_64+bmi1+bmi2+popcnt"))]
fn decide(optima: &mut Optima) {
    let Optima { size, sets, around, marked, d } = optima;
    // `barred` are the neighbours of kept vertices that have their d already. None of them can be kept.
    let mut open = vec![(0, 0u64, 0u64, *size)];
    while let Some((mut v, mut kept, mut barred, mut budget)) = open.pop() {
        while (barred >> v).count_ones() as usize <= budget {
            let Some(&near) = around.get(v) else {
                sets.push(!kept & ((1 << v) - 1));
                break;
            };
            let may_go = budget > 0 && *marked >> v & 1 == 0;
            if barred >> v & 1 == 0 && (near & kept).count_ones() <= *d {
                if may_go {
                    open.push((v + 1, kept, barred, budget - 1));
                }
                kept |= 1 << v;
                for u in members(near & kept | 1 << v) {
                    barred |= if (around[u] & kept).count_ones() == *d { around[u] } else { 0 };
                }
            } else if may_go {
                budget -= 1;
            } else {
                break;
            }
            v += 1;
        }
    }
}

fn mask(vertices: &[u32]) -> u64 {
    vertices.iter().fold(0, |mask, v| mask | 1 << v)
}
