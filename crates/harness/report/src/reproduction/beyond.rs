//! The discovered rules, which are bdvd's own result and no claim of the paper.

use bdvd_ledger::LeafBound;
use bdvd_plot::Figure;
use bdvd_plot::canvas::Label;
use bdvd_plot::chart::{Axis, Chart, Style};
use bdvd_record::{LEAST_TIMED_SECONDS, Status, group_by};
use itertools::Itertools;

use super::Reproduction;
use crate::Table;
use crate::page::{Block, Section};
use crate::sections::curves::degree_label;
use crate::table::{or_dash, row, seconds};

const NAME: &str = "discovered";
/// The label of the instances on which all solvers run at one budget.
const RACE: &str = "equal-k";
const INTRODUCTION: &str = "Nothing in this section is a claim of the paper. The case analysis that proves rules can also search for them. The result is a rule set: a file that is both an algorithm and its proof. A small checker, which shares no code with the search, has verified each one in exact arithmetic. Its tree has at most constant·bound^k leaves. The best explicit branching bounds that we know of in the literature are 1.708 at d = 1 (Červený and Suchý, arXiv:2111.05896), at d = 2 Tsur's 3 and, with exponential space, 2.8192 (both as Liu and Xiao give them, arXiv:2406.10829), and d+1 for larger d.";

impl Reproduction<'_> {
    pub(super) fn discovered(&self) -> Table {
        let solver = self.evidence.solver();
        let rows = self.evidence.discovered.iter().map(|proof| {
            let rules: usize = proof.cases.iter().map(|case| case.patches).sum();
            let bound = self.growths(solver, proof.d).find_map(|own| own.alpha);
            row![
                proof.d,
                or_dash(proof.factor),
                rules,
                proof.verdict,
                self.largest_growth(NAME, proof.d),
                or_dash(bound),
                self.largest_growth(solver, proof.d),
                or_dash(LeafBound::of_proof(proof).map(LeafBound::constant))
            ]
        });
        let columns = [
            "d".into(),
            "discovered: bound".into(),
            "rules".into(),
            "verdict".into(),
            "largest growth".into(),
            format!("{solver}: bound"),
            "its largest growth".into(),
            "discovered: constant".into(),
        ];
        Table::new(NAME, &columns, rows)
    }

    fn at_equal_k(&self) -> Table {
        let runs = self.runs.iter().filter(|run| run.series == RACE && run.status == Status::No);
        let rows = group_by(runs, |run| (run.d, &run.instance, run.k)).into_values().flatten().map(
            |run| {
                let time = run.seconds.filter(|&time| time >= LEAST_TIMED_SECONDS).map(seconds);
                row![
                    run.d,
                    run.instance,
                    or_dash(run.k),
                    run.solver,
                    or_dash(run.leaves),
                    or_dash(time)
                ]
            },
        );
        Table::new("equal-k", &["d", "graph", "k", "solver", "leaves", "seconds"], rows)
    }

    fn rules_against_factor(&self) -> Figure {
        let mut chart =
            Chart::new("", Axis::Real(Label::math("factor − ($d$+1)")), Axis::Log("rules".into()));
        for (colour, (d, sets)) in
            group_by(&self.evidence.rule_sets, |set| set.d).into_iter().enumerate()
        {
            let points = sets.iter().map(|set| (set.factor - d as f64 - 1.0, set.rules as f64));
            chart.add(
                degree_label(d),
                colour,
                Style::LineAndPoints,
                points.sorted_by(|a, b| a.0.total_cmp(&b.0)),
            );
        }
        chart.figure("rules-against-factor", "How many rules the search needed for a factor. Each marker is a rule set that passed the checker, the built-in ones among them.")
    }

    pub(super) fn beyond(&self) -> Option<Section> {
        let sizes = self.evidence.rule_sets.iter().map(|set| row![set.d, set.factor, set.rules]);
        let race = vec![
            Block::text(
                "Whole trees on one graph at one budget, where the answer is no. Each time is a single run, and one under a millisecond is left out.",
            ),
            Block::Table(self.at_equal_k()),
        ];
        let blocks = vec![
            Block::text(INTRODUCTION),
            Block::Summary(self.discovered()),
            Block::Beside(race, vec![Block::Figures(vec![self.rules_against_factor()])]),
            Block::Data(Table::new("rule-sets", &["d", "factor", "rules"], sizes)),
        ];
        (!self.evidence.discovered.is_empty())
            .then(|| Section::new("Beyond the paper: discovered rules", blocks))
    }
}
