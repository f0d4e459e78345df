//! The result of `prove`, as `--json` prints it and a record stores it.

use serde::{Deserialize, Serialize};

use super::subject::Matched;
use crate::audit::Failure;
use crate::branching::{BranchingVector, Verdict};
use crate::cases::exchange::Exchange;
use crate::cases::{Patch, Sketch};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Proof {
    pub solver: String,
    pub d: usize,
    /// `proved`, `refuted` or `open`.
    pub verdict: Verdict,
    /// The factor that the solver claims.
    pub factor: Option<f64>,
    /// Of a rule set's content.
    pub digest: Option<String>,
    pub seconds: f64,
    /// All that were looked at, whether they ended in a match, a question or nothing.
    pub patches: u64,
    pub cases: Vec<Case>,
    /// That some rule matches while a degree exceeds d.
    pub coverage: Verdict,
    /// What the verdict takes for granted.
    pub assumptions: Vec<String>,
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
    /// The patches in which it was shown right, up to isomorphism.
    pub patches: usize,
    /// In graph6, the only components in which it fires, if they were shown to be finitely many.
    pub only_on: Vec<String>,
    #[serde(skip)]
    pub settled: Vec<Settled>,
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

impl Proof {
    /// A proof with nothing in it yet.
    pub fn new(solver: &str, d: usize, factor: Option<f64>) -> Self {
        Self {
            solver: solver.into(),
            d,
            verdict: Verdict::Open,
            factor,
            digest: None,
            seconds: 0.0,
            patches: 0,
            cases: Vec::new(),
            coverage: Verdict::Open,
            assumptions: Vec::new(),
            graph6: None,
            counterexamples: Vec::new(),
            patch: None,
            gaps: Vec::new(),
        }
    }

    /// Draws the verdict from the parts.
    pub fn concluded(mut self, seconds: f64) -> Self {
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
    pub fn title(&self) -> String {
        format!("Step {} {} {}", self.step, self.rule, self.case).trim_end().into()
    }
}
