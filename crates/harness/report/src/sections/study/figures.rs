//! A study's figures: its measure, each step's share of the trees, and each step's factor.

use bdvd_analysis::study::{self, Level, Line, Measure, Step, Study};
use bdvd_plot::Figure;
use bdvd_plot::chart::{Axis, Chart, INK, Style};
use bdvd_record::group_by;
use itertools::Itertools;

use super::layout::{Layout, Placed};
use super::name::Name;
use super::pages::{Figures, Item};
use crate::page::FileNames;
use crate::table::shortened;

/// An axis is logarithmic if its last value is this many times its first.
const LOG_SPAN: f64 = 8.0;
const LONGEST_SERIES_NAME: usize = 24;
const MEANS: &str = "Means over graphs, with their 95% intervals.";

/// One way to say what a step did: a share, which is drawn as bars, and a factor, which is drawn beside its bound.
pub struct Kind {
    pub share: Quantity,
    pub factor: Quantity,
}

pub struct Quantity {
    pub heading: &'static str,
    /// The start of its figures' file names.
    file: &'static str,
    axis: &'static str,
    caption: &'static str,
    of: fn(&Step) -> Option<f64>,
}

pub const EFFECTIVE: Kind = Kind {
    share: Quantity {
        heading: "Each step's share of the deletions",
        file: "deletions",
        axis: "share of deletions",
        caption: "Each bar shows which steps delete the vertices on the way to a random leaf.",
        of: |step| Some(step.effect?.share),
    },
    factor: Quantity {
        heading: "Effective factors beside their bounds",
        file: "effective",
        axis: "effective factor",
        caption: "The factor by which a step really multiplies the leaves, for each vertex that it deletes. The gap to its bound is what the analysis gives away on these graphs. Near the leaves the budget cuts branches off, which lowers it.",
        of: |step| step.effect?.factor,
    },
};

pub const EMITTED: Kind = Kind {
    share: Quantity {
        heading: "Each step's share of the nodes",
        file: "steps",
        axis: "share of inner nodes",
        caption: "Each bar shows which steps made the inner nodes of the trees, as a mean over the graphs. Nearly all of those are just above the leaves. Of an estimated tree, these are the nodes over the upper half of its budgets.",
        of: |step| Some(step.share),
    },
    factor: Quantity {
        heading: "Emitted factors beside their bounds",
        file: "factors",
        axis: "mean branching factor",
        caption: "The mean factor of the branches that each step listed. Its bound is the largest among its cases that fired. With potentials, that may be above the solver's claimed factor. A step has no marker where it made no inner node.",
        of: |step| Some(step.mean_factor),
    },
};

fn levels(study: &Study) -> impl Iterator<Item = &Level> {
    study.lines.iter().flat_map(|line| &line.levels)
}

/// The values of the axis at which some line has a result.
pub fn places(study: &Study) -> Vec<f64> {
    levels(study).map(|level| level.at).sorted_by(f64::total_cmp).dedup().collect()
}

fn named_axis(study: &Study, places: impl Iterator<Item = f64>) -> Axis {
    let names = places.map(|at| shortened(&study.name_of(at), LONGEST_SERIES_NAME)).collect();
    let kind = if study.axis == study::Axis::Series { Axis::Listed } else { Axis::Named };
    kind(Name::worded(study.axis.name()).label(), names)
}

/// The same in every panel.
fn x_axis(study: &Study) -> Axis {
    let (places, title) = (places(study), Name::worded(study.axis.name()).label());
    let is_wide = matches!(places[..], [low, .., high] if low > 0.0 && high >= LOG_SPAN * low);
    match study.axis {
        study::Axis::Series => named_axis(study, (0..study.series.len()).map(|at| at as f64)),
        study::Axis::Parameter(_) if is_wide => Axis::Log(title),
        _ if places.iter().all(|at| at.fract() == 0.0) => Axis::Whole(title),
        _ => Axis::Real(title),
    }
}

/// Draws the `points` (x, y, error) of each item of a panel. Series have no order, so their points are
/// not joined. Each colour is moved a little aside instead, so that none hides another.
fn add_values<T>(
    chart: &mut Chart,
    study: &Study,
    panel: &[(usize, &Item<T>)],
    points: impl Fn(&T) -> Vec<(f64, f64, f64)>,
) {
    for (place, &(colour, item)) in panel.iter().enumerate() {
        let mut points = points(&item.content);
        if study.axis == study::Axis::Series {
            let aside = 0.08 * (place as f64 - (panel.len() - 1) as f64 / 2.0);
            points.iter_mut().for_each(|point| point.0 += aside);
            chart.add_with_errors(item.colour.label(), colour, &points);
        } else {
            chart.add_with_band(item.colour.label(), colour, &points);
        }
    }
}

/// Through the largest of `bounds` at each value of the axis.
fn add_bound(chart: &mut Chart, name: &str, colour: usize, bounds: Vec<(f64, f64)>) {
    let by_place = group_by(bounds, |(at, _)| at.to_bits()).into_values();
    let points = by_place.filter_map(|own| own.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)));
    chart.add(name, colour, Style::Dashed, points);
}

pub fn measure(layout: &Layout, name: String, files: &mut FileNames) -> Vec<Figure> {
    let (study, items) = (layout.study, layout.items());
    let (y, caption): (fn(_) -> _, _) = match study.measure {
        Measure::Seconds(_) => (
            Axis::Log,
            "Medians over graphs. A line has a marker only where more than half were solved.",
        ),
        Measure::Optimum => (Axis::Whole, MEANS),
        Measure::Growth => (Axis::Real, MEANS),
        Measure::LnLeaves | Measure::LnNodes => {
            (Axis::FromLn, "Geometric means over graphs, with their 95% intervals.")
        }
    };
    let figures = Figures {
        name,
        title: layout.common.clone(),
        axes: [x_axis(study), y(Name::worded(layout.measure()).label())],
        most_columns: 4,
        caption,
    };
    // A bound far above the values would flatten them.
    let ends = levels(study).flat_map(|level| [level.mean.low(), level.mean.high()]);
    let (least, most) = ends.minmax().into_option().unwrap_or_default();
    let has_bounds = study.measure == Measure::Growth
        && levels(study)
            .filter_map(|level| level.alpha)
            .any(|alpha| alpha - most <= 2.0 * (most - least));
    figures.of(&items, files, |chart, panel| {
        add_values(chart, study, panel, |line| {
            line.levels.iter().map(|level| (level.at, level.mean.value, level.mean.error)).collect()
        });
        let by_solver = group_by(panel.iter().filter(|_| has_bounds), |own| &own.1.content.solver);
        for (solver, own) in by_solver.iter() {
            let levels = own.iter().flat_map(|(_, item)| &item.content.levels);
            let (name, colour) = match solver {
                Some(solver) if by_solver.len() > 1 => (format!("the bound of {solver}"), own[0].0),
                _ => ("the bound".into(), INK),
            };
            let bounds = levels.filter_map(|level| Some((level.at, level.alpha?)));
            add_bound(chart, &name, colour, bounds.collect());
        }
    })
}

/// A rule, and its name in a figure.
type Rule<'a> = (&'a str, Name);

/// Those of one solver that made an inner node, in its order.
fn rules<'a>(lines: &[&Placed<'a>]) -> Vec<Rule<'a>> {
    let steps = lines.iter().flat_map(|own| &own.line.levels).flat_map(|level| &level.steps);
    let numbers = |(rule, steps): (&'a str, Vec<&Step>)| {
        (steps.iter().map(|step| step.number).sorted().rev().dedup().collect_vec(), rule)
    };
    let rules = group_by(steps, |step| &*step.rule).into_iter().map(numbers).sorted().collect_vec();
    // A rule set numbers its steps anew at each d.
    let is_numbered = rules.iter().all(|(numbers, _)| numbers.len() == 1);
    let named = rules.into_iter().map(|(numbers, rule)| {
        let number = numbers[0].filter(|_| is_numbered);
        let name = number.map_or(rule.into(), |number| format!("Step {number} {rule}"));
        (rule, Name::verbatim(Some(&name)))
    });
    named.collect()
}

fn step<'a>(level: &'a Level, rule: &str) -> Option<&'a Step> {
    level.steps.iter().find(|step| step.rule == rule)
}

/// The figures of the shares and of the factors, for each solver that has steps.
pub fn steps(layout: &Layout, kind: &Kind, files: &mut FileNames) -> (Vec<Figure>, Vec<Figure>) {
    let by_solver = group_by(&layout.lines, |own| &own.line.solver);
    let (mut all_shares, mut all_factors) = (Vec::new(), Vec::new());
    for lines in by_solver.values() {
        let (rules, solver) = (rules(lines), &lines[0].solver);
        let suffix = if by_solver.len() > 1 { solver.text() } else { String::new() };
        let budget = Name::joined(&layout.budget.clone().map(Name::worded));
        let figures = |quantity: &Quantity, axes, most_columns| Figures {
            name: format!("{} by {} {suffix}", quantity.file, layout.study.axis.name()),
            title: Name::joined([solver, &layout.common, &budget]),
            axes,
            most_columns,
            caption: quantity.caption,
        };
        let (study, places) = (layout.study, places(layout.study));
        let steps = || lines.iter().flat_map(|own| &own.line.levels).flat_map(|level| &level.steps);
        let Kind { share, factor } = kind;
        if steps().any(|step| (share.of)(step).is_some()) {
            let axes =
                [named_axis(study, places.iter().copied()), Axis::percent(share.axis.into())];
            all_shares.extend(shares(
                &figures(share, axes, 5),
                share,
                lines,
                &rules,
                &places,
                files,
            ));
        }
        if steps().any(|step| (factor.of)(step).is_some()) {
            let axes = [x_axis(study), Axis::Real(factor.axis.into())];
            all_factors.extend(factors(
                &figures(factor, axes, 7),
                factor,
                study,
                lines,
                &rules,
                files,
            ));
        }
    }
    (all_shares, all_factors)
}

fn shares(
    figures: &Figures,
    quantity: &Quantity,
    lines: &[&Placed],
    rules: &[Rule],
    places: &[f64],
    files: &mut FileNames,
) -> Vec<Figure> {
    let items = lines.iter().map(|own| Item {
        row: own.rest.clone(),
        column: own.main.clone(),
        colour: Name::default(),
        solver: None,
        content: own.line,
    });
    figures.of(&items.collect_vec(), files, |chart, panel| {
        for level in panel.iter().flat_map(|(_, item)| &item.content.levels) {
            let (x, mut below) = (places.partition_point(|&at| at < level.at) as f64, 0.0);
            for (colour, (rule, name)) in rules.iter().enumerate() {
                if let Some(share) = step(level, rule).and_then(quantity.of) {
                    chart.add_bar(name.label(), colour, x, (below, below + share));
                    below += share;
                }
            }
        }
    })
}

fn factors(
    figures: &Figures,
    quantity: &Quantity,
    study: &Study,
    lines: &[&Placed],
    rules: &[Rule],
    files: &mut FileNames,
) -> Vec<Figure> {
    let items = rules.iter().cartesian_product(lines).map(|((rule, name), own)| Item {
        row: own.rest.clone(),
        column: name.clone(),
        colour: own.main.clone(),
        solver: None,
        content: fired(own.line, rule),
    });
    figures.of(&items.collect_vec(), files, |chart, panel| {
        let all = panel.iter().flat_map(|(_, item)| &item.content);
        let bounds = all.filter_map(|(at, step)| Some((*at, step.bound?)));
        add_bound(chart, "the step's bound", INK, bounds.collect());
        add_values(chart, study, panel, |fired| {
            fired.iter().filter_map(|(at, step)| Some((*at, (quantity.of)(step)?, 0.0))).collect()
        });
    })
}

/// The values of the axis at which `rule` made inner nodes, with what it did there.
fn fired<'a>(line: &'a Line, rule: &str) -> Vec<(f64, &'a Step)> {
    line.levels.iter().filter_map(|level| Some((level.at, step(level, rule)?))).collect()
}
