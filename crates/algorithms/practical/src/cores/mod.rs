//! A search by cores, for a piece that asks for a vertex cover. It learns clauses, which
//! pays on graphs that were made from formulas. It is Morgado, Dodaro and Marques-Silva's OLL (2014).
//!
//! The piece is split into cliques, and a SAT solver is asked to *assume* that a vertex stays of each. If it can, that is a
//! minimum solution. If not, it names a *core*: some assumptions of which one must fail. That raises the lower bound by 1,
//! and in their place we assume that at most one of them fails. If that is in a later core, it becomes at most two, and so on.

mod encoding;
mod formula;
mod partition;
mod totalizer;
mod walk;

use bdvd_guards::limits;
use encoding::Encoding;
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
const EFFORT_TO_MINIMIZE: u64 = 2_000_000;
/// About the memory for each vertex and each end of an edge.
const BYTES_PER_ENTRY: u64 = 150;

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
    pub work: u64,
}

impl Cores {
    pub fn fit_in_memory(piece: &Subproblem) -> bool {
        limits::ensure_heap(BYTES_PER_ENTRY * piece.size() as u64).is_ok()
    }

    pub fn new(context: &mut Context, piece: &Subproblem) -> Result<Self, Stopped> {
        let start = context.work;
        let cliques = partition::into_cliques(context, piece)?;
        context.spend(150 * piece.size())?;
        let encoding = Encoding::new(piece, &cliques, false);
        let mut formula = Formula::new(encoding.variables);
        encoding.edges.into_iter().for_each(|clause| formula.add(clause));
        let assume = |clause: Vec<Literal>| {
            let is_used = formula.new_variable();
            formula.add(clause.into_iter().chain([!is_used]));
            is_used
        };
        Ok(Self {
            assumptions: encoding.cliques.into_iter().map(assume).collect(),
            formula,
            may_stay: encoding.may_stay,
            waiting: Vec::new(),
            limits: FxHashMap::default(),
            walk: context
                .uses(Technique::Walk)
                .then(|| Walk::new(Encoding::new(piece, &cliques, true))),
            lower: piece.len() - cliques.len(),
            work: context.work - start,
        })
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
                (self.lower, self.walk) = (self.lower + 1, None);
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
            match self.formula.solve(
                context,
                &others,
                EFFORT_PER_ASSUMPTION * (40 + others.len() as u64),
            )? {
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
