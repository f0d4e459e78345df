//! The section that sets what each case's nodes cost beside its potential.

use bdvd_analysis::costs::{CaseCosts, by_case};
use bdvd_plot::Figure;
use bdvd_plot::canvas::Label;
use bdvd_plot::chart::{Axis, Chart, INK, Style, panels};
use bdvd_record::{JudgedRun, RuleRow, group_by};

use super::curves::{MOST_PANELS, panel_title};
use crate::Table;
use crate::page::{Block, Section};
use crate::table::{factor, row, shortened, upper_bound};

pub const MEANING: &str = "A node's cost is Σ φ(child)/Z^|B| over its branches B, divided by its own potential φ. The claim is that none exceeds 1.";
const LEAVES: &str = "A leaf, and a child that was not visited, counts with the least potential. Most nodes have only such children, so a mean is far below the largest.";
const COLUMNS: [&str; 8] =
    ["solver", "d", "rule", "firings", "potential", "largest cost", "mean cost", "verdict"];
/// A panel has no room for more. The costliest are drawn.
const MOST_CASES: usize = 14;

/// The cases of one solver at one d.
type Group<'a> = (&'a str, usize, Vec<CaseCosts>);

fn groups(runs: &[JudgedRun]) -> Vec<Group<'_>> {
    let with_costs = runs.iter().filter(|run| run.rules.iter().any(|row| row.potential.is_some()));
    let groups = group_by(with_costs, |run| (&*run.solver, run.d)).into_iter();
    groups
        .map(|((solver, d), runs)| (solver, d, by_case(runs.iter().flat_map(|run| &run.rules))))
        .collect()
}

fn table_of(groups: &[Group]) -> Table {
    let rows = groups.iter().flat_map(|(solver, d, cases)| {
        cases.iter().map(move |case| {
            // Rounded up, so that a cost just above 1 does not read as 1.
            let (largest, mean) = (upper_bound(case.largest), factor(case.mean));
            row![
                solver,
                d,
                case.name,
                case.firings,
                factor(case.potential),
                largest,
                mean,
                case.verdict
            ]
        })
    });
    Table::new("costs", &COLUMNS, rows)
}

pub fn table(runs: &[JudgedRun]) -> Table {
    table_of(&groups(runs))
}

/// For one search, whose solver and d are known.
pub fn table_of_rows(rows: &[RuleRow]) -> Table {
    table_of(&[("", 0, by_case(rows))]).only(&COLUMNS[2..])
}

fn figure(groups: &[Group]) -> Figure {
    let panel = |(solver, d, cases): &Group| {
        let mut drawn = Vec::from_iter(cases.iter().rev());
        if drawn.len() > MOST_CASES {
            drawn.sort_by(|a, b| b.largest.total_cmp(&a.largest));
            drawn.truncate(MOST_CASES);
        }
        let name =
            |case: &&CaseCosts| shortened(case.name.splitn(3, ' ').last().unwrap_or_default(), 20);
        let names = Axis::Named(Label::default(), drawn.iter().map(name).collect());
        let mut chart = Chart::new(panel_title(solver, *d), Axis::Real("cost".into()), names);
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
