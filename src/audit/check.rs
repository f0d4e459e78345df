//! The checks on one graph: every match of the first step that applies, against all optima.

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};

use anyhow::Result;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::brute_force::Optima;
use crate::branching::BranchingVector;
use crate::graph::Graph;
use crate::graph::formats::graph6;
use crate::search::{Engine, Match, RuleInfo, Shape, Which};
use crate::solvers::Solver;

/// How many nodes of a larger graph's search are checked.
const NODES_PER_SAMPLE: usize = 12;

/// What went wrong, the gravest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Fault {
    Soundness,
    Coverage,
    Recurrence,
    Radius,
    Panic,
    Unchecked,
}

impl Fault {
    pub fn explain(self) -> &'static str {
        match self {
            Self::Soundness => "soundness: no branch keeps an optimum reachable",
            Self::Coverage => "coverage: a degree exceeds d, but no step applies",
            Self::Recurrence => {
                "recurrence: the emitted vector has a larger factor than the step's"
            }
            Self::Radius => {
                "radius: a match depends on vertices further away than the rule declares"
            }
            Self::Panic => "panic: a rule's own assertion failed",
            Self::Unchecked => "unchecked: a match has too many branches to list",
        }
    }
}

/// A counterexample. Vertices are numbered from 0, as graph6 has them.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Failure {
    pub vertices: usize,
    pub edges: usize,
    pub fault: Fault,
    pub graph6: String,
    pub step: Option<u32>,
    pub rule: Option<String>,
    pub matched: Vec<u32>,
    pub branches: Vec<Vec<u32>>,
    pub vector: Option<BranchingVector>,
    pub recurrence: Option<BranchingVector>,
    /// One minimum solution.
    pub optimum: Vec<u32>,
}

/// What was seen of one case of one rule.
#[derive(Default)]
pub struct Seen {
    pub matches: u64,
    pub has_failed: bool,
    /// Each emitted vector, and whether it is within the recurrence.
    pub shapes: FxHashMap<Shape, bool>,
    /// For each match, the groups with a branch that keeps an optimum, as a bitmask.
    pub good_groups: BTreeSet<u64>,
    /// The branches by group and size, as the match with the most had them.
    pub group_sizes: BTreeMap<(usize, usize), usize>,
}

#[derive(Default)]
pub struct Findings {
    pub graphs: u64,
    /// By rule and case.
    pub seen: BTreeMap<(usize, usize), Seen>,
    pub failures: u64,
    /// The smallest counterexample for each kind of fault and step.
    pub smallest: BTreeMap<(Fault, Option<u32>), Failure>,
}

impl Findings {
    pub fn merge(&mut self, other: Self) {
        self.graphs += other.graphs;
        self.failures += other.failures;
        other.smallest.into_values().for_each(|failure| self.keep_if_smallest(failure));
        for (key, theirs) in other.seen {
            let ours = self.seen.entry(key).or_default();
            ours.matches += theirs.matches;
            ours.has_failed |= theirs.has_failed;
            ours.shapes.extend(theirs.shapes);
            ours.good_groups.extend(theirs.good_groups);
            theirs.group_sizes.into_iter().for_each(|(key, count)| ours.note_group(key, count));
        }
    }

    fn keep_if_smallest(&mut self, failure: Failure) {
        let known =
            self.smallest.entry((failure.fault, failure.step)).or_insert_with(|| failure.clone());
        if failure < *known {
            *known = failure;
        }
    }
}

impl Seen {
    fn note_group(&mut self, group_and_size: (usize, usize), count: usize) {
        let most = self.group_sizes.entry(group_and_size).or_default();
        *most = count.max(*most);
    }
}

pub struct Auditor<'a> {
    pub solver: &'a Solver,
    pub d: usize,
    pub rules: Vec<RuleInfo>,
    engine: &'a dyn Engine,
}

impl<'a> Auditor<'a> {
    pub fn new(solver: &'a Solver, d: usize) -> Result<Self> {
        let engine = solver.engine()?;
        Ok(Self { solver, d, rules: engine.rules(), engine })
    }

    pub fn check_all(
        &self,
        graphs: impl ParallelIterator<Item = Graph>,
        check: fn(&Self, &Graph, &mut Findings),
    ) -> Findings {
        let add = |mut findings, graph| {
            check(self, &graph, &mut findings);
            findings
        };
        graphs.fold(Findings::default, add).reduce(Findings::default, |mut all, more| {
            all.merge(more);
            all
        })
    }

    fn matches(&self, graph: &Graph, deleted: &[u32], which: Which) -> Option<Vec<Match>> {
        catch_unwind(AssertUnwindSafe(|| self.engine.matcher(graph, self.d)(deleted, which))).ok()
    }

    pub fn check(&self, graph: &Graph, findings: &mut Findings) {
        findings.graphs += 1;
        if graph.max_degree() <= self.d {
            return;
        }
        let optima = Optima::of(graph, self.d);
        let matches = match self.matches(graph, &[], Which::AllOfFirstRule) {
            None => return self.fail(findings, Fault::Panic, (graph, &optima), None),
            Some(matches) if matches.is_empty() => {
                return self.fail(findings, Fault::Coverage, (graph, &optima), None);
            }
            Some(matches) => matches,
        };
        for matched in &matches {
            let seen = findings.seen.entry((matched.rule, matched.case)).or_default();
            seen.matches += 1;
            let good =
                matched.branches.iter().filter(|branch| optima.reachable_after(&branch.deleted));
            let good_groups =
                good.fold(0u64, |groups, branch| groups | 1 << (branch.group - 1).min(63));
            seen.good_groups.insert(good_groups);
            let is_within = seen.shapes.get(&matched.shape).copied().unwrap_or_else(|| {
                let mut sizes = BTreeMap::new();
                matched.branches.iter().for_each(|branch| {
                    *sizes.entry((branch.group, branch.deleted.len())).or_default() += 1
                });
                sizes.into_iter().for_each(|(key, count)| seen.note_group(key, count));
                let is_within = matched
                    .shape
                    .vector()
                    .is_within(&(self.rules[matched.rule].recurrence)(self.d, matched.case));
                *seen.shapes.entry(matched.shape.clone()).or_insert(is_within)
            });
            if good_groups == 0 {
                self.fail(
                    findings,
                    if matched.is_complete { Fault::Soundness } else { Fault::Unchecked },
                    (graph, &optima),
                    Some(matched),
                );
            }
            if !is_within {
                self.fail(findings, Fault::Recurrence, (graph, &optima), Some(matched));
            }
        }
    }

    /// Checks the first nodes of the graph's search, level by level, and the rules' radii there.
    pub fn check_with_descendants(&self, graph: &Graph, findings: &mut Findings) {
        let mut nodes = vec![graph.clone()];
        for index in 0..NODES_PER_SAMPLE {
            let Some(node) = nodes.get(index).cloned() else { break };
            self.check(&node, findings);
            let chosen = self.matches(&node, &[], Which::Chosen { budget: usize::MAX });
            if let Some(matched) = chosen.as_ref().and_then(|chosen| chosen.first()) {
                self.check_radius(&node, matched, findings);
                for branch in matched.branches.iter().take(NODES_PER_SAMPLE) {
                    nodes.push(
                        node.induced(
                            &node
                                .vertices()
                                .filter(|v| !branch.deleted.contains(v))
                                .collect::<Vec<_>>(),
                        ),
                    );
                }
            }
        }
    }

    /// A match must still be found when everything out of the rule's reach is deleted.
    fn check_radius(&self, graph: &Graph, matched: &Match, findings: &mut Findings) {
        let mut near = BTreeSet::from([matched.anchor]);
        for _ in 0..=self.rules[matched.rule].radius.min(graph.vertex_count()) {
            near.extend(near.clone().into_iter().flat_map(|v| graph.neighbors(v)));
        }
        let far: Vec<_> = graph.vertices().filter(|v| !near.contains(v)).collect();
        let again = self.matches(
            graph,
            &far,
            Which::AnchorOnly { rule: matched.rule, anchor: matched.anchor },
        );
        if again.is_some_and(|again| {
            again.first().is_none_or(|first| first.vertices != matched.vertices)
        }) {
            self.fail(findings, Fault::Radius, (graph, &Optima::of(graph, self.d)), Some(matched));
        }
    }

    fn fail(
        &self,
        findings: &mut Findings,
        fault: Fault,
        (graph, optima): (&Graph, &Optima),
        matched: Option<&Match>,
    ) {
        findings.failures += 1;
        if let Some(matched) = matched {
            findings.seen.entry((matched.rule, matched.case)).or_default().has_failed = true;
        }
        let step = matched.map(|matched| self.rules[matched.rule].step);
        if findings
            .smallest
            .get(&(fault, step))
            .is_none_or(|known| known.vertices >= graph.vertex_count())
        {
            findings.keep_if_smallest(self.describe(fault, graph, optima, matched));
        }
    }

    fn describe(
        &self,
        fault: Fault,
        graph: &Graph,
        optima: &Optima,
        matched: Option<&Match>,
    ) -> Failure {
        let rule = matched.map(|matched| (self.rules[matched.rule], matched.case));
        Failure {
            vertices: graph.vertex_count(),
            edges: graph.edge_count(),
            fault,
            graph6: graph6::encode(graph),
            step: rule.map(|(rule, _)| rule.step),
            rule: rule.map(|(rule, case)| rule.describe(case)),
            matched: matched.map(|matched| matched.vertices.clone()).unwrap_or_default(),
            branches: matched
                .iter()
                .flat_map(|matched| &matched.branches)
                .take(1000)
                .map(|branch| branch.deleted.to_vec())
                .collect(),
            vector: matched.map(|matched| matched.shape.vector()),
            recurrence: rule.map(|(rule, case)| (rule.recurrence)(self.d, case)),
            optimum: optima.all().next().unwrap_or_default(),
        }
    }
}
