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
use crate::ruleset::{self, RuleSet};
use crate::search::{self, Engine, Outcome, RuleEngine, Rules, Task, Tree};
use practical::Techniques;
pub use registry::Registry;

/// A named algorithm, with the factor that it claims.
#[derive(Clone)]
pub struct Solver {
    name: String,
    claim: fn(usize) -> Option<f64>,
    method: Method,
    /// Whether its rules come from a user's program, and so are unchecked.
    is_users: bool,
}

#[derive(Clone)]
enum Method {
    /// The same rules twice: compiled for real graphs, and for patches at some d.
    Rules(Arc<dyn Engine>, fn(usize) -> Vec<Subject>),
    RuleSet(Arc<RuleSet>),
    /// The built-in rule sets.
    Discovered,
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
        Self { name: name.to_owned(), claim, method, is_users: true }
    }

    /// A solver by the name that `--solver` takes, such as `paper`, `discovered` or `practical`.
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
        let is_practical = matches!(self.method, Method::Practical(_));
        ensure!(
            task.keep.is_empty() || is_practical,
            "only practical can keep vertices, and {} cannot",
            self.name
        );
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
            _ => search::answer(&*self.engine(task.d)?, searched, task)?,
        };
        if let Some(solution) = &mut outcome.solution {
            solution.sort_unstable();
            let is_valid = verify(graph, task.d, task.complement, solution).is_ok()
                && task.keep.iter().all(|v| solution.binary_search(v).is_err());
            ensure!(is_valid, "the solver {} found a set that is no solution", self.name);
        }
        Ok(outcome)
    }

    pub(crate) fn claim(&self, d: usize) -> Option<f64> {
        match self.rule_set(d) {
            Ok(None) => (self.claim)(d),
            set => Some(set.ok()??.factor()),
        }
    }

    pub(crate) fn is_users(&self) -> bool {
        self.is_users
    }

    /// The rule set for `d`, if the solver runs one. The first call may have to load it.
    pub(crate) fn rule_set(&self, d: usize) -> Result<Option<Arc<RuleSet>>> {
        match &self.method {
            Method::Discovered => ruleset::built_in(d).map(Some),
            Method::RuleSet(set) if set.d() == d => Ok(Some(set.clone())),
            Method::RuleSet(set) => bail!("{} is for d = {}, not d = {d}", self.name, set.d()),
            _ => Ok(None),
        }
    }

    /// The most leaves that the claim allows at a budget, for a solver whose claim holds for whole
    /// trees only: a single node may branch wider than its factor.
    pub(crate) fn amortised_bound(&self, d: usize, k: usize) -> Option<u64> {
        self.is_amortised().then(|| hitting_set::most_leaves(d, k))
    }

    /// Among the trees of an outcome, the one that came closest to the claim.
    pub(crate) fn tightest_tree(&self, d: usize, outcome: &Outcome) -> Option<Tree> {
        let ln_alpha = self.claim(d)?.ln();
        let excess = |tree: &Tree| {
            let bound = self.amortised_bound(d, tree.k).map(|bound| (bound as f64).ln());
            (tree.leaves as f64).ln() - bound.unwrap_or(tree.k as f64 * ln_alpha)
        };
        let trees = outcome.trees.iter().copied().filter(|tree| tree.k > 0);
        trees.max_by(|a, b| excess(a).total_cmp(&excess(b)))
    }

    pub(crate) fn is_amortised(&self) -> bool {
        matches!(self.method, Method::HittingSet)
    }

    /// The rules in the form that `prove` runs, if the solver is a list of them.
    pub(crate) fn subjects(&self, d: usize) -> Option<Vec<Subject>> {
        if let Method::Rules(_, subjects) = self.method { Some(subjects(d)) } else { None }
    }

    /// The tree, for everything that walks one.
    pub(crate) fn engine(&self, d: usize) -> Result<Arc<dyn Engine>> {
        if let Some(set) = self.rule_set(d)? {
            return Ok(set);
        }
        match &self.method {
            Method::Rules(engine, _) => Ok(engine.clone()),
            Method::HittingSet => Ok(Arc::new(hitting_set::HittingSet)),
            _ => bail!(
                "{} is not a list of branching rules; use a solver such as paper or star",
                self.name
            ),
        }
    }
}
