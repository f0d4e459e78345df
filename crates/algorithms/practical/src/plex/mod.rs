//! A maximum s-plex, where s = d+1, without building the whole complement.
//!
//! An *s-plex* is a set of vertices in which each is adjacent to all but s, counting itself. So it is
//! what a solution leaves of the complement graph.
//!
//! The vertices are put in a degeneracy order, by `peeling`. A plex of q vertices has minimum degree
//! q−s, and from q = 2s−1 on any two of them are at most two steps apart. So such a plex lies among the
//! later vertices near its earliest one, and only those few are searched. Smaller plexes may be
//! disconnected, and are looked for afterwards.

mod bitsets;
mod growth;
mod near;
mod peeling;

use anyhow::Result;
use bdvd_graph::Graph;
use bitsets::PlexQuery;
use near::CommonNeighbors;
use peeling::Peeling;

use super::context::{Context, Stopped};
use super::subproblem::Subproblem;
use super::techniques::Technique::Bitsets;
use super::whole::{self, Goal};

/// If a sparse core has more vertices than this, its small plexes are left to `growth`.
const SMALL_CORE: usize = 128;
/// The work that `bitsets` gets on one part. After that, the general solver takes the part's
/// complement. In a dense core that comes sooner, since its relaxation often does better there.
const EFFORT_IF_DENSE: u64 = 20_000_000;
const EFFORT_IF_SPARSE: u64 = 2_000_000_000;

pub struct Plex {
    /// The subgraph on the vertices whose core number allows a plex of the size that is first looked
    /// for. They are numbered in the order of peeling.
    core: Graph,
    /// The place in that order of the core's vertex 0.
    offset: usize,
    peeling: Peeling,
    s: usize,
    /// The largest plex so far, as the whole graph numbers it.
    pub best: Vec<u32>,
    /// No plex is larger than this.
    pub upper: usize,
    /// Only plexes of at least this size are of interest, and any such ends the search.
    wanted: Option<usize>,
}

fn is_dense(graph: &Graph) -> bool {
    4 * graph.edge_count() >= graph.vertex_count().pow(2)
}

impl Plex {
    pub fn new(graph: &Graph, s: usize, wanted: Option<usize>) -> Self {
        let peeling = Peeling::new(graph, s);
        let (best, upper) = (peeling.order[peeling.first_plex..].to_vec(), peeling.upper);
        let offset = peeling.first_for(wanted.unwrap_or(best.len() + 1));
        let number = |v: u32| peeling.place[v as usize].checked_sub(offset as u32);
        let core = graph.part(&peeling.order[offset..], number);
        Self { core, offset, peeling, s, best, upper, wanted }
    }

    /// The size to look for next, unless the search is over.
    fn target(&self) -> Option<usize> {
        let target = self.wanted.unwrap_or(self.best.len() + 1);
        (self.best.len() < target && target <= self.upper).then_some(target)
    }

    /// The vertices of the core that can be in a plex of `size`.
    fn core_for(&self, size: usize) -> std::ops::Range<u32> {
        (self.peeling.first_for(size) - self.offset) as u32..self.core.vertex_count() as u32
    }

    pub fn solve(&mut self, context: &mut Context) -> Result<()> {
        let mut near = CommonNeighbors::new(self.core.vertex_count());
        // In a dense core, the two steps around each vertex would be nearly everything.
        if !is_dense(&self.core) {
            let least_connected = 2 * self.s - 1;
            for v in self.core.vertices().rev() {
                let Some(target) = self.target() else { return Ok(()) };
                let target = target.max(least_connected);
                let Ok(vertices) = near.of(context, &self.core, v, self.s, target) else {
                    return Ok(());
                };
                if vertices.len() >= target
                    && self.solve_within(context, &vertices, true, target)? >= target
                    && context.task.must_stop()
                {
                    return Ok(());
                }
            }
            let Some(target) = self.target() else { return Ok(()) };
            self.upper = self.upper.min(target.max(least_connected) - 1);
        }
        let Some(target) = self.target() else { return Ok(()) };
        let vertices: Vec<_> = self.core_for(target).collect();
        let limit = if vertices.len() <= SMALL_CORE || is_dense(&self.core) {
            self.solve_within(context, &vertices, false, target)?
        } else {
            self.grow_within(context, &vertices, target)
        };
        self.upper = self.upper.min(limit);
        Ok(())
    }

    fn accept(&mut self, context: &Context, plex: impl Iterator<Item = u32>) {
        self.best = plex.map(|v| self.peeling.order[self.offset + v as usize]).collect();
        let n = self.peeling.order.len();
        context.task.report(n - self.upper, Some(n - self.best.len()));
    }

    /// Searches the ascending `vertices` for a plex of at least `size`. With `has_first`, only plexes
    /// that have the first of them need be found. Returns an upper bound on the size of those plexes.
    fn solve_within(
        &mut self,
        context: &mut Context,
        vertices: &[u32],
        has_first: bool,
        mut size: usize,
    ) -> Result<usize> {
        if vertices.len() < size {
            return Ok(size - 1);
        }
        let part = self.core.induced(vertices);
        if vertices.len() > bitsets::MOST_VERTICES && !is_dense(&part) {
            return Ok(self.grow_within(context, vertices, size));
        } else if vertices.len() <= bitsets::MOST_VERTICES && context.uses(Bitsets) {
            context.count(Bitsets, 1);
            let effort = if is_dense(&self.core) { EFFORT_IF_DENSE } else { EFFORT_IF_SPARSE };
            let (member, takes_first) = (has_first.then_some(0), self.wanted.is_some());
            let query = PlexQuery { s: self.s, size, member, takes_first, effort };
            let (found, is_finished) = bitsets::search(context, &part, query);
            if let Some(plex) = found {
                size = plex.len() + 1;
                self.accept(context, plex.into_iter().map(|index| vertices[index as usize]));
            }
            if self.target().is_none() || !is_finished && context.task.must_stop() {
                return Ok(vertices.len());
            } else if is_finished || vertices.len() < size {
                return Ok(size - 1);
            }
        }
        let mut instance = Subproblem::new(&part.complement()?, self.s - 1);
        if has_first {
            instance.keep(0);
        }
        let spare = vertices.len() - size;
        let enough = if self.wanted.is_some() { spare } else { 0 };
        let goal = Goal { cutoff: spare + 1, enough, is_whole_graph: false };
        let mut found = whole::solve(context, instance, goal);
        if vertices.len() - found.best.len() > self.best.len() {
            found.best.sort_unstable();
            let stays = |(index, _): &(u32, &u32)| found.best.binary_search(index).is_err();
            self.accept(context, (0..).zip(vertices).filter(stays).map(|(_, &v)| v));
        }
        Ok(vertices.len() - found.lower)
    }

    /// Like `solve_within`, for many vertices with few edges.
    fn grow_within(&mut self, context: &mut Context, vertices: &[u32], mut size: usize) -> usize {
        while self.target().is_some() {
            let first = self.core_for(size).start;
            let pool = vertices.iter().copied().filter(|&v| v >= first).collect();
            match growth::find(context, &self.core, pool, self.s, size) {
                Ok(Some(plex)) => self.accept(context, plex.into_iter()),
                Ok(None) => return size - 1,
                Err(Stopped) => break,
            }
            size += 1;
        }
        vertices.len().max(size - 1)
    }
}
