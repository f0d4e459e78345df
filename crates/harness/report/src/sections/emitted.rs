//! The section that sets each step's emitted factor beside its bound.

use std::collections::{BTreeMap, BTreeSet};
use std::iter::repeat;

use bdvd_analysis::series::Class;
use bdvd_ledger::listed;
use bdvd_plot::chart::{Axis, Chart, INK, Style, panels};
use bdvd_record::{JudgedRun, RuleRow, StepName, group_by, total};
use itertools::Itertools;

use super::curves::{MOST_PANELS, panel_title};
use super::legend::Legend;
use crate::Table;
use crate::page::{Block, Section};
use crate::table::Cell::{Named, UpperBound};
use crate::table::table;

/// A command numbers its steps as it likes, such as 10, 20 and 30. Only gaps below this are filled.
const MOST_STEPS: u32 = 9;

fn largest<'a>(
    rules: impl IntoIterator<Item = &'a RuleRow>,
    of: fn(&RuleRow) -> Option<f64>,
) -> Option<f64> {
    rules.into_iter().filter_map(of).reduce(f64::max)
}

/// For a record in which a solver's bound on whole trees is not alpha^k.
pub fn amortised(runs: &[JudgedRun]) -> Option<String> {
    let bounded = runs.iter().filter(|run| run.found.tree.is_some_and(|tree| tree.bound.is_some()));
    let sentences = group_by(bounded, |run| run.is_command()).into_iter().map(|(is_command, runs)| {
        let solvers = listed(runs.iter().map(|run| &run.asked.solver).unique());
        match is_command {
            false => format!("For {solvers}, a rule's bound is that of one node, and may be above the claimed factor. That holds for whole trees, up to a constant, since narrow nodes pay for wide ones."),
            true => format!("For {solvers}, each tree was checked against the tree_bound that came with it. Neither the trees nor the rules were checked against the claimed factor."),
        }
    });
    Some(sentences.format(" ").to_string()).filter(|text| !text.is_empty())
}

pub fn table(runs: &[JudgedRun]) -> Table {
    let rows = runs.iter().filter(|run| run.is_counted()).flat_map(|run| {
        run.rules.iter().filter(|rule| rule.vector.is_some()).map(move |rule| (run, rule))
    });
    let groups =
        group_by(rows, |(run, rule)| (&run.asked.solver, run.asked.d, rule.step, rule.title()));
    let factor = |rule: &RuleRow| rule.factor.unwrap_or(0.0);
    let cases = groups.into_values().filter_map(|rows| {
        let &(run, worst) = rows.iter().max_by(|a, b| factor(a.1).total_cmp(&factor(b.1)))?;
        Some((run, worst, total(rows.iter().map(|(_, rule)| rule.fired))))
    });
    table!("emitted-factors", for (run, worst, fired) in cases => {
        "solver" => &run.asked.solver,
        "d" => run.asked.d,
        "rule" => Named(worst.title()),
        "firings" => fired,
        "worst vector" => worst.vector.as_deref(),
        "emitted factor" => worst.factor.map(UpperBound),
        "bound" => worst.bound.map(UpperBound),
    })
}

/// Adds the steps that never fired, but whose number lies below that of one that did.
fn with_unfired(mut steps: BTreeSet<StepName>) -> BTreeSet<StepName> {
    let last = (1..=MOST_STEPS).rfind(|&number| steps.contains(&StepName::Number(number)));
    steps.extend((1..last.unwrap_or(1)).map(StepName::Number));
    steps
}

/// With a `subject`, only that solver is drawn.
pub fn section(runs: &[JudgedRun], subject: Option<&str>) -> Option<Section> {
    let mut figures = Vec::new();
    let drawn = runs
        .iter()
        .filter(|run| run.is_counted() && subject.is_none_or(|name| run.asked.solver == name));
    let class = |run: &JudgedRun| Class::of(&run.asked.graph.family, &run.asked.graph.series);
    let legend = Legend::of(drawn.clone().map(class));
    for ((solver, d), runs) in group_by(drawn, |run| (&run.asked.solver, run.asked.d)) {
        let rows = runs.iter().flat_map(|run| repeat(legend.colour(&class(run))).zip(&run.rules));
        let by_step = group_by(rows, |(_, rule)| rule.step_name()).into_iter();
        let by_step = BTreeMap::from_iter(by_step.filter_map(|(step, rows)| Some((step?, rows))));
        if by_step.len() < 2 || figures.len() == MOST_PANELS {
            continue;
        }
        let steps = with_unfired(by_step.keys().cloned().collect());
        let names = steps.iter().map(StepName::to_string).collect();
        let (x, y) = (Axis::Named("step".into(), names), Axis::Real("emitted factor".into()));
        let mut chart = Chart::new(panel_title(solver, d), x, y);
        let placed = || {
            (0..).map(f64::from).zip(&steps).filter_map(|(x, step)| Some((x, by_step.get(step)?)))
        };
        let bounds = placed().filter_map(|(x, rows)| {
            Some((x, largest(rows.iter().map(|row| row.1), |rule| rule.bound)?))
        });
        let bars = bounds.flat_map(|(x, bound)| [(x - 0.4, bound), (x + 0.4, bound)]);
        chart.add("the step's bound", INK, Style::Strokes, bars);
        if let Some(alpha) = runs.iter().find_map(|run| run.found.alpha) {
            let across = [(-0.5, alpha), (steps.len() as f64 - 0.5, alpha)];
            chart.add("the claimed factor", INK, Style::Dotted, across);
        }
        for (x, rows) in placed() {
            for (colour, rows) in group_by(rows, |row| row.0) {
                let factor = largest(rows.iter().map(|row| row.1), |rule| rule.factor);
                let point = factor.map(|factor| (x + legend.offset(colour), factor));
                chart.add(legend.name(colour), colour, Style::Points, point);
            }
        }
        figures.push(chart);
    }
    let caption = "Each marker is the largest factor that a step emitted on one group of families. One above its black bar would break the step's bound. A step with no marker never fired.";
    let figures =
        Vec::from_iter((!figures.is_empty()).then(|| panels("emitted", figures, caption)));
    let table = table(runs).if_any()?;
    let text = "Each time a rule fires, the sizes of the vertex sets that it really produces form a vector: [a, b, c] has a branches that delete one vertex, b that delete two and c that delete three. Its emitted factor is the root of 1 = a/z + b/z² + c/z³: a tree that always branched so would have about z^k leaves. The paper's 3.0645 is the factor of [1, 6, 1], rounded up.";
    let mut blocks = vec![Block::text(text)];
    blocks.extend(amortised(runs).map(Block::Text));
    blocks.extend([Block::Figures(figures), Block::folded("Every rule and case", table)]);
    Some(Section::new("Emitted factors", blocks))
}

#[test]
fn a_gap_among_the_first_steps_is_one_that_never_fired() {
    let filled =
        |fired: &[u32]| with_unfired(fired.iter().copied().map(StepName::Number).collect());
    assert_eq!(filled(&[2, 4]).iter().join(" "), "1 2 3 4");
    assert_eq!(filled(&[10, u32::MAX]).len(), 2);
}
