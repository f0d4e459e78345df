//! What a claim is about, and the bound that it sets.

use bdvd_search::branching::LeafBound;
use bdvd_solvers::RULE_SETS;
use serde::{Deserialize, Serialize};

use crate::subject::SolverId;

/// The name of the case that stands for all those that a rule does not list.
pub const OTHER_CASES: &str = "others";
/// The estimator's intervals are for 95%. They fail if the share that holds the count is significantly below this.
pub const LEAST_COVERAGE: f64 = 0.9;

#[derive(Debug, Clone, PartialEq)]
pub struct Claim {
    pub topic: Topic,
    /// Absent for a claim about several solvers, or about bdvd's own checks.
    pub solver: Option<SolverId>,
    /// Absent for a claim that was checked over a range of d.
    pub d: Option<usize>,
    /// What that solver claims at that d.
    pub bound: Option<LeafBound>,
    /// The claim is only for graphs up to this maximum degree, since its proof stopped there.
    pub most_degree: Option<usize>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Topic {
    /// By `prove`: the solver is right, and within its bound.
    Proof,
    ProofOfCase(Case),
    /// By `prove`: some step applies while a degree exceeds d.
    ProofOfCoverage,
    /// The whole trees of the solver under study are within its bound.
    Trees,
    /// In those trees, a case branches within its recurrence.
    Step(Case),
    /// The whole trees of a solver that it is compared with.
    RivalTrees(&'static Rival),
    /// How the time for one node grows.
    Polynomial(GrowingSize),
    Answers,
    Estimator,
    WorstCase,
    AuditOfCoverage,
    AuditOfCase(Case),
    /// By the checker in Rust: a built-in rule set is right, and within its bound.
    RuleSet,
    /// The same, by the verified checker.
    RuleSetInLean,
    Stated(Statement),
}

/// One shape that the match of a rule can have.
#[derive(Debug, Clone, PartialEq)]
pub struct Case {
    pub step: u32,
    /// Empty in an entry that is for all rules of its step.
    pub rule: String,
    /// Empty for a rule that has only one case.
    pub name: String,
    /// Of its recurrence.
    pub factor: Option<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum GrowingSize {
    Vertices,
    HubDegree,
}

/// A lemma, a formula, an erratum or a theorem in Lean. Its words stand beside its test.
#[derive(Debug, Clone, PartialEq)]
pub struct Statement {
    pub kind: ClaimKind,
    pub name: String,
    pub words: String,
    /// The factor that the paper prints, for an erratum.
    pub factor: Option<f64>,
}

/// The column `kind` of `claims.csv`, which groups the topics.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ClaimKind {
    Proof,
    ProofPart,
    Trees,
    Step,
    Baseline,
    Polynomial,
    Answers,
    Estimator,
    WorstCase,
    Audit,
    Lemma,
    Algebra,
    Erratum,
    Lean,
    /// These two are bdvd's own algorithms, and no claim of the paper.
    Discovered,
    Marking,
}

/// A solver that `reproduce` runs beside the one under study.
#[derive(Debug, PartialEq)]
pub struct Rival {
    pub solver: SolverId,
    /// What it is there for, in a report's words.
    pub role: &'static str,
    /// The columns `claim` and `kind` of the entries on its trees.
    pub(crate) row: &'static str,
    kind: ClaimKind,
}

impl Rival {
    pub const BASELINE: &Self =
        &Self::new("star", "the plain baseline", "star-baseline", ClaimKind::Baseline);
    pub const PAPERS: &Self =
        &Self::new("hitting-set", "the paper's rival", "rival", ClaimKind::Baseline);
    pub const SHORT: &Self =
        &Self::new("marking", "bdvd's short algorithm", "marking-trees", ClaimKind::Marking);
    pub const MACHINE_MADE: &Self =
        &Self::new(RULE_SETS, "its machine-made one", "discovered-trees", ClaimKind::Discovered);
    /// In the order of the ledger.
    pub const ALL: [&Self; 4] = [Self::BASELINE, Self::PAPERS, Self::SHORT, Self::MACHINE_MADE];

    const fn new(
        name: &'static str,
        role: &'static str,
        row: &'static str,
        kind: ClaimKind,
    ) -> Self {
        Self { solver: SolverId::BuiltIn(name), role, row, kind }
    }
}

impl Claim {
    pub(crate) fn new(topic: Topic) -> Self {
        Self { topic, solver: None, d: None, bound: None, most_degree: None }
    }

    pub(crate) fn about(topic: Topic, solver: SolverId, d: usize) -> Self {
        Self { solver: Some(solver), d: Some(d), ..Self::new(topic) }
    }

    pub(crate) fn stated(kind: ClaimKind, name: &str, words: &str, factor: Option<f64>) -> Self {
        let statement = Statement { kind, name: name.into(), words: words.into(), factor };
        // If one of these fails, the paper is at fault, and not bdvd's own checks.
        let solver =
            matches!(kind, ClaimKind::Lemma | ClaimKind::Algebra).then_some(SolverId::PAPER);
        Self { solver, ..Self::new(Topic::Stated(statement)) }
    }

    /// The column `claim`.
    pub fn name(&self) -> String {
        let name = match &self.topic {
            Topic::Proof => "proof",
            Topic::ProofOfCase(case) => &format!("proof-step{}", case.step),
            Topic::ProofOfCoverage => "proof-coverage",
            Topic::Trees if self.d == Some(2) => "theorem2",
            Topic::Trees => "theorem1",
            Topic::Step(case) => &format!("step{}", case.step),
            Topic::RivalTrees(rival) => rival.row,
            Topic::Polynomial(GrowingSize::Vertices) => "polynomial-n",
            Topic::Polynomial(GrowingSize::HubDegree) => "polynomial-degree",
            Topic::Answers => "answers",
            Topic::Estimator => "estimator",
            Topic::WorstCase => "worst-case",
            Topic::AuditOfCoverage => "lemma6",
            Topic::AuditOfCase(case) => &format!("audit-step{}", case.step),
            Topic::RuleSet => "discovered",
            Topic::RuleSetInLean => "lean-discovered",
            Topic::Stated(statement) => &statement.name,
        };
        name.into()
    }

    pub fn kind(&self) -> ClaimKind {
        match &self.topic {
            Topic::Proof => ClaimKind::Proof,
            Topic::ProofOfCase(_) | Topic::ProofOfCoverage => ClaimKind::ProofPart,
            Topic::Trees => ClaimKind::Trees,
            Topic::Step(_) => ClaimKind::Step,
            Topic::RivalTrees(rival) => rival.kind,
            Topic::Polynomial(_) => ClaimKind::Polynomial,
            Topic::Answers => ClaimKind::Answers,
            Topic::Estimator => ClaimKind::Estimator,
            Topic::WorstCase => ClaimKind::WorstCase,
            Topic::AuditOfCoverage | Topic::AuditOfCase(_) => ClaimKind::Audit,
            Topic::RuleSet | Topic::RuleSetInLean => ClaimKind::Discovered,
            Topic::Stated(statement) => statement.kind,
        }
    }

    pub fn case(&self) -> Option<&Case> {
        match &self.topic {
            Topic::ProofOfCase(case) | Topic::Step(case) | Topic::AuditOfCase(case) => Some(case),
            _ => None,
        }
    }

    /// The column `case`.
    pub fn case_name(&self) -> &str {
        self.case().map_or("", |case| &case.name)
    }

    /// The column `bound`.
    pub fn factor(&self) -> Option<f64> {
        match (&self.topic, self.case()) {
            (Topic::Stated(statement), _) => statement.factor,
            (_, Some(case)) => case.factor,
            (_, None) => self.bound.map(LeafBound::factor),
        }
    }

    /// The C in "at most C·factor^k leaves", for a claim about whole trees.
    pub fn constant(&self) -> Option<f64> {
        self.bound.filter(|_| self.case().is_none()).map(LeafBound::constant)
    }

    /// Whether this is the `Topic::Step` among `all` to which a rule's case belongs: the one with
    /// its name, or else the one for the rest.
    pub fn covers(&self, all: &[Self], (step, rule, case): (u32, &str, &str)) -> bool {
        let is_of_rule = |claim: &Self| {
            matches!(&claim.topic, Topic::Step(own)
                if claim.d == self.d && own.step == step && (own.rule == rule || own.rule.is_empty()))
        };
        let is_its_own = |claim: &Self| is_of_rule(claim) && claim.case_name() == case;
        let is_for_the_rest = is_of_rule(self) && ["", OTHER_CASES].contains(&self.case_name());
        is_its_own(self) || is_for_the_rest && !all.iter().any(is_its_own)
    }
}
