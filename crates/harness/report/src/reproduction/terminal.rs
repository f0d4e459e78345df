//! The answer on one screen of a terminal. The page has the rest.

use bdvd_ledger::{ClaimKind, Entry, usage};
use bdvd_search::branching::Verdict;
use itertools::Itertools;

use super::{Reproduction, bounds, case_name};
use crate::table::Cell::{Exact, LowerBound};
use crate::table::{Cell, shortened, table};

const MOST_FAILURES: usize = 4;
const MOST_CASES: usize = 11;
const WORDS: &str = "The task is to delete at most k vertices so that no degree exceeds d. A search
tree with the factor z has about z^k leaves. A step's bound is the factor that
the analysis allows it, and its effective factor the one that it really had. Its
share is its part of the deletions on the way to a leaf.";
const PAPERS_CASES: &str = " Cases are the paper's.";

impl Reproduction<'_> {
    /// What is known of the claim at one d.
    fn line(&self, Entry { claim, verdict, .. }: &Entry) -> String {
        let d = Cell::from(claim.d);
        let Some(factor) = claim.factor().map(Exact) else {
            return format!("d = {d}: no factor is claimed.");
        };
        let known = match verdict {
            Verdict::Proved => "is proved",
            Verdict::Supported => "is only tested",
            Verdict::Violated => "is exceeded",
            _ => "could not be checked",
        };
        let worst = self
            .worst_growth(claim.d)
            .map(|growth| format!(" The worst graph found reaches {}.", LowerBound(growth)));
        format!("d = {d}: the factor {factor} {known}.{}", worst.unwrap_or_default())
    }

    fn failures(&self) -> Option<String> {
        let table = table!("", for Entry { claim, evidence, .. } in self.ledger.failures() => {
            "failed" => claim.name(),
            "case" => case_name(claim),
            "d" => claim.d,
            "evidence" => shortened(evidence, 50),
        });
        let (head, more) = table.if_any()?.head(MOST_FAILURES);
        let more = if more > 0 { format!("The ledger has {more} more.") } else { String::new() };
        Some(format!("{head}{more}"))
    }

    /// Paragraphs, with the answer last, where it is seen first.
    pub fn text(&self) -> Vec<String> {
        let cases = if self.is_of_the_paper() { PAPERS_CASES } else { "" };
        let steps = bounds::at_lowest_d(&usage::cases(self.ledger, self.runs), MOST_CASES);
        let steps = steps.map(|table| format!("{table}{WORDS}{cases}"));
        let by_d = self.ledger.of_kind(ClaimKind::Trees).map(|entry| self.line(entry)).join("\n");
        let answer = format!("{} {}", self.title(), self.conclusion);
        let ending =
            [self.against_the_rival(), self.unchecked_proof().map(Into::into), Some(answer)];
        let parts =
            [self.failures().or(steps), Some(by_d), Some(ending.into_iter().flatten().join("\n"))];
        parts.into_iter().flatten().filter(|part| !part.is_empty()).collect()
    }
}
