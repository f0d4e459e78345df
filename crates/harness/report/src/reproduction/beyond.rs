//! The discovered rules, which are bdvd's own result and no claim of the paper.

use bdvd_plot::Figure;
use bdvd_plot::canvas::Label;
use bdvd_plot::chart::{Axis, Chart, Style};
use bdvd_record::{LEAST_TIMED_SECONDS, Status, group_by};
use itertools::Itertools;

use super::Reproduction;
use crate::Table;
use crate::page::{Block, Section};
use crate::sections::curves::degree_label;
use crate::table::Cell::{Exact, Named, Seconds};
use crate::table::table;

const NAME: &str = "discovered";
/// The label of the instances on which all solvers run at one budget.
const RACE: &str = "equal-k";
const INTRODUCTION: &str = "Nothing in this section is a claim of the paper. The case analysis that proves rules can also search for them. The result is a rule set: a file that is both an algorithm and its proof. A small checker, which shares no code with the search, has verified each one in exact arithmetic. Its tree has at most constant·bound^k leaves. The best explicit branching bounds that we know of in the literature are 1.708 at d = 1 (Červený and Suchý, arXiv:2111.05896), at d = 2 Tsur's 3 and, with exponential space, 2.8192 (both as Liu and Xiao give them, arXiv:2406.10829), and d+1 for larger d.";

impl Reproduction<'_> {
    fn discovered(&self) -> Table {
        let solver = self.evidence.solver();
        let bound = |d| self.growths(solver, d).find_map(|own| own.alpha);
        table!(NAME, for proof in &self.evidence.discovered => {
            "d" => proof.d,
            "discovered: bound" => proof.factor.map(Exact),
            "rules" => proof.cases.iter().map(|case| case.patches).sum::<usize>(),
            "verdict" => proof.verdict,
            "largest growth" => self.largest_growth(NAME, proof.d),
            format!("{solver}: bound") => bound(proof.d).map(Exact),
            "its largest growth" => self.largest_growth(solver, proof.d),
            "discovered: constant" => proof.leaf_bound().map(|own| Exact(own.constant())),
        })
    }

    fn at_equal_k(&self) -> Table {
        let runs = self
            .runs
            .iter()
            .filter(|run| run.asked.graph.series == RACE && run.found.status == Status::No);
        table!("equal-k", for run in runs.sorted_by_key(|run| (run.asked.d, &run.asked.graph.name, run.asked.k)) => {
            "d" => run.asked.d,
            "graph" => Named(run.asked.graph.name.to_string()),
            "k" => run.asked.k,
            "solver" => &run.asked.solver,
            "leaves" => run.cost.leaves,
            "seconds" => run.cost.seconds.filter(|&time| time >= LEAST_TIMED_SECONDS).map(Seconds),
        })
        .noted("Times are by the wall clock, and one under 1 ms is left out.")
    }

    fn rules_against_factor(&self) -> Figure {
        let mut chart =
            Chart::new("", Axis::Real(Label::math("factor − ($d$+1)")), Axis::Log("rules".into()));
        let by_d = group_by(&self.evidence.rule_sets, |set| set.d);
        for (colour, (d, sets)) in by_d.into_iter().enumerate() {
            let points = sets.iter().map(|set| (set.factor - d as f64 - 1.0, set.rules as f64));
            let points = points.sorted_by(|a, b| a.0.total_cmp(&b.0));
            chart.add(degree_label(d), colour, Style::LineAndPoints, points);
        }
        chart.figure("rules-against-factor", "How many rules the search needed for a factor. Each marker is a rule set that passed the checker, the built-in ones among them.")
    }

    pub(super) fn beyond(&self) -> Option<Section> {
        let sizes = table!("rule-sets", for set in &self.evidence.rule_sets => {
            "d" => set.d,
            "factor" => Exact(set.factor),
            "rules" => set.rules,
        });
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
            Block::Data(sizes),
        ];
        (!self.evidence.discovered.is_empty()).then(|| {
            Section::new("Beyond the paper: discovered rules", blocks)
                .folded_after(2, "Their trees at one budget, and how many rules a factor takes")
        })
    }
}
