//! The figures of trees against k: their growth, and their leaves as a share of the bound.

use bdvd_analysis::counted::Growth;
use bdvd_analysis::estimated::Estimated;
use bdvd_analysis::series::Heading;
use bdvd_guards::spelling::quantity;
use bdvd_plot::Figure;
use bdvd_plot::canvas::Label;
use bdvd_plot::chart::{Axis, Chart, INK, Style, panels};
use bdvd_record::group_by;
use itertools::Itertools;

use super::legend::{Legend, MOST_COLOURS};

/// With more, a figure does not fit a page. The tables still have everything.
pub const MOST_PANELS: usize = 8;
/// A tree that falls further below its bound would flatten all the others.
const LEAST_SHARE: f64 = 1e-4;
/// So would the band of a growth whose error is more than this share of it.
const WIDEST_ERROR: f64 = 0.25;

/// The trees of one solver on one series.
pub struct Curve<'a> {
    pub heading: &'a Heading,
    ln_leaves: Vec<(f64, f64)>,
    /// k, the growth up to it, and its error.
    growths: Vec<(f64, f64, f64)>,
}

impl<'a> From<&'a Estimated> for Curve<'a> {
    fn from(own: &'a Estimated) -> Self {
        let growths = own.points.iter().filter_map(|point| {
            let growth = point.growth.filter(|own| own.error <= WIDEST_ERROR * own.value)?;
            Some((point.k as f64, growth.value, growth.error))
        });
        let ln_leaves =
            own.points.iter().map(|point| (point.k as f64, point.ln_leaves.value)).collect();
        Self { heading: own, ln_leaves, growths: growths.collect() }
    }
}

impl<'a> From<&'a Growth> for Curve<'a> {
    fn from(own: &'a Growth) -> Self {
        let ln_leaves = own.leaves.iter().map(|&(k, leaves)| (k as f64, leaves.ln())).collect();
        Self { heading: own, ln_leaves, growths: Vec::new() }
    }
}

/// As in "d = 2".
pub fn degree_label(d: usize) -> Label {
    Label::math("$d$ = ").then(d.to_string())
}

pub fn panel_title(solver: &str, d: usize) -> Label {
    Label::from(solver).then(", ").then(degree_label(d))
}

/// One panel for each solver and d. `draw` adds a curve under a name and in a colour.
fn figure(
    name: &str,
    curves: &[Curve],
    y: Axis,
    caption: &str,
    draw: fn(&mut Chart, &Curve, String, usize),
    level: fn(f64) -> f64,
) -> Option<Figure> {
    let series = curves.iter().map(|curve| &curve.heading.series).unique().collect_vec();
    let legend = Legend::of(curves.iter().map(|curve| curve.heading.class()));
    // A tree at one budget makes no line.
    let height = |curve: &&Curve| match curve.ln_leaves[..] {
        [_, .., (k, ln_leaves)] => ln_leaves / k,
        _ => 0.0,
    };
    let panel = |((solver, d), curves): ((&str, usize), Vec<&Curve>)| {
        let x = Axis::Log(Label::math("budget $k$"));
        let mut chart = Chart::new(panel_title(solver, d), x, y.clone());
        if series.len() <= MOST_COLOURS {
            for curve in &curves {
                let name = &curve.heading.series;
                draw(&mut chart, curve, name.clone(), series.iter().position(|own| *own == name)?);
            }
        } else {
            for (colour, own) in group_by(&curves, |curve| legend.colour(&curve.heading.class())) {
                let largest = own.into_iter().max_by(|a, b| height(a).total_cmp(&height(b)))?;
                draw(&mut chart, largest, legend.name(colour), colour);
            }
        }
        if chart.is_empty() {
            return None;
        }
        if let Some(alpha) = curves.iter().find_map(|curve| curve.heading.alpha) {
            chart.add_level("the bound", INK, Style::Dashed, level(alpha));
        }
        Some(chart)
    };
    let groups = group_by(curves, |curve| (curve.heading.solver.as_str(), curve.heading.d));
    let mut charts = groups.into_iter().filter_map(panel).collect_vec();
    let left_off = charts.split_off(charts.len().min(MOST_PANELS)).len();
    let mut caption = caption.to_owned();
    if series.len() > MOST_COLOURS {
        caption += " Each line is the series with the largest tree among its group of families.";
    }
    if left_off > 0 {
        caption += &format!(
            " {} no room. The tables have the numbers.",
            quantity(left_off, "more panel has", "more panels have")
        );
    }
    (!charts.is_empty()).then(|| panels(name, charts, caption))
}

pub fn growth_against_k(curves: &[Curve]) -> Option<Figure> {
    curves.iter().find(|curve| curve.growths.len() > 1)?;
    let caption = "The growth over the budgets from about k/2 to k, with its 95% band, which is often thinner than the line. One whose error is over a quarter of it is not drawn. The bound limits it only as k grows without end, so at a finite k it can lie above.";
    let draw = |chart: &mut Chart, curve: &Curve, name, colour| {
        chart.add_with_band(name, colour, &curve.growths);
    };
    figure("growth-against-k", curves, Axis::Real("growth".into()), caption, draw, |alpha| alpha)
}

pub fn share_of_bound(name: &str, curves: &[Curve]) -> Option<Figure> {
    let caption = "The leaves divided by α^k, where α is the claimed factor. A line that is level grows as fast as the bound there. A solver whose bound has a constant may lie above 1. One that falls grows more slowly, and is drawn down to 0.0001.";
    let draw = |chart: &mut Chart, curve: &Curve, name, colour| {
        let shares = curve.ln_leaves.iter().filter_map(|&(k, ln_leaves)| {
            Some((k, (ln_leaves - k * curve.heading.alpha?.ln()).exp()))
        });
        let visible = shares.filter(|&(_, share)| share >= LEAST_SHARE);
        chart.add(name, colour, Style::LineAndPoints, visible);
    };
    figure(name, curves, Axis::Log(Label::math("leaves / $α^k$")), caption, draw, |_| 1.0)
}
