//! The ledger as tables, and its tally.

use bdvd_ledger::{ClaimKind, Entry, listed};
use bdvd_search::branching::Verdict;
use itertools::Itertools;

use super::Reproduction;
use crate::Table;
use crate::page::{Block, Section};
use crate::table::{factor, or_dash, row, upper_bound};

const VERDICTS: &str = "“proved” is shown for all graphs that the statement names, and “unreachable” is shown to apply to none of them. “holds” is checked exactly over the stated range. “supported” is not proved: it was tested, and the test passed. “erratum” is false as printed, with a witness, and leaves the theorems standing. “violated” means that a check failed. “open” means that a check could not be finished, and “not-exercised” that nothing reached it or this run did not check it: neither is a pass. “measured” is a figure that no bound speaks of, and is not counted.";

impl Reproduction<'_> {
    pub(super) fn tally(&self) -> String {
        use Verdict::*;
        let counts = self
            .ledger
            .entries
            .iter()
            .filter(|entry| {
                !matches!(entry.claim.kind(), ClaimKind::Discovered | ClaimKind::Marking)
            })
            .counts_by(|entry| entry.verdict);
        let counted =
            [Proved, Unreachable, Holds, Supported, Erratum, Open, NotExercised, Violated];
        let parts = counted
            .iter()
            .filter_map(|verdict| Some(format!("{} {verdict}", counts.get(verdict)?)));
        format!("The ledger's rows, apart from those on bdvd's own algorithms: {}.", listed(parts))
    }

    /// The rows that are no pass.
    fn exceptions(&self) -> Table {
        let is_exception =
            |verdict| matches!(verdict, Verdict::Violated | Verdict::Open | Verdict::NotExercised);
        let entries = self.ledger.entries.iter().filter(|entry| is_exception(entry.verdict));
        let rows = entries.map(|Entry { claim, verdict, evidence, .. }| {
            row![claim.name(), claim.case_name(), or_dash(claim.d), verdict, evidence]
        });
        Table::new("", &["claim", "case", "d", "verdict", "evidence"], rows)
    }

    pub(super) fn ledger_section(&self) -> Section {
        let steps = self.ledger.of_kind(ClaimKind::Step).map(|entry @ Entry { claim, .. }| {
            row![
                or_dash(claim.d),
                claim.name(),
                factor(entry.measured),
                upper_bound(claim.factor()),
                entry.verdict,
                entry.evidence,
                claim.case_name(),
                or_dash(entry.rests_on)
            ]
        });
        let steps = Table::new(
            "steps",
            &["d", "claim", "emitted", "bound", "verdict", "evidence", "case", "firings"],
            steps,
        );
        let all = self.ledger.entries.iter().map(|entry @ Entry { claim, .. }| {
            row![
                claim.name(),
                or_dash(claim.d),
                claim.sentence(),
                upper_bound(claim.factor()),
                factor(entry.measured),
                entry.verdict,
                entry.evidence,
                claim.case_name(),
                or_dash(entry.rests_on)
            ]
        });
        let all = Table::new(
            "claims",
            &[
                "claim",
                "d",
                "statement",
                "bound",
                "measured",
                "verdict",
                "evidence",
                "case",
                "rests on",
            ],
            all,
        );
        let mut blocks = vec![Block::Text(self.tally()), Block::text(VERDICTS)];
        let exceptions = self.exceptions();
        if !exceptions.rows.is_empty() {
            blocks.extend([Block::text("These rows are no pass."), Block::Table(exceptions)]);
        }
        let tables = vec![Block::Table(all), Block::Table(steps)];
        blocks.push(Block::Files("Every row, with its evidence".into(), tables));
        Section::new("The ledger", blocks)
    }
}
