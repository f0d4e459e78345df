//! The checks on one node: every match of the first step that applies, against all optima under its marks.

use std::panic::{AssertUnwindSafe, catch_unwind};

use bdvd_formats::graph6;
use bdvd_search::{Algorithm, Fork, RuleInfo, Task, Walk};
use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::brute_force::{MOST_VERTICES, Optima};
use super::findings::{CaseMatches, EXAMPLES, Failure, Fault, Findings};
use super::{Node, cost, promise};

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
        Self::in_parallel(items.len(), &|place, findings| check(self, &items[place], findings))
    }

    /// It is not generic, so that rayon's code is compiled once for all callers.
    fn in_parallel(count: usize, check: &(dyn Fn(usize, &mut Findings) + Sync)) -> Findings {
        let parts = (0..count).into_par_iter().fold(Findings::default, |mut findings, place| {
            check(place, &mut findings);
            findings
        });
        let mut all = Findings::default();
        parts.collect::<Vec<_>>().into_iter().for_each(|part| all.merge(part));
        all
    }

    fn walk<'n>(&'n self, node: &'n Node) -> Box<dyn Walk + 'n> {
        let task = Task { keep: &node.marks, ..Task::minimize(self.algorithm.d) };
        self.algorithm.engine.walk_for(&node.graph, &task)
    }

    fn optima(&self, node: &Node) -> Optima {
        Optima::avoiding(&node.graph, self.algorithm.d, &node.marks)
    }

    /// All matches of the first rule that has any, or else the rule that panicked.
    pub fn matches(&self, node: &Node) -> Result<Vec<Fork>, usize> {
        let mut walk = self.walk(node);
        let of_rule = |rule| catch_unwind(AssertUnwindSafe(|| walk.matches(rule))).or(Err(rule));
        let first = (0..self.rules.len()).map(of_rule).find(|found| found != &Ok(Vec::new()));
        first.unwrap_or(Ok(Vec::new()))
    }

    /// Returns the match that the search would take.
    pub(crate) fn check_matches(&self, node: &Node, findings: &mut Findings) -> Option<Fork> {
        if node.graph.max_degree() <= self.algorithm.d {
            return None;
        }
        let matches = self.matches(node);
        match &matches {
            Err(rule) => self.fail(findings, Fault::Panic, node, Culprit::Rule(*rule)),
            Ok(all) if all.is_empty() => {
                self.fail(findings, Fault::Coverage, node, Culprit::Nobody)
            }
            Ok(_) => {}
        }
        let (matches, optima) = (matches.ok()?, self.optima(node));
        matches.iter().for_each(|fork| self.check_match(node, &optima, fork, findings));
        for fork in matches.iter().unique_by(|fork| fork.case) {
            let seen = findings.seen.entry(fork.case_id()).or_default();
            seen.graphs += 1;
            if seen.examples.len() < EXAMPLES {
                seen.examples.push((node.clone(), fork.clone()));
            }
        }
        matches.into_iter().next()
    }

    fn check_match(&self, node: &Node, optima: &Optima, fork: &Fork, findings: &mut Findings) {
        let seen = findings.seen.entry(fork.case_id()).or_default();
        seen.matches += 1;
        let good = fork.bundles.iter().filter(|b| optima.some_has(b.size, &b.among));
        let good_groups = good.fold(0u64, |all, bundle| all | 1 << (bundle.group - 1).min(63));
        // Where the marks leave no solution, there is none to lose.
        let is_sound = optima.is_empty()
            || good_groups != 0
            || !fork.marks().is_empty() && optima.narrowed(&[], fork.marks()).is_some();
        seen.good_groups.extend((!optima.is_empty()).then_some(good_groups));
        let is_within = self.is_within_recurrence(fork, seen);
        if !is_sound {
            let fault = match fork {
                Fork { is_cut_short: true, .. } => Fault::Unchecked,
                _ if fork.marks().is_empty() => Fault::Soundness,
                _ => Fault::Mark,
            };
            self.fail(findings, fault, node, Culprit::Match(fork));
        }
        if !is_within {
            self.fail(findings, Fault::Recurrence, node, Culprit::Match(fork));
        }
        if is_sound && self.algorithm.engine.carries() {
            for broken in promise::broken(&mut *self.walk(node), fork, optima) {
                self.fail(findings, Fault::Promise, node, Culprit::Match(&broken));
            }
        }
        self.check_cost(node, fork, findings);
    }

    fn check_cost(&self, node: &Node, fork: &Fork, findings: &mut Findings) {
        let Some(potentials) = &self.algorithm.potentials else { return };
        if potentials.allows_any_children(fork.case_id(), &fork.vector()) {
            return;
        }
        // A rule that panics in a child is blamed when that node is checked.
        let check = || cost::check(potentials, &mut *self.walk(node), fork);
        if let Err(fault) = catch_unwind(AssertUnwindSafe(check)).unwrap_or(Err(Fault::Unchecked)) {
            self.fail(findings, fault, node, Culprit::Match(fork));
        }
    }

    /// Checks the cost of the node's own `fork` again, with a biclique as a further component. In a
    /// small graph the children are nearly solved, which gives them low potentials anyway. The biclique
    /// has no mark and no domination, so beside it a child has a low potential only if its branch
    /// caused that.
    pub fn check_cost_beside_a_biclique(&self, node: &Node, fork: &Fork, findings: &mut Findings) {
        let Algorithm { d, potentials: Some(potentials), .. } = self.algorithm else { return };
        let fits = node.graph.vertex_count() + 2 * (d + 1) <= MOST_VERTICES;
        if fits && !potentials.allows_any_children(fork.case_id(), &fork.vector()) {
            let both = node.beside_a_biclique(d + 1);
            if self.matches(&both).is_ok_and(|all| all.contains(fork)) {
                self.check_cost(&both, fork, findings);
            }
        }
    }

    fn is_within_recurrence(&self, fork: &Fork, seen: &mut CaseMatches) -> bool {
        let shape = fork.shape();
        if let Some(&is_within) = seen.shapes.get(&shape) {
            return is_within;
        }
        let mut counts = FxHashMap::default();
        for bundle in &fork.bundles {
            *counts.entry((bundle.group as usize, bundle.size)).or_default() += bundle.count();
        }
        counts.into_iter().for_each(|(key, count)| seen.note_group(key, count));
        let is_within = shape.vector().is_within(&(self.rules[fork.rule].recurrence)(fork.case));
        *seen.shapes.entry(shape).or_insert(is_within)
    }

    /// Checks one node, and also the radius of the match that the search takes.
    pub fn check_with_radius(&self, node: &Node, findings: &mut Findings) -> Option<Fork> {
        let (fork, graph) = (self.check_matches(node, findings)?, &node.graph);
        let Some(radius) = self.rules[fork.rule].radius else { return Some(fork) };
        // A match must still be found when everything out of the rule's reach is deleted.
        let mut is_near = vec![false; graph.vertex_count()];
        is_near[fork.anchor as usize] = true;
        for _ in 0..=radius.min(graph.vertex_count()) {
            for v in graph.vertices().filter(|&v| is_near[v as usize]).collect_vec() {
                graph.neighbors(v).iter().for_each(|&u| is_near[u as usize] = true);
            }
        }
        let mut walk = self.walk(node);
        let far = graph.vertices().filter(|&v| !is_near[v as usize]).collect_vec();
        walk.take(&Fork::default(), &far);
        let again = catch_unwind(AssertUnwindSafe(|| walk.matched_at(fork.rule, fork.anchor)));
        if again.ok().flatten().is_none_or(|vertices| vertices != fork.vertices) {
            self.fail(findings, Fault::Radius, node, Culprit::Match(&fork));
        }
        Some(fork)
    }

    fn fail(&self, findings: &mut Findings, fault: Fault, node: &Node, culprit: Culprit) {
        findings.failures += 1;
        let (rule, fork) = match culprit {
            Culprit::Nobody => (None, None),
            Culprit::Rule(rule) => {
                findings.note_panic(rule);
                (Some(&self.rules[rule]), None)
            }
            Culprit::Match(fork) => {
                let seen = findings.seen.entry(fork.case_id()).or_default();
                seen.unchecked += u64::from(fault == Fault::Unchecked);
                seen.has_failed |= fault != Fault::Unchecked;
                (Some(&self.rules[fork.rule]), Some(fork))
            }
        };
        let step = rule.map(|rule| rule.step);
        let known = findings.smallest_of(fault, step);
        if known.is_some_and(|known| known.vertices < node.graph.vertex_count()) {
            return;
        }
        // One graph can fail at hundreds of matches, and a brute force for each would take minutes.
        let failure = Failure::without_optimum(fault, node, rule, fork);
        if known.is_none_or(|known| failure < *known) {
            findings.keep_if_smallest(self.with_optimum(failure, node));
        }
    }

    pub fn failure(
        &self,
        fault: Fault,
        node: &Node,
        rule: Option<&RuleInfo>,
        fork: Option<&Fork>,
    ) -> Failure {
        self.with_optimum(Failure::without_optimum(fault, node, rule, fork), node)
    }

    fn with_optimum(&self, failure: Failure, node: &Node) -> Failure {
        Failure { optimum: self.optima(node).all().next().unwrap_or_default(), ..failure }
    }

    /// Takes vertices, edges and marks out of a counterexample for as long as the same fault remains.
    pub fn shrunk(&self, mut failure: Failure) -> Failure {
        while let Ok(reading) = graph6::decode(&failure.graph6) {
            let node = Node { graph: reading.graph, marks: failure.marks.clone() };
            let same_fault = |node| {
                let mut findings = Findings::default();
                self.check_with_radius(&node, &mut findings);
                findings.smallest_of(failure.fault, failure.step).cloned()
            };
            let Some(next) = node.smaller().find_map(same_fault) else { break };
            failure = next;
        }
        failure
    }
}
