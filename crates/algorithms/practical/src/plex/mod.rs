//! A maximum s-plex, where s = d+1, without building the whole complement.
//!
//! An *s-plex* is a set of vertices in which each is adjacent to all but s, counting itself. So it is
//! what a solution leaves of the complement graph.
//!
//! The vertices are put in a degeneracy order, by `peeling`. A plex of q vertices has minimum degree
//! q−s, and from q = 2s−1 on any two of them are at most two steps apart. So such a plex lies among the
//! later vertices near its earliest one, and `roots` searches only those few. Smaller plexes may be
//! disconnected, and are looked for afterwards. What the bitsets do not settle soon goes to the general
//! solver, in which they take turns with the other searches.

mod bitsets;
mod cliques;
mod colouring;
mod growth;
mod incumbent;
mod instance;
mod matrix;
mod near;
mod of_piece;
mod pairs;
mod partition;
mod peeling;
mod roots;
#[cfg(test)]
mod tests;

use anyhow::Result;
use bdvd_graph::Graph;
use incumbent::Incumbent;
use instance::Instance;
pub use matrix::MOST_VERTICES;
pub use of_piece::PlexOfPiece;
use peeling::Peeling;
use roots::Roots;

use super::context::{Context, Stopped};
use super::subproblem::Subproblem;
use super::techniques::Technique::Bitsets;
use super::whole::{self, Goal};

/// If a sparse core has more vertices than this, its small plexes are left to `growth`.
const SMALL_CORE: usize = 128;
/// A dense core goes to the general solver after this much work for each pair of its vertices. That is about what
/// the general solver takes to start.
const WORK_PER_PAIR: u64 = 200;

/// The work after which one root of a sparse core goes to the general solver. Its search starts anew there, after
/// reductions that take cubic time.
fn allowed_for_root(vertices: usize) -> u64 {
    200_000_000 + 4 * (vertices as u64).pow(3)
}

pub struct Plex<'a> {
    graph: &'a Graph,
    peeling: Peeling,
    s: usize,
    /// The largest plex so far.
    pub best: Vec<u32>,
    /// No plex is larger than this.
    pub upper: usize,
    /// Only plexes of at least this size are of interest, and any such ends the search.
    wanted: Option<usize>,
}

/// Whether it has more edges than its complement.
pub fn is_dense(graph: &Graph) -> bool {
    4 * graph.edge_count() > graph.vertex_count() * graph.vertex_count().saturating_sub(1)
}

impl<'a> Plex<'a> {
    pub fn new(graph: &'a Graph, s: usize, wanted: Option<usize>) -> Self {
        let peeling = Peeling::new(graph, s);
        let (best, upper) = (peeling.order[peeling.first_plex..].to_vec(), peeling.upper);
        Self { graph, peeling, s, best, upper, wanted }
    }

    /// The size to look for next, unless the search is over.
    fn target(&self) -> Option<usize> {
        let target = self.wanted.unwrap_or(self.best.len() + 1);
        (self.best.len() < target && target <= self.upper).then_some(target)
    }

    /// The subgraph on the vertices whose core number allows a plex of `size`. They are the last in the order of peeling, and
    /// are numbered in that order.
    fn core(&self, size: usize) -> Graph {
        self.graph.reordered(&self.peeling.order[self.peeling.first_for(size)..])
    }

    /// `plex` is numbered as `core` has it.
    fn accept(&mut self, context: &Context, core: &Graph, plex: impl IntoIterator<Item = u32>) {
        let n = self.peeling.order.len();
        let names = &self.peeling.order[n - core.vertex_count()..];
        self.best = plex.into_iter().map(|v| names[v as usize]).collect();
        context.task.report(n - self.upper, Some(n - self.best.len()));
    }

    pub fn solve(&mut self, context: &mut Context) -> Result<()> {
        let least_connected = 2 * self.s - 1;
        if let Some(target) = self.target() {
            let size = target.max(least_connected);
            self.upper = self.upper.min(self.search(context, self.core(size), size)?);
        }
        if let Some(target) = self.target().filter(|_| self.upper < least_connected) {
            let core = self.core(target);
            self.upper =
                self.upper.min(match core.vertex_count() <= SMALL_CORE || is_dense(&core) {
                    true => self.search(context, core, target)?,
                    false => self.grow(context, &core, &Vec::from_iter(core.vertices()), target),
                });
        }
        Ok(())
    }

    /// Looks for plexes of at least `size`. Returns a bound on the size of any plex.
    fn search(&mut self, context: &mut Context, core: Graph, size: usize) -> Result<usize> {
        let n = core.vertex_count();
        let allowed = match is_dense(&core) {
            true => WORK_PER_PAIR * n.pow(2) as u64 * u64::from(context.uses(Bitsets)),
            false => u64::MAX,
        };
        let instance = Instance::new(core, vec![self.s as i32 - 1; n], n);
        let mut roots =
            Roots::new(instance, Incumbent::new(size, self.wanted.unwrap_or(self.upper)));
        let least = |plex: &Self| size.max(plex.best.len() + 1);
        while !roots.is_finished() && self.target().is_some() {
            if roots.work >= allowed {
                let core = &roots.instance().graph;
                return self.hand_over(
                    context,
                    core,
                    &Vec::from_iter(core.vertices()),
                    false,
                    least(self),
                );
            }
            let ending = roots.round(context);
            if let Some(plex) = roots.incumbent().take() {
                self.accept(context, &roots.instance().graph, plex);
            }
            if ending.is_err() {
                return Ok(self.upper);
            }
            while self.target().is_some()
                && let Some(vertices) = roots.take_stuck(allowed_for_root)
            {
                if self.hand_over(context, &roots.instance().graph, &vertices, true, least(self))?
                    >= least(self)
                {
                    return Ok(self.upper);
                }
                roots.incumbent().raise(least(self));
            }
        }
        // A search that has found what was wanted has not ruled out more.
        Ok(if self.wanted.is_some() && self.target().is_none() {
            self.upper
        } else {
            least(self) - 1
        })
    }

    /// Has the general solver search the ascending `vertices` for a plex of at least `size`. With `has_first`, only plexes
    /// that have the first of them need be found. Returns an upper bound on the size of those plexes.
    fn hand_over(
        &mut self,
        context: &mut Context,
        core: &Graph,
        vertices: &[u32],
        has_first: bool,
        size: usize,
    ) -> Result<usize> {
        let Some(spare) = vertices.len().checked_sub(size) else { return Ok(size - 1) };
        let part = core.induced(vertices);
        if vertices.len() > MOST_VERTICES && !is_dense(&part) {
            return Ok(self.grow(context, core, vertices, size));
        }
        let mut instance = Subproblem::new(&part.complement()?, self.s - 1);
        if has_first {
            instance.keep(0);
        }
        let enough = if self.wanted.is_some() { spare } else { 0 };
        let goal = Goal { cutoff: spare + 1, enough, is_whole_graph: false };
        let mut found = whole::solve(context, instance, goal);
        if vertices.len() - found.best.len() > self.best.len() {
            found.best.sort_unstable();
            let stays = |(index, _): &(u32, &u32)| found.best.binary_search(index).is_err();
            self.accept(context, core, (0..).zip(vertices).filter(stays).map(|(_, &v)| v));
        }
        Ok(vertices.len() - found.lower)
    }

    /// Like `hand_over`, for many vertices with few edges.
    fn grow(
        &mut self,
        context: &mut Context,
        core: &Graph,
        vertices: &[u32],
        mut size: usize,
    ) -> usize {
        let before_core = self.peeling.order.len() - core.vertex_count();
        while self.target().is_some() {
            let first = (self.peeling.first_for(size) - before_core) as u32;
            let pool = vertices.iter().copied().filter(|&v| v >= first).collect();
            match growth::find(context, core, pool, self.s, size) {
                Ok(Some(plex)) => self.accept(context, core, plex),
                Ok(None) => return size - 1,
                Err(Stopped) => break,
            }
            size += 1;
        }
        vertices.len().max(size - 1)
    }
}
