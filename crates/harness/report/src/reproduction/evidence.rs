//! The worst graphs, the errata, and the tables of the proofs and audits.

use anyhow::Result;
use bdvd_analysis::verdicts::is_tight;
use bdvd_audit::Failure;
use bdvd_ledger::Evidence;
use itertools::Itertools;

use super::Reproduction;
use crate::page::{Block, Section};
use crate::table::Cell::LowerBound;
use crate::{drawing, proof, rules};

const AUDIT: &str = "The audit runs the same rules as the proof, on whole graphs in place of patches. On each small graph, it checks every match of the first step that applies against all minimum solutions.";

impl Reproduction<'_> {
    pub(super) fn worst_case(&self) -> Result<Option<Section>> {
        let (cases, mut figures) = (&self.evidence.worst_cases, Vec::new());
        for case in cases.iter().filter(|case| {
            case.has_failed() || case.bound.is_none_or(|bound| !is_tight(bound, case.best.growth))
        }) {
            let (best, confirmation) = (&case.best, rules::confirmation(case));
            let caption = format!(
                "The worst graph found for d = {}, numbered in its worst order ({} in graph6). Its copies grow by {}. One copy's leaves, by the number of vertices that they delete, are {}. {confirmation}",
                case.d,
                best.graph6,
                LowerBound(best.growth),
                best.vector
            );
            let name = format!("witness-d{}", case.d);
            figures.push(drawing::graph(&name, &best.graph6, &[], &[], caption)?);
        }
        let blocks = vec![
            Block::text(
                "On disjoint copies of one graph the growth is known exactly. So each such graph is a witness: the algorithm's worst case is at least that bad. These come from a search over small graphs and vertex orders.",
            ),
            Block::Pictures(figures),
            Block::Files(
                "The best witness for each step at the root".into(),
                vec![Block::Table(rules::worst_cases(cases))],
            ),
        ];
        Ok((!cases.is_empty()).then(|| {
            Section::new("The worst case", blocks)
                .folded_after(1, "The worst graphs that fall short of the bound")
        }))
    }

    pub(super) fn errata(&self) -> Result<Option<Section>> {
        let mut figures = Vec::new();
        for erratum in self.evidence.errata.iter().filter(|erratum| erratum.is_confirmed) {
            let (title, graph6, d) = (&erratum.title, &erratum.graph6, erratum.d);
            let caption = format!(
                "{title}. {} The theorems survive. {} (d = {d}, and the graph is {graph6} in graph6.)",
                erratum.finding, erratum.why_the_theorems_survive
            );
            figures.push(drawing::graph(&erratum.claim, graph6, &erratum.matched, &[], caption)?);
        }
        let text = "These statements are false as printed. Each graph shows one fault, which this run has checked. A vector such as [2, 6] counts the branches that delete one vertex, two vertices, and so on.";
        Ok((!figures.is_empty())
            .then(|| Section::new("Errata", vec![Block::text(text), Block::Pictures(figures)])))
    }

    pub(super) fn checks(&self) -> Result<Section> {
        let Evidence { proofs, audits, .. } = self.evidence;
        let mut blocks = Vec::new();
        for proof in proofs {
            let text = [proof::verdict(proof)].into_iter().chain(proof::gap_names(proof));
            blocks.push(Block::Text(Vec::from_iter(text).join(" ")));
            blocks.extend(counterexamples(&proof.counterexamples)?);
        }
        blocks.extend(proofs.iter().flat_map(proof::assumptions).unique().map(Block::Text));
        let tables = proofs.iter().map(|proof| Block::Table(proof::table(proof)));
        blocks.extend([
            Block::Files("Each case's proof".into(), tables.collect()),
            Block::text(AUDIT),
        ]);
        for audit in audits {
            blocks.push(Block::Text(rules::audit_scope(audit)));
            blocks.extend(counterexamples(&audit.counterexamples)?);
        }
        let tables = audits.iter().map(|audit| Block::Table(rules::audit(audit)));
        let about = format!("{} Each case's audit, with its slack", rules::SLACK_CAVEAT);
        blocks.push(Block::Files(about, tables.collect()));
        let section = Section::new("The proofs and the audits", blocks);
        let has_failed = self.ledger.failures().next().is_some();
        Ok(if has_failed {
            section
        } else {
            section
                .folded_after(proofs.len(), "What the proofs assume, and the audits by brute force")
        })
    }
}

fn counterexamples(failures: &[Failure]) -> Result<Vec<Block>> {
    Ok(rules::counterexample_section(failures)?.map(|section| section.blocks).unwrap_or_default())
}
