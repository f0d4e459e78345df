//! The *side searches*: local search, the dual bound, dynamic programming, Russian dolls, bitsets and cores. They work
//! on the piece as a whole, and take turns with its tree, since it is not known which will finish
//! first.

use super::shares::effort_of_dolls;
use super::{Exit, Piece, TREEWIDTH_EFFORT};
use crate::context::Context;
use crate::dolls::{self, Dolls};
use crate::dual::Dual;
use crate::techniques::Technique::{self, LocalSearch, Relaxation, Treewidth};
use crate::{local_search, relaxation, treewidth};

/// In a turn, local search gets the work so far divided by this. Dynamic programming gets three times
/// that, and `shares` has the shares of the others.
const TURN_DIVISOR: u64 = 6;
/// A turn has at least the work of this many passes over the piece.
pub(super) const LEAST_PASSES: u64 = 200;
/// From this size on the simplex method is slow to give its first bound, and the dual helps out.
const LEAST_FOR_DUAL: usize = 1500;
/// Once the dual bound has stalled, it gets a turn's effort divided by this, and no longer half.
const STALLED_DIVISOR: u64 = 16;
/// Between two turns the tree gets as much work as was done before. If the piece is too large for the
/// relaxation, the tree is unlikely to end, and that is divided by this.
const LARGE_TREE_DIVISOR: u64 = 16;
/// More than this is not spent on a second try at dynamic programming.
const MOST_TREEWIDTH_EFFORT: u64 = 1 << 29;

impl Piece<'_> {
    /// Runs the side searches if their turn has come.
    pub(super) fn take_turns(&mut self, context: &mut Context) -> Result<(), Exit> {
        if self.is_fork {
            return Ok(());
        }
        // A search for a vertex cover prunes far more once local search has given it a good solution.
        if self.root.is_vertex_cover() {
            self.take_timed_turn(context)?;
            self.search_for_plex(context)?;
        } else {
            self.search_for_plex(context)?;
            self.take_timed_turn(context)?;
        }
        self.search_by_cores(context)
    }

    /// For the searches that do not go on at every node, but only at `next_turn`.
    fn take_timed_turn(&mut self, context: &mut Context) -> Result<(), Exit> {
        let spent = context.work - self.started;
        if spent < self.next_turn {
            return Ok(());
        }
        let least = LEAST_PASSES * self.root.size() as u64;
        let effort = (spent / TURN_DIVISOR).max(least);
        // The tree of a large piece is unlikely to end, so most of the work goes to its two bounds.
        self.improve_bounds(context, if self.is_large() { spent.max(least) } else { effort })?;

        let exact_effort = 3 * effort;
        // Dynamic programming starts afresh, so a new try needs more than twice the effort of the
        // first.
        let first_try = TREEWIDTH_EFFORT * self.root.len() as u64;
        if context.uses(Treewidth)
            && (2 * first_try + 1..MOST_TREEWIDTH_EFFORT).contains(&exact_effort)
        {
            let all: Vec<_> = self.root.vertices().collect();
            if let Some(minimum) = treewidth::solve(context, &self.root, &all, exact_effort)? {
                return self.settle(context, minimum, Treewidth);
            }
        }
        if context.uses(Technique::Dolls) && self.root.len() <= dolls::MOST_VERTICES {
            let dolls = self.dolls.get_or_insert_with(|| Dolls::new(&self.root));
            let dolls_effort = effort_of_dolls(context, &dolls.progress, spent, least);
            if let Some(minimum) = dolls.resume(context, dolls_effort)? {
                return self.settle(context, minimum, Technique::Dolls);
            }
        }
        let spent = context.work - self.started;
        let has_relaxation = self.root.len() <= relaxation::MOST_VERTICES;
        self.next_turn = spent + if has_relaxation { spent } else { spent / LARGE_TREE_DIVISOR };
        Ok(())
    }

    pub(super) fn is_large(&self) -> bool {
        self.root.len() > LEAST_FOR_DUAL
    }

    fn improve_bounds(&mut self, context: &mut Context, effort: u64) -> Result<(), Exit> {
        let (bound, found) = self.run_dual_and_annealers(context, effort);
        // After the first turn, a gain of at most a thousandth counts as a stall.
        self.has_dual_stalled = bound <= self.lower + self.lower / 1000 && self.next_turn > 0;
        context.count(Technique::Dual, usize::from(bound > self.lower));
        self.lower = self.lower.max(bound.min(self.cutoff));
        for solution in found {
            self.offer(context, solution, Some(LocalSearch))?;
        }
        self.check_settled()
    }

    /// Returns a lower bound and some solutions. This thread runs the dual and then local search. On a
    /// large piece, each further thread runs a local search of its own meanwhile.
    fn run_dual_and_annealers(
        &mut self,
        context: &mut Context,
        effort: u64,
    ) -> (usize, Vec<Vec<u32>>) {
        let is_large = self.is_large();
        let uses_dual = context.uses(Technique::Dual) && (is_large || !context.uses(Relaxation));
        let helpers =
            if is_large && context.uses(LocalSearch) { context.task.threads - 1 } else { 0 };
        let dual_effort = if self.has_dual_stalled { effort / STALLED_DIVISOR } else { effort / 2 };
        let (root, enough) = (&self.root, self.lower.max(self.enough));
        let start = match &self.best {
            None if context.uses(LocalSearch) => local_search::by_excess(root),
            best => best.clone().unwrap_or_default(),
        };
        let anneal = |context: &mut Context, effort| {
            local_search::anneal(context, root, &start, effort, enough)
        };
        let (mut bound, mut found) = (0, Vec::new());
        std::thread::scope(|scope| {
            let spawn = |index| {
                let mut context = context.helper(index);
                let work = move || anneal(&mut context, effort + dual_effort);
                std::thread::Builder::new().spawn_scoped(scope, work).ok()
            };
            let helpers: Vec<_> = (1..=helpers).filter_map(spawn).collect();
            if uses_dual {
                let dual = self.dual.get_or_insert_with(|| Dual::new(root));
                bound = dual.improve(context, root, dual_effort);
                if context.uses(LocalSearch) && !self.has_dual_stalled && !context.task.must_stop()
                {
                    found.push(local_search::greedy(root, &dual.y()));
                }
            }
            if context.uses(LocalSearch) && !context.task.must_stop() {
                found.push(anneal(context, effort));
            }
            for helper in helpers {
                found.push(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
        });
        (bound, found)
    }

    /// Ends the search with a solution that an exact side search has shown to be minimum.
    fn settle(
        &mut self,
        context: &mut Context,
        minimum: Vec<u32>,
        finder: Technique,
    ) -> Result<(), Exit> {
        context.count(finder, 1);
        self.lower = minimum.len();
        self.offer(context, minimum, None)?;
        Err(Exit::Settled)
    }
}
