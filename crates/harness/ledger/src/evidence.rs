//! What `reproduce` finds besides its runs, as `evidence.json` stores it.

use std::path::Path;

use anyhow::{Context, Result};
use bdvd_audit::Audit;
use bdvd_audit::worst_case::WorstCase;
use bdvd_prove::Proof;
use bdvd_record::write_atomically;
use bdvd_search::branching::LeafBound;
use bdvd_solvers::{PAPER, Registry, Solver};
use serde::{Deserialize, Serialize};

use crate::errata::Erratum;
use crate::subject::SolverId;

pub const EVIDENCE_FILE: &str = "evidence.json";

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Evidence {
    /// The name of the solver under study, unless it is the built-in `paper`.
    pub(crate) solver: Option<String>,
    /// The solvers of the user's program. Each hides any built-in one of its name.
    pub(crate) users_solvers: Vec<String>,
    pub audits: Vec<Audit>,
    pub worst_cases: Vec<WorstCase>,
    pub errata: Vec<Erratum>,
    pub proofs: Vec<Proof>,
    /// The checker's verdicts on the built-in rule sets.
    pub discovered: Vec<Proof>,
    pub rule_sets: Vec<RuleSetSize>,
    /// For each solver with marks that has run: its name, a d, and its least potential there.
    pub(crate) least_potentials: Vec<(String, usize, f64)>,
    /// Absent for any solver but the built-in `paper`, since the proofs in Lean are of that one.
    pub lean: Option<LeanCheck>,
}

/// A rule set that passed the checker.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct RuleSetSize {
    pub d: usize,
    pub factor: f64,
    pub rules: usize,
}

impl Evidence {
    pub(crate) fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(EVIDENCE_FILE);
        let bytes = std::fs::read(&path).with_context(|| {
            let folder = folder.display();
            format!("{folder} is not whole: it lacks its {EVIDENCE_FILE}; run `reproduce` again")
        })?;
        serde_json::from_slice(&bytes).with_context(|| format!("{} is damaged", path.display()))
    }

    pub(crate) fn write(&self, folder: &Path) -> Result<()> {
        write_atomically(&folder.join(EVIDENCE_FILE), &serde_json::to_vec_pretty(self)?)
    }

    /// The name of the solver under study, as in `runs.csv`.
    pub fn solver(&self) -> &str {
        self.solver.as_deref().unwrap_or(PAPER)
    }

    pub fn studied(&self) -> SolverId {
        self.subject(self.solver())
    }

    /// Whom a name in this record stands for.
    pub fn subject(&self, name: &str) -> SolverId {
        // An early record does not list its user's solvers. It has no potentials either, since no built-in solver
        // had marks yet, so a solver that has the name of one was the user's.
        let existed = |own: &Solver| !own.has_marks() || !self.least_potentials.is_empty();
        let is_hidden = self.users_solvers.iter().any(|own| own == name);
        match Registry::built_in(name).filter(|own| existed(own) && !is_hidden) {
            Some(own) => SolverId::BuiltIn(own.name()),
            None => SolverId::Users(name.into()),
        }
    }

    /// Whether the runs under a built-in solver's name are really that solver's.
    pub fn is_itself(&self, built_in: &SolverId) -> bool {
        self.subject(built_in.name()) == *built_in
    }

    /// That of the solver under study.
    pub(crate) fn proof(&self, d: usize) -> Option<&Proof> {
        self.proofs.iter().find(|proof| proof.d == d)
    }

    /// The whole of the bound that a solver with this factor claims. A run stores only the factor,
    /// and a rule set's constant is in its proof.
    pub(crate) fn bound(&self, solver: &SolverId, d: usize, factor: f64) -> Option<LeafBound> {
        if let Some((.., least)) =
            self.least_potentials.iter().find(|own| (&*own.0, own.1) == (solver.name(), d))
        {
            return LeafBound::new(factor, Some(*least));
        }
        if let SolverId::BuiltIn(name) = solver
            && let Some(LeafBound::Recurrence { width, .. }) =
                Registry::built_in(name)?.amortised_claim(d)
        {
            return Some(LeafBound::Recurrence { factor, width });
        }
        let proof = match *solver == SolverId::RULE_SETS {
            true => Some(self.discovered.iter().find(|proof| proof.d == d)?),
            false => self.proof(d).filter(|_| *solver == self.studied()),
        };
        LeafBound::new(factor, proof.and_then(|proof| proof.least_potential))
    }
}

/// What came of calling Lean.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum LeanCheck {
    /// With the reason.
    NotRun(String),
    /// With what went wrong.
    Failed(String),
    /// Each of `theorems` rests on Lean's standard axioms alone, and the verified checker has accepted
    /// a built-in rule set with each d and factor.
    Passed { version: String, theorems: Vec<String>, rule_sets: Vec<(usize, f64)> },
}
