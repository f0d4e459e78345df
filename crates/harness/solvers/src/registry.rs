//! Finds a solver by name.

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use anyhow::Result;
use bdvd_formats::Source;
use bdvd_guards::deadline::MustStop;
use bdvd_guards::spelling;
use bdvd_marking::{marking, pairs};
use bdvd_paper::{hitting_set, star, steps};
use bdvd_practical::Techniques;
use bdvd_prove::ProbedRule;
use bdvd_rule_set::RuleSet;
use rustc_hash::FxHashMap;

use super::{BuiltInSet, Method, Solver};

pub struct Registry {
    solvers: Vec<Solver>,
    /// The rule sets that have been checked, by the name that they were asked for with.
    checked: Mutex<FxHashMap<String, Solver>>,
}

fn built_in(name: &str, claim: fn(usize) -> Option<f64>, method: Method) -> Solver {
    Solver { name: name.into(), claim, method, is_users: false }
}

impl Registry {
    /// The built-in solvers and `extra` ones, which replace any of the same name.
    pub fn new(rule_sets: &'static [BuiltInSet], extra: Vec<Solver>) -> Self {
        let mut solvers = vec![
            built_in(
                "paper",
                steps::claim,
                Method::Rules(bdvd_paper::paper_engine(), ProbedRule::all::<steps::Steps>),
            ),
            built_in(
                "marking",
                marking::claim,
                Method::Rules(
                    bdvd_marking::marking_engine(),
                    ProbedRule::all_with_marks::<marking::Steps>,
                ),
            ),
            built_in(
                "marking-pairs",
                pairs::claim,
                Method::Rules(
                    bdvd_marking::pairs_engine(),
                    ProbedRule::all_with_marks::<pairs::Steps>,
                ),
            ),
            built_in(
                "star",
                star::claim,
                Method::Rules(star::engine(), ProbedRule::all::<(star::Star,)>),
            ),
            built_in("hitting-set", hitting_set::claim, Method::HittingSet),
            built_in("smallest-star", star::claim, Method::SmallestStar),
            built_in("discovered", |_| None, Method::Discovered(rule_sets)),
            practical(Techniques::ALL),
        ];
        for solver in extra {
            solvers.retain(|other| spelling::plain(&other.name) != spelling::plain(&solver.name));
            solvers.push(solver);
        }
        Self { solvers, checked: Mutex::default() }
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

    /// `practical` also takes switches, as in `practical:no-cuts` and `practical:only-marks`.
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
                checked.insert(name.into(), built_in(&own_name, |_| None, Method::RuleSet(set)));
            }
            return Ok(checked[name].clone());
        }
        match name.split_once(':') {
            Some((base, switches)) if spelling::plain(base) == "practical" => {
                Ok(practical(Techniques::parse(switches)?))
            }
            _ => Ok(self.solvers[spelling::position("solver", name, self.names())?].clone()),
        }
    }
}

fn practical(techniques: Techniques) -> Solver {
    built_in(&format!("practical{techniques}"), |_| None, Method::Practical(techniques))
}
