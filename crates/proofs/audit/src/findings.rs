//! What an audit gathers: the matches that it saw of each case, and its counterexamples.

use bdvd_formats::graph6;
use bdvd_search::branching::BranchingVector;
use bdvd_search::{Fork, RuleInfo, Shape, Vertices};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use crate::Node;

const MOST_LISTED_BRANCHES: usize = 1000;
/// How many graphs are kept of each case. `slack::challenge` grows further graphs from them.
pub const EXAMPLES: usize = 4;

/// What went wrong, the gravest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Fault {
    Soundness,
    Mark,
    Coverage,
    Recurrence,
    Potential,
    Radius,
    Anchor,
    Claim,
    Panic,
    Unchecked,
    Promise,
}

impl Fault {
    pub fn explain(self) -> &'static str {
        match self {
            Self::Soundness => "soundness: no branch keeps an optimum reachable",
            Self::Mark => "mark: every minimum solution has a vertex that the rule marks",
            Self::Potential => "potential: the children cost more than the node's potential",
            Self::Coverage => "coverage: a degree exceeds d, but no step applies",
            Self::Recurrence => {
                "recurrence: the emitted vector has a larger factor than the step's"
            }
            Self::Radius => {
                "radius: a match depends on vertices further away than the rule declares"
            }
            Self::Anchor => {
                "anchor: the anchor of a match lacks the cycle or the domination that the rule declares"
            }
            Self::Claim => "claim: a case that fires has a recurrence above the solver's factor",
            Self::Panic => "panic: a rule's own assertion failed",
            Self::Unchecked => "unchecked: a match has too many branches to list",
            Self::Promise => {
                "promise: at this node of the graph's search, the branches and the marks that they carry lose every optimum"
            }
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
    /// The vertices that are marked at this node.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub marks: Vec<u32>,
    pub step: Option<u32>,
    pub rule: Option<String>,
    pub matched: Vec<u32>,
    pub branches: Vec<Vec<u32>>,
    /// What the match marks, if it only marks.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub marking: Vec<u32>,
    pub vector: Option<BranchingVector>,
    pub recurrence: Option<BranchingVector>,
    /// One minimum solution without a marked vertex.
    pub optimum: Vec<u32>,
}

/// What was seen of one case of one rule.
#[derive(Default)]
pub struct CaseMatches {
    pub matches: u64,
    pub graphs: u64,
    /// The first few graphs, each with a match.
    pub examples: Vec<(Node, Fork)>,
    pub has_failed: bool,
    /// Matches with too many branches to tell whether one is good.
    pub unchecked: u64,
    /// Each emitted vector, and whether it is within the recurrence.
    pub shapes: FxHashMap<Shape, bool>,
    /// For each match, the groups with a branch that keeps an optimum, as a bitmask.
    pub good_groups: FxHashSet<u64>,
    /// The branches by group and size, as the match with the most had them.
    pub group_sizes: FxHashMap<(usize, usize), usize>,
}

#[derive(Default)]
pub struct Findings {
    pub graphs: u64,
    /// Of the searches of a solver with marks.
    pub marked_nodes: u64,
    /// By rule and case.
    pub seen: FxHashMap<(usize, usize), CaseMatches>,
    pub failures: u64,
    /// The rules that panicked. A panic gives no match, so it cannot be noted under a case.
    pub panicked: Vec<usize>,
    /// The smallest counterexample for each kind of fault and step, the gravest first.
    pub smallest: Vec<Failure>,
}

impl Findings {
    pub fn merge(&mut self, other: Self) {
        self.graphs += other.graphs;
        self.marked_nodes += other.marked_nodes;
        self.failures += other.failures;
        other.panicked.into_iter().for_each(|rule| self.note_panic(rule));
        other.smallest.into_iter().for_each(|failure| self.keep_if_smallest(failure));
        for (key, theirs) in other.seen {
            let ours = self.seen.entry(key).or_default();
            ours.matches += theirs.matches;
            ours.graphs += theirs.graphs;
            ours.unchecked += theirs.unchecked;
            ours.examples.extend(theirs.examples);
            ours.examples.truncate(EXAMPLES);
            ours.has_failed |= theirs.has_failed;
            ours.shapes.extend(theirs.shapes);
            ours.good_groups.extend(theirs.good_groups);
            theirs.group_sizes.into_iter().for_each(|(key, count)| ours.note_group(key, count));
        }
    }

    pub fn note_panic(&mut self, rule: usize) {
        if !self.panicked.contains(&rule) {
            self.panicked.push(rule);
        }
    }

    pub fn smallest_of(&self, fault: Fault, step: Option<u32>) -> Option<&Failure> {
        self.smallest.iter().find(|known| known.kind() == (fault, step))
    }

    pub fn keep_if_smallest(&mut self, failure: Failure) {
        match self.smallest.binary_search_by_key(&failure.kind(), Failure::kind) {
            Ok(place) if failure < self.smallest[place] => self.smallest[place] = failure,
            Ok(_) => {}
            Err(place) => self.smallest.insert(place, failure),
        }
    }
}

impl Failure {
    pub(crate) fn without_optimum(
        fault: Fault,
        Node { graph, marks }: &Node,
        rule: Option<&RuleInfo>,
        fork: Option<&Fork>,
    ) -> Self {
        let branches = fork.iter().flat_map(|fork| fork.branches(usize::MAX));
        Self {
            vertices: graph.vertex_count(),
            edges: graph.edge_count(),
            fault,
            graph6: graph6::encode(graph),
            marks: marks.clone(),
            step: rule.map(|rule| rule.step),
            rule: rule.map(|rule| fork.map_or(rule.title(), |fork| rule.describe(fork.case))),
            matched: fork.map(|fork| fork.vertices.clone()).unwrap_or_default(),
            branches: branches.take(MOST_LISTED_BRANCHES).map(Vertices::into_vec).collect(),
            marking: fork.map(|fork| fork.marks().to_vec()).unwrap_or_default(),
            vector: fork.map(Fork::vector),
            recurrence: rule.zip(fork).map(|(rule, fork)| (rule.recurrence)(fork.case)),
            optimum: Vec::new(),
        }
    }

    fn kind(&self) -> (Fault, Option<u32>) {
        (self.fault, self.step)
    }
}

impl CaseMatches {
    pub fn note_group(&mut self, group_and_size: (usize, usize), count: usize) {
        let most = self.group_sizes.entry(group_and_size).or_default();
        *most = count.max(*most);
    }
}
