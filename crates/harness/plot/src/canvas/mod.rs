//! A drawing in points, with y downwards, that can be written as SVG, as PDF and as TikZ.
//! plotters draws charts on it through [`Backend`]. Graphs and trees are drawn on it directly.

mod backend;
mod label;
mod pdf;
mod svg;
mod tikz;

pub use backend::{Backend, LINE_HEIGHT, units};
pub use label::{Label, is_in_the_font};

pub type Point = (f64, f64);

/// From the baseline to the middle of a digit, in font sizes.
const HALF_DIGIT: f64 = 0.36;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Colour(pub u8, pub u8, pub u8);

pub const BLACK: Colour = Colour(0, 0, 0);
pub const WHITE: Colour = Colour(255, 255, 255);
/// Okabe and Ito's colours, which stay apart under colour blindness.
pub const PALETTE: [Colour; 7] = [
    Colour(0, 114, 178),
    Colour(213, 94, 0),
    Colour(0, 158, 115),
    Colour(204, 121, 167),
    Colour(230, 159, 0),
    Colour(86, 180, 233),
    BLACK,
];

impl Colour {
    /// This share of the colour, on white.
    pub fn tint(self, share: f64) -> Self {
        let [r, g, b] =
            [self.0, self.1, self.2].map(|part| (255.0 - share * f64::from(255 - part)) as u8);
        Self(r, g, b)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Pen {
    pub colour: Colour,
    pub width: f64,
    /// The lengths of strokes and gaps, or nothing for a solid line.
    pub dashes: &'static [f32],
}

impl Pen {
    pub fn solid(colour: Colour, width: f64) -> Self {
        Self { colour, width, dashes: &[] }
    }
}

enum Mark {
    /// Each stroke runs through its points.
    Lines {
        strokes: Vec<Vec<Point>>,
        pen: Pen,
    },
    Shape {
        corners: Vec<Point>,
        fill: Colour,
    },
    Circle {
        centre: Point,
        radius: f64,
        pen: Option<Pen>,
        fill: Option<Colour>,
    },
    /// `at` is on its baseline.
    Text {
        label: Label,
        at: Point,
        size: f64,
        align: Align,
        is_upright: bool,
    },
}

#[derive(Default)]
pub struct Canvas {
    size: Point,
    marks: Vec<Mark>,
}

#[derive(Clone, Copy)]
pub enum Align {
    Left,
    Centre,
    Right,
}

impl Canvas {
    pub fn new(size: Point) -> Self {
        Self { size, marks: Vec::new() }
    }

    /// Adds `other` underneath, at the left.
    pub fn stack(&mut self, other: Self) {
        let down = |point: &mut Point| point.1 += self.size.1;
        for mut mark in other.marks {
            match &mut mark {
                Mark::Lines { strokes, .. } => strokes.iter_mut().flatten().for_each(down),
                Mark::Shape { corners, .. } => corners.iter_mut().for_each(down),
                Mark::Circle { centre: at, .. } | Mark::Text { at, .. } => down(at),
            }
            self.marks.push(mark);
        }
        self.size = (self.size.0.max(other.size.0), self.size.1 + other.size.1);
    }

    pub fn line(&mut self, points: impl Into<Vec<Point>>, pen: Pen) {
        match self.marks.last_mut() {
            // Each dash of a chart comes as a line of its own.
            Some(Mark::Lines { strokes, pen: last }) if *last == pen => strokes.push(points.into()),
            _ => self.marks.push(Mark::Lines { strokes: vec![points.into()], pen }),
        }
    }

    pub fn shape(&mut self, corners: impl Into<Vec<Point>>, fill: Colour) {
        self.marks.push(Mark::Shape { corners: corners.into(), fill });
    }

    pub fn circle(&mut self, centre: Point, radius: f64, fill: Colour, pen: Option<Pen>) {
        self.marks.push(Mark::Circle { centre, radius, pen, fill: Some(fill) });
    }

    /// `at` is level with the middle of a digit.
    pub fn text(&mut self, label: impl Into<Label>, (x, y): Point, size: f64, align: Align) {
        let (label, at) = (label.into(), (x, y + HALF_DIGIT * size));
        self.marks.push(Mark::Text { label, at, size, align, is_upright: false });
    }

    /// Centred on `at`, and reading upwards.
    pub fn upright_text(&mut self, label: Label, (x, y): Point, size: f64) {
        let at = (x + HALF_DIGIT * size, y);
        self.marks.push(Mark::Text { label, at, size, align: Align::Centre, is_upright: true });
    }
}
