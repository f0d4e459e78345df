//! The entries that rest on the proofs in `formal/`. They say `proved` only if this run had Lean
//! check them.

pub(crate) mod lake;
pub(crate) mod statements;

use bdvd_search::branching::Verdict;
use itertools::Itertools;

use crate::LeanCheck;
pub use statements::words_of;
use statements::{ALL_IN_ONE, OF_MARKING, OF_THE_PAPER, Theorem};

use crate::{Claim, ClaimKind, Entry, Evidence, SolverId, Topic};

impl Evidence {
    /// Whether the solver under study is the paper's, and Lean has checked all that is claimed of that.
    pub fn is_proved_in_lean(&self) -> bool {
        self.studied() == SolverId::PAPER
            && matches!(&self.lean, Some(LeanCheck::Passed { theorems, .. })
                if OF_THE_PAPER.iter().all(|statement| statement.is_among(theorems)))
    }
}

pub fn entries(evidence: &Evidence) -> Vec<Entry> {
    let claim = |statement: &Theorem| {
        let is_own = OF_MARKING.iter().any(|own| own.0 == statement.0);
        Claim::stated(
            if is_own { ClaimKind::Marking } else { ClaimKind::Lean },
            statement.0,
            statement.1,
            None,
        )
    };
    let one_entry = |outcome| vec![Entry::new(claim(&ALL_IN_ONE), outcome)];
    let (version, checked, rule_sets) = match &evidence.lean {
        None => return Vec::new(),
        Some(LeanCheck::Passed { version, theorems, rule_sets }) => (version, theorems, rule_sets),
        Some(LeanCheck::Failed(fault)) => return one_entry((Verdict::Violated, fault.clone())),
        Some(LeanCheck::NotRun(reason)) => {
            let evidence = format!(
                "the repository has a proof in Lean, under formal/, and this run did not check it: {reason}"
            );
            return one_entry((Verdict::NotExercised, evidence));
        }
    };
    let statements = statements::all().map(|statement| {
        let names = statement.theorems().join(", ");
        let outcome = match statement.is_among(checked) {
            true => (Verdict::Proved, format!("this run had Lean {version} check {names}")),
            false => (Verdict::NotExercised, format!("this run did not check {names}")),
        };
        Entry::new(claim(statement), outcome)
    });
    let sets = rule_sets.iter().map(|&(d, factor)| {
        let bound = evidence.bound(&SolverId::RULE_SETS, d, factor);
        let claim = Claim { bound, ..Claim::about(Topic::RuleSetInLean, SolverId::RULE_SETS, d) };
        let evidence =
            format!("this run had Lean {version} build the verified checker, which accepts it");
        Entry::new(claim, (Verdict::Proved, evidence))
    });
    statements.chain(sets).collect()
}

/// Once Lean has checked the paper's theorems and steps, they are proved for all degrees.
pub fn apply_proofs(entries: &mut [Entry], evidence: &Evidence) {
    const REMARK: &str = "; proved of the same algorithm in Lean, in the rows `lean-…`";
    let is_covered = |entry: &&mut Entry| {
        matches!(entry.verdict, Verdict::Supported | Verdict::Proved)
            && matches!(entry.claim.topic, Topic::Trees | Topic::Step(_))
            && entry.claim.d >= Some(2)
    };
    if evidence.is_proved_in_lean() {
        for entry in entries.iter_mut().filter(is_covered) {
            (entry.verdict, entry.claim.most_degree) = (Verdict::Proved, None);
            entry.evidence = entry.evidence.trim_end_matches(REMARK).to_owned() + REMARK;
        }
    }
}
