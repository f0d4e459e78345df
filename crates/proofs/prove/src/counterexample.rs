//! A patch that cannot be settled is not yet a fault. This grows it into real graphs, and asks brute
//! force about them.

use std::sync::OnceLock;

use bdvd_audit::{Auditor, Failure, Fault, Findings, Node, Scope};
use bdvd_graph::Graph;
use bdvd_graph::bitmask::members;
use bdvd_guards::deadline::Deadline;
use bdvd_patch::{Patch, PatchVertex, bit};
use bdvd_search::branching::Bound;
use bdvd_search::{Algorithm, Fork};
use itertools::Itertools;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::obligations;
use super::probe::Probe;
use super::subject::{ProbedRule, Run, quietly};

/// Brute force takes too long on a dense graph with more vertices than this.
const MOST_GROWN_VERTICES: usize = 28;

pub struct CounterexampleSearch<'a> {
    pub auditor: Auditor<'a>,
    pub subjects: &'a [ProbedRule],
    deadline: Deadline,
    /// The audit's counterexamples, once a doubt has called for them.
    audited: OnceLock<Vec<Failure>>,
}

impl<'a> CounterexampleSearch<'a> {
    pub fn new(algorithm: &'a Algorithm, subjects: &'a [ProbedRule], deadline: Deadline) -> Self {
        Self { auditor: Auditor::new(algorithm), subjects, deadline, audited: OnceLock::new() }
    }

    /// Tries every small graph, for a fault of `what`: a rule, one of its cases, or "coverage".
    pub fn by_audit(&self, what: &str) -> Option<Failure> {
        if self.audited.get().is_none() && self.deadline.has_passed() {
            return None;
        }
        let is_about =
            |failure: &&Failure| failure.rule.as_deref().unwrap_or("coverage").starts_with(what);
        self.audited.get_or_init(|| quietly(|| self.audit())).iter().find(is_about).cloned()
    }

    fn audit(&self) -> Vec<Failure> {
        let d = self.auditor.algorithm.d;
        let max_vertices = [12, 12, 12, 9].get(d).copied().unwrap_or(8);
        // With marks, each graph is a whole tree of nodes.
        let fewer = if self.auditor.algorithm.engine.has_marks() { 2 } else { 0 };
        let scope =
            Scope { max_vertices: max_vertices - fewer, any_degree_vertices: 7 - fewer, seeds: 3 };
        let audit = bdvd_audit::run(self.auditor.algorithm, scope);
        let mut found = audit.map(|audit| audit.counterexamples).unwrap_or_default();
        found.retain(|failure| failure.fault != Fault::Unchecked);
        found
    }

    /// Tries one graph for each seed, for a fault of the rule at `index`, or else of coverage.
    pub fn near(
        &self,
        patches: &[&Patch],
        index: Option<usize>,
        seeds: std::ops::Range<u64>,
    ) -> Option<Failure> {
        let attempt = |seed| {
            let mut random = ChaCha8Rng::seed_from_u64(seed);
            let patch = patches.choose(&mut random)?;
            let node = grown(patch, &mut random).filter(|_| !self.deadline.has_passed())?;
            quietly(|| self.fault_on(&node, index))
        };
        let found = seeds.into_par_iter().find_map_first(attempt)?;
        Some(quietly(|| self.auditor.shrunk(found)))
    }

    fn fault_on(&self, node: &Node, index: Option<usize>) -> Option<Failure> {
        let matches = self.auditor.matches(node);
        let reached = match &matches {
            Ok(all) => all.first().map(|fork| fork.rule),
            Err(panicked) => Some(*panicked),
        };
        if reached != index {
            let is_passed_over = |&index: &usize| reached.is_none_or(|reached| reached > index);
            return self.missed_anchor(node, index.filter(is_passed_over)?);
        }
        let mut findings = Findings::default();
        if let Some(fork) = self.auditor.check_with_radius(node, &mut findings) {
            self.auditor.check_cost_beside_a_biclique(node, &fork, &mut findings);
        }
        let audited = findings.smallest.into_iter().find(|found| found.fault != Fault::Unchecked);
        audited.or_else(|| {
            let broken = |fork: &Fork| {
                let (fault, rule) =
                    (self.broken_promise(node, fork)?, &self.auditor.rules[fork.rule]);
                Some(self.auditor.failure(fault, node, Some(rule), Some(fork)))
            };
            matches.ok()?.iter().find_map(broken)
        })
    }

    /// The search never asks a rule at an anchor that lacks what the rule declares.
    fn missed_anchor(&self, node: &Node, index: usize) -> Option<Failure> {
        let subject = &self.subjects[index];
        let mut anchors =
            node.graph.vertices().filter(|&v| node.graph.degree(v) >= subject.anchor_degree);
        let anchor = anchors.find(|&v| {
            let whole = whole_patch(node, self.auditor.algorithm.d, v as usize);
            !obligations::is_anchored(subject, &whole)
                && matches!(subject.fire(&Probe::new(&whole)), Run::Done(firing) if firing.matched.is_some())
        })?;
        let failure = self.auditor.failure(Fault::Anchor, node, Some(&subject.info), None);
        Some(Failure { matched: vec![anchor], ..failure })
    }

    /// The promises of a rule that the audit does not test.
    fn broken_promise(&self, node: &Node, fork: &Fork) -> Option<Fault> {
        let (subject, d) = (&self.subjects[fork.rule], self.auditor.algorithm.d);
        let recurrence = (subject.info.recurrence)(fork.case);
        let whole = whole_patch(node, d, fork.anchor as usize);
        let Algorithm { claim, potentials, .. } = self.auditor.algorithm;
        let is_above = |claim| !Bound::decimal(claim).allows(&recurrence);
        if potentials.is_none() && claim.is_some_and(is_above) {
            Some(Fault::Claim)
        } else if !obligations::is_anchored(subject, &whole) {
            Some(Fault::Anchor)
        } else if let Run::Done(firing) = subject.fire(&Probe::new(&whole)) {
            subject.info.radius.is_some_and(|radius| firing.reach > radius).then_some(Fault::Radius)
        } else {
            None
        }
    }
}

/// All of a small graph, with `anchor` as vertex 0.
pub fn whole_patch(Node { graph, marks }: &Node, d: usize, anchor: usize) -> Patch {
    let n = graph.vertex_count();
    let vertex = |v: u32| PatchVertex {
        edges: graph.neighbors(v).iter().map(|&u| bit(u as usize)).sum(),
        non_edges: 0,
        later: (v as usize + 1..n).map(bit).sum(),
        lo: graph.degree(v) as u8,
        hi: graph.degree(v) as u8,
    };
    let vertices = graph.vertices().map(vertex).collect();
    let order = [anchor].into_iter().chain((0..n).filter(|&v| v != anchor)).collect_vec();
    let marked = marks.iter().map(|&v| bit(v as usize)).sum();
    Patch { vertices, marked, ..Patch::root(d, 0, graph.max_degree()) }.restricted(&order)
}

/// A random graph that has the patch's edges, order and marks, and mostly its degrees.
fn grown(patch: &Patch, random: &mut ChaCha8Rng) -> Option<Node> {
    if patch.len() > bdvd_audit::brute_force::MOST_VERTICES {
        return None;
    }
    let (mut patch, d) = (patch.clone(), patch.d);
    let fullness = *[0.0, 0.5, 0.9, 1.0, 1.0].choose(random)?;
    let size = random
        .random_range(patch.len()..=(patch.len() + 12).min(MOST_GROWN_VERTICES).max(patch.len()));
    let fix_degree = |vertex: &mut PatchVertex, random: &mut ChaCha8Rng| {
        let full = vertex.hi.min(d as u8 + 1).max(vertex.lo);
        vertex.hi =
            if random.random_bool(fullness) { full } else { random.random_range(vertex.lo..=full) };
    };
    patch.vertices.iter_mut().for_each(|vertex| fix_degree(vertex, random));
    while let Some(&v) = members(patch.open()).collect_vec().choose(random) {
        let others = members(patch.undecided(v, patch.open())).collect_vec();
        // Later rules need graphs with no triangle, which Steps 2 to 5 would take.
        let far =
            others.iter().copied().filter(|&u| patch.edges(u) & patch.edges(v) == 0).collect_vec();
        let needs_room = others.is_empty() && patch.known_degree(v) < patch.lo(v);
        if patch.len() < size || needs_room && patch.len() < MOST_GROWN_VERTICES {
            let new = patch.add_neighbor(v);
            fix_degree(&mut patch.vertices[new], random);
        } else if let Some(&u) = far.choose(random).or(others.choose(random)) {
            patch.add_edge(u, v);
        } else {
            patch.vertices[v].hi = patch.known_degree(v) as u8;
        }
    }
    let mut order = (0..patch.len()).collect_vec();
    order.shuffle(random);
    let mut numbered = Vec::new();
    while let Some(place) =
        order.iter().position(|&v| order.iter().all(|&u| patch.vertices[u].later & bit(v) == 0))
    {
        numbered.push(order.remove(place));
    }
    let patch = patch.restricted(&numbered);
    let further = members(patch.maybe_marked).filter(|_| random.random_ratio(1, 8));
    let marks = members(patch.marked).chain(further).map(|v| v as u32).sorted().collect();
    Some(Node { graph: graph_of(&patch), marks })
}

/// The known edges.
pub fn graph_of(patch: &Patch) -> Graph {
    let from = |u| members(patch.edges(u)).map(move |v| (u as u32, v as u32));
    Graph::new(patch.len(), &(0..patch.len()).flat_map(from).collect_vec())
}
