//! A maximum s-plex, where s = d+1, without building the whole complement.
//!
//! Vertices are peeled by least degree. A plex of q vertices has minimum degree q−s, and from
//! q = 2s−1 on any two of them are at most two steps apart. So such a plex lies among the later
//! vertices near its earliest one, and only those few are complemented. Smaller plexes may be
//! disconnected, and are grown directly.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::context::{Context, Stopped};
use super::instance::Instance;
use super::small_plex;
use super::whole::{self, Goal};
use crate::graph::Graph;

/// A core of at most this many vertices is complemented as a whole.
const SMALL_CORE: usize = 128;

pub struct Plex<'a> {
    graph: &'a Graph,
    s: usize,
    /// The order of peeling, with each vertex's place in it and its core number.
    order: Vec<u32>,
    place: Vec<usize>,
    core: Vec<usize>,
    pub best: Vec<u32>,
    /// No plex is larger than this.
    pub upper: usize,
    /// Only plexes of at least this size are of interest, and any such ends the search.
    wanted: Option<usize>,
}

impl<'a> Plex<'a> {
    pub fn new(graph: &'a Graph, s: usize, wanted: Option<usize>) -> Self {
        let n = graph.vertex_count();
        let mut degree: Vec<_> = graph.vertices().map(|v| graph.degree(v)).collect();
        let mut queue: BinaryHeap<_> =
            graph.vertices().map(|v| Reverse((graph.degree(v), v))).collect();
        let (mut order, mut place, mut core) = (Vec::new(), vec![usize::MAX; n], vec![0; n]);
        let (mut level, mut first_plex, mut upper) = (0, n, 0);
        while let Some(Reverse((least, v))) = queue.pop() {
            if place[v as usize] != usize::MAX {
                continue;
            }
            let left = n - order.len();
            if least + s >= left {
                first_plex = first_plex.min(order.len());
            }
            (level, upper) = (level.max(least), upper.max(left.min(least + s)));
            (place[v as usize], core[v as usize]) = (order.len(), level);
            order.push(v);
            for &u in graph.neighbors(v).iter().filter(|&&u| place[u as usize] == usize::MAX) {
                degree[u as usize] -= 1;
                queue.push(Reverse((degree[u as usize], u)));
            }
        }
        Self { graph, s, best: order[first_plex..].to_vec(), order, place, core, upper, wanted }
    }

    /// The size to look for next, unless the search is over.
    fn target(&self) -> Option<usize> {
        let target = self.wanted.unwrap_or(self.best.len() + 1);
        (self.best.len() < target && target <= self.upper).then_some(target)
    }

    /// The vertices that can be in a plex of `size`, in the order of peeling.
    fn core_for(&self, size: usize) -> Vec<u32> {
        self.order[self.order.partition_point(|&v| self.core[v as usize] + self.s < size)..]
            .to_vec()
    }

    pub fn solve(&mut self, context: &mut Context) -> anyhow::Result<()> {
        let Some(target) = self.target() else { return Ok(()) };
        let core = self.core_for(target);
        let edges: usize = core.iter().map(|&v| self.core[v as usize]).sum();
        // In a dense core, the two steps around each vertex would be nearly everything.
        if core.len() <= SMALL_CORE || 2 * edges >= core.len().pow(2) {
            let limit = self.solve_within(context, core, None, target)?;
            self.upper = self.upper.min(limit);
            return Ok(());
        }
        for &v in core.iter().rev() {
            let Some(target) = self.target() else { return Ok(()) };
            let target = target.max(2 * self.s - 1);
            let Ok(near) = self.near(context, v, target) else { return Ok(()) };
            if near.len() >= target {
                self.solve_within(context, near, Some(v), target)?;
            }
            if context.task.must_stop() {
                return Ok(());
            }
        }
        let Some(target) = self.target() else { return Ok(()) };
        self.upper = self.upper.min(target.max(2 * self.s - 1) - 1);
        while let Some(target) = self.target() {
            match small_plex::find(context, self.graph, self.core_for(target), self.s, target) {
                Ok(Some(plex)) => self.best = plex,
                Ok(None) => self.upper = target - 1,
                Err(Stopped) => break,
            }
        }
        Ok(())
    }

    /// `v` and the later vertices that can share a plex of `size` with it.
    fn near(&self, context: &mut Context, v: u32, size: usize) -> Result<Vec<u32>, Stopped> {
        let later = |u: u32| {
            self.graph
                .neighbors(u)
                .iter()
                .copied()
                .filter(|&w| self.place[w as usize] > self.place[v as usize])
        };
        let mut neighbors: Vec<_> = later(v).collect();
        // Two members share at least size − 2s neighbours, and two more if they are not adjacent.
        while neighbors.len() + self.s >= size {
            let mut shared = FxHashMap::<u32, usize>::default();
            for &u in &neighbors {
                context.spend(10 * self.graph.degree(u))?;
                later(u).for_each(|w| *shared.entry(w).or_default() += 1);
            }
            let before = neighbors.len();
            neighbors.retain(|u| shared.get(u).unwrap_or(&0) + 2 * self.s >= size);
            if neighbors.len() == before {
                let is_stranger = |&(w, count): &(u32, usize)| {
                    self.s > 1 && count + 2 * self.s >= size + 2 && !self.graph.has_edge(v, w)
                };
                return Ok(shared
                    .into_iter()
                    .filter(is_stranger)
                    .map(|(w, _)| w)
                    .chain(neighbors)
                    .chain([v])
                    .collect());
            }
        }
        Ok(Vec::new())
    }

    /// Searches `vertices` for a plex of at least `size` that includes `member`. Returns a limit
    /// on the size of any plex there.
    fn solve_within(
        &mut self,
        context: &mut Context,
        mut vertices: Vec<u32>,
        member: Option<u32>,
        size: usize,
    ) -> anyhow::Result<usize> {
        vertices.sort_unstable();
        let Some(spare) = vertices.len().checked_sub(size) else { return Ok(size - 1) };
        let mut instance = Instance::new(&self.graph.induced(&vertices).complement()?, self.s - 1);
        if let Some(Ok(index)) = member.map(|v| vertices.binary_search(&v)) {
            instance.keep(index as u32);
        }
        let enough = if self.wanted.is_some() { spare } else { 0 };
        let mut found = whole::solve(
            context,
            instance,
            Goal { cutoff: spare + 1, enough, reports_progress: false },
        );
        if vertices.len() - found.best.len() > self.best.len() {
            found.best.sort_unstable();
            self.best = (0..)
                .zip(&vertices)
                .filter(|(index, _)| found.best.binary_search(index).is_err())
                .map(|(_, &v)| v)
                .collect();
            let n = self.order.len();
            context.task.report(n - self.upper, Some(n - self.best.len()));
        }
        Ok(vertices.len() - found.lower)
    }
}
