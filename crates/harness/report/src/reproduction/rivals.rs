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
const INTRODUCTION: &str = "The paper compares itself with Niedermeier and Rossmanith's search for hitting sets, in which each vertex with d+1 of its neighbours is a set that must lose a member. Its bound is above the paper's, but a bound speaks only of the worst graphs. The winner here is the solver whose tree grows more slowly on the same graphs and budgets, by more than the two intervals. The time that a node takes is not counted.";

const COUNTED: &str = "A family is missing above if either estimate needs more paths than were spent, as the rival's uneven trees often do. Counted trees have no such gaps, but reach only small k. This is the solver with fewer leaves in total, at the largest budget that both reached. This early in a tree the winner can change from one k to the next, so --quick and --full may differ.";

/// The winner on one family at one d.
type Outcome<'a> = (usize, &'a str, Winner);

fn families(outcomes: &[Outcome], winner: Winner) -> String {
    outcomes.iter().filter(|own| own.2 == winner).map(|own| own.1).unique().join(", ")
}

/// For each d, the families that each side wins. `draws` heads those of neither.
fn summary(name: &str, solver: &str, draws: &'static str, outcomes: Vec<Outcome>) -> Table {
    table!(name, for (d, outcomes) in group_by(outcomes, |own| own.0) => {
        "d" => d,
        format!("{solver} wins on") => families(&outcomes, Winner::Solver),
        format!("{RIVAL} wins on") => families(&outcomes, Winner::Rival),
        draws => families(&outcomes, Winner::Neither),
    })
}

impl Reproduction<'_> {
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
        let blocks = vec![
            Block::text(INTRODUCTION),
            Block::Summary(summary(
                "rival-summary",
                solver,
                "too close to tell",
                by_growth.collect(),
            )),
            Block::text(COUNTED),
            Block::Summary(summary("rival-counted", solver, "equal", by_count.collect())),
            Block::Files("The growths and the counts of both".into(), files),
        ];
        (!growths.is_empty() && self.evidence.is_itself(&Rival::PAPERS.solver))
            .then(|| Section::new("Against the paper's rival", blocks))
    }
}
