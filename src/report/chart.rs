//! Line and scatter charts in SVG. The legend is drawn below the axes, clear of the data.

use std::collections::HashSet;

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;

use super::page::Figure;

const WIDTH: u32 = 560;
const PLOT_HEIGHT: u32 = 340;
const LEGEND_ROW: u32 = 19;

/// Okabe and Ito's colours, which stay apart under colour blindness. Marker shapes differ too.
pub const PALETTE: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];
pub const INK: usize = 6;

pub type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

pub fn font(size: u32) -> TextStyle<'static> {
    ("sans-serif", size).into()
}

/// Text that fits `most` characters and that XML can hold.
pub fn fitted(text: &str, most: usize) -> String {
    let cut = if text.chars().count() > most { "…" } else { "" };
    text.replace(char::is_control, " ").chars().take(most).collect::<String>() + cut
}

pub fn svg(size: (u32, u32), draw: impl FnOnce(&Area) -> Result<()>) -> Result<String> {
    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        area.fill(&WHITE)?;
        draw(&area)?;
        area.present()?;
    }
    Ok(svg)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Points,
    Line,
    LineAndPoints,
    Dashed,
    Dotted,
    /// Each two points make a stroke of their own.
    Strokes,
}

pub struct Series {
    /// With an empty name it is left out of the legend.
    pub name: String,
    pub colour: usize,
    pub style: Style,
    pub points: Vec<(f64, f64)>,
}

pub enum Axis {
    Real(String),
    Whole(String),
    Log(String),
    /// Places 0, 1, … with these names.
    Named(String, Vec<String>),
}

impl Axis {
    fn place(&self, value: f64) -> f64 {
        if let Self::Log(_) = self { value.log10() } else { value }
    }

    fn title(&self) -> String {
        match self {
            Self::Log(title) => format!("{} (log scale)", fitted(title, 45)),
            Self::Real(title) | Self::Whole(title) | Self::Named(title, _) => fitted(title, 55),
        }
    }

    /// The range that shows `places`, and how many ticks it can take.
    fn range(&self, places: impl Iterator<Item = f64>) -> (std::ops::Range<f64>, usize) {
        let (low, high) = places
            .map(|place| (place, place))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or((0.0, 1.0));
        let (low, high, margin) = match self {
            Self::Real(_) => (low, high, ((high - low) * 0.07).max(high.abs() * 0.01).max(1e-9)),
            Self::Named(_, names) => (0.0, names.len() as f64 - 1.0, 0.5),
            _ => (low.floor(), high.ceil().max(low.floor() + 1.0), 0.03 * (high - low).max(1.0)),
        };
        (
            low - margin..high + margin,
            if let Self::Real(_) = self { 7 } else { ((high - low) as usize + 1).clamp(2, 10) },
        )
    }

    fn label(&self, place: f64) -> String {
        let whole = place.round();
        match self {
            Self::Real(_) if place.abs() >= 1e6 => format!("{:.3e}", place).replace(".000e", "e"),
            Self::Real(_) => format!("{}", (place * 1e4).round() / 1e4),
            _ if (place - whole).abs() > 1e-6 => String::new(),
            Self::Whole(_) => format!("{}", whole as i64),
            Self::Log(_) if whole.abs() <= 3.0 => format!("{}", 10f64.powi(whole as i32)),
            Self::Log(_) => format!("1e{whole}"),
            Self::Named(_, names) => {
                names.get(whole as usize).map(|name| fitted(name, 8)).unwrap_or_default()
            }
        }
    }
}

pub struct Chart {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
}

impl Chart {
    pub fn new(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self { title: title.into(), x, y, series: Vec::new() }
    }

    pub fn add(
        &mut self,
        name: impl Into<String>,
        colour: usize,
        style: Style,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) {
        let placed = points.into_iter().map(|(x, y)| (self.x.place(x), self.y.place(y)));
        let points: Vec<_> = placed.filter(|(x, y)| x.is_finite() && y.is_finite()).collect();
        if !points.is_empty() {
            self.series.push(Series { name: name.into(), colour, style, points });
        }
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

    pub fn figure(&self, name: &str, caption: impl Into<String>) -> Result<Figure> {
        let named: Vec<_> = self.series.iter().filter(|series| !series.name.is_empty()).collect();
        let per_row =
            if named.iter().all(|series| series.name.chars().count() <= 30) { 2 } else { 1 };
        let height = PLOT_HEIGHT + LEGEND_ROW * named.len().div_ceil(per_row) as u32 + 8;
        let svg = svg((WIDTH, height), |area| {
            self.plot(area)?;
            for (index, series) in named.iter().enumerate() {
                let (x, y) = (
                    20 + 270 * (index % per_row) as i32,
                    (PLOT_HEIGHT + 10 + LEGEND_ROW * (index / per_row) as u32) as i32,
                );
                draw(area, series, &[(x, y), (x + 26, y)], &[(x + 13, y)])?;
                area.draw_text(&fitted(&series.name, 68), &font(16), (x + 34, y - 6))?;
            }
            Ok(())
        })?;
        Ok(Figure { name: name.into(), svg, caption: caption.into() })
    }

    fn plot(&self, whole: &Area) -> Result<()> {
        let points = || self.series.iter().flat_map(|series| &series.points);
        let ((x_range, x_ticks), (y_range, y_ticks)) =
            (self.x.range(points().map(|p| p.0)), self.y.range(points().map(|p| p.1)));
        let (area, _) = whole.split_vertically(PLOT_HEIGHT);
        let mut builder = ChartBuilder::on(&area);
        builder
            .caption(fitted(&self.title, 60), font(19))
            .margin(8)
            .margin_right(24)
            .x_label_area_size(44)
            .y_label_area_size(72);
        let mut chart = builder.build_cartesian_2d(x_range, y_range)?;
        (chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.08))
            .label_style(font(15))
            .axis_desc_style(font(16)))
        .x_desc(self.x.title())
        .y_desc(self.y.title())
        .x_labels(x_ticks)
        .y_labels(y_ticks)
        .x_label_formatter(&|x| self.x.label(*x))
        .y_label_formatter(&|y| self.y.label(*y))
        .draw()?;
        for series in &self.series {
            let mut pixels: Vec<_> =
                series.points.iter().map(|point| chart.backend_coord(point)).collect();
            // Points that would hide each other are drawn once, which bounds the size of the page.
            let mut taken = HashSet::new();
            let markers: Vec<_> =
                pixels.iter().copied().filter(|(x, y)| taken.insert((x / 4, y / 4))).collect();
            if series.style != Style::Strokes {
                pixels.dedup();
            }
            draw(whole, series, &pixels, &markers)?;
        }
        Ok(())
    }
}

fn draw(area: &Area, series: &Series, line: &[(i32, i32)], markers: &[(i32, i32)]) -> Result<()> {
    let colour = PALETTE[series.colour % PALETTE.len()];
    match series.style {
        Style::Points => {}
        Style::Line | Style::LineAndPoints => {
            area.draw(&PathElement::new(line, colour.stroke_width(2)))?
        }
        Style::Dashed => area.draw(&plotters::element::DashedPathElement::new(
            line.to_vec(),
            8,
            5,
            colour.stroke_width(2),
        ))?,
        Style::Dotted => area.draw(&plotters::element::DashedPathElement::new(
            line.to_vec(),
            3,
            4,
            colour.stroke_width(1),
        ))?,
        Style::Strokes => line
            .chunks(2)
            .try_for_each(|stroke| area.draw(&PathElement::new(stroke, colour.stroke_width(2))))?,
    }
    for &(x, y) in
        markers.iter().filter(|_| matches!(series.style, Style::Points | Style::LineAndPoints))
    {
        match series.colour % 4 {
            0 => area.draw(&Circle::new((x, y), 4, colour.filled()))?,
            1 => area.draw(&TriangleMarker::new((x, y), 5, colour.filled()))?,
            2 => area.draw(&Rectangle::new([(x - 3, y - 3), (x + 4, y + 4)], colour.filled()))?,
            _ => area.draw(&Polygon::new(
                [(x - 5, y), (x, y - 5), (x + 5, y), (x, y + 5)],
                colour.filled(),
            ))?,
        }
    }
    Ok(())
}
