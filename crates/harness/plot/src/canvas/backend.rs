//! A canvas as a backend of plotters, so that one drawing of a chart gives both its SVG and its PDF.
//!
//! plotters counts in whole pixels, so a pixel here is a tenth of a point. It knows text only as
//! strings, which have no italics or exponents. So the backend keeps each [`Label`], and plotters
//! places a key that stands for it.

use std::cell::RefCell;
use std::collections::HashMap;
use std::convert::Infallible;
use std::rc::Rc;

use plotters::coord::Shift;
use plotters::prelude::{DrawingArea, IntoDrawingArea};
use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
    FontTransform,
};

use super::{Align, Canvas, Colour, Label, Mark, Pen, Point};

const UNITS_PER_POINT: f64 = 10.0;
/// From one line of text to the next, in font sizes. plotters spaces a legend so.
pub const LINE_HEIGHT: f64 = 1.25;
/// The height of one line alone, as plotters takes it when it centres a legend's sample.
const LETTER_HEIGHT: f64 = 0.8;

type Drawn<T = ()> = Result<T, DrawingErrorKind<Infallible>>;

/// A length in points, as plotters wants it.
pub fn units(points: f64) -> i32 {
    (points * UNITS_PER_POINT).round() as i32
}

fn points(units: impl Into<f64>) -> f64 {
    units.into() / UNITS_PER_POINT
}

fn point((x, y): BackendCoord) -> Point {
    (points(x), points(y))
}

/// The canvas has no transparency, so a colour is mixed with white. A clear one is `None`.
fn colour(BackendColor { alpha, rgb: (r, g, b) }: BackendColor) -> Option<Colour> {
    (alpha > 0.0).then(|| Colour(r, g, b).tint(alpha))
}

fn pen(style: &impl BackendStyle) -> Option<Pen> {
    Some(Pen::solid(colour(style.color())?, points(style.stroke_width())))
}

/// Its clones share the canvas and the texts.
#[derive(Clone)]
pub struct Backend {
    canvas: Rc<RefCell<Canvas>>,
    /// The lines of each text, by its key.
    texts: Rc<RefCell<HashMap<String, Vec<Label>>>>,
}

impl Backend {
    pub fn new(size: Point) -> Self {
        Self { canvas: Rc::new(RefCell::new(Canvas::new(size))), texts: Rc::default() }
    }

    pub fn area(&self) -> DrawingArea<Self, Shift> {
        self.clone().into_drawing_area()
    }

    pub fn into_canvas(self) -> Canvas {
        self.canvas.take()
    }

    /// What to give plotters in the place of a text with these lines.
    pub fn key(&self, lines: Vec<Label>) -> String {
        let mut texts = self.texts.borrow_mut();
        let key = texts.len().to_string();
        texts.insert(key.clone(), lines);
        key
    }

    fn lines(&self, key: &str) -> Vec<Label> {
        self.texts.borrow().get(key).cloned().unwrap_or_default()
    }

    fn add(&self, mark: Option<Mark>) -> Drawn {
        self.canvas.borrow_mut().marks.extend(mark);
        Ok(())
    }
}

impl DrawingBackend for Backend {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        let (width, height) = self.canvas.borrow().size;
        (units(width) as u32, units(height) as u32)
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    fn draw_pixel(&mut self, (x, y): BackendCoord, colour: BackendColor) -> Drawn {
        self.draw_rect((x, y), (x + 1, y + 1), &colour, true)
    }

    fn draw_line<S: BackendStyle>(
        &mut self,
        from: BackendCoord,
        to: BackendCoord,
        style: &S,
    ) -> Drawn {
        self.draw_path([from, to], style)
    }

    fn draw_rect<S: BackendStyle>(
        &mut self,
        (left, top): BackendCoord,
        (right, bottom): BackendCoord,
        style: &S,
        is_filled: bool,
    ) -> Drawn {
        let round = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)];
        if is_filled { self.fill_polygon(round, style) } else { self.draw_path(round, style) }
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Drawn {
        let path: Vec<_> = path.into_iter().map(point).collect();
        if let Some(pen) = pen(style).filter(|_| path.len() > 1) {
            self.canvas.borrow_mut().line(path, pen);
        }
        Ok(())
    }

    fn draw_circle<S: BackendStyle>(
        &mut self,
        centre: BackendCoord,
        radius: u32,
        style: &S,
        is_filled: bool,
    ) -> Drawn {
        let (pen, fill) =
            if is_filled { (None, colour(style.color())) } else { (pen(style), None) };
        let circle = Mark::Circle { centre: point(centre), radius: points(radius), pen, fill };
        self.add(colour(style.color()).map(|_| circle))
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> Drawn {
        let corners = corners.into_iter().map(point).collect();
        self.add(colour(style.color()).map(|fill| Mark::Shape { corners, fill }))
    }

    fn draw_text<S: BackendTextStyle>(&mut self, key: &str, style: &S, at: BackendCoord) -> Drawn {
        let ((x, y), size, anchor) = (point(at), points(style.size()), style.anchor());
        let height = points(self.estimate_text_size(key, style)?.1);
        let top = match anchor.v_pos {
            VPos::Top => 0.0,
            VPos::Center => -height / 2.0,
            VPos::Bottom => -height,
        };
        let align = match anchor.h_pos {
            HPos::Left => Align::Left,
            HPos::Center => Align::Centre,
            HPos::Right => Align::Right,
        };
        let mut canvas = self.canvas.borrow_mut();
        for (row, line) in (0..).map(f64::from).zip(self.lines(key)) {
            let middle = top + size * (LETTER_HEIGHT / 2.0 + row * LINE_HEIGHT);
            match style.transform() {
                // Turned text is centred on its place.
                FontTransform::Rotate270 => canvas.upright_text(line, (x + middle, y), size),
                _ => canvas.text(line, (x, y + middle), size, align),
            }
        }
        Ok(())
    }

    fn estimate_text_size<S: BackendTextStyle>(&self, key: &str, style: &S) -> Drawn<(u32, u32)> {
        let lines = self.lines(key);
        let widths = lines.iter().map(|line| line.width(style.size()));
        let further_lines = lines.len().saturating_sub(1) as f64;
        let height = style.size() * (LETTER_HEIGHT + further_lines * LINE_HEIGHT);
        Ok((widths.fold(0.0, f64::max) as u32, height as u32))
    }
}
