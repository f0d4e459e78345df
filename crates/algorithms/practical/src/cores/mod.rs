//! A search by cores on a SAT solver: Morgado, Dodaro and Marques-Silva's OLL (2014). It learns clauses, which pays on graphs
//! that were made from formulas, and on some road networks.
//!
//! The solver is asked to *assume* that nothing more is deleted than the lower bound counts: at first, that each vertex stays,
//! or one of each clique. If it can, that is a minimum solution. If not, it names a *core*: some assumptions of which one must
//! fail. That raises the bound by 1, and in their place we assume that at most one of them fails. If that assumption is in a
//! later core, it becomes at most two, and so on.

mod encoding;
mod formula;
mod partition;
mod start;
#[cfg(test)]
mod tests;
mod totalizer;
mod walk;

use bdvd_guards::limits;
use formula::{Formula, Literal, Reply};
use rustc_hash::{FxHashMap, FxHashSet};
use totalizer::Totalizer;
use walk::Walk;

use super::context::{Context, Stopped};
use super::subproblem::Subproblem;
use super::techniques::Technique;

/// A round gets the work so far divided by this. It gets at least `LEAST_EFFORT`, and enough to make all assumptions.
const ROUND_DIVISOR: u64 = 4;
const LEAST_EFFORT: u64 = 1_000_000;
const EFFORT_PER_ASSUMPTION: u64 = 500;
/// For a whole core, and for each of its assumptions.
const EFFORT_TO_MINIMIZE: u64 = 2_000_000;
const EFFORT_TO_DROP: u64 = 20_000;
const BYTES_PER_CLAUSE: u64 = 150;
const WORK_PER_CLAUSE: u64 = 150;
/// Unless it asks for a vertex cover, the cores pay only on a piece that is small and sparse.
const MOST_VERTICES: usize = 2000;
const HIGHEST_MEAN_DEGREE: usize = 6;

pub struct Cores {
    formula: Formula,
    may_stay: Vec<Literal>,
    assumptions: Vec<Literal>,
    /// The cores whose assumptions are dropped, and not yet replaced. Waiting gives disjoint cores, which are small.
    waiting: Vec<Vec<Literal>>,
    /// For each assumption that at most so many of a core fail: the count of those, and that number.
    limits: FxHashMap<Literal, (Totalizer, usize)>,
    /// Until the first core shows that it is in vain.
    walk: Option<Walk>,
    /// No solution is smaller than this.
    pub lower: usize,
    pub has_found_one: bool,
    pub work: u64,
}

impl Cores {
    /// What it takes to make one, if it may pay and there is the memory.
    pub fn setup_work(piece: &Subproblem) -> Option<u64> {
        // A count of the neighbours up to the capacity takes about so many.
        let clauses = |v| (piece.capacity(v).max(0) as u64 * 4 + 1) * (piece.degree(v) as u64 + 1);
        let clauses: u64 = piece.vertices().map(clauses).sum();
        let is_sparse = piece.size() <= (HIGHEST_MEAN_DEGREE + 1) * piece.len();
        let may_pay = piece.is_vertex_cover() || is_sparse && piece.len() <= MOST_VERTICES;
        (may_pay && limits::ensure_heap(BYTES_PER_CLAUSE * clauses).is_ok())
            .then_some(WORK_PER_CLAUSE * clauses)
    }

    pub fn new(
        context: &mut Context,
        piece: &Subproblem,
        setup_work: u64,
    ) -> Result<Self, Stopped> {
        let start = context.work;
        context.spend(setup_work as usize)?;
        let cores = match piece.is_vertex_cover() {
            true => Self::on_cliques(context, piece)?,
            false => Self::on_vertices(piece),
        };
        Ok(Self { work: context.work - start, ..cores })
    }

    fn on(formula: Formula, may_stay: Vec<Literal>) -> Self {
        Self {
            formula,
            may_stay,
            assumptions: Vec::new(),
            waiting: Vec::new(),
            limits: FxHashMap::default(),
            walk: None,
            lower: 0,
            has_found_one: false,
            work: 0,
        }
    }

    /// Goes on for a while. It may raise `lower`, or return a solution. In the end those two meet.
    pub fn round(
        &mut self,
        context: &mut Context,
        piece: &Subproblem,
    ) -> Result<Option<Vec<u32>>, Stopped> {
        let least = LEAST_EFFORT + EFFORT_PER_ASSUMPTION * self.assumptions.len() as u64;
        let (start, effort) = (context.work, (self.work / ROUND_DIVISOR).max(least));
        let found = match (self.formula.solve(context, &self.assumptions, effort)?, &mut self.walk)
        {
            (Reply::Core(core), _) => {
                let core = self.minimize(context, core)?;
                context.count(Technique::Cores, 1);
                let members = FxHashSet::from_iter(&core);
                self.assumptions.retain(|assumption| !members.contains(assumption));
                self.waiting.push(core);
                (self.lower, self.has_found_one, self.walk) = (self.lower + 1, true, None);
                None
            }
            (Reply::Satisfiable, _) => {
                context.work += 20 * piece.size() as u64;
                let solution = encoding::solution(piece, &self.may_stay, |literal| {
                    self.formula.holds(literal)
                });
                std::mem::take(&mut self.waiting).into_iter().for_each(|core| self.replace(core));
                Some(solution)
            }
            (Reply::OutOfEffort, Some(walk)) => {
                walk.resume(context, piece, effort)?.inspect(|found| {
                    debug_assert_eq!(found.len(), self.lower, "every clique is used");
                    context.count(Technique::Walk, 1)
                })
            }
            (Reply::OutOfEffort, None) => None,
        };
        self.work += context.work - start;
        Ok(found)
    }

    /// Drops each assumption without which a short search still finds a core.
    fn minimize(
        &mut self,
        context: &mut Context,
        mut core: Vec<Literal>,
    ) -> Result<Vec<Literal>, Stopped> {
        let (end, mut needed) = (context.work + EFFORT_TO_MINIMIZE, Vec::new());
        while context.work < end
            && let Some(tried) = core.pop()
        {
            let others = [&needed[..], &core].concat();
            let effort = EFFORT_TO_DROP + EFFORT_PER_ASSUMPTION * others.len() as u64;
            match self.formula.solve(context, &others, effort)? {
                Reply::Core(smaller) => {
                    let members = FxHashSet::from_iter(smaller);
                    core.retain(|assumption| members.contains(assumption));
                    needed.retain(|assumption| members.contains(assumption));
                }
                Reply::Satisfiable | Reply::OutOfEffort => needed.push(tried),
            }
        }
        Ok([needed, core].concat())
    }

    fn replace(&mut self, core: Vec<Literal>) {
        for assumption in &core {
            if let Some((failures, most)) = self.limits.remove(assumption) {
                self.assume_at_most(failures, most + 1);
            }
        }
        let failed = Vec::from_iter(core.into_iter().map(|assumption| !assumption));
        self.assume_at_most(Totalizer::new(&failed), 1);
        self.formula.add(failed);
    }

    fn assume_at_most(&mut self, mut failures: Totalizer, most: usize) {
        if let Some(more) = failures.more_than(&mut self.formula, most) {
            self.assumptions.push(!more);
            self.limits.insert(!more, (failures, most));
        }
    }
}
