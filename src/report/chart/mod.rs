//! Line and scatter charts, alone or as panels with one legend.
//!
//! One panel is 240 pt wide, a column of a two-column journal. Several take 340 pt, the text width
//! of LNCS and of LaTeX's `article`. Series differ in their markers too, so that grey print keeps
//! them apart.

mod axis;
mod series;

pub use axis::Axis;
use axis::Scale;
use series::Series;
pub use series::Style;

use super::canvas::{Align, BLACK, Canvas, Label, Pen, Point};
use super::page::Figure;

/// The place of black in the palette.
pub const INK: usize = 6;
const TEXT: f64 = 7.5;
const SMALL_TEXT: f64 = 7.0;
const LEGEND_ROW: f64 = 11.0;
const LEGEND_SAMPLE: f64 = 22.0;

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

    /// A line with markers, through points (x, y, error), on a band as wide as the errors.
    pub fn add_with_band(
        &mut self,
        name: impl Into<Label>,
        colour: usize,
        points: &[(f64, f64, f64)],
    ) {
        let (upper, lower) = (
            points.iter().map(|(x, y, error)| (*x, y + error)),
            points.iter().map(|(x, y, error)| (*x, y - error)),
        );
        self.add("", colour, Style::Band, upper.chain(lower.rev()));
        self.add(name, colour, Style::LineAndPoints, points.iter().map(|&(x, y, _)| (x, y)));
    }

    /// A level line across the points so far.
    pub fn add_level(&mut self, name: impl Into<Label>, colour: usize, style: Style, y: f64) {
        let xs = self.series.iter().flat_map(|series| &series.points).map(|point| point.0);
        let ends = [xs.clone().reduce(f64::min), xs.reduce(f64::max)];
        let points = ends.into_iter().flatten().map(|x| (x, self.y.place(y))).collect();
        self.series.push(Series { name: name.into(), colour, style, points });
    }

    /// The line on which both sides of a scatter plot are equal, across the points so far.
    pub fn add_diagonal(&mut self) {
        let all = self.series.iter().flat_map(|series| &series.points).flat_map(|&(x, y)| [x, y]);
        let ends = [all.clone().reduce(f64::min), all.reduce(f64::max)];
        let points = ends.into_iter().flatten().map(|end| (end, end)).collect();
        self.series.push(Series {
            name: "equal".into(),
            colour: INK,
            style: Style::Dotted,
            points,
        });
    }

    pub fn is_empty(&self) -> bool {
        self.series.iter().all(|series| series.points.is_empty())
    }

    pub fn figure(self, name: &str, caption: impl Into<String>) -> Figure {
        panels(name, vec![self], caption)
    }

    fn scales(&self) -> [Scale; 2] {
        let points = || self.series.iter().flat_map(|series| &series.points);
        [
            self.x.scale(points().map(|point| point.0), 6),
            self.y.scale(points().map(|point| point.1), 6),
        ]
    }

    /// `gutter` is the room for the y axis's numbers.
    fn draw(&self, canvas: &mut Canvas, (left, top): Point, (width, height): Point, gutter: f64) {
        let ([x, y], frame) = (self.scales(), Pen::solid(BLACK, 0.5));
        let (x0, x1) = (left + 15.0 + gutter, left + width - 6.0);
        let (y0, y1) = (
            top + height - if self.x.title().is_empty() { 16.0 } else { 27.0 },
            top + if self.title.is_empty() { 5.0 } else { 14.0 },
        );
        let across = |place: f64| x0 + (x1 - x0) * (place - x.low) / (x.high - x.low);
        let up = |place: f64| y0 + (y1 - y0) * (place - y.low) / (y.high - y.low);
        for (place, label) in &y.ticks {
            canvas.line([(x0, up(*place)), (x1, up(*place))], Pen::solid(BLACK.tint(0.1), 0.4));
            canvas.line([(x0 - 2.0, up(*place)), (x0, up(*place))], frame);
            canvas.text(label.clone(), (x0 - 3.5, up(*place)), SMALL_TEXT, Align::Right);
        }
        let mut free_from = left;
        for (place, label) in &x.ticks {
            let (at, half) = (across(*place), label.width(SMALL_TEXT) / 2.0);
            canvas.line([(at, y0), (at, y0 + 2.0)], frame);
            if at - half >= free_from && at + half <= left + width {
                canvas.text(label.clone(), (at, y0 + 7.5), SMALL_TEXT, Align::Centre);
                free_from = at + half + 2.0;
            }
        }
        canvas.line([(x0, y1), (x0, y0), (x1, y0)], frame);
        canvas.text(
            self.title.clone().fitted(TEXT, x1 - x0),
            ((x0 + x1) / 2.0, top + 6.0),
            TEXT,
            Align::Centre,
        );
        canvas.text(
            self.x.title().fitted(TEXT, x1 - x0),
            ((x0 + x1) / 2.0, y0 + 18.0),
            TEXT,
            Align::Centre,
        );
        canvas.upright_text(
            self.y.title().fitted(TEXT, y0 - y1 + 16.0),
            (left + 6.0, (y0 + y1) / 2.0),
            TEXT,
        );
        let (bands, rest): (Vec<_>, Vec<_>) =
            self.series.iter().partition(|series| series.style == Style::Band);
        for series in bands.into_iter().chain(rest) {
            series.draw(canvas, series.points.iter().map(|&(x, y)| (across(x), up(y))).collect());
        }
    }
}

/// Two panels to a row, above one legend.
pub fn panels(name: &str, charts: Vec<Chart>, caption: impl Into<String>) -> Figure {
    let (columns, panel) =
        if charts.len() == 1 { (1, (240.0, 160.0)) } else { (2, (170.0, 128.0)) };
    let width = columns as f64 * panel.0;
    let (mut legend, mut at) = (
        Vec::<(&Series, Label, Point)>::new(),
        (8.0, charts.len().div_ceil(columns) as f64 * panel.1 + 4.0),
    );
    for series in
        charts.iter().flat_map(|chart| &chart.series).filter(|series| !series.name.is_empty())
    {
        if legend.iter().all(|(other, ..)| other.name != series.name) {
            let label = series.name.clone().fitted(SMALL_TEXT, width - LEGEND_SAMPLE - 12.0);
            let length = LEGEND_SAMPLE + label.width(SMALL_TEXT);
            if at.0 + length > width - 2.0 {
                at = (8.0, at.1 + LEGEND_ROW);
            }
            legend.push((series, label, at));
            at.0 += length + 10.0;
        }
    }
    let mut canvas = Canvas::new((width, at.1 + 7.0));
    let ticks = charts
        .iter()
        .flat_map(|chart| chart.scales().into_iter().skip(1))
        .flat_map(|scale| scale.ticks);
    let gutter = ticks.map(|(_, label)| label.width(SMALL_TEXT)).fold(0.0, f64::max);
    for (index, chart) in charts.iter().enumerate() {
        chart.draw(
            &mut canvas,
            ((index % columns) as f64 * panel.0, (index / columns) as f64 * panel.1),
            panel,
            gutter,
        );
    }
    for (series, label, (x, y)) in legend {
        series.draw_sample(&mut canvas, (x, y), LEGEND_SAMPLE - 5.0);
        canvas.text(label, (x + LEGEND_SAMPLE, y), SMALL_TEXT, Align::Left);
    }
    Figure::new(name, canvas, caption.into())
}
