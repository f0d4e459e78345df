//! What the whole ledger comes to, for the first line of a report.

use std::fmt;

use bdvd_analysis::checks::Problem;
use bdvd_search::branching::Verdict;
use itertools::Itertools;

use crate::{ClaimKind, Ledger, listed};

/// The answer to "Do the claims of the solver under study hold?"
#[derive(Debug, Clone, PartialEq)]
pub enum Conclusion {
    /// A claim of that solver failed. These are the names of all checks that did.
    No(Vec<String>),
    /// Only other checks failed, so the record cannot be trusted either way.
    Undecided(Vec<String>),
    ProvedInLean,
    /// By `prove` or the checker. The lists are values of d.
    Proved {
        proved: Vec<usize>,
        most_degree: Option<usize>,
        only_tested: Vec<usize>,
    },
    OnlyTested,
    /// No tree was checked against a bound, and none is proved.
    Unchecked,
}

impl Ledger {
    /// `problems` are those of the record's runs, which include solvers that have no entry.
    pub fn conclusion(&self, problems: &[Problem]) -> Conclusion {
        let failed = Vec::from_iter(self.failures().map(|entry| entry.claim.name()).unique());
        let studied = Some(self.evidence.studied());
        if self.failures().any(|entry| entry.claim.solver == studied) {
            return Conclusion::No(failed);
        } else if !failed.is_empty() {
            return Conclusion::Undecided(failed);
        } else if !problems.is_empty() {
            return Conclusion::Undecided(vec!["those of the runs listed above".into()]);
        } else if self.evidence.is_proved_in_lean() {
            return Conclusion::ProvedInLean;
        }
        let with = |kind, verdict| {
            let entries = self.with_verdict(kind, verdict);
            entries.map(|entry| &entry.claim).filter(|claim| claim.bound.is_some())
        };
        let proved =
            Vec::from_iter(with(ClaimKind::Proof, Verdict::Proved).filter_map(|claim| claim.d));
        let most_degree =
            with(ClaimKind::Proof, Verdict::Proved).filter_map(|c| c.most_degree).min();
        let only_tested =
            Vec::from_iter(with(ClaimKind::Trees, Verdict::Supported).filter_map(|c| c.d));
        match (&proved[..], &only_tested[..]) {
            ([], []) => Conclusion::Unchecked,
            ([], _) => Conclusion::OnlyTested,
            _ => Conclusion::Proved { proved, most_degree, only_tested },
        }
    }
}

impl fmt::Display for Conclusion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const COUNTED: &str = "No counted tree exceeded its bound.";
        match self {
            Self::No(failed) => write!(f, "No. These checks failed: {}.", listed(failed)),
            Self::Undecided(failed) => {
                write!(f, "Undecided. These checks failed: {}.", listed(failed))
            }
            Self::ProvedInLean => {
                write!(f, "Yes. Lean has checked the bounds for every d ≥ 2. {COUNTED}")
            }
            Self::Proved { proved, most_degree, only_tested } => {
                write!(f, "Yes. The bounds are proved by machine at d = {}", listed(proved))?;
                if let Some(degree) = most_degree {
                    write!(f, ", for degrees up to {degree}")?;
                }
                if !only_tested.is_empty() {
                    write!(f, ". At d = {} they are only tested here", listed(only_tested))?;
                }
                write!(f, ". {COUNTED}")
            }
            Self::OnlyTested => write!(f, "{COUNTED} This record proves no bound."),
            Self::Unchecked => f.write_str("This record neither proves nor tests a bound."),
        }
    }
}
