//! The rows of `runs.csv` and `solutions.csv`. `docs/experiments.md` describes each column.

use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::Result;
use bdvd_estimate::{Estimate, Sampling};
use bdvd_search::RuleCount;
use serde::{Deserialize, Serialize};

use super::{Budget, Instance, Job, Origin, RuleRow, Status, Text, cell};

/// Shorter runs are mostly noise.
pub const LEAST_TIMED_SECONDS: f64 = 1e-3;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    #[default]
    Count,
    Estimate,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Run {
    pub id: String,
    #[serde(with = "cell")]
    pub family: Text,
    #[serde(with = "cell")]
    pub series: Text,
    #[serde(with = "cell")]
    pub instance: Text,
    pub graph: Text,
    pub vertices: usize,
    pub edges: usize,
    pub d: usize,
    pub budget: Budget,
    pub k: Option<usize>,
    pub complement: bool,
    #[serde(with = "cell")]
    pub solver: Text,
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
    pub build: Text,
    pub machine: Text,
    pub in_spec: bool,
    pub origin: Text,
    pub order: Option<u32>,
    #[serde(with = "cell")]
    pub output: String,
    // Format 1 ends here.
    pub n: Option<u32>,
    pub m: Option<u64>,
    pub p: Option<f64>,
    pub degree: Option<u32>,
    pub girth: Option<u32>,
    pub planted_k: Option<u32>,
    pub x: Option<u32>,
    pub copies: Option<u32>,
    pub seed: Option<u64>,
    pub tree_bound: Option<u64>,
    pub paths: Option<u32>,
    pub first_k: Option<usize>,
    pub last_k: Option<usize>,
    pub ln_leaves: Option<f64>,
    pub ln_leaves_error: Option<f64>,
    pub growth: Option<f64>,
    pub growth_error: Option<f64>,
    pub growth_from: Option<usize>,
    pub rule_rows: Option<usize>,
    pub solution_rows: Option<usize>,
    /// For a command, the digest of its `Version`.
    #[serde(default)]
    pub version: Text,
    /// These three are there only while the spec has lower limits than the run had.
    pub measured_status: Option<Status>,
    pub measured_timeout: Option<f64>,
    pub measured_memory_mib: Option<f64>,
    /// The environment failed, and not the solver.
    #[serde(default)]
    pub transient: bool,
    /// Whether VeriPB accepted its certificate, if it was to have one.
    pub certified: Option<bool>,
    /// As in `Instance`. Early records leave it empty.
    #[serde(default)]
    pub labels: Text,
    /// It comes last because no part of its value is a value, which shows a torn row.
    #[serde(default)]
    pub method: Method,
}

/// One deleted vertex.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct SolutionRow {
    pub id: String,
    #[serde(with = "cell")]
    pub vertex: String,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct RunWithRules {
    pub run: Run,
    pub rules: Vec<RuleRow>,
    /// The graph's own labels, whatever the vertex order of the run.
    #[serde(default)]
    pub solution: Vec<String>,
}

impl From<Run> for RunWithRules {
    fn from(run: Run) -> Self {
        Self { run, rules: Vec::new(), solution: Vec::new() }
    }
}

impl RunWithRules {
    pub fn solution_rows(&self) -> impl Iterator<Item = SolutionRow> {
        self.solution
            .iter()
            .map(|vertex| SolutionRow { id: self.id.clone(), vertex: vertex.clone() })
    }

    /// Fills in the row of one budget. The last budget's row gets the rules.
    pub fn add_estimate(&mut self, estimate: &Estimate) {
        let (k, run) = (self.run.k, &mut self.run);
        let level = estimate.budgets.iter().find(|level| Some(level.k) == k);
        (run.alpha, run.seconds) = (estimate.alpha, estimate.seconds);
        run.lower_bound = Some(estimate.lower_bound);
        match (estimate.solved_at.filter(|&size| Some(size) <= k), level) {
            (Some(size), _) => {
                (run.status, run.output) =
                    (Status::Yes, format!("a path solved the graph with {size} deletions"));
            }
            (None, Some(level)) if estimate.is_reliable_at(level.k) => {
                (run.status, run.ln_leaves, run.ln_leaves_error) =
                    (Status::Estimated, Some(level.ln_leaves), Some(level.error));
                (run.growth, run.growth_error, run.growth_from) =
                    (level.growth, level.growth_error, level.growth_from);
                let shares = estimate.rules.iter().filter(|_| k == run.last_k);
                self.rules.extend(shares.map(|rule| RuleRow {
                    share: Some(rule.share),
                    ..RuleRow::of_rule(&run.id, rule.count.clone())
                }));
            }
            _ => {
                (run.status, run.output) =
                    (Status::Unreliable, estimate.reason.clone().unwrap_or_default())
            }
        }
    }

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
        let (instance, sampling) = (&job.instance, job.sampling);
        let mut run = Self {
            id: job.id.clone(),
            family: instance.family.as_str().into(),
            series: instance.series.as_str().into(),
            instance: instance.name.as_str().into(),
            graph: instance.fingerprint.as_str().into(),
            vertices: instance.vertices,
            edges: instance.edges,
            d: job.d,
            budget: job.budget,
            k: if let Budget::Fixed(k) = job.budget { Some(k) } else { None },
            complement: job.complement,
            solver: job.solver.as_str().into(),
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
            build: Text::default(),
            machine: Text::default(),
            in_spec: true,
            origin: serde_json::to_string(&instance.origin).unwrap_or_default().into(),
            order: instance.order,
            output: String::new(),
            n: None,
            m: None,
            p: None,
            degree: None,
            girth: None,
            planted_k: None,
            x: None,
            copies: None,
            seed: None,
            tree_bound: None,
            paths: sampling.map(|sampling| sampling.paths),
            first_k: sampling.map(|sampling| sampling.first_k),
            last_k: sampling.map(|sampling| sampling.last_k),
            ln_leaves: None,
            ln_leaves_error: None,
            growth: None,
            growth_error: None,
            growth_from: None,
            rule_rows: None,
            solution_rows: None,
            version: job.version.as_ref().map(|own| own.digest.as_str().into()).unwrap_or_default(),
            measured_status: None,
            measured_timeout: None,
            measured_memory_mib: None,
            transient: false,
            certified: (job.certify && job.solver.split(':').next() == Some("practical"))
                .then_some(false),
            labels: instance.labels.as_str().into(),
            method: if sampling.is_some() { Method::Estimate } else { Method::Count },
        };
        run.fill_axes();
        run
    }

    /// Copies the recipe's parameters into their columns, which format 1 lacks.
    pub fn fill_axes(&mut self) {
        let origin = serde_json::from_str::<Origin>(&self.origin).ok();
        let recipe = origin.as_ref().and_then(Origin::recipe);
        self.n = recipe.and_then(|own| own.n);
        self.m = recipe.and_then(|own| own.m);
        self.p = recipe.and_then(|own| own.p);
        self.degree = recipe.and_then(|own| own.degree);
        self.girth = recipe.and_then(|own| own.girth);
        self.planted_k = recipe.and_then(|own| own.k);
        self.x = recipe.and_then(|own| own.x);
        self.copies = recipe.and_then(|own| own.copies);
        self.seed = recipe.and_then(|own| own.seed);
    }

    /// An id does not cover what the spec calls a graph or a rule set, so a stored run can have stale
    /// names. Returns whether it had.
    pub(crate) fn take_names_of(&mut self, job: &Job) -> bool {
        let Self { family, series, instance, solver, origin, order, .. } =
            Self::failed(job, self.status);
        let mut renamed = Self { family, series, instance, solver, origin, order, ..self.clone() };
        let is_changed = renamed != *self;
        if is_changed {
            renamed.fill_axes();
            *self = renamed;
        }
        is_changed
    }

    /// Whether its budget rests on an optimum that is unknown or too small, so that no solver ran.
    pub fn lacks_budget(&self) -> bool {
        matches!(self.budget, Budget::BelowOptimum(_)) && self.k.is_none()
    }

    /// Whether VeriPB came to no verdict on its answer, or on the optimum that its budget needs.
    pub fn has_unchecked_certificate(&self) -> bool {
        // Early records do not mark such a run as transient.
        let is_unchecked_answer = self.certified == Some(false) && self.status.is_solved();
        let needs_check =
            self.certified == Some(false) && self.size.is_some() || self.lacks_budget();
        is_unchecked_answer || self.transient && self.status == Status::Timeout && needs_check
    }

    pub fn sampling(&self) -> Option<Sampling> {
        Some(Sampling {
            first_k: self.first_k?,
            last_k: self.last_k?,
            paths: self.paths?,
            seed: self.repeat.into(),
        })
    }

    pub fn has_answer(&self) -> bool {
        self.status.is_solved() || matches!(self.status, Status::Skipped | Status::Estimated)
    }

    pub fn is_counted(&self) -> bool {
        self.method == Method::Count
    }

    /// The solver as the user named it, without the digest of a rule set.
    pub fn given_name(&self) -> &str {
        let rule_set = self.solver.rsplit_once('@').filter(|_| self.solver.starts_with("rules:"));
        rule_set.map_or(&self.solver, |(name, _)| name)
    }

    pub fn instance(&self) -> Result<Arc<Instance>> {
        Ok(Arc::new(Instance {
            family: self.family.to_string(),
            series: self.series.to_string(),
            name: self.instance.to_string(),
            origin: serde_json::from_str(&self.origin)?,
            order: self.order,
            fingerprint: self.graph.to_string(),
            labels: self.labels.to_string(),
            vertices: self.vertices,
            edges: self.edges,
            notes: Vec::new(),
        }))
    }

    /// Why it has no answer or no certificate. The rest of `output` is what a program printed.
    pub fn reason(&self) -> &str {
        self.output.lines().next().unwrap_or_default()
    }

    pub fn describe(&self) -> String {
        let method = if self.is_counted() { "" } else { ", estimated" };
        format!("{}, {}, d={}, budget {}{method}", self.solver, self.instance, self.d, self.budget)
    }
}
