//! How one series of a chart is drawn.

use std::collections::HashSet;

use crate::report::canvas::{Canvas, Label, PALETTE, Pen, Point, WHITE};

const MARKER: f64 = 2.1;
/// Markers on a line keep this far apart, so that they do not hide it.
const MARKER_GAP: f64 = 7.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Points,
    Line,
    LineAndPoints,
    Dashed,
    Dotted,
    /// Each two points make a stroke of their own.
    Strokes,
    /// The points go round an area.
    Band,
}

pub struct Series {
    pub name: Label,
    pub colour: usize,
    pub style: Style,
    pub points: Vec<Point>,
}

impl Series {
    pub fn draw(&self, canvas: &mut Canvas, points: Vec<Point>) {
        let gap = if self.style == Style::Points { MARKER } else { MARKER_GAP };
        let mut taken = HashSet::new();
        let markers =
            points.iter().rev().filter(|(x, y)| taken.insert(((x / gap) as i32, (y / gap) as i32)));
        let markers: Vec<_> = markers.copied().collect();
        self.lines(canvas, points);
        markers.into_iter().for_each(|at| self.marker(canvas, at));
    }

    pub fn draw_sample(&self, canvas: &mut Canvas, (x, y): Point, length: f64) {
        self.lines(canvas, vec![(x, y), (x + length, y)]);
        self.marker(canvas, (x + length / 2.0, y));
    }

    fn lines(&self, canvas: &mut Canvas, points: Vec<Point>) {
        const PATTERNS: [&[f32]; 4] = [&[], &[5.0, 1.5], &[1.5, 1.2], &[5.0, 1.2, 1.0, 1.2]];
        let pen = Pen::solid(PALETTE[self.colour % PALETTE.len()], 0.9);
        match self.style {
            Style::Points => {}
            Style::LineAndPoints => canvas.line(points, pen),
            Style::Line => {
                canvas.line(points, Pen { dashes: PATTERNS[self.colour % PATTERNS.len()], ..pen })
            }
            Style::Dashed => canvas.line(points, Pen { dashes: &[3.5, 2.0], width: 0.7, ..pen }),
            Style::Dotted => canvas.line(points, Pen { dashes: &[1.0, 1.5], width: 0.7, ..pen }),
            Style::Strokes => {
                points.chunks(2).for_each(|stroke| canvas.line(stroke, Pen { width: 1.2, ..pen }))
            }
            Style::Band => canvas.shape(points, pen.colour.tint(0.22), None),
        }
    }

    /// Four shapes, filled and then hollow.
    fn marker(&self, canvas: &mut Canvas, (x, y): Point) {
        if !matches!(self.style, Style::Points | Style::LineAndPoints) {
            return;
        }
        let colour = PALETTE[self.colour % PALETTE.len()];
        let (fill, pen) =
            (if self.colour % 8 < 4 { colour } else { WHITE }, Some(Pen::solid(colour, 0.6)));
        let corners: &[Point] = match self.colour % 4 {
            0 => return canvas.circle((x, y), 0.85 * MARKER, fill, pen),
            1 => &[(0.0, -1.1), (1.0, 0.7), (-1.0, 0.7)],
            2 => &[(-0.7, -0.7), (0.7, -0.7), (0.7, 0.7), (-0.7, 0.7)],
            _ => &[(-1.0, 0.0), (0.0, -1.0), (1.0, 0.0), (0.0, 1.0)],
        };
        canvas.shape(
            corners.iter().map(|(dx, dy)| (x + MARKER * dx, y + MARKER * dy)).collect::<Vec<_>>(),
            fill,
            pen,
        );
    }
}
