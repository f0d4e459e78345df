//! The worst graphs, the errata, and the tables of the proofs and audits.

use anyhow::Result;

use super::Reproduction;
use crate::page::{Block, Section};
use crate::{drawing, proof, rules};

impl Reproduction<'_> {
    pub(super) fn worst_case(&self) -> Result<Option<Section>> {
        let (cases, mut figures) = (&self.evidence.worst_cases, Vec::new());
        for case in cases.iter().filter(|case| {
            case.has_failed() || case.bound.is_none_or(|bound| case.best.growth < bound)
        }) {
            let (best, confirmation) = (&case.best, rules::confirmation(case));
            let caption = format!(
                "The worst graph found for d = {}, numbered in its worst order ({} in graph6). Its copies grow by {:.5}. One copy's leaves, by the number of vertices that they delete, are {}. {confirmation}",
                case.d, best.graph6, best.growth, best.vector
            );
            figures.push(drawing::graph(
                &format!("witness-d{}", case.d),
                &best.graph6,
                &[],
                caption,
            )?);
        }
        let blocks = vec![
            Block::text(
                "On disjoint copies of one graph the growth is known exactly. So each such graph is a witness: the algorithm's worst case is at least that bad. These come from a search over small graphs and vertex orders.",
            ),
            Block::Pictures(figures),
            Block::folded("The best witness for each step at the root", rules::worst_cases(cases)),
        ];
        Ok((!cases.is_empty()).then(|| Section::new("The worst case", blocks)))
    }

    pub(super) fn errata(&self) -> Result<Option<Section>> {
        let mut figures = Vec::new();
        for erratum in &self.evidence.errata {
            let caption = format!(
                "{}. {} The theorems survive. {} (d = {}, and the graph is {} in graph6.)",
                erratum.title,
                erratum.finding,
                erratum.why_the_theorems_survive,
                erratum.d,
                erratum.graph6
            );
            figures.push(drawing::graph(
                &erratum.claim,
                &erratum.graph6,
                &erratum.matched,
                caption,
            )?);
        }
        let text = "These statements are false as printed. Each graph shows one fault, and is checked again on every run. A vector such as [2, 6] counts the branches that delete one vertex, two vertices, and so on.";
        Ok((!figures.is_empty())
            .then(|| Section::new("Errata", vec![Block::text(text), Block::Pictures(figures)])))
    }

    pub(super) fn checks(&self) -> Result<Section> {
        let mut blocks = Vec::new();
        for proof in &self.evidence.proofs {
            let details = [Block::Table(proof::table(proof))]
                .into_iter()
                .chain(proof::assumptions(proof).map(Block::Text));
            blocks.extend(
                rules::counterexample_section(&proof.counterexamples)?
                    .into_iter()
                    .flat_map(|section| section.blocks),
            );
            blocks.push(Block::Folded(proof::verdict(proof), details.collect()));
        }
        blocks.push(Block::Text(format!(
            "The audit is independent of the proof. On each small graph, it checks every match of the first step that applies against all minimum solutions. {}",
            rules::SLACK_CAVEAT
        )));
        for audit in &self.evidence.audits {
            blocks.extend(
                rules::counterexample_section(&audit.counterexamples)?
                    .into_iter()
                    .flat_map(|section| section.blocks),
            );
            blocks.push(Block::folded(&rules::audit_scope(audit), rules::audit(audit)));
        }
        Ok(Section::new("The proofs and the audits", blocks))
    }
}
