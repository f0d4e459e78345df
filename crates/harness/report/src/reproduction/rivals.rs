//! Which of the solver and the paper's rival wins on which graphs.

use std::cmp::Ordering;

use bdvd_ledger::SolverId;
use bdvd_record::{Budget, JudgedRun, Status, group_by};
use itertools::Itertools;

use super::Reproduction;
use crate::Table;
use crate::page::{Block, Section};
use crate::sections::series;
use crate::table::row;

const RIVAL: &str = "hitting-set";
const INTRODUCTION: &str = "The paper compares itself with Niedermeier and Rossmanith's search for hitting sets, in which each vertex with d+1 of its neighbours is a set that must lose a member. Its bound is above the paper's, but a bound speaks only of the worst graphs. The winner here is the solver whose tree grows more slowly on the same graphs and budgets, by more than the two intervals. The time that a node takes is not counted.";

const COUNTED: &str = "A family is missing above if either estimate needs more paths than were spent, as the rival's uneven trees often do. Counted trees have no such gaps, but reach only small k. This is the solver with fewer leaves in total, at the largest budget that both reached. This early in a tree the winner can change from one k to the next, so --quick and --full may differ.";

/// The leaves of the solver and of its rival on one family, at the largest budget that both reached.
struct Count<'a> {
    d: usize,
    family: &'a str,
    k: usize,
    ours: u64,
    theirs: u64,
}

impl Reproduction<'_> {
    fn counts(&self) -> Vec<Count<'_>> {
        let whole = self
            .runs
            .iter()
            .filter(|run| run.status == Status::No && matches!(run.budget, Budget::Fixed(_)));
        let leaves =
            |name: &str, runs: &[&JudgedRun]| runs.iter().find(|run| run.solver == name)?.leaves;
        let families = group_by(whole, |run| (run.d, &*run.family)).into_iter();
        let counts = families.filter_map(|((d, family), runs)| {
            let problems = group_by(runs, |run| (run.k, &run.graph)).into_iter();
            let shared = problems.filter_map(|((k, _), runs)| {
                Some((k?, leaves(self.evidence.solver(), &runs)?, leaves(RIVAL, &runs)?))
            });
            let (k, deepest) = group_by(shared, |problem| problem.0).pop_last()?;
            let ours = deepest.iter().map(|problem| problem.1).sum();
            Some(Count {
                d,
                family,
                k,
                ours,
                theirs: deepest.iter().map(|problem| problem.2).sum(),
            })
        });
        counts.collect()
    }

    fn by_counts(&self) -> [Block; 2] {
        let (solver, counts) = (self.evidence.solver(), self.counts());
        let rows = group_by(&counts, |count| count.d).into_iter().map(|(d, counts)| {
            let families = |order| {
                let won = counts.iter().filter(|count| count.ours.cmp(&count.theirs) == order);
                won.map(|count| count.family).join(", ")
            };
            row![
                d,
                families(Ordering::Less),
                families(Ordering::Greater),
                families(Ordering::Equal)
            ]
        });
        let columns = row!["d", format!("{solver} wins on"), format!("{RIVAL} wins on"), "equal"];
        let tidy = counts
            .iter()
            .map(|own| row![own.d, own.family.to_owned(), own.k, own.ours, own.theirs])
            .collect();
        let tidy = Table::new(
            "rival-counted-tidy",
            row!["d", "family", "k", "leaves", "rival_leaves"],
            tidy,
        );
        [Block::Summary(Table::new("rival-counted", columns, rows.collect())), Block::Data(tidy)]
    }

    pub(super) fn rivals(&self) -> Option<Section> {
        let solver = self.evidence.solver();
        let duels = self
            .estimates
            .iter()
            .filter(|own| own.solver == solver && solver != RIVAL)
            .filter_map(|own| {
                let rival = self
                    .growths(RIVAL, own.d)
                    .find(|rival| (&rival.series, rival.last_k) == (&own.series, own.last_k))?;
                let (ours, theirs) = (own.result()?.1, rival.result()?.1);
                let winner =
                    match (ours.high() + 1e-9 < theirs.low(), theirs.high() + 1e-9 < ours.low()) {
                        (true, _) => solver,
                        (_, true) => RIVAL,
                        _ => "neither",
                    };
                Some((own, ours, theirs, winner))
            });
        let duels = duels.collect_vec();
        let summary = group_by(&duels, |(own, ..)| own.d).into_iter().map(|(d, duels)| {
            let won_by = |name| {
                duels
                    .iter()
                    .filter(|duel| duel.3 == name)
                    .map(|duel| &duel.0.family)
                    .unique()
                    .join(", ")
            };
            row![d, won_by(solver), won_by(RIVAL), won_by("neither")]
        });
        let summary = Table::new(
            "rival-summary",
            row!["d", format!("{solver} wins on"), format!("{RIVAL} wins on"), "too close to tell"],
            summary.collect(),
        );
        let rows = duels.iter().map(|(own, ours, theirs, winner)| {
            row![own.d, series(own), *ours, *theirs, winner.to_string()]
        });
        let all = Block::Summary(Table::new(
            "rival",
            row!["d", "series", solver.to_owned(), RIVAL, "winner"],
            rows.collect(),
        ));
        let [counted, tidy] = self.by_counts();
        let blocks = vec![
            Block::text(INTRODUCTION),
            Block::Summary(summary),
            Block::text(COUNTED),
            counted,
            Block::Files("The growths and the counts of both".into(), vec![all, tidy]),
        ];
        (!duels.is_empty() && self.evidence.is_itself(&SolverId::HittingSet))
            .then(|| Section::new("Against the paper's rival", blocks))
    }
}
