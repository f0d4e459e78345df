//! Each step, with a picture of its match, its recurrence, its bound and what was measured.

use bdvd_ledger::{ClaimKind, Entry};
use bdvd_plot::Figure;
use bdvd_prove::{Case, Example};
use bdvd_record::group_by;

use super::notation::{Notation, STEPS};
use super::{Reproduction, case_name};
use crate::page::{Block, Section};
use crate::table::Cell::UpperBound;
use crate::table::table;
use crate::{Table, drawing, proof};

const INTRODUCTION: &str = "The algorithm takes the first step that matches somewhere in the graph. A step then tries several branches, each a set of vertices to delete, and C(k) is the most leaves that a budget of k allows.";
const DETAILS: &str = "A case is one shape that a step's match can have. Its bound is the factor of its recurrence, and the emitted factor is the largest that its branches had in the counted trees, over that many firings. Both are rounded up. “unreachable” means that an earlier step always matches first. Each picture is a patch from the proof. The match is shaded, and a dashed vertex may have further edges. The small numbers are the degrees that it may have.";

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

    fn named_picture(&self, notation: &Notation) -> Option<Figure> {
        let (setting, example) = self.example(notation.step, notation.case)?;
        let caption = format!("Drawn at {setting}. A branch deletes {}.", notation.branches);
        Some(drawing::named_patch(notation.file, example, &notation.names(example), caption))
    }

    /// For a solver that the paper has no names for.
    fn numbered_picture(&self, step: u32) -> Option<Figure> {
        let (setting, example) = self.example(step, "")?;
        let caption = format!("At {setting}, the branches are {}.", proof::branches(example));
        Some(drawing::patch(&format!("step{step}"), &example.patch, &example.matched, caption))
    }

    /// As in "Step 7: proper triple".
    fn step_title(&self, step: u32) -> String {
        let name = self.proved_cases(step).next().map(|(_, case)| case.rule.replace('-', " "));
        format!("Step {step}{}", name.map(|name| format!(": {name}")).unwrap_or_default())
    }

    /// Its pictures, beside its cases.
    fn details(&self, step: u32, entries: Vec<&Entry>) -> [Block; 2] {
        let table = table!("", for entry in entries => {
            "d" => entry.claim.d,
            "case" => case_name(&entry.claim),
            "bound" => entry.claim.factor().map(UpperBound),
            "emitted" => entry.measured.map(UpperBound),
            "firings" => entry.rests_on,
            "verdict" => entry.verdict,
        });
        let notations = STEPS.iter().filter(|notation| notation.step == step);
        let pictures = match self.is_of_the_paper() {
            true => notations.filter_map(|notation| self.named_picture(notation)).collect(),
            false => Vec::from_iter(self.numbered_picture(step)),
        };
        [
            Block::Heading(self.step_title(step)),
            Block::Beside(vec![Block::Pictures(pictures)], Block::compact(table)),
        ]
    }

    /// `figures` are those of the bounds at larger d.
    pub(super) fn steps(&self, figures: Vec<Figure>, numbers: Table) -> Option<Section> {
        self.ledger.of_kind(ClaimKind::Step).next()?;
        let mut blocks = vec![Block::text(INTRODUCTION)];
        blocks.extend(STEPS.iter().filter(|_| self.is_of_the_paper()).map(as_in_the_paper));
        let step = |entry: &&Entry| entry.claim.case().map_or(0, |case| case.step);
        let by_step = group_by(self.ledger.of_kind(ClaimKind::Step), step).into_iter();
        let details = by_step.flat_map(|(step, entries)| self.details(step, entries));
        let details = [Block::text(DETAILS)].into_iter().chain(details).collect();
        let numbers = Block::Files("The figures' numbers".into(), vec![Block::Data(numbers)]);
        blocks.extend([
            Block::Folded(
                "Each step's picture, and the check of each case's bound".into(),
                details,
            ),
            Block::Folded(
                "Effective factors at larger d".into(),
                vec![Block::Figures(figures), numbers],
            ),
        ]);
        Some(Section::new("The steps", blocks))
    }
}

/// What a step matches, beside its recurrence.
fn as_in_the_paper(notation: &Notation) -> Block {
    let formula = match notation.corrected {
        Some(corrected) => Block::Corrected(notation.recurrence, corrected),
        None => Block::Formula(notation.recurrence),
    };
    Block::Beside(
        vec![Block::Text(format!("Step {}. {}", notation.step, notation.about))],
        vec![formula],
    )
}
