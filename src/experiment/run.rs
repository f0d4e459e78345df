//! The rows of `runs.csv` and `rules.csv`. `docs/experiments.md` describes each column.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::{Budget, Instance, Job, cell};
use crate::branching::BranchingVector;
use crate::search::{Answer, RuleCount};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Optimal,
    Yes,
    No,
    /// The budget would be below 0.
    Skipped,
    Timeout,
    MemoryOut,
    Crashed,
    Wrong,
}

impl Status {
    pub fn is_solved(self) -> bool {
        matches!(self, Self::Optimal | Self::Yes | Self::No)
    }
}

impl From<Answer> for Status {
    fn from(answer: Answer) -> Self {
        match answer {
            Answer::Optimal => Self::Optimal,
            Answer::Yes => Self::Yes,
            Answer::No => Self::No,
            Answer::Timeout => Self::Timeout,
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Run {
    pub id: String,
    #[serde(with = "cell")]
    pub family: String,
    #[serde(with = "cell")]
    pub series: String,
    #[serde(with = "cell")]
    pub instance: String,
    pub graph: String,
    pub vertices: usize,
    pub edges: usize,
    pub d: usize,
    pub budget: Budget,
    pub k: Option<usize>,
    pub complement: bool,
    #[serde(with = "cell")]
    pub solver: String,
    pub repeat: u32,
    pub status: Status,
    pub size: Option<usize>,
    pub lower_bound: Option<usize>,
    pub nodes: Option<u64>,
    pub leaves: Option<u64>,
    pub seconds: f64,
    pub solver_seconds: Option<f64>,
    pub cpu_seconds: Option<f64>,
    pub peak_mib: Option<f64>,
    pub alpha: Option<f64>,
    pub tree_k: Option<usize>,
    pub tree_leaves: Option<u64>,
    pub exact_growth: Option<f64>,
    pub timeout: f64,
    pub memory_mib: Option<f64>,
    pub jobs: usize,
    pub build: String,
    pub machine: String,
    pub in_spec: bool,
    pub origin: String,
    pub order: Option<u32>,
    #[serde(with = "cell")]
    pub output: String,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct RuleRow {
    pub id: String,
    /// Absent, like the vectors, for a technique of `practical`.
    pub step: Option<u32>,
    #[serde(with = "cell")]
    pub rule: String,
    #[serde(with = "cell")]
    pub case: String,
    pub vector: Option<BranchingVector>,
    pub fired: u64,
    pub factor: Option<f64>,
    pub bound: Option<f64>,
    pub recurrence: Option<BranchingVector>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct RunWithRules {
    pub run: Run,
    pub rules: Vec<RuleRow>,
}

impl RunWithRules {
    pub fn add_counters(&mut self, rules: Vec<RuleCount>, techniques: BTreeMap<String, u64>) {
        let id = &self.run.id;
        self.rules.extend(rules.into_iter().map(|count| RuleRow::of_rule(id, count)));
        self.rules.extend(
            techniques.into_iter().map(|(name, count)| RuleRow::of_technique(id, name, count)),
        );
    }
}

impl std::ops::Deref for RunWithRules {
    type Target = Run;

    fn deref(&self) -> &Run {
        &self.run
    }
}

impl Run {
    /// The row of a job that has given no answer.
    pub fn failed(job: &Job, status: Status) -> Self {
        let instance = &job.instance;
        Self {
            id: job.id.clone(),
            family: instance.family.clone(),
            series: instance.series.clone(),
            instance: instance.name.clone(),
            graph: instance.fingerprint.clone(),
            vertices: instance.vertices,
            edges: instance.edges,
            d: job.d,
            budget: job.budget,
            k: if let Budget::Fixed(k) = job.budget { Some(k) } else { None },
            complement: job.complement,
            solver: job.solver.clone(),
            repeat: job.repeat,
            status,
            size: None,
            lower_bound: None,
            nodes: None,
            leaves: None,
            seconds: 0.0,
            solver_seconds: None,
            cpu_seconds: None,
            peak_mib: None,
            alpha: None,
            tree_k: None,
            tree_leaves: None,
            exact_growth: None,
            timeout: job.timeout,
            memory_mib: job.memory,
            jobs: 1,
            build: String::new(),
            machine: String::new(),
            in_spec: true,
            origin: serde_json::to_string(&instance.origin).unwrap_or_default(),
            order: instance.order,
            output: String::new(),
        }
    }

    pub fn instance(&self) -> Result<Arc<Instance>> {
        Ok(Arc::new(Instance {
            family: self.family.clone(),
            series: self.series.clone(),
            name: self.instance.clone(),
            origin: serde_json::from_str(&self.origin)?,
            order: self.order,
            fingerprint: self.graph.clone(),
            vertices: self.vertices,
            edges: self.edges,
        }))
    }

    pub fn describe(&self) -> String {
        format!("{}, {}, d={}, budget {}", self.solver, self.instance, self.d, self.budget)
    }
}

impl RuleRow {
    fn of_rule(id: &str, count: RuleCount) -> Self {
        let RuleCount { step, rule, case, vector, fired, factor, bound, recurrence } = count;
        let (step, vector, factor, bound) = (Some(step), Some(vector), Some(factor), Some(bound));
        Self {
            id: id.into(),
            step,
            rule,
            case,
            vector,
            fired,
            factor,
            bound,
            recurrence: Some(recurrence),
        }
    }

    pub fn of_technique(id: &str, rule: String, fired: u64) -> Self {
        let (step, case, vector, factor, bound, recurrence) = Default::default();
        Self { id: id.into(), step, rule, case, vector, fired, factor, bound, recurrence }
    }

    /// The rule without its case, such as "Step 7 proper-triple".
    pub fn name(&self) -> String {
        self.step.map_or(self.rule.clone(), |step| format!("Step {step} {}", self.rule))
    }
}
