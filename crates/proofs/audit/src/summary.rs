//! The result of an audit, as `audit --json` prints it and a record stores it.

use bdvd_search::branching::{BranchingVector, Verdict};
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::slack::{self, Slack};
use super::{Auditor, Failure, Findings};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Audit {
    pub solver: String,
    pub d: usize,
    /// Absent if the graphs came from a file.
    pub max_vertices: Option<usize>,
    /// Those of maximum degree at most d+1 that were enumerated or read.
    pub graphs: u64,
    /// Those with a higher degree.
    pub any_degree_graphs: u64,
    /// The larger regular and structured graphs, and the nodes of their searches.
    pub sampled_graphs: u64,
    /// For a solver with marks: the nodes of all those graphs' searches that were checked.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub marked_nodes: Option<u64>,
    pub passed: bool,
    pub cases: Vec<Case>,
    pub failures: u64,
    /// One for each kind of fault and step, shrunk until no vertex or edge can go. Smallest first.
    pub counterexamples: Vec<Failure>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Case {
    pub step: u32,
    pub rule: String,
    pub case: String,
    /// As the rule declares it. `prove` checks that.
    pub can_fire: bool,
    pub matches: u64,
    /// Matches with too many branches to check.
    #[serde(default)]
    pub unchecked: u64,
    /// `holds`, `violated`, `not-exercised`, or `open` if a match is unchecked.
    pub verdict: Verdict,
    /// The emitted vector with the largest factor.
    pub vector: Option<BranchingVector>,
    pub factor: Option<f64>,
    pub recurrence: Option<BranchingVector>,
    pub bound: Option<f64>,
    pub slack: Option<Slack>,
}

impl Audit {
    pub(super) fn new(auditor: &Auditor, findings: Findings) -> Self {
        let mut keys = Vec::new();
        for (index, rule) in auditor.rules.iter().enumerate() {
            let seen = findings.seen.keys().filter(|key| key.0 == index).map(|key| key.1);
            let cases = seen.chain((rule.cases)()).sorted().collect_vec();
            keys.extend(cases.is_empty().then_some((index, None)));
            keys.extend(cases.into_iter().map(|case| (index, Some(case))));
        }
        keys.dedup();
        let case = |(index, case): (usize, Option<usize>)| {
            let rule = &auditor.rules[index];
            let seen = case.and_then(|case| findings.seen.get(&(index, case)));
            let vectors =
                seen.iter().flat_map(|seen| seen.shapes.keys()).map(|shape| shape.vector());
            let vector =
                vectors.max_by(|a, b| a.factor().total_cmp(&b.factor()).then_with(|| a.cmp(b)));
            let recurrence = case.map(|case| (rule.recurrence)(case));
            Case {
                step: rule.step,
                rule: rule.name.clone(),
                case: case.map(&*rule.case_name).unwrap_or_default(),
                can_fire: rule.can_fire,
                unchecked: seen.map_or(0, |seen| seen.unchecked),
                matches: seen.map_or(0, |seen| seen.matches),
                verdict: match seen {
                    _ if findings.panicked.contains(&index) => Verdict::Violated,
                    None => Verdict::NotExercised,
                    Some(seen) if seen.has_failed => Verdict::Violated,
                    Some(seen) if seen.unchecked > 0 => Verdict::Open,
                    Some(_) => Verdict::Holds,
                },
                factor: vector.as_ref().map(BranchingVector::factor),
                vector,
                bound: recurrence.as_ref().map(BranchingVector::factor),
                recurrence,
                slack: seen.and_then(slack::of),
            }
        };
        let cases = keys.into_iter().map(case).collect();
        let mut counterexamples: Vec<_> =
            findings.smallest.into_iter().map(|failure| auditor.shrunk(failure)).collect();
        counterexamples.sort();
        Self {
            solver: auditor.algorithm.name.clone(),
            d: auditor.algorithm.d,
            max_vertices: None,
            graphs: 0,
            any_degree_graphs: 0,
            sampled_graphs: 0,
            marked_nodes: auditor.algorithm.engine.has_marks().then_some(findings.marked_nodes),
            passed: findings.failures == 0,
            cases,
            failures: findings.failures,
            counterexamples,
        }
    }
}
