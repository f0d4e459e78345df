//! The ledger as `claims.csv`.
//!
//! Reading makes each claim again from its row and the record's evidence, and keeps the row's
//! verdict. So a ledger of any release is shown in today's sentences.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use bdvd_guards::spelling::quantity;
use bdvd_record::{Results, cell, write_csv};
use bdvd_search::branching::Verdict;
use serde::{Deserialize, Serialize};

use crate::claim::GrowingSize;
use crate::{
    Case, Claim, ClaimKind, EVIDENCE_FILE, Entry, Evidence, Ledger, Rival, SolverId, Topic, entries,
};

pub const CLAIMS_FILE: &str = "claims.csv";

/// `docs/experiments.md` explains the columns. Format 1 ends with `statement`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Row {
    claim: String,
    d: Option<usize>,
    bound: Option<f64>,
    measured: Option<f64>,
    verdict: Verdict,
    #[serde(deserialize_with = "cell::deserialize")]
    evidence: String,
    statement: String,
    kind: Option<ClaimKind>,
    #[serde(default, deserialize_with = "cell::deserialize")]
    case: String,
    rests_on: Option<u64>,
    #[serde(default)]
    solver: String,
    #[serde(default, deserialize_with = "cell::deserialize")]
    rule: String,
    constant: Option<f64>,
}

impl Ledger {
    /// Nothing for a record that has no ledger.
    pub fn read(results: &Results) -> Result<Option<Self>> {
        let rows: Vec<Row> = results.table(CLAIMS_FILE)?;
        if rows.is_empty() {
            return Ok(None);
        }
        let evidence = Evidence::read(&results.folder)?;
        let entry = |row: Row| {
            let path = results.folder.join(CLAIMS_FILE);
            let damaged = format!("{} is damaged in a row named {:?}", path.display(), row.claim);
            row.upgraded().into_entry(&evidence).context(damaged)
        };
        let entries = rows.into_iter().map(entry).collect::<Result<_>>()?;
        Ok(Some(Self::with_proofs(entries, evidence)))
    }

    /// As `read`, but refuses a record of `reproduce` that lacks anything on which a verdict rests.
    pub fn read_whole(results: &Results) -> Result<Option<Self>> {
        let ledger = Self::read(results)?;
        let (is_whole, lack) = match ledger {
            Some(_) => (results.missing() == 0, quantity(results.missing(), "run", "runs")),
            None => (!results.folder.join(EVIDENCE_FILE).exists(), format!("its {CLAIMS_FILE}")),
        };
        let folder = results.folder.display();
        ensure!(is_whole, "{folder} is not whole: it lacks {lack}; run `reproduce` again");
        Ok(ledger)
    }

    pub fn write(&self, folder: &Path) -> Result<()> {
        // These cells can start with a user's words.
        let guarded = |row: Row| Row {
            evidence: cell::guarded(&row.evidence),
            case: cell::guarded(&row.case),
            rule: cell::guarded(&row.rule),
            ..row
        };
        write_csv(&folder.join(CLAIMS_FILE), &Vec::from_iter(self.rows().into_iter().map(guarded)))
    }

    pub fn rows(&self) -> Vec<Row> {
        self.entries.iter().map(Row::from).collect()
    }
}

impl From<&Entry> for Row {
    fn from(entry: &Entry) -> Self {
        let claim = &entry.claim;
        Self {
            claim: claim.name(),
            d: claim.d,
            bound: claim.factor(),
            measured: entry.measured,
            verdict: entry.verdict,
            evidence: entry.evidence.clone(),
            statement: claim.sentence(),
            kind: Some(claim.kind()),
            case: claim.case_name().into(),
            rests_on: entry.rests_on,
            solver: claim.solver.as_ref().map(SolverId::id).unwrap_or_default(),
            rule: claim.case().map(|case| case.rule.clone()).unwrap_or_default(),
            constant: claim.constant(),
        }
    }
}

impl Row {
    /// Brings a row that an earlier release has written up to today's columns. Nothing else reads a stored sentence.
    fn upgraded(mut self) -> Self {
        // Before the columns `solver` and `rule`, a rule was only named in the sentence, as in "Step 2 (domination)
        // branches within…". Before `kind` too, which is format 1, one row stood for all rules of a step.
        if self.kind.is_some() && self.solver.is_empty() {
            let in_brackets =
                self.statement.split_once('(').and_then(|(_, rest)| rest.rsplit_once(')'));
            self.rule = in_brackets.map(|(rule, _)| rule.into()).unwrap_or_default();
        }
        // Format 1 calls a slope `supported`, though it was tested against nothing.
        if self.claim.starts_with("polynomial-") {
            self.verdict = Verdict::Measured;
        }
        self
    }

    fn into_entry(self, evidence: &Evidence) -> Option<Entry> {
        let entry = Entry::new(self.to_claim(evidence)?, (self.verdict, self.evidence));
        Some(Entry { measured: self.measured, rests_on: self.rests_on, ..entry })
    }

    /// The inverse of `Claim::name`. Those names are ours, so no user's words decide what a row is about.
    fn to_claim(&self, evidence: &Evidence) -> Option<Claim> {
        let studied = evidence.studied();
        let stem = self.claim.trim_end_matches(|c: char| c.is_ascii_digit());
        let (topic, solver) = match stem {
            "proof" => (Topic::Proof, studied),
            "proof-step" => (Topic::ProofOfCase(self.to_case(stem)?), studied),
            "proof-coverage" => (Topic::ProofOfCoverage, studied),
            "theorem" => (Topic::Trees, studied),
            "step" => (Topic::Step(self.to_case(stem)?), studied),
            _ if let Some(rival) = Rival::ALL.into_iter().find(|rival| rival.row == stem) => {
                (Topic::RivalTrees(rival), rival.solver.clone())
            }
            "polynomial-n" => (Topic::Polynomial(GrowingSize::Vertices), studied),
            "polynomial-degree" => (Topic::Polynomial(GrowingSize::HubDegree), studied),
            "worst-case" => (Topic::WorstCase, studied),
            "lemma" if self.claim == "lemma6" => (Topic::AuditOfCoverage, studied),
            "audit-step" => (Topic::AuditOfCase(self.to_case(stem)?), studied),
            "discovered" => (Topic::RuleSet, SolverId::RULE_SETS),
            "lean-discovered" => (Topic::RuleSetInLean, SolverId::RULE_SETS),
            "answers" => return Some(Claim::new(Topic::Answers)),
            "estimator" => return Some(Claim::new(Topic::Estimator)),
            _ => return Some(self.to_statement()),
        };
        let d = self.d?;
        Some(match topic {
            Topic::Proof | Topic::ProofOfCase(_) | Topic::ProofOfCoverage => {
                entries::claim_of_proof(topic, solver, evidence.proof(d)?)
            }
            Topic::Step(_) | Topic::AuditOfCase(_) => Claim::about(topic, solver, d),
            _ => {
                let bound = self.bound.and_then(|factor| evidence.bound(&solver, d, factor));
                Claim { bound, ..Claim::about(topic, solver, d) }
            }
        })
    }

    /// `stem` is the row's name without its step.
    fn to_case(&self, stem: &str) -> Option<Case> {
        let step = self.claim.strip_prefix(stem)?.parse().ok()?;
        Some(Case { step, rule: self.rule.clone(), name: self.case.clone(), factor: self.bound })
    }

    /// A statement that is no longer checked keeps its stored words.
    fn to_statement(&self) -> Claim {
        let kind = self.kind.unwrap_or(match &self.claim {
            name if name.starts_with("lemma") => ClaimKind::Lemma,
            name if name.starts_with("erratum") => ClaimKind::Erratum,
            _ => ClaimKind::Algebra,
        });
        let words = entries::words_of(&self.claim).unwrap_or_else(|| self.statement.clone());
        Claim { d: self.d, ..Claim::stated(kind, &self.claim, &words, self.bound) }
    }
}
