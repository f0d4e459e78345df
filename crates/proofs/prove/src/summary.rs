//! The result of `prove`, as `--json` prints it and a record stores it.

use bdvd_audit::Failure;
use bdvd_graph::bitmask::members;
use bdvd_patch::exchange::Exchange;
use bdvd_patch::{Patch, Sketch};
use bdvd_search::branching::{BranchingVector, LeafBound, Verdict};
use serde::{Deserialize, Serialize};

use super::subject::Matched;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Proof {
    pub solver: String,
    pub d: usize,
    /// `proved`, `refuted` or `open`.
    pub verdict: Verdict,
    /// The factor that the solver claims.
    pub factor: Option<f64>,
    pub is_of_rule_set: bool,
    /// Of a rule set's content.
    pub digest: Option<String>,
    /// Of a solver that has potentials. A tree may be larger by one over this.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub least_potential: Option<f64>,
    pub seconds: f64,
    /// All that were looked at, whether they ended in a match, a question or nothing.
    pub patches: u64,
    pub cases: Vec<Case>,
    /// That some rule matches while a degree exceeds d.
    pub coverage: Verdict,
    /// What the verdict takes for granted.
    pub assumptions: Vec<String>,
    /// The highest degree that was checked, if higher ones are assumed. Read it with `most_degree()`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub most_degree: Option<usize>,
    /// The graph of the first counterexample.
    pub graph6: Option<String>,
    pub counterexamples: Vec<Failure>,
    /// The patch of the first gap.
    pub patch: Option<Sketch>,
    pub gaps: Vec<Gap>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Case {
    pub step: u32,
    pub rule: String,
    pub case: String,
    /// Whether the rule lists it. Step 1 lists only its worst degree.
    pub is_listed: bool,
    /// `proved`, `unreachable`, `refuted` or `open`.
    pub verdict: Verdict,
    /// The recurrence.
    pub vector: Option<BranchingVector>,
    pub factor: Option<f64>,
    /// In a list with marks.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub potential: Option<f64>,
    /// The patches in which it was shown right, up to isomorphism.
    pub patches: usize,
    /// In graph6, the only components in which it fires, if they were shown to be finitely many.
    pub only_on: Vec<String>,
    /// Its smallest patch, for a picture.
    pub example: Option<Example>,
    #[serde(skip)]
    pub settled: Vec<Settled>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Example {
    pub patch: Sketch,
    pub matched: Vec<usize>,
    /// Each stands for all ways to choose that many of the vertices.
    pub branches: Vec<(Vec<usize>, usize)>,
    /// What it marks, if it only marks.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub marking: Vec<usize>,
}

impl From<&Settled> for Example {
    fn from(Settled { patch, matched, .. }: &Settled) -> Self {
        let branches =
            matched.bundles.iter().map(|&(among, count)| (members(among).collect(), count));
        Self {
            patch: patch.into(),
            matched: matched.vertices.clone(),
            branches: branches.collect(),
            marking: members(matched.marks).collect(),
        }
    }
}

/// Something that was neither proved nor refuted.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Gap {
    /// A rule and case, or "coverage".
    pub what: String,
    pub reason: String,
    pub patch: Option<Sketch>,
}

/// A match, with the part of its patch that shows it to be sound.
#[derive(Debug, Clone)]
pub struct Settled {
    pub patch: Patch,
    pub matched: Matched,
    pub exchanges: Vec<Exchange>,
}

impl Gap {
    pub(crate) fn new(what: String, reason: String, patch: Option<&Patch>) -> Self {
        Self { what, reason, patch: patch.map(Into::into) }
    }
}

impl Proof {
    /// The bound that it sets out to show.
    pub fn leaf_bound(&self) -> Option<LeafBound> {
        LeafBound::new(self.factor?, self.least_potential)
    }

    /// A proof with nothing in it yet.
    pub fn new(solver: &str, d: usize, factor: Option<f64>) -> Self {
        Self {
            solver: solver.into(),
            d,
            verdict: Verdict::Open,
            factor,
            is_of_rule_set: false,
            digest: None,
            least_potential: None,
            seconds: 0.0,
            patches: 0,
            cases: Vec::new(),
            coverage: Verdict::Open,
            assumptions: Vec::new(),
            most_degree: None,
            graph6: None,
            counterexamples: Vec::new(),
            patch: None,
            gaps: Vec::new(),
        }
    }

    /// The maximum degree of the graphs that the verdict covers, unless it covers all.
    pub fn most_degree(&self) -> Option<usize> {
        // An older stored proof has the assumption, but not this field. All such proofs stopped at 20.
        self.most_degree.or((!self.assumptions.is_empty()).then_some(20))
    }

    /// The cases, where a run of unlisted ones with one verdict, such as Step 1's higher degrees, is
    /// kept together.
    pub fn rows(&self) -> impl Iterator<Item = &[Case]> {
        self.cases.chunk_by(|a, b| {
            !a.is_listed
                && !b.is_listed
                && (a.step, &a.rule, a.verdict) == (b.step, &b.rule, b.verdict)
        })
    }

    /// Draws the verdict from the parts.
    pub fn concluded(mut self, seconds: f64) -> Self {
        let is_shown = |case: &&mut Case| case.is_listed && case.verdict == Verdict::Proved;
        for case in self.cases.iter_mut().filter(is_shown) {
            case.example =
                case.settled.iter().min_by_key(|settled| settled.patch.len()).map(Example::from);
        }
        self.counterexamples.sort();
        self.counterexamples.dedup();
        self.graph6 = self.counterexamples.first().map(|failure| failure.graph6.clone());
        self.patch = self.gaps.iter().find_map(|gap| gap.patch.clone());
        let is_settled =
            |case: &Case| matches!(case.verdict, Verdict::Proved | Verdict::Unreachable);
        let is_whole = self.coverage == Verdict::Proved && self.cases.iter().all(is_settled);
        self.verdict = match &self.graph6 {
            Some(_) => Verdict::Refuted,
            None if is_whole && self.gaps.is_empty() => Verdict::Proved,
            None => Verdict::Open,
        };
        Self { seconds, ..self }
    }
}

impl Case {
    /// The name of one of a proof's `rows`.
    pub fn span(cases: &[Self]) -> String {
        match cases {
            [first, .., last] => format!("{} to {}", first.case, last.case),
            _ => cases.iter().map(|case| &*case.case).collect(),
        }
    }

    pub fn title(&self) -> String {
        format!("Step {} {} {}", self.step, self.rule, self.case).trim_end().into()
    }
}
