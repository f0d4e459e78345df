//! Which of the solver and the paper's rival wins on which graphs.

use bdvd_analysis::verdicts::{GrowthDuel, LeafDuel, Winner};
use bdvd_ledger::Rival;
use bdvd_record::group_by;
use itertools::Itertools;

use super::Reproduction;
use crate::Table;
use crate::page::{Block, Section};
use crate::table::Cell::Named;
use crate::table::table;

const RIVAL: &str = Rival::PAPERS.solver.name();
const INTRODUCTION: &str = "The paper compares itself with Niedermeier and Rossmanith's search for hitting sets, in which each vertex with d+1 of its neighbours is a set that must lose a member. Its bound is above the paper's, but a bound speaks only of the worst graphs. The winner here has fewer leaves in total, at the largest budget that both reached. The time that a node takes is not counted.";
const AT_LARGE_K: &str = "Counted trees reach only small k, where the winner can change from one k to the next, so --quick and --full may differ. Here the winner is the solver whose estimated tree grows more slowly, by more than the two intervals. A family is missing if either estimate needs more paths than were spent, as the rival's uneven trees often do.";

/// The winner on one family at one d.
type Outcome<'a> = (usize, &'a str, Winner);

fn families(outcomes: &[Outcome], winner: Winner) -> Option<String> {
    let won = outcomes.iter().filter(|own| own.2 == winner).map(|own| own.1).unique().join(", ");
    (!won.is_empty()).then_some(won)
}

/// For each d, the families that each side wins. `draws` heads those of neither.
fn summary(name: &str, solver: &str, draws: &'static str, outcomes: Vec<Outcome>) -> Table {
    table!(name, for (d, outcomes) in group_by(outcomes, |own| own.0) => {
        "d" => d,
        format!("{solver} wins on") => families(&outcomes, Winner::Solver),
        format!("{RIVAL} wins on") => families(&outcomes, Winner::Rival),
        draws => families(&outcomes, Winner::Neither),
    })
    .without_empty(draws)
}

impl Reproduction<'_> {
    /// One sentence for the summary, with the number of families on which each side wins.
    pub(super) fn against_the_rival(&self) -> Option<String> {
        let counts = LeafDuel::all(self.runs, self.evidence.solver(), RIVAL);
        let won_by = |winner| counts.iter().filter(|duel| duel.winner() == winner).count();
        (!counts.is_empty() && self.evidence.is_itself(&Rival::PAPERS.solver)).then(|| {
            format!(
                "The rival that the paper names, a search for hitting sets, has the smaller trees on {} of {} pairs of a graph family and a d. {} has them on {}.",
                won_by(Winner::Rival),
                counts.len(),
                if self.is_of_the_paper() { "The paper's algorithm" } else { self.evidence.solver() },
                won_by(Winner::Solver)
            )
        })
    }

    pub(super) fn rivals(&self) -> Option<Section> {
        let solver = self.evidence.solver();
        let growths = GrowthDuel::all(self.estimates, solver, RIVAL);
        let counts = LeafDuel::all(self.runs, solver, RIVAL);
        let every_growth = table!("rival", for duel in &growths => {
            "d" => duel.estimate.d,
            "series" => Named(duel.estimate.series.clone()),
            solver.to_owned() => duel.ours,
            RIVAL => duel.theirs,
            "winner" => match duel.winner() {
                Winner::Solver => solver.to_owned(),
                Winner::Rival => RIVAL.into(),
                Winner::Neither => "neither".into(),
            },
        });
        let every_count = table!("rival-counted-tidy", for duel in &counts => {
            "d" => duel.d,
            "family" => duel.family.to_owned(),
            "k" => duel.k,
            "leaves" => duel.ours,
            "rival_leaves" => duel.theirs,
        });
        let by_growth =
            growths.iter().map(|own| (own.estimate.d, &*own.estimate.family, own.winner()));
        let by_count = counts.iter().map(|own| (own.d, own.family, own.winner()));
        let files = vec![Block::Summary(every_growth), Block::Data(every_count)];
        let at_large_k = vec![
            Block::text(AT_LARGE_K),
            Block::Summary(summary(
                "rival-summary",
                solver,
                "too close to tell",
                by_growth.collect(),
            )),
            Block::Files("The growths and the counts of both".into(), files),
        ];
        let blocks = vec![
            Block::text(INTRODUCTION),
            Block::Summary(summary("rival-counted", solver, "equal", by_count.collect())),
            Block::Folded("The same at large k, from estimates".into(), at_large_k),
        ];
        (!growths.is_empty() && self.evidence.is_itself(&Rival::PAPERS.solver))
            .then(|| Section::new("Against the paper's rival", blocks))
    }
}
