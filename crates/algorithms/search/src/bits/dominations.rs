//! The anchors of a small subcubic graph, at d = 2, that dominate a neighbour or are dominated by one.
//!
//! An anchor has three neighbours, and either end of each edge may dominate the other, which makes six *ways*.
//! v dominates u unless u has a *blocker*: a heavy neighbour outside N\[v\]. There are at most two of those.
//! No degree exceeds 3, so deleting a vertex makes all its neighbours light, whatever was deleted before. Which blockers
//! a deletion clears can therefore be tabled beforehand, and keeping track takes a few ORs.

use bdvd_graph::Graph;

use super::words::Words;
use crate::{Members, Vertex};

const WAYS: usize = 6;

/// What a small graph's state knows about where dominations are.
pub trait Dominations<const W: usize>: Copy {
    /// If so, `anchors` is exact among the heavy vertices, and no degree exceeds d+1.
    const ARE_TRACKED: bool;

    fn after_deleting(self, v: Vertex) -> Self;

    fn anchors(self) -> Words<W>;
}

#[derive(Clone, Copy)]
pub struct Untracked;

impl<const W: usize> Dominations<W> for Untracked {
    const ARE_TRACKED: bool = false;

    #[inline(always)]
    fn after_deleting(self, _: Vertex) -> Self {
        self
    }

    #[inline(always)]
    fn anchors(self) -> Words<W> {
        Words::FULL
    }
}

/// For the first and the second blocker of each way, a set of anchors.
type Slots<const W: usize> = [[Words<W>; WAYS]; 2];

pub struct Blockers<const W: usize> {
    /// The slots that have no blocker to begin with.
    vacant: Slots<W>,
    /// The slots that the deletion of each vertex clears.
    cleared_by: Vec<Slots<W>>,
}

impl<const W: usize> Blockers<W> {
    pub fn new(graph: &Graph, d: usize) -> Option<Self> {
        if d != 2 || graph.max_degree() != 3 {
            return None;
        }
        let is_heavy = |v: u32| graph.degree(v) > d;
        let mut vacant = [[Words::FULL; WAYS]; 2];
        let mut cleared_by = vec![[[Words::EMPTY; WAYS]; 2]; graph.vertex_count()];
        for anchor in graph.vertices().filter(|&v| is_heavy(v)) {
            let ways = graph.neighbors(anchor).iter().flat_map(|&u| [(anchor, u), (u, anchor)]);
            for (way, (v, dominated)) in ways.enumerate() {
                let blocks = |&&w: &&u32| is_heavy(w) && w != v && !graph.has_edge(v, w);
                for (slot, blocker) in graph.neighbors(dominated).iter().filter(blocks).enumerate()
                {
                    vacant[slot][way] = vacant[slot][way].without_vertex(Vertex(anchor));
                    for &near in graph.neighbors(*blocker).iter().chain([blocker]) {
                        let cleared = &mut cleared_by[near as usize][slot][way];
                        *cleared = cleared.with_vertex(Vertex(anchor));
                    }
                }
            }
        }
        Some(Self { vacant, cleared_by })
    }

    pub fn root(&self) -> Tracked<'_, W> {
        Tracked { clear: self.vacant, cleared_by: &self.cleared_by }
    }
}

#[derive(Clone, Copy)]
pub struct Tracked<'a, const W: usize> {
    clear: Slots<W>,
    cleared_by: &'a [Slots<W>],
}

impl<const W: usize> Dominations<W> for Tracked<'_, W> {
    const ARE_TRACKED: bool = true;

    #[inline(always)]
    fn after_deleting(mut self, v: Vertex) -> Self {
        let cleared = self.cleared_by[v.index()].as_flattened();
        for (clear, &cleared) in self.clear.as_flattened_mut().iter_mut().zip(cleared) {
            *clear = clear.or(cleared);
        }
        self
    }

    #[inline(always)]
    fn anchors(self) -> Words<W> {
        let [first, second] = self.clear;
        (0..WAYS).fold(Words::EMPTY, |all, way| all.or(first[way].and(second[way])))
    }
}

#[cfg(test)]
mod tests {
    use bdvd_generators::{Family, permutation};
    use bdvd_graph::testing::generate;

    use super::*;

    /// By the definition, on the graph that is left.
    fn has_domination(graph: &Graph, deleted: &[u32], anchor: u32) -> bool {
        let closed = |v: u32| -> Vec<u32> {
            graph.neighbors(v).iter().copied().chain([v]).filter(|u| !deleted.contains(u)).collect()
        };
        let dominates =
            |v, u| closed(u).iter().all(|&w| closed(w).len() <= 3 || closed(v).contains(&w));
        graph.neighbors(anchor).iter().any(|&u| dominates(anchor, u) || dominates(u, anchor))
    }

    #[test]
    fn the_anchors_are_exactly_those_with_a_domination() {
        let mut seen = [0, 0];
        for seed in 0..200 {
            // Small cubic graphs have triangles, and a missing edge leaves light vertices.
            let n = 6 + 2 * (seed % 12) as u32;
            let cubic = generate(Family::Regular, 2, |recipe| {
                (recipe.n, recipe.seed) = (Some(n), Some(seed))
            });
            let edges: Vec<_> = cubic.edges().skip(seed as usize % 3).collect();
            let (graph, order) = (Graph::new(n as usize, &edges), permutation(n, seed));
            let blockers = Blockers::<1>::new(&graph, 2).unwrap();
            let mut tracked = blockers.root();
            for (count, &next) in order.iter().enumerate() {
                let deleted = &order[..count];
                let is_heavy = |&v: &u32| {
                    graph.degree(v) == 3
                        && graph.neighbors(v).iter().chain([&v]).all(|u| !deleted.contains(u))
                };
                for anchor in graph.vertices().filter(is_heavy) {
                    let expected = has_domination(&graph, deleted, anchor);
                    assert_eq!(tracked.anchors().has(Vertex(anchor)), expected, "seed {seed}");
                    seen[usize::from(expected)] += 1;
                }
                tracked = tracked.after_deleting(Vertex(next));
            }
        }
        assert!(seen[0] > 1000 && seen[1] > 1000, "{seen:?}");
    }
}
