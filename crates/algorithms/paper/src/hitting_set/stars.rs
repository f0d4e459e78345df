//! The hitting-set instance of a graph, without listing its sets.
//!
//! Each heavy vertex w gives one set for each choice of d+1 of its neighbours: w and those, less
//! whatever has been struck. A struck vertex stays in the graph, and can no longer be deleted.

use bdvd_graph::Graph;
use bdvd_search::{Bundle, Fork, Walk};

use super::minimum::Minimum;

#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Free,
    Struck,
    Deleted,
}

#[derive(Clone, Copy)]
struct Site {
    fate: Fate,
    /// Neighbours that are not deleted.
    degree: u32,
    struck_neighbors: u32,
    /// Its neighbourhood has changed since the last fork.
    is_unmeasured: bool,
    /// Has the `bit` of the vertex and of each of its neighbours.
    signature: u64,
}

impl Site {
    fn is_heavy(&self, d: usize) -> bool {
        (self.fate != Fate::Deleted) & (self.degree as usize > d)
    }
}

/// Vertices share these, so a signature can only show that a vertex is absent.
fn bit(v: u32) -> u64 {
    1 << (v % 64)
}

pub struct Stars<'a> {
    graph: &'a Graph,
    d: usize,
    sites: Vec<Site>,
    heavy_count: usize,
    /// The size of the smallest set at each heavy vertex, as of the last fork.
    smallest: Minimum,
    unmeasured: Vec<u32>,
    /// The vertices that are no longer free, in order.
    trail: Vec<u32>,
    /// The length of the trail before each branch that was taken.
    taken: Vec<usize>,
    /// The vertices whose sets have changed since they were last tested for domination.
    untested: Vec<u32>,
}

impl<'a> Stars<'a> {
    pub fn new(graph: &'a Graph, d: usize) -> Self {
        let site = |v| Site {
            fate: Fate::Free,
            degree: graph.degree(v) as u32,
            struck_neighbors: 0,
            is_unmeasured: true,
            signature: graph.neighbors(v).iter().fold(bit(v), |bits, &u| bits | bit(u)),
        };
        let mut stars = Self {
            graph,
            d,
            sites: graph.vertices().map(site).collect(),
            heavy_count: graph.vertices().filter(|&v| graph.degree(v) > d).count(),
            smallest: Minimum::new(graph.vertex_count()),
            unmeasured: graph.vertices().collect(),
            trail: Vec::new(),
            taken: Vec::new(),
            untested: graph.vertices().collect(),
        };
        stars.strike_dominated();
        stars
    }

    fn is_free(&self, v: u32) -> bool {
        self.sites[v as usize].fate == Fate::Free
    }

    fn is_heavy(&self, v: u32) -> bool {
        self.sites[v as usize].is_heavy(self.d)
    }

    fn degree(&self, v: u32) -> usize {
        self.sites[v as usize].degree as usize
    }

    fn closed(&self, v: u32) -> impl Iterator<Item = u32> + Clone + use<'a> {
        std::iter::once(v).chain(self.graph.neighbors(v).iter().copied())
    }

    /// A smallest set at `w` takes its struck neighbours first, and then needs this many more.
    fn free_leaves(&self, w: u32) -> usize {
        (self.d + 1).saturating_sub(self.sites[w as usize].struck_neighbors as usize)
    }

    fn smallest_set_at(&self, w: u32) -> usize {
        self.free_leaves(w) + usize::from(self.is_free(w))
    }

    fn measure(&mut self) {
        while let Some(w) = self.unmeasured.pop() {
            self.sites[w as usize].is_unmeasured = false;
            self.smallest.set(w, self.is_heavy(w).then(|| self.smallest_set_at(w) as u32));
        }
    }

    /// Applies a change to the fate or the neighbours of `w`.
    fn change(&mut self, w: u32, apply: impl FnOnce(&mut Site)) {
        let site = &mut self.sites[w as usize];
        let was_heavy = site.is_heavy(self.d);
        apply(site);
        let is_heavy = site.is_heavy(self.d);
        self.heavy_count = self.heavy_count + usize::from(is_heavy) - usize::from(was_heavy);
        if (was_heavy | is_heavy) & !site.is_unmeasured {
            site.is_unmeasured = true;
            self.unmeasured.push(w);
        }
    }

    fn set_fate(&mut self, v: u32, new: Fate) {
        let old = self.sites[v as usize].fate;
        let [was_deleted, is_deleted, was_struck, is_struck] =
            [old == Fate::Deleted, new == Fate::Deleted, old == Fate::Struck, new == Fate::Struck]
                .map(u32::from);
        self.change(v, |site| site.fate = new);
        for &u in self.graph.neighbors(v) {
            self.change(u, |site| {
                site.degree = site.degree + was_deleted - is_deleted;
                site.struck_neighbors = site.struck_neighbors + is_struck - was_struck;
            });
        }
    }

    fn decide(&mut self, v: u32, fate: Fate) {
        self.trail.push(v);
        self.set_fate(v, fate);
    }

    /// Whether some other free vertex is in every set that contains `x`.
    fn is_dominated(&self, x: u32) -> bool {
        // Above degree d+1 the sets at w have only w in common.
        if self.degree(x) > self.d + 1 {
            return false;
        }
        let has_one_set = |w: u32| self.degree(w) == self.d + 1;
        let possible = self.closed(x).fold(!0, |bits, w| {
            let common = if has_one_set(w) { self.sites[w as usize].signature } else { bit(w) };
            bits & if self.is_heavy(w) { common } else { !0 }
        });
        let centres = || self.closed(x).filter(|&w| self.is_heavy(w));
        let leaves = |w: u32| if has_one_set(w) { self.graph.neighbors(w) } else { &[] };
        let dominates = |y: u32| {
            (possible & bit(y) != 0) & (y != x)
                && self.is_free(y)
                && centres().all(|w| w == y || leaves(w).contains(&y))
        };
        centres().next().is_some_and(|w| dominates(w) || leaves(w).iter().any(|&y| dominates(y)))
    }

    /// Striking a vertex makes no other one dominated, so one pass is enough.
    fn strike_dominated(&mut self) {
        let mut untested = std::mem::take(&mut self.untested);
        untested.retain(|&x| self.is_free(x));
        untested.sort_unstable();
        untested.dedup();
        for x in untested.drain(..) {
            if self.is_dominated(x) {
                self.decide(x, Fate::Struck);
            }
        }
        self.untested = untested;
    }
}

impl Walk for Stars<'_> {
    fn is_solved(&self) -> bool {
        self.heavy_count == 0
    }

    /// The centre comes first, and then its lowest neighbours.
    fn fire(&mut self) -> Option<Fork> {
        self.strike_dominated();
        self.measure();
        let centre = self.smallest.least()?;
        let size = self.smallest_set_at(centre);
        let vertices: Vec<_> =
            self.closed(centre).filter(|&v| self.is_free(v)).take(size).collect();
        let bundles = (1..).zip(&vertices).map(|(group, &v)| Bundle::single(group, [v])).collect();
        Some(Fork {
            case: size,
            rank: (0, size),
            anchor: centre,
            vertices,
            bundles,
            ..Fork::default()
        })
    }

    fn take(&mut self, fork: &Fork, branch: &[u32]) {
        let v = branch[0];
        self.taken.push(self.trail.len());
        for &earlier in fork.vertices.iter().take_while(|&&earlier| earlier != v) {
            self.decide(earlier, Fate::Struck);
        }
        // These are the centres that lose all their sets, or are left with a single one.
        for w in self.closed(v) {
            if self.is_heavy(w) && (w == v || self.degree(w) <= self.d + 2) {
                self.untested.extend(self.closed(w));
            }
        }
        self.decide(v, Fate::Deleted);
    }

    fn back(&mut self) {
        self.untested.clear();
        let length = self.taken.pop().unwrap_or(self.trail.len());
        while self.trail.len() > length
            && let Some(v) = self.trail.pop()
        {
            self.set_fate(v, Fate::Free);
        }
    }
}
