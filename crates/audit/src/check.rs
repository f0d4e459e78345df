//! The checks on one graph: every match of the first step that applies, against all optima.

use std::panic::{AssertUnwindSafe, catch_unwind};

use bdvd_formats::graph6;
use bdvd_graph::Graph;
use bdvd_search::{Algorithm, Fork, RuleInfo, Vertices};
use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::brute_force::Optima;
use super::findings::{CaseMatches, EXAMPLES, Failure, Fault, Findings};
use super::promise;

/// How many nodes of a larger graph's search are checked.
const NODES_PER_SAMPLE: usize = 12;
const MOST_LISTED_BRANCHES: usize = 1000;

pub struct Auditor<'a> {
    pub algorithm: &'a Algorithm,
    pub rules: Vec<RuleInfo>,
}

/// What a fault is blamed on.
#[derive(Clone, Copy)]
enum Culprit<'a> {
    Nobody,
    Rule(usize),
    Match(&'a Fork),
}

impl<'a> Auditor<'a> {
    pub fn new(algorithm: &'a Algorithm) -> Self {
        Self { algorithm, rules: algorithm.engine.rules(algorithm.d) }
    }

    /// Runs `check` on each of `items`, on all cores.
    pub fn check_all<T: Sync>(
        &self,
        items: &[T],
        check: impl Fn(&Self, &T, &mut Findings) + Sync,
    ) -> Findings {
        let parts = items.par_iter().fold(Findings::default, |mut findings, item| {
            check(self, item, &mut findings);
            findings
        });
        let mut all = Findings::default();
        parts.collect::<Vec<_>>().into_iter().for_each(|part| all.merge(part));
        all
    }

    /// All matches of the first rule that has any, or else the rule that panicked.
    pub fn matches(&self, graph: &Graph) -> Result<Vec<Fork>, usize> {
        let mut walk = self.algorithm.engine.walk(graph, self.algorithm.d);
        let of_rule = |rule| catch_unwind(AssertUnwindSafe(|| walk.matches(rule))).or(Err(rule));
        let first = (0..self.rules.len()).map(of_rule).find(|found| found != &Ok(Vec::new()));
        first.unwrap_or(Ok(Vec::new()))
    }

    pub fn check(&self, graph: &Graph, findings: &mut Findings) {
        self.check_matches(graph, findings);
    }

    /// Returns the match that the search would take.
    fn check_matches(&self, graph: &Graph, findings: &mut Findings) -> Option<Fork> {
        findings.graphs += 1;
        if graph.max_degree() <= self.algorithm.d {
            return None;
        }
        let matches = self.matches(graph);
        match &matches {
            Err(rule) => self.fail(findings, Fault::Panic, graph, Culprit::Rule(*rule)),
            Ok(all) if all.is_empty() => {
                self.fail(findings, Fault::Coverage, graph, Culprit::Nobody)
            }
            Ok(_) => {}
        }
        let (matches, optima) = (matches.ok()?, Optima::of(graph, self.algorithm.d));
        for fork in &matches {
            let seen = findings.seen.entry((fork.rule, fork.case)).or_default();
            seen.matches += 1;
            let good = fork.bundles.iter().filter(|b| optima.some_has(b.size, &b.among));
            let good_groups = good.fold(0u64, |all, bundle| all | 1 << (bundle.group - 1).min(63));
            seen.good_groups.insert(good_groups);
            let is_within = self.is_within_recurrence(fork, seen);
            if good_groups == 0 {
                let fault = if fork.is_cut_short { Fault::Unchecked } else { Fault::Soundness };
                self.fail(findings, fault, graph, Culprit::Match(fork));
            }
            if !is_within {
                self.fail(findings, Fault::Recurrence, graph, Culprit::Match(fork));
            }
            if good_groups != 0 && self.algorithm.engine.carries() {
                let mut walk = self.algorithm.engine.walk(graph, self.algorithm.d);
                for broken in promise::broken(&mut *walk, fork, &optima) {
                    self.fail(findings, Fault::Promise, graph, Culprit::Match(&broken));
                }
            }
        }
        for fork in matches.iter().unique_by(|fork| fork.case) {
            let seen = findings.seen.entry((fork.rule, fork.case)).or_default();
            seen.graphs += 1;
            if seen.examples.len() < EXAMPLES {
                seen.examples.push((graph.clone(), fork.clone()));
            }
        }
        matches.into_iter().next()
    }

    fn is_within_recurrence(&self, fork: &Fork, seen: &mut CaseMatches) -> bool {
        let shape = fork.shape();
        if let Some(&is_within) = seen.shapes.get(&shape) {
            return is_within;
        }
        let mut counts = FxHashMap::default();
        for bundle in &fork.bundles {
            *counts.entry((bundle.group, bundle.size)).or_default() += bundle.count();
        }
        counts.into_iter().for_each(|(key, count)| seen.note_group(key, count));
        let is_within = shape.vector().is_within(&(self.rules[fork.rule].recurrence)(fork.case));
        *seen.shapes.entry(shape).or_insert(is_within)
    }

    /// Like `check`, and also checks the radius of the match that the search takes.
    pub fn check_with_radius(&self, graph: &Graph, findings: &mut Findings) -> Option<Fork> {
        let fork = self.check_matches(graph, findings)?;
        let Some(radius) = self.rules[fork.rule].radius else { return Some(fork) };
        // A match must still be found when everything out of the rule's reach is deleted.
        let mut is_near = vec![false; graph.vertex_count()];
        is_near[fork.anchor as usize] = true;
        for _ in 0..=radius.min(graph.vertex_count()) {
            for v in graph.vertices().filter(|&v| is_near[v as usize]).collect_vec() {
                graph.neighbors(v).iter().for_each(|&u| is_near[u as usize] = true);
            }
        }
        let mut walk = self.algorithm.engine.walk(graph, self.algorithm.d);
        walk.take(&fork, &graph.vertices().filter(|&v| !is_near[v as usize]).collect_vec());
        let again = catch_unwind(AssertUnwindSafe(|| walk.matched_at(fork.rule, fork.anchor)));
        if again.ok().flatten().is_none_or(|vertices| vertices != fork.vertices) {
            self.fail(findings, Fault::Radius, graph, Culprit::Match(&fork));
        }
        Some(fork)
    }

    /// Checks the first nodes of the graph's search, level by level.
    pub fn check_with_descendants(&self, graph: &Graph, findings: &mut Findings) {
        let mut nodes = vec![graph.clone()];
        for index in 0..NODES_PER_SAMPLE {
            let Some(node) = nodes.get(index).cloned() else { break };
            if let Some(fork) = self.check_with_radius(&node, findings) {
                let branches = fork.branches(usize::MAX).take(NODES_PER_SAMPLE);
                nodes.extend(branches.map(|branch| node.without(&branch)));
            }
        }
    }

    fn fail(&self, findings: &mut Findings, fault: Fault, graph: &Graph, culprit: Culprit) {
        findings.failures += 1;
        let (rule, fork) = match culprit {
            Culprit::Nobody => (None, None),
            Culprit::Rule(rule) => {
                findings.note_panic(rule);
                (Some(&self.rules[rule]), None)
            }
            Culprit::Match(fork) => {
                let seen = findings.seen.entry((fork.rule, fork.case)).or_default();
                seen.unchecked += u64::from(fault == Fault::Unchecked);
                seen.has_failed |= fault != Fault::Unchecked;
                (Some(&self.rules[fork.rule]), Some(fork))
            }
        };
        let step = rule.map(|rule| rule.step);
        let known = findings.smallest_of(fault, step);
        if known.is_some_and(|known| known.vertices < graph.vertex_count()) {
            return;
        }
        // One graph can fail at hundreds of matches, and a brute force for each would take minutes.
        let failure = Failure::without_optimum(fault, graph, rule, fork);
        if known.is_none_or(|known| failure < *known) {
            findings.keep_if_smallest(self.with_optimum(failure, graph));
        }
    }

    pub fn failure_of(&self, fault: Fault, graph: &Graph, fork: &Fork) -> Failure {
        self.failure(fault, graph, Some(&self.rules[fork.rule]), Some(fork))
    }

    pub fn failure(
        &self,
        fault: Fault,
        graph: &Graph,
        rule: Option<&RuleInfo>,
        fork: Option<&Fork>,
    ) -> Failure {
        self.with_optimum(Failure::without_optimum(fault, graph, rule, fork), graph)
    }

    fn with_optimum(&self, failure: Failure, graph: &Graph) -> Failure {
        Failure {
            optimum: Optima::of(graph, self.algorithm.d).all().next().unwrap_or_default(),
            ..failure
        }
    }

    /// Takes vertices and edges out of a counterexample for as long as the same fault remains.
    pub fn shrunk(&self, mut failure: Failure) -> Failure {
        while let Ok(reading) = graph6::decode(&failure.graph6) {
            let graph = &reading.graph;
            let without_edge = |edge| {
                Graph::new(
                    graph.vertex_count(),
                    &graph.edges().filter(|&e| e != edge).collect_vec(),
                )
            };
            let without_vertices = graph.vertices().map(|v| graph.without(&[v]));
            let without_pairs = graph.edges().map(|(u, v)| graph.without(&[u, v]));
            let mut smaller =
                without_vertices.chain(without_pairs).chain(graph.edges().map(without_edge));
            let same_fault = |graph| {
                let mut findings = Findings::default();
                self.check_with_radius(&graph, &mut findings);
                findings.smallest_of(failure.fault, failure.step).cloned()
            };
            let Some(next) = smaller.find_map(same_fault) else { break };
            failure = next;
        }
        failure
    }
}

impl Failure {
    fn without_optimum(
        fault: Fault,
        graph: &Graph,
        rule: Option<&RuleInfo>,
        fork: Option<&Fork>,
    ) -> Self {
        let branches = fork.iter().flat_map(|fork| fork.branches(usize::MAX));
        Self {
            vertices: graph.vertex_count(),
            edges: graph.edge_count(),
            fault,
            graph6: graph6::encode(graph),
            step: rule.map(|rule| rule.step),
            rule: rule.map(|rule| fork.map_or(rule.title(), |fork| rule.describe(fork.case))),
            matched: fork.map(|fork| fork.vertices.clone()).unwrap_or_default(),
            branches: branches.take(MOST_LISTED_BRANCHES).map(Vertices::into_vec).collect(),
            vector: fork.map(Fork::vector),
            recurrence: rule.zip(fork).map(|(rule, fork)| (rule.recurrence)(fork.case)),
            optimum: Vec::new(),
        }
    }
}
