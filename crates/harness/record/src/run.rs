//! A run: one solver on one problem. It has what was asked, what came out, and what that cost.

use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::Result;
use bdvd_estimate::{Estimate, Sampling};
use bdvd_generators::Recipe;
use bdvd_search::{CheckedTree, EffectiveTree, RuleCount};

use super::{Budget, Instance, Job, Limits, RuleRow, Status, Text};

/// Shorter runs are mostly noise.
pub const LEAST_TIMED_SECONDS: f64 = 1e-3;

#[derive(Debug, Clone, PartialEq)]
pub struct Run {
    pub id: String,
    /// Whether the spec still asked for it when it was last run.
    pub in_spec: bool,
    pub asked: Question,
    pub found: Finding,
    pub cost: Cost,
    pub conditions: Conditions,
    /// How often each rule fired with each vector.
    pub rules: Vec<RuleRow>,
    /// The deleted vertices by the graph's own labels, whatever the vertex order of the run.
    pub solution: Vec<String>,
}

/// What a run was asked.
#[derive(Debug, Clone, PartialEq)]
pub struct Question {
    pub graph: Arc<NamedGraph>,
    pub d: usize,
    pub budget: Budget,
    /// The number that `budget` came to. A run that minimises has none.
    pub k: Option<usize>,
    pub complement: bool,
    pub solver: Text,
    /// For a command, the digest of its `Version`.
    pub version: Text,
    pub repeat: u32,
    /// Only if the tree was to be estimated, and not counted.
    pub sampling: Option<Sampling>,
    /// Whether it was to measure effective factors. That slows a search, so such a run has no time among the results.
    pub effective: bool,
}

/// What a run keeps of its [`Instance`]. The fields mean the same.
#[derive(Debug, Clone, PartialEq)]
pub struct NamedGraph {
    pub family: Text,
    pub series: Text,
    pub name: Text,
    /// As JSON. All vertex orders of a graph have the same, so statistics take them for one sample.
    pub origin: Text,
    /// The origin of a generated graph.
    pub recipe: Option<Recipe>,
    pub order: Option<u32>,
    pub fingerprint: Text,
    /// Early records leave it empty.
    pub labels: Text,
    pub vertices: usize,
    pub edges: usize,
}

/// What came out of a run.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Finding {
    pub status: Status,
    /// Of the best solution, which has been verified.
    pub size: Option<usize>,
    pub lower_bound: Option<usize>,
    /// Whether VeriPB accepted its certificate, if it was to have one.
    pub certified: Option<bool>,
    /// The factor that the solver claims, and the tree that came closest to that claim.
    pub alpha: Option<f64>,
    pub tree: Option<CheckedTree>,
    pub estimated: Option<Estimated>,
    /// The tree that the effective factors of its rules are of.
    pub effective: Option<EffectiveTree>,
    /// For a graph that is copies of a small one: the growth of the tree as their number goes to infinity.
    pub exact_growth: Option<f64>,
    /// Why it has no answer or no certificate, and then what a program printed.
    pub output: String,
    /// The environment failed, and not the solver. The run is made again next time.
    pub transient: bool,
}

/// The estimated size of a tree. Each `error` is half the width of a 95% interval.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Estimated {
    pub ln_leaves: f64,
    pub error: f64,
    pub growth: Option<Growth>,
}

/// The factor by which the leaves grow with each step of k, from `from_k` to the run's k.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Growth {
    pub factor: f64,
    pub error: f64,
    pub from_k: usize,
}

/// What a run cost. A measure that it lacks is `None`.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Cost {
    pub nodes: Option<u64>,
    pub leaves: Option<u64>,
    /// By the harness's wall clock.
    pub seconds: Option<f64>,
    /// By a command's own word.
    pub solver_seconds: Option<f64>,
    pub cpu_seconds: Option<f64>,
    pub peak_mib: Option<f64>,
}

/// Where a run was made, and under which limits.
#[derive(Debug, Clone, PartialEq)]
pub struct Conditions {
    pub limits: Limits,
    /// While the spec has lower limits than the run had: its status and its limits at that time.
    pub measured: Option<(Status, Limits)>,
    /// How many runs were made at once.
    pub jobs: usize,
    /// The ids of a `Build` and of a `Machine`.
    pub build: Text,
    pub machine: Text,
}

impl NamedGraph {
    fn of(instance: &Instance) -> Self {
        Self {
            family: instance.family.as_str().into(),
            series: instance.series.as_str().into(),
            name: instance.name.as_str().into(),
            origin: serde_json::to_string(&instance.origin).unwrap_or_default().into(),
            recipe: instance.origin.recipe().cloned(),
            order: instance.order,
            fingerprint: instance.fingerprint.as_str().into(),
            labels: instance.labels.as_str().into(),
            vertices: instance.vertices,
            edges: instance.edges,
        }
    }

    pub fn instance(&self) -> Result<Instance> {
        Ok(Instance {
            family: self.family.to_string(),
            series: self.series.to_string(),
            name: self.name.to_string(),
            origin: serde_json::from_str(&self.origin)?,
            order: self.order,
            fingerprint: self.fingerprint.to_string(),
            labels: self.labels.to_string(),
            vertices: self.vertices,
            edges: self.edges,
            notes: Vec::new(),
        })
    }
}

impl Question {
    pub fn of(job: &Job) -> Self {
        Self {
            graph: Arc::new(NamedGraph::of(&job.instance)),
            d: job.d,
            budget: job.budget,
            k: if let Budget::Fixed(k) = job.budget { Some(k) } else { None },
            complement: job.complement,
            solver: job.solver.as_str().into(),
            version: job.version.as_ref().map(|own| own.digest.as_str().into()).unwrap_or_default(),
            repeat: job.repeat,
            sampling: job.sampling,
            effective: job.effective,
        }
    }
}

impl Run {
    /// The run of a job that has given no answer yet.
    pub fn unanswered(job: &Job, status: Status) -> Self {
        let certified = job.certifies_answer.then_some(false);
        let (limits, build, machine) = (job.limits(), Text::default(), Text::default());
        Self {
            id: job.id.clone(),
            in_spec: true,
            asked: Question::of(job),
            found: Finding { status, certified, ..Finding::default() },
            cost: Cost::default(),
            conditions: Conditions { limits, measured: None, jobs: 1, build, machine },
            rules: Vec::new(),
            solution: Vec::new(),
        }
    }

    /// Ends it without an answer, or takes its answer back.
    pub fn fail(&mut self, status: Status, reason: impl Into<String>) {
        (self.found.status, self.found.output) = (status, reason.into());
    }

    /// One estimate covers many budgets. This takes that of the run, and for the last budget also the rules.
    pub fn add_estimate(&mut self, estimate: &Estimate) {
        let k = self.asked.k;
        let level = estimate.budgets.iter().find(|level| Some(level.k) == k);
        (self.found.alpha, self.cost.seconds) = (estimate.alpha, Some(estimate.seconds));
        self.found.lower_bound = Some(estimate.lower_bound);
        match (estimate.solved_at.filter(|&size| Some(size) <= k), level) {
            (Some(size), _) => {
                self.found.status = Status::Yes;
                self.found.output = format!("a path solved the graph with {size} deletions");
            }
            (None, Some(level)) if estimate.is_reliable_at(level.k) => {
                let growth = || {
                    Some(Growth {
                        factor: level.growth?,
                        error: level.growth_error?,
                        from_k: level.growth_from?,
                    })
                };
                self.found.status = Status::Estimated;
                self.found.estimated = Some(Estimated {
                    ln_leaves: level.ln_leaves,
                    error: level.error,
                    growth: growth(),
                });
                if k == self.last_k() {
                    self.rules.extend(estimate.rules.iter().map(|rule| RuleRow {
                        share: Some(rule.share),
                        ..RuleRow::of_rule(&self.id, rule.count.clone())
                    }));
                }
            }
            _ => self.fail(Status::Unreliable, estimate.reason.clone().unwrap_or_default()),
        }
    }

    pub fn add_counters(&mut self, rules: Vec<RuleCount>, techniques: BTreeMap<String, u64>) {
        let id = &self.id;
        self.rules.extend(rules.into_iter().map(|count| RuleRow::of_rule(id, count)));
        self.rules.extend(
            techniques.into_iter().map(|(name, count)| RuleRow::of_technique(id, name, count)),
        );
    }

    /// A spec may rename a graph or a rule set without changing the ids of its runs. This gives a stored run the
    /// names that its job has now, and returns whether they were others.
    pub(crate) fn take_names_of(&mut self, job: &Job) -> bool {
        let labels = self.asked.graph.labels.clone();
        let graph = NamedGraph { labels, ..NamedGraph::of(&job.instance) };
        let solver = Text::from(&*job.solver);
        let is_changed = (&graph, &solver) != (&self.asked.graph, &self.asked.solver);
        if is_changed {
            (self.asked.graph, self.asked.solver) = (Arc::new(graph), solver);
        }
        is_changed
    }

    /// Whether its budget rests on an optimum that is unknown or too small, so that no solver ran.
    pub fn lacks_budget(&self) -> bool {
        matches!(self.asked.budget, Budget::BelowOptimum(_)) && self.asked.k.is_none()
    }

    /// Whether VeriPB came to no verdict on its answer, or on the optimum that its budget needs.
    pub fn has_unchecked_certificate(&self) -> bool {
        let Finding { status, size, certified, transient, .. } = self.found;
        let is_uncertified = certified == Some(false);
        // A run that ended at its limit has a certificate to check only if it has a solution.
        let had_certificate = is_uncertified && size.is_some() || self.lacks_budget();
        is_uncertified && status.is_solved()
            || transient && status == Status::Timeout && had_certificate
    }

    pub fn is_solved(&self) -> bool {
        self.found.status.is_solved()
    }

    pub fn has_answer(&self) -> bool {
        self.found.status.is_answer()
    }

    pub fn is_counted(&self) -> bool {
        self.asked.sampling.is_none()
    }

    /// The last budget of the estimate that it is a part of.
    pub fn last_k(&self) -> Option<usize> {
        Some(self.asked.sampling?.last_k)
    }

    pub fn growth(&self) -> Option<Growth> {
        self.found.estimated?.growth
    }

    /// The solver as the user named it, without the digest of a rule set.
    pub fn given_name(&self) -> &str {
        let solver = &self.asked.solver;
        let rule_set = solver.rsplit_once('@').filter(|_| solver.starts_with("rules:"));
        rule_set.map_or(solver, |(name, _)| name)
    }

    /// Why it has no answer or no certificate.
    pub fn reason(&self) -> &str {
        self.found.output.lines().next().unwrap_or_default()
    }

    pub fn describe(&self) -> String {
        let Question { solver, graph, d, budget, .. } = &self.asked;
        let method = if self.is_counted() { "" } else { ", estimated" };
        format!("{solver}, {}, d={d}, budget {budget}{method}", graph.name)
    }
}
