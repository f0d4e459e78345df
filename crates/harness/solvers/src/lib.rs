//! The solvers, and the registry that names them.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

mod discovered;
mod leaf_bound;
mod registry;

use std::io::Write;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use bdvd_graph::{Graph, verify};
use bdvd_guards::deadline::Stopped;
use bdvd_guards::limits;
use bdvd_paper::hitting_set;
use bdvd_practical::Techniques;
use bdvd_prove::{Effort, ProbedRule, Proof};
use bdvd_rule_set::RuleSet;
use bdvd_search::{
    Algorithm, Engine, LARGEST_D_WITH_POTENTIALS, Outcome, Rules, Task, Tree, engine_of,
    marked_engine_of,
};
pub use discovered::BuiltInSet;
use itertools::Itertools;
pub use leaf_bound::LeafBound;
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
    Rules(Arc<dyn Engine>, fn(usize) -> Vec<ProbedRule>),
    RuleSet(Arc<RuleSet>),
    /// The built-in rule sets.
    Discovered(&'static [BuiltInSet]),
    HittingSet,
    /// What records of format 1 call `hitting-set`.
    SmallestStar,
    Practical(Techniques),
}

impl Solver {
    /// A user's list of rules. Its search is compiled in the crate that calls this.
    pub fn from_rules<L: Rules>(name: &str, claim: fn(usize) -> Option<f64>) -> Self {
        let method = Method::Rules(engine_of::<L>(), ProbedRule::all::<L>);
        Self { name: name.to_owned(), claim, method, is_users: true }
    }

    /// The same, for a list with marks.
    pub fn with_marks<L: Rules>(name: &str, claim: fn(usize) -> Option<f64>) -> Self {
        let method = Method::Rules(marked_engine_of::<L>(claim), ProbedRule::all_with_marks::<L>);
        Self { name: name.to_owned(), claim, method, is_users: true }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Any solution in the outcome has been verified.
    pub fn run(&self, graph: &Graph, task: &Task) -> Result<Outcome> {
        self.verified(graph, task, |task| self.search(graph, task))
    }

    pub fn is_practical(&self) -> bool {
        matches!(self.method, Method::Practical(_))
    }

    /// The techniques of a run with a certificate, or why there can be none.
    pub fn certifiable(&self) -> Result<Techniques> {
        let Method::Practical(techniques) = self.method else {
            bail!(
                "{} writes no certificate, since its rules leave no record of why a branch may be left out; use practical",
                self.name
            );
        };
        techniques.certifiable()
    }

    /// Like `run`, and writes a proof for VeriPB to `out`. It is whole if [`Outcome::is_provable`].
    pub fn certify(
        &self,
        graph: &Graph,
        task: &Task,
        out: &mut (dyn Write + Send),
    ) -> Result<Outcome> {
        let techniques = self.certifiable()?;
        self.verified(graph, task, |task| bdvd_practical::certify(graph, task, techniques, out))
    }

    fn verified(
        &self,
        graph: &Graph,
        task: &Task,
        search: impl FnOnce(&Task) -> Result<Outcome>,
    ) -> Result<Outcome> {
        ensure!(
            task.keep.is_empty() || self.has_marks() || self.is_practical(),
            "{} cannot keep vertices, since its rules may need to delete any; use practical or marking",
            self.name
        );
        // With fewer threads than were asked for, a search is only slower.
        let threads = if task.threads > 1 { limits::threads_that_fit(task.threads) } else { 1 };
        let mut outcome = match search(&Task { threads, ..*task }) {
            Err(error) if error.is::<Stopped>() => Outcome::unfinished(),
            outcome => outcome?,
        };
        if let Some(solution) = &mut outcome.solution {
            task.report(outcome.lower_bound, Some(solution.len()));
            solution.sort_unstable();
            let is_valid = verify(graph, task.d, task.complement, solution).is_ok()
                && task.keep.iter().all(|v| solution.binary_search(v).is_err());
            ensure!(is_valid, "the solver {} found a set that is no solution", self.name);
        }
        Ok(outcome)
    }

    fn search(&self, graph: &Graph, task: &Task) -> Result<Outcome> {
        if let Method::Practical(techniques) = self.method {
            return bdvd_practical::solve(graph, task, techniques);
        }
        let graph = task.graph_to_search(graph)?;
        // Deleting all the others is a solution, unless there is none.
        if graph.induced(&Vec::from_iter(task.keep.iter().copied().sorted().dedup())).max_degree()
            > task.d
        {
            let lower_bound = graph.vertex_count() + 1;
            return Ok(Outcome::impossible(lower_bound));
        }
        match self.method {
            Method::SmallestStar => bdvd_practical::smallest_star(&graph, task),
            _ => bdvd_search::answer(&*self.engine(task.d)?, &graph, task),
        }
    }

    pub fn claim(&self, d: usize) -> Option<f64> {
        match self.rule_set(d) {
            Ok(None) if self.has_marks() && d > LARGEST_D_WITH_POTENTIALS => None,
            Ok(None) => (self.claim)(d),
            set => Some(set.ok()??.factor()),
        }
    }

    /// Whether it is a list of rules with marks.
    pub fn has_marks(&self) -> bool {
        matches!(&self.method, Method::Rules(engine, _) if engine.has_marks())
    }

    pub fn is_users(&self) -> bool {
        self.is_users
    }

    /// The rule set for `d`, if the solver runs one. The first call may have to load it.
    pub fn rule_set(&self, d: usize) -> Result<Option<Arc<RuleSet>>> {
        match &self.method {
            Method::Discovered(sets) => discovered::find(sets, d)?.rule_set().map(Some),
            Method::RuleSet(set) if set.d() == d => Ok(Some(set.clone())),
            Method::RuleSet(set) => bail!("{} is for d = {}, not d = {d}", self.name, set.d()),
            _ => Ok(None),
        }
    }

    /// The files of `discovered`. Any other solver has none.
    pub fn built_in_sets(&self) -> &'static [BuiltInSet] {
        if let Method::Discovered(sets) = self.method { sets } else { &[] }
    }

    /// The claim at `d` with its constant, for a solver whose claim holds for whole trees only.
    pub fn amortised_claim(&self, d: usize) -> Option<LeafBound> {
        let factor = self.claim(d)?;
        if matches!(self.method, Method::HittingSet) {
            return Some(LeafBound::HittingSet { factor, d });
        } else if let Method::Rules(engine, _) = &self.method {
            return LeafBound::new(factor, Some(engine.potentials(d).ok()??.least()));
        }
        let set = self.rule_set(d).ok()?.filter(|set| set.carries())?;
        LeafBound::new(factor, Some(set.least_potential()))
    }

    /// The most leaves that the claim allows at a budget, if that is not simply factor^k.
    pub fn amortised_bound(&self, d: usize, k: usize) -> Option<u64> {
        Some(self.amortised_claim(d)?.most_leaves(k))
    }

    /// Among the trees of an outcome, the one that came closest to the claim.
    pub fn tightest_tree(&self, d: usize, outcome: &Outcome) -> Option<Tree> {
        let ln_alpha = self.claim(d)?.ln();
        let excess = |tree: &Tree| {
            let bound = self.amortised_bound(d, tree.k).map(|bound| (bound as f64).ln());
            (tree.leaves as f64).ln() - bound.unwrap_or(tree.k as f64 * ln_alpha)
        };
        let trees = outcome.trees.iter().copied().filter(|tree| tree.k > 0);
        trees.max_by(|a, b| excess(a).total_cmp(&excess(b)))
    }

    /// The rule set for `d`, for a command that has no use for any other solver.
    pub fn required_rule_set(&self, d: usize) -> Result<Arc<RuleSet>> {
        self.rule_set(d)?.with_context(|| {
            format!("{} is no rule set; use the solver discovered or rules:FILE", self.name)
        })
    }

    /// The same solver at `d`, with each rule of its set counted apart.
    pub fn counting_by_rule(&self, d: usize) -> Result<Self> {
        let set = self.required_rule_set(d)?;
        Ok(Self { method: Method::RuleSet(set.counting_by_rule()), ..self.clone() })
    }

    /// Whether `prove` can run its code.
    pub fn is_list_of_rules(&self) -> bool {
        matches!(self.method, Method::Rules(..))
    }

    /// Proves its rules, or checks its rule set. `progress` hears what is being proved.
    pub fn prove(&self, d: usize, effort: Effort, progress: &dyn Fn(String)) -> Result<Proof> {
        if let Some(set) = self.rule_set(d)? {
            return bdvd_prove::rule_set::proof(&set, &self.name, effort.deadline);
        }
        let Method::Rules(_, subjects) = self.method else {
            bail!(
                "{} is not a list of local rules, so it cannot be proved here; use a solver such as paper or star",
                self.name
            )
        };
        bdvd_prove::run(&self.algorithm(d)?, &subjects, effort, progress)
    }

    pub fn algorithm(&self, d: usize) -> Result<Algorithm> {
        let (engine, name) = (self.engine(d)?, self.name.clone());
        Ok(Algorithm { potentials: engine.potentials(d)?, engine, name, d, claim: self.claim(d) })
    }

    /// The tree, for everything that walks one.
    pub fn engine(&self, d: usize) -> Result<Arc<dyn Engine>> {
        if let Some(set) = self.rule_set(d)? {
            return Ok(set);
        }
        match &self.method {
            // A potential that cannot be one is refused before any search.
            Method::Rules(engine, _) => engine.potentials(d).map(|_| engine.clone()),
            Method::HittingSet => Ok(Arc::new(hitting_set::HittingSet)),
            _ => bail!(
                "{} is not a list of branching rules; use a solver such as paper or star",
                self.name
            ),
        }
    }
}
