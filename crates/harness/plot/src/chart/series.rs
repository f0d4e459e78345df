//! One series of a chart, as elements of plotters.

use std::collections::HashSet;

use plotters::element::DashedPathElement;
use plotters::prelude::*;

use crate::canvas::{Backend, Colour, Label, PALETTE, Point, units};

pub const BAND_TINT: f64 = 0.22;
const MARKER: f64 = 2.1;
/// Markers on a line keep this far apart, so that they do not hide it.
const MARKER_GAP: f64 = 7.0;

/// At places on a chart's axes, or at pixels.
type Element<At> = DynElement<'static, Backend, At>;
type Pixel = (i32, i32);

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Points,
    LineAndPoints,
    /// The same, but level from each point to under the next.
    Stairs,
    Dashed,
    Dotted,
    /// Each two points make a stroke of their own.
    Strokes,
    /// The points go round an area.
    Band,
    /// The same, in full colour.
    Bar,
}

pub struct Series {
    pub name: Label,
    pub colour: usize,
    pub style: Style,
    pub points: Vec<Point>,
}

impl Series {
    /// `pixel` says where the chart puts a point.
    pub fn elements(&self, pixel: &dyn Fn(&Point) -> Pixel) -> Vec<Element<Point>> {
        if let (Style::Dashed, &[only]) = (self.style, &self.points[..]) {
            let stroke = self.lines(&[(-units(4.5), 0), (units(4.5), 0)]).remove(0);
            return vec![(EmptyElement::at(only) + stroke).into_dyn()];
        }
        let gap = units(if self.style == Style::Points { MARKER } else { MARKER_GAP });
        let mut taken = HashSet::new();
        let has_room = |at: &&Point| taken.insert((pixel(at).0 / gap, pixel(at).1 / gap));
        let markers = self.points.iter().rev().filter(has_room).filter_map(|&at| self.marker(at));
        self.lines(&self.corners()).into_iter().chain(markers).collect()
    }

    /// Of its line.
    fn corners(&self) -> Vec<Point> {
        if self.style != Style::Stairs {
            return self.points.clone();
        }
        let steps = self.points.windows(2).flat_map(|pair| [(pair[1].0, pair[0].1), pair[1]]);
        self.points.first().copied().into_iter().chain(steps).collect()
    }

    /// For a legend: a stretch of its line to the right of `start`, with a marker in the middle.
    pub fn sample(&self, start: Pixel, length: f64) -> Element<Pixel> {
        let nothing = || EmptyElement::at((0, 0)).into_dyn();
        let (end, half) = (units(length), units(2.5));
        let points: &[Pixel] = match self.style {
            Style::Bar => &[(0, -half), (end, -half), (end, half), (0, half)],
            _ => &[(0, 0), (end, 0)],
        };
        let line = self.lines(points).pop().unwrap_or_else(nothing);
        let marker = self.marker((units(length / 2.0), 0)).unwrap_or_else(nothing);
        (EmptyElement::at(start) + line + marker).into_dyn()
    }

    fn ink(&self) -> RGBColor {
        let Colour(r, g, b) = PALETTE[self.colour % PALETTE.len()];
        RGBColor(r, g, b)
    }

    fn pen(&self, width: f64) -> ShapeStyle {
        self.ink().stroke_width(units(width) as u32)
    }

    fn lines<At: Clone + 'static>(&self, points: &[At]) -> Vec<Element<At>> {
        let solid = |points: &[At], width| PathElement::new(points, self.pen(width)).into_dyn();
        let dashed = |(dash, gap), width| {
            DashedPathElement::new(points.to_vec(), units(dash), units(gap), self.pen(width))
                .into_dyn()
        };
        match self.style {
            Style::Points => Vec::new(),
            Style::LineAndPoints | Style::Stairs => vec![solid(points, 0.9)],
            Style::Dashed => vec![dashed((3.5, 2.0), 0.7)],
            Style::Dotted => vec![dashed((1.0, 1.5), 0.7)],
            Style::Strokes => points.chunks(2).map(|ends| solid(ends, 1.2)).collect(),
            Style::Band => vec![Polygon::new(points, self.ink().mix(BAND_TINT)).into_dyn()],
            Style::Bar => {
                // Bars have no markers to tell them apart, so the palette's second round is paler.
                let tint = if self.colour < PALETTE.len() { 0.85 } else { 0.4 };
                vec![Polygon::new(points, self.ink().mix(tint)).into_dyn()]
            }
        }
    }

    /// Four shapes, filled and then hollow.
    fn marker<At: Clone + 'static>(&self, at: At) -> Option<Element<At>> {
        if !matches!(self.style, Style::Points | Style::LineAndPoints | Style::Stairs) {
            return None;
        }
        let (centre, rim) = (EmptyElement::at(at), self.pen(0.6));
        let fill = if self.colour % 8 < 4 { self.ink().filled() } else { WHITE.filled() };
        let corners: &[Point] = match self.colour % 4 {
            0 => {
                let circle = |style| Circle::new((0, 0), units(0.85 * MARKER), style);
                return Some((centre + circle(fill) + circle(rim)).into_dyn());
            }
            1 => &[(0.0, -1.1), (1.0, 0.7), (-1.0, 0.7)],
            2 => &[(-0.7, -0.7), (0.7, -0.7), (0.7, 0.7), (-0.7, 0.7)],
            _ => &[(-1.0, 0.0), (0.0, -1.0), (1.0, 0.0), (0.0, 1.0)],
        };
        let corners: Vec<_> =
            corners.iter().map(|(x, y)| (units(MARKER * x), units(MARKER * y))).collect();
        // Going one side further joins the rim at its first corner too.
        let outline = PathElement::new([&corners[..], &corners[..2]].concat(), rim);
        Some((centre + Polygon::new(corners, fill) + outline).into_dyn())
    }
}
