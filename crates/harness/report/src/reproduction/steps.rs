//! Each step, with a picture of its match, its recurrence, its bound and what was measured.

use bdvd_ledger::{ClaimKind, Entry};
use bdvd_plot::Figure;
use bdvd_prove::{Case, Example};
use bdvd_record::group_by;

use super::notation::{Notation, STEPS};
use super::{Reproduction, case_name};
use crate::page::{Block, Section};
use crate::table::Cell::{Factor, UpperBound};
use crate::table::table;
use crate::{Table, drawing, proof};

const INTRODUCTION: &str = "The algorithm takes the first step that matches somewhere in the graph. A step then tries several branches, each a set of vertices to delete, and C(k) is the most leaves that a budget of k allows. A case is one shape that its match can have. Its bound is the factor of its recurrence, rounded up, and the emitted factor is the largest that it really had in the counted trees, over that many firings. “unreachable” means that an earlier step always matches first. Each picture is a patch from the proof. The match is shaded, and a dashed vertex may have further edges. The small numbers are the degrees that it may have.";

/// As in "d = 2, x = 1".
fn setting(d: usize, case: &Case) -> String {
    let case = case.case.replace("deg=", "d(v)=").replace('=', " = ");
    format!("d = {d}, {case}").trim_end_matches([',', ' ']).into()
}

impl Reproduction<'_> {
    fn proved_cases(&self, step: u32) -> impl Iterator<Item = (usize, &Case)> {
        let proofs = self.evidence.proofs.iter();
        let cases = proofs.flat_map(|proof| proof.cases.iter().map(|case| (proof.d, case)));
        cases.filter(move |(_, case)| case.step == step)
    }

    /// At the lowest d, the case with the largest factor among those that are `wanted`.
    fn example(&self, step: u32, wanted: &str) -> Option<(String, &Example)> {
        let cases =
            self.proved_cases(step).filter(|(_, case)| wanted.is_empty() || case.case == wanted);
        let examples = cases.filter_map(|(d, case)| Some((d, case, case.example.as_ref()?)));
        let factor = |case: &Case| case.factor.unwrap_or(0.0);
        let (d, case, example) =
            examples.min_by(|a, b| a.0.cmp(&b.0).then(factor(b.1).total_cmp(&factor(a.1))))?;
        Some((setting(d, case), example))
    }

    fn as_in_the_paper(&self, notation: &Notation) -> [Block; 3] {
        let picture = self.example(notation.step, notation.case).map(|(setting, example)| {
            let caption = format!("Drawn at {setting}. A branch deletes {}.", notation.branches);
            drawing::named_patch(notation.file, example, &notation.names(example), caption)
        });
        let pictures = Block::Pictures(Vec::from_iter(picture));
        [Block::text(notation.about), Block::Formula(notation.recurrence), pictures]
    }

    /// For a solver that the paper has no names for.
    fn numbered_picture(&self, step: u32) -> Option<Figure> {
        let (setting, example) = self.example(step, "")?;
        let caption = format!("At {setting}, the branches are {}.", proof::branches(example));
        Some(drawing::patch(&format!("step{step}"), &example.patch, &example.matched, caption))
    }

    pub(super) fn steps(&self, figures: Vec<Figure>, numbers: Table) -> Option<Section> {
        let numbers = Block::Files("The figures' numbers".into(), vec![Block::Data(numbers)]);
        let mut blocks = vec![Block::Beside(
            vec![Block::text(INTRODUCTION), numbers],
            vec![Block::Figures(figures)],
        )];
        let entries = self.ledger.of_kind(ClaimKind::Step);
        let step = |entry: &&Entry| entry.claim.case().map_or(0, |case| case.step);
        for (step, entries) in group_by(entries, step) {
            let table = table!("", for entry in entries => {
                "d" => entry.claim.d,
                "case" => case_name(&entry.claim),
                "bound" => entry.claim.factor().map(UpperBound),
                "emitted" => entry.measured.map(Factor),
                "firings" => entry.rests_on,
                "verdict" => entry.verdict,
            });
            let left = if self.is_of_the_paper() {
                let notations = STEPS.iter().filter(|notation| notation.step == step);
                notations.flat_map(|notation| self.as_in_the_paper(notation)).collect()
            } else {
                vec![Block::Pictures(Vec::from_iter(self.numbered_picture(step)))]
            };
            let name = self.proved_cases(step).next().map(|(_, case)| case.rule.replace('-', " "));
            let name = name.map(|name| format!(": {name}")).unwrap_or_default();
            blocks.extend([
                Block::Heading(format!("Step {step}{name}")),
                Block::Beside(left, vec![Block::Table(table)]),
            ]);
        }
        self.ledger.of_kind(ClaimKind::Step).next().map(|_| Section::new("The steps", blocks))
    }
}
