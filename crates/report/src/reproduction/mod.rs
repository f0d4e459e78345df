//! What the report of `reproduce` has besides its runs. The answer comes first, and the ledger last.

mod answer;
mod beyond;
mod evidence;
mod ledger;
mod rivals;
mod steps;

use anyhow::Result;
use bdvd_record::RunWithRules;

use super::page::{Block, Section};
use super::{Table, estimates};
use crate::analysis::claims::{Claim, Evidence, Kind};
use crate::analysis::estimates::Estimated;

pub struct Reproduction<'a> {
    pub claims: &'a [Claim],
    pub evidence: &'a Evidence,
    pub estimates: &'a [Estimated],
    pub runs: &'a [RunWithRules],
}

impl Reproduction<'_> {
    fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &Claim> {
        self.claims.iter().filter(move |claim| claim.kind() == kind)
    }

    /// The estimates that have a growth.
    fn growths(&self, solver: &str, d: usize) -> impl Iterator<Item = &Estimated> {
        self.estimates
            .iter()
            .filter(move |own| own.solver == solver && own.d == d && own.result().is_some())
    }

    pub fn title(&self) -> String {
        let solver = self.evidence.solver.as_deref().unwrap_or("Xiao's algorithm");
        format!("Do the claims of {solver} hold?")
    }

    pub fn opening(&self) -> Vec<Block> {
        self.answer()
    }

    /// Those that come before the counted trees.
    pub fn sections(&self) -> Result<Vec<Section>> {
        let growth = estimates::section(self.estimates, Some(self.evidence.solver()));
        let (worst_case, errata) = (self.worst_case()?, self.errata()?);
        Ok([self.steps(), growth, self.rivals(), self.beyond(), worst_case, errata]
            .into_iter()
            .flatten()
            .collect())
    }

    pub fn closing_sections(&self) -> Result<Vec<Section>> {
        Ok(vec![self.checks()?, self.ledger()])
    }

    /// For a terminal, where the end is seen first.
    pub fn text(&self) -> Vec<String> {
        let own: Vec<_> =
            self.estimates.iter().filter(|own| own.solver == self.evidence.solver()).collect();
        let tables =
            [self.exceptions(), estimates::summary(&own), self.discovered(), self.headline()];
        let [exceptions, growth, discovered, headline] =
            tables.map(|table: Table| (!table.rows.is_empty()).then(|| table.to_string()));
        let remarks = estimates::remarks(self.estimates).join("\n");
        let parts = [
            exceptions,
            growth,
            Some(remarks),
            discovered,
            headline,
            Some(self.verdict()),
            Some(self.tally()),
        ];
        parts.into_iter().flatten().filter(|part| !part.is_empty()).collect()
    }
}
