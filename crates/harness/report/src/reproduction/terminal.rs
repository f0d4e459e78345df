//! The answer on one screen of a terminal. The page has the rest.

use bdvd_ledger::{ClaimKind, Entry};

use super::Reproduction;
use crate::Table;
use crate::table::{or_dash, row, shortened};

const MOST_FAILURES: usize = 4;
const COLUMNS: &str =
    "“bound” is the claimed factor, and “emitted” the largest that a step really had.
“worst” is the exact growth on the worst graph found, and “growth” the largest
estimate on any family. The last two are the factors of bdvd's own rules.";

impl Reproduction<'_> {
    fn overview(&self) -> Table {
        let headline = self.headline().rows;
        let rows = headline.into_iter().zip(self.ledger.of_kind(ClaimKind::Trees)).map(
            |(mut row, entry)| {
                let d = entry.claim.d.unwrap_or_default();
                let discovered = self.proved_rule_sets().find(|claim| claim.d == Some(d));
                row.insert(row.len() - 1, self.largest_growth(self.evidence.solver(), d));
                let marking = self.marking_trees().find(|own| own.claim.d == Some(d));
                row.push(or_dash(marking.and_then(|own| own.claim.factor())));
                row.push(or_dash(discovered.and_then(|claim| claim.factor())));
                row
            },
        );
        let columns =
            ["d", "bound", "emitted", "worst", "growth", "verdict", "marking", "discovered"];
        Table::new("", &columns, rows)
    }

    fn failures(&self) -> Option<String> {
        let rows = self.ledger.failures().map(|Entry { claim, evidence, .. }| {
            row![claim.name(), claim.case_name(), or_dash(claim.d), shortened(evidence, 50)]
        });
        let (head, more) =
            Table::new("", &["failed", "case", "d", "evidence"], rows).head(MOST_FAILURES);
        let more = if more > 0 { format!("The ledger has {more} more.") } else { String::new() };
        (!head.rows.is_empty()).then(|| format!("{head}{more}"))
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
