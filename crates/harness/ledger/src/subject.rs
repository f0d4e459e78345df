//! The solver that a claim is about.

use std::fmt;

/// Which solver is meant. A user's solver may have the name of a built-in one, but never its id.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum SolverId {
    BuiltIn(&'static str),
    /// A list of rules or a rule set.
    Users(String),
}

impl SolverId {
    pub const PAPER: Self = Self::BuiltIn(bdvd_solvers::PAPER);
    pub const RULE_SETS: Self = Self::BuiltIn(bdvd_solvers::RULE_SETS);

    /// As in `runs.csv`.
    pub const fn name(&self) -> &str {
        match self {
            Self::BuiltIn(name) => name,
            Self::Users(name) => name.as_str(),
        }
    }

    /// As in `claims.csv`.
    pub fn id(&self) -> String {
        match self {
            Self::BuiltIn(name) => name.to_string(),
            Self::Users(name) => format!("user:{name}"),
        }
    }
}

impl fmt::Display for SolverId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BuiltIn(name) => f.write_str(name),
            Self::Users(name) => write!(f, "the user's solver {name}"),
        }
    }
}
