//! The anchors of a large graph that may dominate a neighbour, or be dominated by one.
//!
//! **Invariant.** After `catch_up`, the set has every such anchor. It may have others too.
//!
//! A vertex can be dominated only once it has lost enough of its heavy neighbours, and its site's
//! `margin` counts those down. From then on, each loss puts it and its neighbours into the set. A
//! deletion changes few of the counts, and they are brought up to date only when a rule asks. Going
//! back is not lazy: the search calls `undo` before it takes back a deletion that has been counted.

use bdvd_graph::Graph;

use super::ordered_set::OrderedSet;
use super::sites::Sites;
use crate::Vertex;
use crate::cycles::HIGHEST_TESTED_DEGREE;

/// How many heavy neighbours `u` has to lose before a neighbour can dominate it. That neighbour and
/// the ones that the two share may stay, so away from triangles all but one must go.
fn losses_before_domination(graph: &Graph, d: usize, u: u32) -> i32 {
    let near = graph.neighbors(u);
    if near.len() > HIGHEST_TESTED_DEGREE {
        return 0;
    }
    let shared = near.iter().map(|&v| near.iter().filter(|&&w| graph.has_edge(v, w)).count()).max();
    near.iter().filter(|&&v| graph.degree(v) > d).count() as i32 - 1 - shared.unwrap_or(0) as i32
}

/// One call of `catch_up`, with what it takes to undo it.
struct Checkpoint {
    /// The number of deleted vertices.
    depth: usize,
    /// The value of `counted`, and the length of `changes`, before that call.
    counted: usize,
    changes: usize,
}

pub struct DominationAnchors {
    pub set: OrderedSet,
    /// How many of the vertices that are no longer heavy have been counted as lost.
    counted: usize,
    /// Each vertex that joined or left the set, and whether it joined.
    changes: Vec<(Vertex, bool)>,
    /// Along the path from the root.
    checkpoints: Vec<Checkpoint>,
}

impl DominationAnchors {
    pub fn new(sites: Sites, d: usize) -> Self {
        let graph = sites.graph;
        graph.vertices().for_each(|u| sites[u].margin.set(losses_before_domination(graph, d, u)));
        let mut set = OrderedSet::new(graph.vertex_count());
        for u in graph.vertices().filter(|&u| sites[u].margin.get() <= 0) {
            graph
                .neighbors(u)
                .iter()
                .chain([&u])
                .filter(|&&v| graph.degree(v) > d)
                .for_each(|&v| set.insert(Vertex(v)));
        }
        Self { set, counted: 0, changes: Vec::new(), checkpoints: Vec::new() }
    }

    /// `lost` are the vertices that have ceased to be heavy, in order.
    #[inline(never)]
    pub fn catch_up(&mut self, sites: Sites, depth: usize, lost: &[Vertex], d: i32) {
        if self.depth() == depth {
            return;
        }
        self.checkpoints.push(Checkpoint {
            depth,
            counted: self.counted,
            changes: self.changes.len(),
        });
        for &w in &lost[std::mem::replace(&mut self.counted, lost.len())..] {
            for &u in sites.neighbors(w.0) {
                let site = &sites[u];
                site.margin.update(|margin| margin - 1);
                if (site.margin.get() <= 0) & (site.degree.get() >= 0) {
                    let mut expose = |v: u32| {
                        if sites.degree(v) > d && !self.set.contains(Vertex(v)) {
                            self.set.insert(Vertex(v));
                            self.changes.push((Vertex(v), true));
                        }
                    };
                    expose(u);
                    sites.neighbors(u).iter().for_each(|&v| expose(v));
                }
            }
        }
    }

    /// The number of deleted vertices at the last catching up.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.checkpoints.last().map_or(0, |checkpoint| checkpoint.depth)
    }

    /// `v` has no domination now. It can only get one when a vertex nearby ceases to be heavy, which puts it back.
    #[inline(always)]
    pub fn reject(&mut self, v: Vertex) {
        self.set.remove(v);
        self.changes.push((v, false));
    }

    /// Undoes the last catching up, before any of `lost` comes back.
    #[inline(never)]
    pub fn undo(&mut self, sites: Sites, lost: &[Vertex]) {
        let Some(checkpoint) = self.checkpoints.pop() else { return };
        for &w in &lost[checkpoint.counted..self.counted] {
            sites.neighbors(w.0).iter().for_each(|&u| sites[u].margin.update(|margin| margin + 1));
        }
        for &(v, has_joined) in self.changes[checkpoint.changes..].iter().rev() {
            if has_joined { self.set.remove(v) } else { self.set.insert(v) }
        }
        self.changes.truncate(checkpoint.changes);
        self.counted = checkpoint.counted;
    }
}
