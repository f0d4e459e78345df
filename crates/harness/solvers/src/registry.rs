//! Finds a solver by name.

use std::path::Path;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use anyhow::Result;
use bdvd_formats::Source;
use bdvd_guards::deadline::MustStop;
use bdvd_guards::spelling;
use bdvd_marking::{marking, marking_engine, pairs, pairs_engine};
use bdvd_paper::hitting_set::HittingSet;
use bdvd_paper::{star, steps};
use bdvd_practical::{SmallestStar, Techniques};
use bdvd_prove::ProbedRule;
use bdvd_rule_set::RuleSet;
use rustc_hash::FxHashMap;

use super::{BuiltInSet, Kind, Probes, Solver};

pub struct Registry {
    solvers: Vec<Solver>,
    /// The rule sets that have been checked, by the name that they were asked for with.
    checked: Mutex<FxHashMap<String, Solver>>,
}

/// The solver whose claims bdvd checks, and the default of each command that studies a tree.
pub const PAPER: &str = "paper";
/// The default of `solve`. It also finds the optimum for a budget such as `optimum-1`.
pub const FASTEST: &str = "practical";
/// The solver that runs the embedded rule sets.
pub const RULE_SETS: &str = "discovered";

/// All built-in solvers. A new one needs a line here, and nothing else outside its own crate.
fn built_in_solvers(rule_sets: &'static [BuiltInSet]) -> Vec<Solver> {
    let rules = |engine, probes| Kind::Branching(engine, Some(probes));
    [
        (PAPER, rules(bdvd_paper::paper_engine(), ProbedRule::all::<steps::Steps> as Probes)),
        ("marking", rules(marking_engine(), ProbedRule::all_with_marks::<marking::Steps>)),
        ("marking-pairs", rules(pairs_engine(), ProbedRule::all_with_marks::<pairs::Steps>)),
        ("star", rules(star::engine(), ProbedRule::all::<(star::Star,)>)),
        ("hitting-set", Kind::Branching(Arc::new(HittingSet), None)),
        ("smallest-star", Kind::OwnSearch(Arc::new(SmallestStar))),
        (RULE_SETS, Kind::RuleSets(rule_sets)),
        (FASTEST, Kind::OwnSearch(Arc::new(Techniques::ALL))),
    ]
    .map(|(name, kind)| built_in(name.into(), kind))
    .into()
}

fn built_in(name: String, kind: Kind) -> Solver {
    Solver { name, kind, is_users: false }
}

impl Registry {
    /// The built-in solvers and `extra` ones, which replace any of the same name.
    pub fn new(rule_sets: &'static [BuiltInSet], extra: Vec<Solver>) -> Self {
        let mut solvers = built_in_solvers(rule_sets);
        for solver in extra {
            solvers.retain(|other| spelling::plain(&other.name) != spelling::plain(&solver.name));
            solvers.push(solver);
        }
        Self { solvers, checked: Mutex::default() }
    }

    /// The built-in solver of that very name, whatever a user's program has added. It has no embedded rule sets.
    pub fn built_in(name: &str) -> Option<&'static Solver> {
        static ALL: LazyLock<Vec<Solver>> = LazyLock::new(|| built_in_solvers(&[]));
        ALL.iter().find(|solver| solver.name == name)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.solvers.iter().map(Solver::name)
    }

    /// The names of those that a user's program has added.
    pub fn users_solvers(&self) -> impl Iterator<Item = &str> {
        self.solvers.iter().filter(|solver| solver.is_users).map(Solver::name)
    }

    /// The file in a name such as `rules:FILE`.
    pub fn rule_file(name: &str) -> Option<&Path> {
        let (base, file) = name.split_once(':')?;
        (spelling::plain(base) == "rules").then(|| Path::new(file))
    }

    /// A solver may take switches, as in `practical:no-cuts` and `practical:only-marks`.
    /// `rules:FILE` is checked here, before anything can run it.
    pub fn get(&self, name: &str) -> Result<Solver> {
        self.get_unless(name, &|| false)
    }

    pub fn get_unless(&self, name: &str, must_stop: MustStop) -> Result<Solver> {
        if let Some(path) = Self::rule_file(name) {
            let mut checked = self.checked.lock().unwrap_or_else(PoisonError::into_inner);
            if !checked.contains_key(name) {
                let set = RuleSet::open(&Source::open(path)?, must_stop)?;
                let file = path.file_name().unwrap_or_default().display();
                let own_name =
                    format!("rules:{file}@{}", set.digest.as_deref().unwrap_or_default());
                checked.insert(name.into(), built_in(own_name, Kind::RuleSet(set)));
            }
            return Ok(checked[name].clone());
        }
        if let Some((base, switches)) = name.split_once(':')
            && let Some(solver) = Self::built_in(&spelling::plain(base))
            && let Some(switched) = solver.own_search().and_then(|own| own.switched(switches))
        {
            let (own, switches) = switched?;
            return Ok(built_in(solver.name.clone() + &switches, Kind::OwnSearch(own)));
        }
        Ok(self.solvers[spelling::position("solver", name, self.names())?].clone())
    }
}
