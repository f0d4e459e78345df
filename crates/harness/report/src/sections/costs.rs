//! The section that sets what each case's nodes cost beside its potential.

use std::iter::repeat;

use bdvd_analysis::costs::{CaseCosts, by_case};
use bdvd_plot::Figure;
use bdvd_plot::canvas::Label;
use bdvd_plot::chart::{Axis, Chart, INK, Style, panels};
use bdvd_record::{JudgedRun, RuleRow, group_by};

use super::curves::{MOST_PANELS, panel_title};
use crate::Table;
use crate::page::{Block, Section};
use crate::table::Cell::{Factor, Named, UpperBound};
use crate::table::{shortened, table};

pub const MEANING: &str = "A node's cost is Σ φ(child)/Z^|B| over its branches B, divided by its own potential φ. The claim is that none exceeds 1.";
const LEAVES: &str = "A leaf, and a child that was not visited, counts with the least potential. Most nodes have only such children, so a mean is far below the largest.";
/// A panel has no room for more. The costliest are drawn.
const MOST_CASES: usize = 14;

/// The cases of one solver at one d.
struct Group<'a> {
    solver: &'a str,
    d: usize,
    rows: Vec<&'a RuleRow>,
    cases: Vec<CaseCosts>,
}

impl<'a> Group<'a> {
    fn new(solver: &'a str, d: usize, rows: Vec<&'a RuleRow>) -> Self {
        Self { solver, d, cases: by_case(rows.iter().copied()), rows }
    }

    /// For an axis: without the number of its step.
    fn short_name(&self, case: &CaseCosts) -> String {
        let row = self.rows.iter().find(|row| row.title() == case.name);
        let name = row.map(|&row| RuleRow { step: None, ..row.clone() }.title());
        shortened(&name.unwrap_or_default(), 20)
    }
}

fn groups(runs: &[JudgedRun]) -> Vec<Group<'_>> {
    let with_costs = runs.iter().filter(|run| run.rules.iter().any(|row| row.potential.is_some()));
    let groups = group_by(with_costs, |run| (&*run.asked.solver, run.asked.d)).into_iter();
    let groups = groups.map(|((solver, d), runs)| {
        Group::new(solver, d, runs.iter().flat_map(|run| &run.rules).collect())
    });
    groups.collect()
}

fn table_of(groups: &[Group]) -> Table {
    let cases = groups.iter().flat_map(|group| repeat(group).zip(&group.cases));
    table!("costs", for (group, case) in cases => {
        "solver" => group.solver.to_owned(),
        "d" => group.d,
        "rule" => Named(case.name.clone()),
        "firings" => case.firings,
        "potential" => Factor(case.potential),
        // Rounded up, so that a cost just above 1 does not read as 1.
        "largest cost" => UpperBound(case.largest),
        "mean cost" => Factor(case.mean),
        "verdict" => case.verdict,
    })
}

pub fn table(runs: &[JudgedRun]) -> Table {
    table_of(&groups(runs))
}

/// For one search, whose solver and d are known.
pub fn table_of_rows(rows: &[RuleRow]) -> Table {
    let table = table_of(&[Group::new("", 0, rows.iter().collect())]);
    table.only(&["rule", "firings", "potential", "largest cost", "mean cost", "verdict"])
}

fn figure(groups: &[Group]) -> Figure {
    let panel = |group: &Group| {
        let mut drawn = Vec::from_iter(group.cases.iter().rev());
        if drawn.len() > MOST_CASES {
            drawn.sort_by(|a, b| b.largest.total_cmp(&a.largest));
            drawn.truncate(MOST_CASES);
        }
        let names = drawn.iter().map(|case| group.short_name(case)).collect();
        let (x, y) = (Axis::Real("cost".into()), Axis::Named(Label::default(), names));
        let mut chart = Chart::new(panel_title(group.solver, group.d), x, y);
        let placed = || drawn.iter().zip((0..).map(f64::from));
        chart.add("bound", INK, Style::Strokes, [(1.0, -0.4), (1.0, drawn.len() as f64 - 0.6)]);
        chart.add("largest", 0, Style::Points, placed().map(|(case, y)| (case.largest, y)));
        chart.add("mean", 1, Style::Points, placed().map(|(case, y)| (case.mean, y)));
        chart
    };
    let caption = "What the nodes of each case cost in the counted trees, as a share of the case's potential. A marker to the right of the bar would break the solver's claim.";
    panels("costs", groups.iter().take(MOST_PANELS).map(panel).collect(), caption)
}

/// The text, the figure and the table, unless no run has costs.
pub fn blocks(runs: &[JudgedRun]) -> Option<Vec<Block>> {
    let groups = groups(runs);
    (!groups.is_empty()).then(|| {
        let table = Block::folded("Every case's costs", table_of(&groups));
        vec![
            Block::Text(format!("{MEANING} {LEAVES}")),
            Block::Figures(vec![figure(&groups)]),
            table,
        ]
    })
}

pub fn section(runs: &[JudgedRun]) -> Option<Section> {
    Some(Section::new("Costs beside the potentials", blocks(runs)?))
}
