//! What the report of `reproduce` has besides its runs. The answer comes first, and the ledger last.

mod answer;
mod beyond;
mod bounds;
mod evidence;
mod families;
mod ledger;
mod marking;
mod notation;
mod rivals;
mod steps;
mod terminal;

use anyhow::Result;
use bdvd_analysis::estimated::Estimated;
use bdvd_ledger::usage;
use bdvd_ledger::{Claim, Conclusion, Evidence, Ledger, SolverId};
use bdvd_record::JudgedRun;

use super::page::{Block, Section};
use super::table::Cell;
use super::table::Cell::Named;

pub struct Reproduction<'a> {
    pub ledger: &'a Ledger,
    pub evidence: &'a Evidence,
    pub conclusion: Conclusion,
    pub estimates: &'a [Estimated],
    pub runs: &'a [JudgedRun],
}

fn case_name(claim: &Claim) -> Cell {
    Named(claim.case_name().into())
}

impl Reproduction<'_> {
    fn is_of_the_paper(&self) -> bool {
        self.evidence.studied() == SolverId::PAPER
    }

    /// The estimates that have a growth.
    fn growths(&self, solver: &str, d: usize) -> impl Iterator<Item = &Estimated> {
        self.estimates
            .iter()
            .filter(move |own| own.solver == solver && own.d == d && own.result().is_some())
    }

    pub fn title(&self) -> String {
        match self.evidence.studied() {
            _ if self.is_of_the_paper() => "Do the claims of Xiao's algorithm hold?".into(),
            solver => format!("Do the claims of {solver} hold?"),
        }
    }

    /// The first screen, and the sections after it.
    pub fn content(&self) -> Result<(Vec<Block>, Vec<Section>)> {
        let cases = usage::cases(self.ledger, self.runs);
        let mut figures = self.bound_figures(&cases).into_iter();
        let opening = self.answer(figures.next());
        let sections = [
            self.steps(figures.collect(), bounds::table(&cases)),
            self.errata()?,
            self.rivals(),
            self.growth(),
            self.worst_case()?,
            self.marking(),
            self.beyond(),
            Some(self.checks()?),
            Some(self.ledger_section()),
        ];
        Ok((opening, sections.into_iter().flatten().collect()))
    }
}
