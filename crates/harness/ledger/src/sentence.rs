//! A claim in words. Readers copy these, so each has its d, its graphs and its constant in it.

use std::fmt;

use bdvd_search::branching::LeafBound;
use itertools::Itertools;

use crate::claim::{Case, Claim, GrowingSize, LEAST_COVERAGE, OTHER_CASES, Topic};
use crate::subject::SolverId;

/// As in "2, 3 and 4".
pub fn listed(items: impl IntoIterator<Item = impl ToString>) -> String {
    let mut items = Vec::from_iter(items.into_iter().map(|item| item.to_string()));
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

/// As in "1,234,567".
pub fn with_commas(count: impl thousands::Separable) -> String {
    count.separate_with_commas()
}

/// The graphs that a proof covers.
pub fn on_which_graphs(most_degree: Option<usize>) -> String {
    let limit = most_degree.map(|degree| format!(" of maximum degree at most {degree}"));
    format!("on every graph{}", limit.unwrap_or_default())
}

/// As in "Step 7 (proper-triple, x=1)".
impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = if self.name == OTHER_CASES { "other cases" } else { &self.name };
        match &*[&self.rule, name].into_iter().filter(|part| !part.is_empty()).join(", ") {
            "" => write!(f, "Step {}", self.step),
            details => write!(f, "Step {} ({details})", self.step),
        }
    }
}

impl fmt::Display for GrowingSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Vertices => "n",
            Self::HubDegree => "a hub's degree",
        })
    }
}

impl Claim {
    /// The column `statement`.
    pub fn sentence(&self) -> String {
        let solver = self.solver.as_ref().map(SolverId::to_string).unwrap_or_default();
        let at_d = self.d.map(|d| format!("At d = {d},")).unwrap_or_default();
        let always = format!("{at_d} {},", on_which_graphs(self.most_degree));
        let when_tried = format!("{at_d} on each graph that was tried,");
        let covers = format!("some step of {solver} applies while a degree exceeds d");
        let is_within = "keeps an optimum, and branches within its recurrence";
        match (&self.topic, self.bound) {
            (Topic::Proof | Topic::RuleSet | Topic::RuleSetInLean, bound) => {
                let leaves = bound.map(|bound| format!(", and its tree has {bound}"));
                format!("{always} {solver} gives the right answer{}", leaves.unwrap_or_default())
            }
            (Topic::ProofOfCase(case), Some(LeafBound::OverPotential { .. })) => format!(
                "{always} {case} of {solver} is sound, and branches within what its potentials allow"
            ),
            (Topic::ProofOfCase(case), _) => format!("{always} {case} of {solver} {is_within}"),
            (Topic::ProofOfCoverage, _) => format!("{always} {covers}"),
            (Topic::Trees | Topic::RivalTrees(_), Some(bound)) => {
                format!("{always} the tree of {solver} has {bound}")
            }
            (Topic::Trees | Topic::RivalTrees(_), None) => {
                format!("{at_d} the tree of {solver} has no bound to be checked against")
            }
            (Topic::Step(case), _) => {
                format!("{always} {case} of {solver} branches within its recurrence")
            }
            (Topic::Polynomial(growing), _) => {
                format!("How the time for one node of {solver} grows with {growing}")
            }
            (Topic::Answers, _) => "The solvers agree on each problem that they share".into(),
            (Topic::Estimator, _) => format!(
                "The share of the estimates' intervals that hold the count is not significantly below {}%",
                100.0 * LEAST_COVERAGE
            ),
            (Topic::WorstCase, bound) => {
                let limit =
                    bound.map(|bound| format!(", by a factor of at most {}", bound.factor()));
                format!(
                    "{at_d} on copies of the worst graph found, the tree of {solver} grows as predicted{}",
                    limit.unwrap_or_default()
                )
            }
            (Topic::AuditOfCoverage, _) => format!("{when_tried} {covers}"),
            (Topic::AuditOfCase(case), _) => format!("{when_tried} {case} of {solver} {is_within}"),
            (Topic::Stated(statement), _) => statement.words.clone(),
        }
    }
}
