//! A canvas as a backend of plotters, so that one drawing of a chart gives both its SVG and its PDF.
//!
//! plotters counts in whole pixels, so a pixel here is a tenth of a point. A text is an encoded
//! [`Label`] for each of its lines.

use std::cell::RefCell;
use std::convert::Infallible;
use std::rc::Rc;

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

/// Its clones share the canvas.
#[derive(Clone)]
pub struct Backend(Rc<RefCell<Canvas>>);

impl Backend {
    pub fn new(size: Point) -> Self {
        Self(Rc::new(RefCell::new(Canvas::new(size))))
    }

    pub fn into_canvas(self) -> Canvas {
        self.0.take()
    }

    fn add(&self, mark: Option<Mark>) -> Drawn {
        self.0.borrow_mut().marks.extend(mark);
        Ok(())
    }
}

impl DrawingBackend for Backend {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        let (width, height) = self.0.borrow().size;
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
            self.0.borrow_mut().line(path, pen);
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

    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, at: BackendCoord) -> Drawn {
        let ((x, y), size, anchor) = (point(at), points(style.size()), style.anchor());
        let height = points(self.estimate_text_size(text, style)?.1);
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
        let mut canvas = self.0.borrow_mut();
        for (row, line) in (0..).map(f64::from).zip(text.lines().map(Label::decoded)) {
            let middle = top + size * (LETTER_HEIGHT / 2.0 + row * LINE_HEIGHT);
            match style.transform() {
                // Turned text is centred on its place.
                FontTransform::Rotate270 => canvas.upright_text(line, (x + middle, y), size),
                _ => canvas.text(line, (x, y + middle), size, align),
            }
        }
        Ok(())
    }

    fn estimate_text_size<S: BackendTextStyle>(&self, text: &str, style: &S) -> Drawn<(u32, u32)> {
        let widths = text.lines().map(|line| Label::decoded(line).width(style.size()));
        let further_lines = text.lines().skip(1).count() as f64;
        let height = style.size() * (LETTER_HEIGHT + further_lines * LINE_HEIGHT);
        Ok((widths.fold(0.0, f64::max) as u32, height as u32))
    }
}
