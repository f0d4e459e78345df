//! The solver `marking`, which is bdvd's own and no claim of the paper, and the costs of any solver with marks.

use bdvd_ledger::{ClaimKind, Entry, Rival, Topic};

use super::Reproduction;
use crate::page::{Block, Section};
use crate::sections::costs;
use crate::table::Cell::{Exact, UpperBound};
use crate::table::table;

const INTRODUCTION: &str = "marking is no claim of the paper. It has three rules, and marks each vertex that an earlier branch has tried as undeletable. Its factor Z is the root of Z³ − 2Z² − (d² − d + 1)·Z − (d − 2), and its tree has at most constant·Z^k leaves. The verdicts here are those of the counted trees. Its growth was estimated on fewer families than that of the other solvers.";

impl Reproduction<'_> {
    fn marking_trees(&self) -> impl Iterator<Item = &Entry> {
        self.ledger
            .of_kind(ClaimKind::Marking)
            .filter(|entry| entry.claim.topic == Topic::RivalTrees(Rival::SHORT))
    }

    pub(super) fn marking(&self) -> Option<Section> {
        let growth = |d| self.largest_growth(Rival::SHORT.solver.name(), d);
        let trees = self.marking_trees();
        let table = table!("marking", for Entry { claim, verdict, measured, .. } in trees => {
            "d" => claim.d,
            "bound" => claim.factor().map(Exact),
            "constant" => claim.constant().map(Exact),
            "largest cost" => measured.map(UpperBound),
            "largest growth" => claim.d.and_then(growth),
            "verdict" => *verdict,
        });
        let Some(table) = table.if_any() else { return costs::section(self.runs) };
        let blocks = [Block::text(INTRODUCTION), Block::Table(table)];
        let blocks = blocks.into_iter().chain(costs::blocks(self.runs).unwrap_or_default());
        Some(
            Section::new("Beyond the paper: marks", blocks.collect())
                .folded_after(2, "What the nodes of each case cost"),
        )
    }
}
