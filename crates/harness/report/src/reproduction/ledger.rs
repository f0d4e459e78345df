//! The ledger as tables, and its tally.

use bdvd_guards::spelling::quantity;
use bdvd_ledger::{ClaimKind, Entry, listed};
use bdvd_search::branching::Verdict;
use itertools::Itertools;

use super::{Reproduction, case_name};
use crate::Table;
use crate::page::{Block, Section};
use crate::table::Cell::{Factor, UpperBound, Words};
use crate::table::table;

const VERDICTS: &str = "“proved” is shown for all graphs that the statement names, and “unreachable” is shown to apply to none of them. “holds” is checked exactly over the stated range. “supported” is not proved: it was tested, and the test passed. “erratum” is false as printed, with a witness, and leaves the theorems standing. “violated” means that a check failed. “open” means that a check could not be finished, and “not-exercised” that nothing reached it or this run did not check it: neither is a pass. “measured” is a figure that no bound speaks of, and is not counted.";

impl Reproduction<'_> {
    fn tally(&self) -> String {
        use Verdict::*;
        let is_ours = |kind| matches!(kind, ClaimKind::Discovered | ClaimKind::Marking);
        let entries = self.ledger.entries.iter().filter(|entry| !is_ours(entry.claim.kind()));
        let counts = entries.counts_by(|entry| entry.verdict);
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
        table!("", for Entry { claim, verdict, evidence, .. } in entries => {
            "claim" => claim.name(),
            "case" => case_name(claim),
            "d" => claim.d,
            "verdict" => *verdict,
            "evidence" => evidence,
        })
    }

    pub(super) fn ledger_section(&self) -> Section {
        let steps = table!("steps", for entry in self.ledger.of_kind(ClaimKind::Step) => {
            "d" => entry.claim.d,
            "claim" => entry.claim.name(),
            "emitted" => entry.measured.map(UpperBound),
            "bound" => entry.claim.factor().map(UpperBound),
            "verdict" => entry.verdict,
            "evidence" => Words(entry.evidence.clone()),
            "case" => case_name(&entry.claim),
            "firings" => entry.rests_on,
        });
        let all = table!("claims", for entry in &self.ledger.entries => {
            "claim" => entry.claim.name(),
            "d" => entry.claim.d,
            "statement" => Words(entry.claim.sentence()),
            "bound" => entry.claim.factor().map(UpperBound),
            "measured" => entry.measured.map(match entry.claim.kind() {
                ClaimKind::Trees | ClaimKind::Step | ClaimKind::Baseline => UpperBound,
                _ => Factor,
            }),
            "verdict" => entry.verdict,
            "evidence" => Words(entry.evidence.clone()),
            "case" => case_name(&entry.claim),
            "rests on" => entry.rests_on,
        });
        let mut blocks = vec![Block::Text(self.tally())];
        if let Some(exceptions) = self.exceptions().if_any() {
            let has_failed = self.ledger.failures().next().is_some();
            let about = format!(
                "The {} no pass",
                quantity(exceptions.rows.len(), "row that is", "rows that are")
            );
            blocks.push(if has_failed {
                Block::Table(exceptions)
            } else {
                Block::folded(&about, exceptions)
            });
        }
        blocks.push(Block::Folded("What the verdicts mean".into(), vec![Block::text(VERDICTS)]));
        let tables = vec![Block::Table(all), Block::Table(steps)];
        blocks.push(Block::Files("Every row, with its evidence".into(), tables));
        Section::new("The ledger", blocks)
    }
}
