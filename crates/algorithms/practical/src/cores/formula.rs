//! The SAT solver, with its effort counted as work. No other file calls it.

pub use batsat::Lit as Literal;
use batsat::callbacks::{AsyncInterrupt, AsyncInterruptHandle};
use batsat::{Solver, SolverInterface, SolverOpts, Theory, TheoryArg, Var, lbool};

use crate::context::{Context, Stopped};

const WORK_PER_LITERAL: usize = 60;
const WORK_PER_CONFLICT: u64 = 15_000;
/// The solver's own limit is a third of the clauses. It starts from there in each call, which suits only a long one.
const LEAST_LEARNT_CLAUSES: i32 = 5000;

pub enum Reply {
    /// `Formula::holds` has the values.
    Satisfiable,
    /// Assumptions that cannot all hold.
    Core(Vec<Literal>),
    OutOfEffort,
}

pub struct Formula(Solver<AsyncInterrupt>);

/// The literal that is true if the variable `index` is.
pub fn literal(index: u32) -> Literal {
    Literal::new(Var::unsafe_from_idx(index), true)
}

impl Formula {
    pub fn new(variables: u32) -> Self {
        let options = SolverOpts { min_learnts_lim: LEAST_LEARNT_CLAUSES, ..SolverOpts::default() };
        let mut formula = Self(Solver::new(options, AsyncInterrupt::default()));
        (0..variables).for_each(|_| _ = formula.new_variable());
        formula
    }

    pub fn new_variable(&mut self) -> Literal {
        Literal::new(self.0.new_var_default(), true)
    }

    pub fn add(&mut self, clause: impl IntoIterator<Item = Literal>) {
        self.0.add_clause_reuse(&mut Vec::from_iter(clause));
    }

    pub fn solve(
        &mut self,
        context: &mut Context,
        assumptions: &[Literal],
        effort: u64,
    ) -> Result<Reply, Stopped> {
        context.spend(500 + 20 * assumptions.len())?;
        let (end, interrupt) = (context.work + effort, self.0.cb().get_handle());
        let mut meter = Meter { context, end, interrupt, levels: 0, assigned: usize::MAX };
        let value = self.0.solve_limited_th(&mut meter, assumptions);
        Ok(if value == lbool::TRUE {
            context.work += 10 * u64::from(self.0.num_vars());
            Reply::Satisfiable
        } else if value == lbool::FALSE {
            Reply::Core(self.0.unsat_core().iter().map(|&literal| !literal).collect())
        } else {
            Reply::OutOfEffort
        })
    }

    pub fn holds(&self, literal: Literal) -> bool {
        self.0.value_lit(literal) == lbool::TRUE
    }
}

/// The solver calls its *theory* before each decision. This one adds no constraint. It counts the work, and interrupts the
/// solver at `end`, or when the run has to stop.
struct Meter<'a, 'b> {
    context: &'a mut Context<'b>,
    end: u64,
    interrupt: AsyncInterruptHandle,
    levels: usize,
    /// The literals that were true at the last decision.
    assigned: usize,
}

impl Theory for Meter<'_, '_> {
    fn partial_check(&mut self, solver: &mut TheoryArg) {
        let before = std::mem::replace(&mut self.assigned, solver.model().len());
        let work = WORK_PER_LITERAL * (1 + self.assigned.saturating_sub(before));
        if self.context.spend(work).is_err() || self.context.work >= self.end {
            self.interrupt.interrupt_async();
        }
    }

    fn final_check(&mut self, _: &mut TheoryArg) {}

    fn create_level(&mut self) {
        self.levels += 1;
    }

    fn pop_levels(&mut self, levels: usize) {
        self.levels -= levels;
        self.context.work += WORK_PER_CONFLICT * u64::from(self.levels > 0);
    }

    fn n_levels(&self) -> usize {
        self.levels
    }

    fn explain_propagation(&mut self, _: Literal) -> &[Literal] {
        &[]
    }
}
