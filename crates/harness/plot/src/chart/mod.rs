//! Line, scatter and bar charts, alone or as panels with one legend. plotters draws them.
//!
//! One panel is 240 pt wide, a column of a two-column journal. Several take 340 pt, the text width
//! of LNCS and of LaTeX's `article`. Series differ in their markers too, so that grey print keeps
//! them apart.

mod axis;
mod grid;
mod legend;
mod panel;
mod rows;
mod series;

use std::convert::Infallible;

use axis::MOST_TICKS;
pub use axis::{Axis, Scale};
pub use grid::Grid;
use legend::Legend;
use panel::Layout;
use plotters::coord::Shift;
use plotters::prelude::{DrawingArea, DrawingAreaErrorKind, TextStyle};
pub use rows::{Rows, rows};
use series::Series;
pub use series::Style;

use super::Figure;
use super::canvas::{Backend, Canvas, Label, Point, units};

/// The place of black in the palette.
pub const INK: usize = 6;
const TEXT: f64 = 7.5;
const SMALL_TEXT: f64 = 7.0;
/// Of a figure with several panels.
pub(crate) const FULL_WIDTH: f64 = 340.0;

type Area = DrawingArea<Backend, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<Infallible>>;

pub struct Chart {
    title: Label,
    x: Axis,
    y: Axis,
    series: Vec<Series>,
}

impl Chart {
    pub fn new(title: impl Into<Label>, x: Axis, y: Axis) -> Self {
        Self { title: title.into(), x, y, series: Vec::new() }
    }

    /// With an empty name it is left out of the legend.
    pub fn add(
        &mut self,
        name: impl Into<Label>,
        colour: usize,
        style: Style,
        points: impl IntoIterator<Item = Point>,
    ) {
        let placed = points.into_iter().map(|(x, y)| (self.x.place(x), self.y.place(y)));
        let points: Vec<_> = placed.filter(|(x, y)| x.is_finite() && y.is_finite()).collect();
        if !points.is_empty() {
            self.series.push(Series { name: name.into(), colour, style, points });
        }
    }

    /// Tints the row at `y` from side to side, and so fixes the range of the x axis.
    fn shade_row(&mut self, y: f64, colour: usize) {
        let [x, _] = self.scales();
        let (left, right) = (x.places.start, x.places.end);
        self.x = Axis::Given(self.x.title(), x);
        let corners = [(left, y - 0.5), (right, y - 0.5), (right, y + 0.5), (left, y + 0.5)];
        self.add("", colour, Style::Band, corners);
    }

    /// A bar at `x` from `low` to `high`.
    pub fn add_bar(&mut self, name: impl Into<Label>, colour: usize, x: f64, (low, high): Point) {
        let (left, right) = (x - 0.4, x + 0.4);
        let corners = [(left, low), (right, low), (right, high), (left, high)];
        self.add(name, colour, Style::Bar, corners);
    }

    /// Points (x, y, error) that stand apart, each with a stroke as long as its errors.
    pub fn add_with_errors(
        &mut self,
        name: impl Into<Label>,
        colour: usize,
        points: &[(f64, f64, f64)],
    ) {
        let ends = points.iter().flat_map(|&(x, y, error)| [(x, y - error), (x, y + error)]);
        self.add("", colour, Style::Strokes, ends);
        self.add(name, colour, Style::Points, points.iter().map(|&(x, y, _)| (x, y)));
    }

    /// A line with markers, through points (x, y, error), on a band as wide as the errors.
    pub fn add_with_band(
        &mut self,
        name: impl Into<Label>,
        colour: usize,
        points: &[(f64, f64, f64)],
    ) {
        let upper = points.iter().map(|(x, y, error)| (*x, y + error));
        let lower = points.iter().map(|(x, y, error)| (*x, y - error));
        self.add("", colour, Style::Band, upper.chain(lower.rev()));
        self.add(name, colour, Style::LineAndPoints, points.iter().map(|&(x, y, _)| (x, y)));
    }

    /// A level line across the points so far.
    pub fn add_level(&mut self, name: impl Into<Label>, colour: usize, style: Style, y: f64) {
        let ends = [f64::min, f64::max].map(|end| self.points().map(|(x, _)| x).reduce(end));
        let points = ends.into_iter().flatten().map(|x| (x, self.y.place(y))).collect();
        self.series.push(Series { name: name.into(), colour, style, points });
    }

    /// The line on which both sides of a scatter plot are equal, across the points so far.
    pub fn add_diagonal(&mut self) {
        let ends =
            [f64::min, f64::max].map(|end| self.points().map(|(x, y)| end(x, y)).reduce(end));
        let points = ends.into_iter().flatten().map(|end| (end, end)).collect();
        let name = "equal".into();
        self.series.push(Series { name, colour: INK, style: Style::Dotted, points });
    }

    pub fn is_empty(&self) -> bool {
        self.series.iter().all(|series| series.points.is_empty())
    }

    pub fn figure(self, name: &str, caption: impl Into<String>) -> Figure {
        panels(name, vec![self], caption)
    }

    fn points(&self) -> impl Iterator<Item = Point> {
        self.series.iter().flat_map(|series| series.points.iter().copied())
    }

    fn scales(&self) -> [Scale; 2] {
        let (xs, ys) = self.points().unzip();
        [self.x.scale(xs, MOST_TICKS), self.y.scale(ys, MOST_TICKS)]
    }
}

/// Two panels to a row, above one legend.
pub fn panels(name: &str, charts: Vec<Chart>, caption: impl Into<String>) -> Figure {
    let layout = Layout::of(&charts);
    let (columns, rows) = (layout.columns, charts.len().div_ceil(layout.columns));
    let (width, height) = (columns as f64 * layout.size.0, rows as f64 * layout.size.1);
    let legend = Legend::of(charts.iter().flat_map(|chart| &chart.series), width);
    let canvas = drawn((width, height + legend.height()), &|backend| {
        let (above, _) = backend.area().split_vertically(units(height));
        for (chart, area) in charts.iter().zip(above.split_evenly((rows.max(1), columns))) {
            layout.draw(chart, backend, &area)?;
        }
        legend.draw(backend, height)
    });
    Figure::new(name, canvas, caption.into())
}

/// A canvas of `size`, with what `draw` has plotters put on it.
fn drawn(size: Point, draw: &dyn Fn(&Backend) -> Drawn) -> Canvas {
    let backend = Backend::new(size);
    draw(&backend).expect("drawing on a canvas cannot fail");
    backend.into_canvas()
}

fn font(size: f64) -> TextStyle<'static> {
    ("sans-serif", units(size)).into()
}

#[test]
fn long_titles_and_names_are_shown_whole() {
    let long = |word: &str| [word; 30].join(" ");
    let chart = || {
        let mut chart = Chart::new(
            long("top"),
            Axis::Real(long("across").into()),
            Axis::Log(long("up").into()),
        );
        chart.add("Q".repeat(150), 0, Style::LineAndPoints, [(1.0, 1.0), (2.0, 50.0)]);
        chart
    };
    let svg = panels("", vec![chart(), chart()], "").svg;
    let texts: String =
        svg.split('<').filter_map(|element| Some(element.split_once('>')?.1)).collect();
    assert_eq!(
        ["top", "across", "up", "Q"].map(|word| texts.matches(word).count()),
        [60, 60, 60, 150]
    );
}
