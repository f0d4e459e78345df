//! The answer on one screen of a terminal. The page has the rest.

use bdvd_ledger::{Claim, ClaimKind, Entry};

use super::answer::emitted_factor;
use super::{Reproduction, case_name};
use crate::Table;
use crate::table::Cell::{Exact, Factor, LowerBound};
use crate::table::{Cell, shortened, table};

const MOST_FAILURES: usize = 4;
const COLUMNS: &str =
    "“bound” is the claimed factor, and “emitted” the largest that a step really had.
“worst” is the exact growth on the worst graph found, and “growth” the largest
estimate on any family. The last two are the factors of bdvd's own rules.";

fn factor_at<'a>(d: Option<usize>, mut claims: impl Iterator<Item = &'a Claim>) -> Option<Cell> {
    claims.find(|claim| claim.d == d)?.factor().map(Exact)
}

impl Reproduction<'_> {
    fn overview(&self) -> Table {
        let rows = self.ledger.of_kind(ClaimKind::Trees).map(|entry| (entry.claim.d, entry));
        table!("", for (d, entry) in rows => {
            "d" => d,
            "bound" => entry.claim.factor().map(Exact),
            "emitted" => emitted_factor(entry).map(Factor),
            "worst" => self.worst_growth(d).map(LowerBound),
            "growth" => d.and_then(|d| self.largest_growth(self.evidence.solver(), d)),
            "verdict" => entry.verdict,
            "marking" => factor_at(d, self.marking_trees().map(|own| &own.claim)),
            "discovered" => factor_at(d, self.proved_rule_sets()),
        })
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

    /// Says why the table has a growth above its bound, or that it lacks some family's.
    fn caveats(&self) -> Vec<String> {
        let own = || self.estimates.iter().filter(|own| own.solver == self.evidence.solver());
        let above = own()
            .any(|own| own.exceeds_bound())
            .then(|| "At a finite k a growth may pass the factor. The report says why.".into());
        let lacking = own().filter(|own| own.problem.is_some()).count();
        let lacking = (lacking > 0)
            .then(|| format!("The growth on {lacking} of its series is unreliable, and left out."));
        above.into_iter().chain(lacking).collect()
    }

    /// Paragraphs, with the verdict last, where it is seen first.
    pub fn text(&self) -> Vec<String> {
        let notes = [COLUMNS.into()].into_iter().chain(self.caveats());
        let overview = self.overview().to_string() + "\n" + &Vec::from_iter(notes).join("\n");
        let ending = [
            Some(self.tally()),
            self.unchecked_proof().map(Into::into),
            Some(self.conclusion.to_string()),
        ];
        let ending = Vec::from_iter(ending.into_iter().flatten()).join("\n");
        [self.failures().unwrap_or(overview), ending].into()
    }
}
