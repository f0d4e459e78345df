//! A row of `rules.csv`. `docs/experiments.md` describes each column.

use std::fmt;
use std::sync::Arc;

use bdvd_search::RuleCount;
use bdvd_search::branching::BranchingVector;
use serde::{Deserialize, Serialize};

use super::{Text, cell};

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct RuleRow {
    pub id: Text,
    /// A command need not number its rules.
    pub step: Option<u32>,
    #[serde(with = "cell")]
    pub rule: Text,
    #[serde(with = "cell")]
    pub case: Text,
    /// Absent for a technique of `practical`, which is no branching rule.
    pub vector: Option<Arc<BranchingVector>>,
    pub fired: u64,
    pub factor: Option<f64>,
    pub bound: Option<f64>,
    pub recurrence: Option<Arc<BranchingVector>>,
    /// Only for an estimate: its estimated part of all firings.
    pub share: Option<f64>,
    /// These three are for a list with marks. `RuleCount` defines them.
    pub potential: Option<f64>,
    pub largest_cost: Option<f64>,
    pub mean_cost: Option<f64>,
    /// These two are as in `RuleCount`. An estimate has only the share.
    pub effective_factor: Option<f64>,
    pub deletion_share: Option<f64>,
}

/// What figures group rules by: their step, or their name if a command gives them none.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(untagged)]
pub enum StepName {
    Number(u32),
    Rule(Text),
}

impl fmt::Display for StepName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Rule(name) => name.fmt(f),
        }
    }
}

/// A sum of counts that cannot overflow, whatever a command says that it counted.
pub fn total(counts: impl IntoIterator<Item = u64>) -> u64 {
    counts.into_iter().fold(0, u64::saturating_add)
}

impl RuleRow {
    pub fn of_rule(id: &str, count: RuleCount) -> Self {
        Self {
            id: id.into(),
            step: Some(count.step),
            rule: count.rule.into(),
            case: count.case.into(),
            vector: Some(count.vector.into()),
            fired: count.fired,
            factor: Some(count.factor),
            bound: Some(count.bound),
            recurrence: Some(count.recurrence.into()),
            share: None,
            potential: count.potential,
            largest_cost: count.largest_cost,
            mean_cost: count.mean_cost,
            effective_factor: count.effective_factor,
            deletion_share: count.deletion_share,
        }
    }

    pub fn of_technique(id: &str, rule: String, fired: u64) -> Self {
        Self { id: id.into(), rule: rule.into(), fired, ..Self::default() }
    }

    /// `None` for a technique.
    pub fn step_name(&self) -> Option<StepName> {
        let name = self.step.map_or_else(|| StepName::Rule(self.rule.clone()), StepName::Number);
        self.vector.is_some().then_some(name)
    }

    /// The inner nodes among its firings. A rule that only marks has no branch, and neither has a dead end.
    pub fn inner_nodes(&self) -> u64 {
        if self.factor > Some(0.0) { self.fired } else { 0 }
    }

    /// Its case. Step 1 has one for every degree, which would flood a table, so those count as one.
    pub fn broad_case(&self) -> &str {
        if self.case.starts_with("deg=") { "" } else { &self.case }
    }

    /// The rule with its `broad_case`.
    pub fn title(&self) -> String {
        format!("{} {}", self.name(), self.broad_case()).trim_end().into()
    }

    /// The rule without its case, such as "Step 7 proper-triple".
    pub fn name(&self) -> String {
        self.step.map_or(self.rule.to_string(), |step| format!("Step {step} {}", self.rule))
    }
}
