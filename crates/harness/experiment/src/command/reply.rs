//! What another program answers. `docs/other-solvers.md` describes each field.

use std::collections::BTreeMap;

use anyhow::{Error, Result, anyhow};
use bdvd_record::{RuleRow, Run};
use bdvd_search::branching::BranchingVector;
use bdvd_search::{Answer, CheckedTree};
use serde::{Deserialize, Deserializer, de};
use serde_json::{Number, Value};

/// `Printed` has all of these fields, so that a build of bdvd can answer too.
#[derive(Deserialize)]
pub struct Reply {
    pub status: Answer,
    pub size: Option<usize>,
    pub lower_bound: Option<usize>,
    /// Labels, as strings or as numbers.
    pub solution: Option<Vec<Value>>,
    nodes: Option<u64>,
    leaves: Option<u64>,
    seconds: Option<f64>,
    rules: Option<Vec<Firings>>,
    techniques: Option<BTreeMap<String, u64>>,
    alpha: Option<f64>,
    tree_k: Option<usize>,
    tree_leaves: Option<u64>,
    #[serde(default, deserialize_with = "rounded_down")]
    tree_bound: Option<u64>,
}

/// One row of `rules`.
#[derive(Deserialize)]
#[serde(expecting = "an object with rule, vector and fired")]
struct Firings {
    rule: String,
    vector: Vector,
    fired: u64,
    step: Option<u32>,
    case: Option<String>,
    recurrence: Option<Vector>,
    /// Only its presence matters, since a bound is computed from the recurrence.
    bound: Option<f64>,
    potential: Option<f64>,
    largest_cost: Option<f64>,
    mean_cost: Option<f64>,
}

/// A branching vector as a JSON list, or as the string that `solve` prints.
#[derive(Deserialize)]
#[serde(try_from = "Value")]
struct Vector(BranchingVector);

impl TryFrom<Value> for Vector {
    type Error = Error;

    fn try_from(value: Value) -> Result<Self> {
        value.as_str().map_or_else(|| value.to_string().parse(), str::parse).map(Self)
    }
}

/// A bound such as 3·2.5^k is rarely whole, but the leaves are.
fn rounded_down<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<u64>, D::Error> {
    let whole = |number: Number| {
        let floor = number.as_f64().filter(|&real| real >= 0.0).map(|real| real as u64);
        number.as_u64().or(floor).ok_or(de::Error::custom("it is below 0"))
    };
    Option::deserialize(deserializer)?.map(whole).transpose()
}

fn refusal(field: impl std::fmt::Display, reason: impl std::fmt::Display) -> Error {
    anyhow!("in its answer, {field} is refused: {reason}")
}

impl Reply {
    /// For a run with the budget `k`, or a minimising one. An error names the field.
    pub fn new(answer: Value, k: Option<usize>) -> Result<Self> {
        let mut reply: Self = serde_path_to_error::deserialize(answer)
            .map_err(|error| refusal(error.path(), error.inner()))?;
        if reply.alpha.is_some() {
            reply.tree_k = reply.tree_k.or(k);
            reply.tree_leaves =
                reply.tree_leaves.or(reply.leaves.filter(|_| k.is_some() && reply.tree_k == k));
        }
        reply.check_claim(k)?;
        Ok(reply)
    }

    /// Half of a claim would be checked against nothing, so it is refused.
    fn check_claim(&self, k: Option<usize>) -> Result<()> {
        let lacks_alpha = self.alpha.is_none();
        let faults = [
            (self.alpha.is_some_and(|alpha| alpha < 1.0), "alpha", "a factor is at least 1"),
            (self.tree_bound.is_some() && lacks_alpha, "tree_bound", "it needs alpha"),
            (self.tree_leaves.is_some() && lacks_alpha, "tree_leaves", "it needs alpha"),
            (self.tree_leaves.is_some() && self.tree_k.is_none(), "tree_leaves", "it needs tree_k"),
            (
                self.tree_k.is_some() && self.tree_k != k && self.tree_leaves.is_none(),
                "tree_k",
                "it needs tree_leaves",
            ),
        ];
        if let Some((_, field, reason)) = faults.into_iter().find(|(is_faulty, ..)| *is_faulty) {
            return Err(refusal(field, reason));
        }
        let is_bare = |row: &Firings| row.bound.is_some() && row.recurrence.is_none();
        match self.rules.iter().flatten().position(is_bare) {
            Some(place) => Err(refusal(
                format!("rules[{place}].bound"),
                "give the vector that the rule promises, as recurrence",
            )),
            None => Ok(()),
        }
    }

    /// Copies the counters and the claim into a run.
    pub fn store_measures(self, run: &mut Run) {
        (run.cost.nodes, run.cost.leaves, run.cost.solver_seconds) =
            (self.nodes, self.leaves, self.seconds);
        let tree = |(k, leaves)| CheckedTree { k, leaves, bound: self.tree_bound };
        (run.found.alpha, run.found.tree) =
            (self.alpha, self.tree_k.zip(self.tree_leaves).map(tree));
        // A row that never fired emitted nothing, so its vector breaks no claim.
        let fired = self.rules.into_iter().flatten().filter(|row| row.fired > 0);
        run.rules.extend(fired.map(|row| row.into_row(&run.id)));
        run.add_counters(Vec::new(), self.techniques.unwrap_or_default());
    }
}

impl Firings {
    fn into_row(self, id: &str) -> RuleRow {
        let (vector, recurrence) = (self.vector.0, self.recurrence.map(|own| own.0));
        RuleRow {
            id: id.into(),
            step: self.step,
            rule: self.rule.into(),
            case: self.case.unwrap_or_default().into(),
            fired: self.fired,
            factor: Some(vector.factor()),
            vector: Some(vector.into()),
            bound: recurrence.as_ref().map(BranchingVector::factor),
            recurrence: recurrence.map(Into::into),
            potential: self.potential,
            largest_cost: self.largest_cost,
            mean_cost: self.mean_cost,
            ..RuleRow::default()
        }
    }
}
