//! Each step, with a picture of its match, its bound and what was measured.

use itertools::Itertools;

use super::Reproduction;
use crate::analysis::claims::{Claim, Kind};
use crate::analysis::group_by;
use crate::page::{Block, Section};
use crate::table::{factor, or_dash, row};
use crate::{Table, drawing, proof};

const INTRODUCTION: &str = "The algorithm takes the first step that matches somewhere in the graph. A step then tries several branches, each a set of vertices to delete. A case is one shape that its match can have. The bound is the factor that the analysis gives for a case, and the emitted factor is the largest that it really had in the counted trees, over that many firings. In a picture the match is shaded, and a dashed vertex may have further edges, up to the degree beside it. “unreachable” means that an earlier step always matches first.";

/// The paper's steps in plain words.
const ABOUT: [&str; 7] = [
    "A vertex of degree d+2 or more. Either it goes, or all but d of its neighbours do.",
    "A vertex of degree d+1 and a neighbour, one of which dominates the other: to delete it helps wherever deleting the other would. So the other can stay.",
    "Two adjacent vertices of degree d+1 with x common neighbours, where x is 1 to d−2.",
    "A path of three vertices of degree d+1, in which each adjacent pair is close: it has d−1 common neighbours.",
    "Two close pairs that together form a cycle or a path. Close vertices are adjacent and have d−1 common neighbours.",
    "A cycle of four vertices of degree d+1, in which opposite vertices have the same neighbours.",
    "Any other path of three vertices of degree d+1. Its ends have x further neighbours in common.",
];

impl Reproduction<'_> {
    pub(super) fn steps(&self) -> Option<Section> {
        let step_of =
            |claim: &&Claim| claim.claim.trim_start_matches("step").parse::<u32>().unwrap_or(0);
        let mut blocks = vec![Block::text(INTRODUCTION)];
        for (step, claims) in group_by(self.of_kind(Kind::Step), step_of) {
            let proved = || {
                self.evidence
                    .proofs
                    .iter()
                    .flat_map(|proof| proof.cases.iter().map(move |case| (proof.d, case)))
            };
            let own = || proved().filter(|(_, case)| case.step == step);
            let rows = claims.iter().map(|claim| {
                let proof = own().find(|(d, case)| {
                    Some(*d) == claim.d
                        && (case.case == claim.case || !case.is_listed && claim.case == "others")
                });
                let verdict = proof
                    .map(|(_, case)| case.verdict)
                    .filter(|_| !claim.verdict.is_failure())
                    .unwrap_or(claim.verdict);
                row![
                    or_dash(claim.d),
                    claim.case,
                    factor(claim.bound),
                    factor(claim.measured),
                    or_dash(claim.rests_on),
                    verdict
                ]
            });
            let table =
                Table::new("", &["d", "case", "bound", "emitted", "firings", "verdict"], rows);
            let examples = own().filter_map(|(d, case)| Some((d, case, case.example.as_ref()?)));
            let picture = examples
                .min_by_key(|(d, _, example)| (*d, usize::MAX - example.branches.len()))
                .map(|(d, case, example)| {
                    let name = [format!("d = {d}"), case.case.clone()]
                        .into_iter()
                        .filter(|part| !part.is_empty())
                        .join(", ");
                    drawing::patch(
                        &format!("step{step}"),
                        &example.patch,
                        &example.matched,
                        format!("At {name}, the branches are {}.", proof::branches(example)),
                    )
                });
            let about = ABOUT
                .get((step as usize).wrapping_sub(1))
                .filter(|_| self.evidence.solver.is_none());
            let name = own()
                .next()
                .map(|(_, case)| format!(": {}", case.rule.replace('-', " ")))
                .unwrap_or_default();
            let left = about
                .map(|about| Block::text(*about))
                .into_iter()
                .chain([Block::Pictures(Vec::from_iter(picture))]);
            blocks.extend([
                Block::Heading(format!("Step {step}{name}")),
                Block::Beside(left.collect(), vec![Block::Table(table)]),
            ]);
        }
        (blocks.len() > 1).then(|| Section::new("The steps", blocks))
    }
}
