//! One row of a search's counters.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{CaseId, InnerChildren, Potentials, RuleInfo};
use crate::branching::BranchingVector;

/// How often one case of a rule fired with one vector.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RuleCount {
    /// The rule's step.
    pub step: u32,
    /// The rule's name.
    pub rule: String,
    /// The case of its analysis.
    pub case: String,
    /// The sizes of the branches that it emitted, before the budget cut any.
    pub vector: BranchingVector,
    /// The number of firings.
    pub fired: u64,
    /// The factor of `vector`.
    pub factor: f64,
    /// The factor of `recurrence`.
    pub bound: f64,
    /// The vector that the analysis promises for this case.
    pub recurrence: BranchingVector,
    /// The case's potential. These three are only for a rule that branches, in a list with marks and a claim.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub potential: Option<f64>,
    /// A node's cost is Σ φ(child)/Z^|B| over its branches B, divided by its own potential φ. It has nine
    /// decimals, and is above 1 exactly if a node was above its potential.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub largest_cost: Option<f64>,
    /// The mean cost over the firings.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mean_cost: Option<f64>,
    /// The factor by which these firings really multiplied the leaves, for each vertex that they deleted. It is at
    /// most `factor`. Only a task that asks for it has one, and it is of the outcome's `effective` tree alone.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub effective_factor: Option<f64>,
    /// Their part of the deletions on the way to a random leaf of that tree.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub deletion_share: Option<f64>,
}

impl RuleCount {
    #[doc(hidden)]
    pub fn of(rule: &RuleInfo, case: usize, vector: BranchingVector, fired: u64) -> Self {
        let name = (rule.step, &*rule.name, (rule.case_name)(case));
        Self::new(name, vector, (rule.recurrence)(case), fired)
    }

    #[doc(hidden)]
    pub fn new(
        (step, rule, case): (u32, &str, String),
        vector: BranchingVector,
        recurrence: BranchingVector,
        fired: u64,
    ) -> Self {
        Self {
            step,
            rule: rule.to_owned(),
            case,
            fired,
            factor: vector.factor(),
            vector,
            bound: recurrence.factor(),
            recurrence,
            potential: None,
            largest_cost: None,
            mean_cost: None,
            effective_factor: None,
            deletion_share: None,
        }
    }

    /// `parents` counts the firings by the cases in their inner children. All other firings had only leaves.
    pub(crate) fn with_costs(
        self,
        potentials: &Potentials,
        case: CaseId,
        mut parents: BTreeMap<InnerChildren, u64>,
    ) -> Self {
        let others = self.fired - parents.values().sum::<u64>();
        if others > 0 {
            *parents.entry(InnerChildren::default()).or_default() += others;
        }
        let cost =
            |(inner, &times)| Some((potentials.cost(case, &self.vector, inner)?, times as f64));
        let Some(costs) = parents.iter().map(cost).collect::<Option<Vec<_>>>() else { return self };
        let sum: f64 = costs.iter().map(|(cost, times)| cost * times).sum();
        Self {
            potential: potentials.of(case),
            largest_cost: costs.iter().map(|&(cost, _)| cost).reduce(f64::max),
            mean_cost: Some(sum / self.fired as f64),
            ..self
        }
    }
}
