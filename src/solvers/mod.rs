//! The solvers, and the registry that names them.

mod hitting_set;
pub mod paper;
pub mod practical;
mod registry;
mod star;
#[cfg(test)]
mod tests;

use std::marker::PhantomData;
use std::sync::Arc;

use anyhow::{Result, bail, ensure};

use crate::graph::{Graph, verify};
use crate::prove::Subject;
use crate::search::{Engine, Outcome, RuleEngine, Rules, Task};
use practical::Techniques;
pub use registry::Registry;

/// A named algorithm, with the factor that it claims.
#[derive(Clone)]
pub struct Solver {
    name: String,
    claim: fn(usize) -> Option<f64>,
    method: Method,
}

#[derive(Clone)]
enum Method {
    /// The same rules twice: compiled for real graphs, and for patches at some d.
    Rules(Arc<dyn Engine>, fn(usize) -> Vec<Subject>),
    HittingSet,
    /// What records of format 1 call `hitting-set`.
    SmallestStar,
    Practical(Techniques),
}

impl Solver {
    /// A solver that fires the first of the rules `L` that matches.
    ///
    /// `claim` gives, for each d, the α such that no tree has more than α^k leaves, or `None`.
    /// Every run is checked against it, with α taken as the exact decimal that it prints as.
    pub fn from_rules<L: Rules>(name: &str, claim: fn(usize) -> Option<f64>) -> Self {
        let method = Method::Rules(Arc::new(RuleEngine::<L>(PhantomData)), Subject::all::<L>);
        Self { name: name.to_owned(), claim, method }
    }

    /// One of `paper`, `star`, `hitting-set` and `practical`.
    ///
    /// # Errors
    /// If there is no such solver.
    pub fn built_in(name: &str) -> Result<Self, crate::Error> {
        Ok(Registry::new([]).get(name)?)
    }

    /// The name that commands and specs use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Answers `task`. Any solution in the outcome has been verified.
    ///
    /// # Errors
    /// If the solver's rules leave a graph unsolved with none that applies.
    pub fn solve(&self, graph: &Graph, task: &Task) -> Result<Outcome, crate::Error> {
        Ok(self.run(graph, task)?)
    }

    pub(crate) fn run(&self, graph: &Graph, task: &Task) -> Result<Outcome> {
        let complement;
        let searched = match self.method {
            Method::Practical(_) => graph,
            _ if task.complement => {
                complement = graph.complement()?;
                &complement
            }
            _ => graph,
        };
        let mut outcome = match &self.method {
            Method::SmallestStar => practical::smallest_star(searched, task)?,
            Method::Practical(techniques) => practical::solve(searched, task, *techniques)?,
            _ => self.engine(task.d)?.search(searched, task)?,
        };
        if let Some(solution) = &mut outcome.solution {
            solution.sort_unstable();
            let is_valid = verify(graph, task.d, task.complement, solution).is_ok();
            ensure!(is_valid, "the solver {} found a set that is no solution", self.name);
        }
        Ok(outcome)
    }

    pub(crate) fn claim(&self, d: usize) -> Option<f64> {
        (self.claim)(d)
    }

    /// The most leaves that the claim allows at a budget, for a solver whose claim holds for whole
    /// trees only: a single node may branch wider than its factor.
    pub(crate) fn amortised_bound(&self, d: usize, k: usize) -> Option<u64> {
        self.is_amortised().then(|| hitting_set::most_leaves(d, k))
    }

    pub(crate) fn is_amortised(&self) -> bool {
        matches!(self.method, Method::HittingSet)
    }

    /// The rules in the form that `prove` runs, if the solver is a list of them.
    pub(crate) fn subjects(&self, d: usize) -> Option<Vec<Subject>> {
        if let Method::Rules(_, subjects) = self.method { Some(subjects(d)) } else { None }
    }

    /// The tree, for everything that walks one.
    pub(crate) fn engine(&self, _d: usize) -> Result<Arc<dyn Engine>> {
        match &self.method {
            Method::Rules(engine, _) => Ok(engine.clone()),
            Method::HittingSet => Ok(Arc::new(hitting_set::HittingSet)),
            Method::SmallestStar | Method::Practical(_) => bail!(
                "{} is not a list of branching rules; use a solver such as paper or star",
                self.name
            ),
        }
    }
}
