//! A benchmarking harness for Bounded-Degree Vertex Deletion: delete at most k vertices so that
//! no degree exceeds d.
//!
//! Most of it is used through the `bdvd` command. The library lets a program call a solver:
//!
//! ```
//! use bdvd::{Answer, Graph, Solver, Task};
//!
//! let star = Graph::from_edges(4, &[(0, 1), (0, 2), (0, 3)])?;
//! let outcome = Solver::built_in("paper")?.solve(&star, &Task::minimize(1))?;
//! assert_eq!(outcome.answer, Answer::Optimal);
//! assert_eq!(outcome.solution, Some(vec![0]));
//! # Ok::<(), bdvd::Error>(())
//! ```
//!
//! It also lets a program add [`rules`] of its own, and then have every command for them
//! through [`run`].

#![warn(missing_docs)]

#[doc(hidden)]
pub mod binding;
mod embedded;
mod graph;
mod solver;

use std::process::ExitCode;

pub use bdvd_graph::Error;
pub use bdvd_search::{Answer, EffectiveTree, Outcome, RuleCount, Task};
use bdvd_solvers::Registry;
pub use graph::Graph;
pub use solver::Solver;

/// Runs the whole command line, with `extra` solvers beside the built-in ones. One that has a
/// built-in solver's name replaces it.
///
/// Call it from `main` before anything else, because experiments start the binary again.
pub fn run(extra: impl IntoIterator<Item = Solver>) -> ExitCode {
    let extra = extra.into_iter().map(|solver| solver.0).collect();
    let registry = Registry::new(&embedded::RULE_SETS, extra);
    ExitCode::from(bdvd_cli::run(std::env::args_os().collect(), &registry, &embedded::EMBEDDED))
}

/// All that it takes to write a branching rule. `examples/own_rule.rs` shows a whole one.
///
/// A solver is a tuple of rules in order of priority, with the factor that it claims:
///
/// ```
/// use bdvd::rules::paper::{self, Domination, HighDegree};
/// use bdvd::{Graph, Solver, Task};
///
/// let two_steps = Solver::from_rules::<(HighDegree, Domination)>("two-steps", paper::claim);
/// let path = Graph::from_edges(3, &[(0, 1), (1, 2)])?;
/// assert_eq!(two_steps.solve(&path, &Task::decide(1, 1))?.rules[0].step, 2);
/// # Ok::<(), bdvd::Error>(())
/// ```
pub mod rules {
    pub use bdvd_marking::marking;
    pub use bdvd_paper::steps as paper;
    pub use bdvd_search::branching::{BranchingVector, Fraction};
    pub use bdvd_search::{Anchor, Branches, IntoSet, Rule, Rules, Set, Vertex, View};
}
