//! The solvers, and the registry that names them.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

mod discovered;
mod registry;

use std::io::Write;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use bdvd_graph::{Graph, verify};
use bdvd_guards::deadline::Stopped;
use bdvd_guards::limits;
use bdvd_prove::{Effort, ProbedRule, Proof};
use bdvd_rule_set::RuleSet;
use bdvd_search::branching::LeafBound;
use bdvd_search::{
    Algorithm, Certifier, CheckedTree, Engine, Outcome, OwnSearch, Rules, Task, Tree, engine_of,
    marked_engine_of,
};
pub use discovered::BuiltInSet;
use itertools::Itertools;
pub use registry::{FASTEST, PAPER, RULE_SETS, Registry};

/// A named algorithm.
#[derive(Clone)]
pub struct Solver {
    name: String,
    kind: Kind,
    /// Whether its rules come from a user's program, and so are unchecked.
    is_users: bool,
}

/// The rules of a list at some d, compiled for the patches on which `prove` runs them.
type Probes = fn(usize) -> Vec<ProbedRule>;

#[derive(Clone)]
enum Kind {
    /// One engine serves every d. A list of rules has its probes too.
    Branching(Arc<dyn Engine>, Option<Probes>),
    /// A user's rule set, which is for one d.
    RuleSet(Arc<RuleSet>),
    /// A rule set for each of several d.
    RuleSets(&'static [BuiltInSet]),
    OwnSearch(Arc<dyn OwnSearch>),
}

impl Solver {
    /// A user's list of rules. Its search is compiled in the crate that calls this.
    pub fn from_rules<L: Rules>(name: &str, claim: fn(usize) -> Option<f64>) -> Self {
        let kind = Kind::Branching(engine_of::<L>(claim), Some(ProbedRule::all::<L>));
        Self { name: name.to_owned(), kind, is_users: true }
    }

    /// The same, for a list with marks.
    pub fn with_marks<L: Rules>(name: &str, claim: fn(usize) -> Option<f64>) -> Self {
        let kind =
            Kind::Branching(marked_engine_of::<L>(claim), Some(ProbedRule::all_with_marks::<L>));
        Self { name: name.to_owned(), kind, is_users: true }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Any solution in the outcome has been verified.
    pub fn run(&self, graph: &Graph, task: &Task) -> Result<Outcome> {
        self.verified(graph, task, |task| self.search(graph, task))
    }

    fn own_search(&self) -> Option<&dyn OwnSearch> {
        if let Kind::OwnSearch(own) = &self.kind { Some(&**own) } else { None }
    }

    /// Whether it has a tree that can be estimated, drawn and measured.
    pub fn can_be_walked(&self) -> bool {
        self.own_search().is_none()
    }

    /// Whether it can write certificates, with the right switches.
    pub fn writes_certificates(&self) -> bool {
        self.own_search().and_then(OwnSearch::certifier).is_some()
    }

    /// Its search with a certificate, or why there can be none.
    pub fn certifier(&self) -> Result<Certifier> {
        self.own_search().and_then(OwnSearch::certifier).with_context(|| {
            format!(
                "{} writes no certificate, since its rules leave no record of why a branch may be left out; use {FASTEST}",
                self.name
            )
        })?
    }

    /// Like `run`, and writes a proof for VeriPB to `out`. It is whole if [`Outcome::is_provable`].
    pub fn certify(
        &self,
        graph: &Graph,
        task: &Task,
        out: &mut (dyn Write + Send),
    ) -> Result<Outcome> {
        let certify = self.certifier()?;
        self.verified(graph, task, |task| certify(graph, task, out))
    }

    fn verified(
        &self,
        graph: &Graph,
        task: &Task,
        search: impl FnOnce(&Task) -> Result<Outcome>,
    ) -> Result<Outcome> {
        ensure!(
            task.keep.is_empty()
                || self.has_marks()
                || self.own_search().is_some_and(OwnSearch::keeps_vertices),
            "{} cannot keep vertices, since its rules may need to delete any; use practical or marking",
            self.name
        );
        ensure!(
            !task.effective || self.can_be_walked(),
            "{} has no effective factors, since it does not branch by rules; use a solver such as {PAPER}",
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
        if let Some(own) = self.own_search() {
            return own.solve(graph, task);
        }
        let graph = task.graph_to_search(graph)?;
        // There is a solution exactly if deleting all the other vertices is one.
        let kept = Vec::from_iter(task.keep.iter().copied().sorted().dedup());
        if graph.induced(&kept).max_degree() > task.d {
            return Ok(Outcome::impossible(graph.vertex_count() + 1));
        }
        bdvd_search::answer(&*self.engine(task.d)?, &graph, task)
    }

    /// The α such that no tree is to have more than α^k leaves, up to a constant.
    pub fn claim(&self, d: usize) -> Option<f64> {
        match &self.kind {
            Kind::OwnSearch(own) => own.claim(d),
            Kind::Branching(engine, _) => engine.claim(d),
            Kind::RuleSet(_) | Kind::RuleSets(_) => self.engine(d).ok()?.claim(d),
        }
    }

    /// Whether it is a list of rules with marks.
    pub fn has_marks(&self) -> bool {
        matches!(&self.kind, Kind::Branching(engine, _) if engine.has_marks())
    }

    pub fn is_users(&self) -> bool {
        self.is_users
    }

    /// The rule set for `d`, if the solver runs one. The first call may have to load it.
    pub fn rule_set(&self, d: usize) -> Result<Option<Arc<RuleSet>>> {
        match &self.kind {
            Kind::RuleSets(sets) => discovered::find(sets, d)?.rule_set().map(Some),
            Kind::RuleSet(set) if set.d() == d => Ok(Some(set.clone())),
            Kind::RuleSet(set) => bail!("{} is for d = {}, not d = {d}", self.name, set.d()),
            Kind::Branching(..) | Kind::OwnSearch(_) => Ok(None),
        }
    }

    /// The rule sets that are embedded for it. Most solvers have none.
    pub fn built_in_sets(&self) -> &'static [BuiltInSet] {
        if let Kind::RuleSets(sets) = self.kind { sets } else { &[] }
    }

    /// The claim at `d` with its constant, for a solver whose claim holds for whole trees only.
    pub fn amortised_claim(&self, d: usize) -> Option<LeafBound> {
        self.engine(d).ok()?.leaf_bound(d).filter(|bound| bound.is_amortised())
    }

    /// Among the trees of an outcome, the one that came closest to the claim.
    pub fn tightest_tree(&self, d: usize, outcome: &Outcome) -> Option<CheckedTree> {
        let (ln_alpha, amortised) = (self.claim(d)?.ln(), self.amortised_claim(d));
        let checked = |&Tree { k, leaves }: &Tree| CheckedTree {
            k,
            leaves,
            bound: amortised.map(|bound| bound.most_leaves(k)),
        };
        let excess = |tree: &CheckedTree| {
            let ln_bound = tree.bound.map_or(tree.k as f64 * ln_alpha, |bound| (bound as f64).ln());
            (tree.leaves as f64).ln() - ln_bound
        };
        let trees = outcome.trees.iter().filter(|tree| tree.k > 0).map(checked);
        trees.max_by(|a, b| excess(a).total_cmp(&excess(b)))
    }

    /// The rule set for `d`, for a command that has no use for any other solver.
    pub fn required_rule_set(&self, d: usize) -> Result<Arc<RuleSet>> {
        self.rule_set(d)?.with_context(|| {
            format!("{} is no rule set; use the solver {RULE_SETS} or rules:FILE", self.name)
        })
    }

    /// The same solver at `d`, with each rule of its set counted apart.
    pub fn counting_by_rule(&self, d: usize) -> Result<Self> {
        let set = self.required_rule_set(d)?;
        Ok(Self { kind: Kind::RuleSet(set.counting_by_rule()), ..self.clone() })
    }

    /// Whether `prove` can run its code.
    pub fn is_list_of_rules(&self) -> bool {
        matches!(self.kind, Kind::Branching(_, Some(_)))
    }

    /// Proves its rules, or checks its rule set. `progress` hears what is being proved.
    pub fn prove(&self, d: usize, effort: Effort, progress: &dyn Fn(String)) -> Result<Proof> {
        if let Some(set) = self.rule_set(d)? {
            return bdvd_prove::rule_set::proof(&set, &self.name, effort.deadline);
        }
        let Kind::Branching(_, Some(probes)) = self.kind else {
            bail!(
                "{} is not a list of local rules, so it cannot be proved here; use a solver such as paper or star",
                self.name
            )
        };
        bdvd_prove::run(&self.algorithm(d)?, &probes, effort, progress)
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
        let Kind::Branching(engine, _) = &self.kind else {
            bail!(
                "{} is not a list of branching rules; use a solver such as paper or star",
                self.name
            )
        };
        // A potential that is not between 0 and 1 is refused before any search.
        engine.potentials(d).map(|_| engine.clone())
    }
}
