//! A canvas as a PDF of one page. Text is drawn as outlines, so that no font has to be embedded.

use std::io::Write;

use pdf_writer::types::LineJoinStyle;
use pdf_writer::{Content, Filter, Pdf, Rect, Ref};

use super::label::{EXPONENT, Label};
use super::{BLACK, Canvas, Colour, Mark, Pen, Point};

/// How far a Bézier curve's handles reach for a quarter circle.
const QUARTER_HANDLE: f32 = 0.5523;

fn shares(Colour(r, g, b): Colour) -> [f32; 3] {
    [r, g, b].map(|part| f32::from(part) / 255.0)
}

fn painted(
    content: &mut Content,
    pen: Option<Pen>,
    fill: Option<Colour>,
    trace: impl FnOnce(&mut Content),
) {
    if let Some(Pen { colour, width, dashes }) = pen {
        let [r, g, b] = shares(colour);
        content
            .set_stroke_rgb(r, g, b)
            .set_line_width(width as f32)
            .set_dash_pattern(dashes.iter().copied(), 0.0);
    }
    if let Some([r, g, b]) = fill.map(shares) {
        content.set_fill_rgb(r, g, b);
    }
    trace(content);
    match (pen, fill) {
        (Some(_), Some(_)) => content.close_fill_nonzero_and_stroke(),
        (Some(_), None) => content.stroke(),
        (None, _) => content.fill_nonzero(),
    };
}

struct Outline<'a> {
    content: &'a mut Content,
    last: (f32, f32),
}

impl ttf_parser::OutlineBuilder for Outline<'_> {
    fn move_to(&mut self, x: f32, y: f32) {
        self.content.move_to(x, y);
        self.last = (x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.content.line_to(x, y);
        self.last = (x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let handle = |end: f32, control: f32| ((end + 2.0 * control) / 3.0).round();
        self.curve_to(
            handle(self.last.0, x1),
            handle(self.last.1, y1),
            handle(x, x1),
            handle(y, y1),
            x,
            y,
        );
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.content.cubic_to(x1, y1, x2, y2, x, y);
        self.last = (x, y);
    }

    fn close(&mut self) {
        self.content.close_path();
    }
}

/// Along the baseline from `x`.
fn text(content: &mut Content, label: &Label, size: f64, mut x: f64) {
    for span in &label.0 {
        let (unit, y) = (span.unit(size), if span.is_raised { -EXPONENT.1 * size } else { 0.0 });
        for (glyph, advance) in span.text.chars().map(|c| span.glyph(c)) {
            if span.face().glyph_bounding_box(glyph).is_some() {
                content
                    .save_state()
                    .transform([unit, 0.0, 0.0, -unit, x, y].map(|entry| entry as f32));
                painted(content, None, Some(BLACK), |content| {
                    span.face().outline_glyph(glyph, &mut Outline { content, last: (0.0, 0.0) });
                });
                content.restore_state();
            }
            x += advance * unit;
        }
    }
}

fn trace(content: &mut Content, points: &[Point]) {
    for (place, &(x, y)) in points.iter().enumerate() {
        let step = if place == 0 { Content::move_to } else { Content::line_to };
        step(content, x as f32, y as f32);
    }
}

fn draw(content: &mut Content, mark: &Mark) {
    match mark {
        Mark::Lines { strokes, pen } => painted(content, Some(*pen), None, |content| {
            strokes.iter().for_each(|stroke| trace(content, stroke));
        }),
        Mark::Shape { corners, fill } => {
            painted(content, None, Some(*fill), |content| trace(content, corners));
        }
        Mark::Circle { centre, radius, pen, fill } => painted(content, *pen, *fill, |content| {
            let (x, y, mut from) = (centre.0 as f32, centre.1 as f32, (*radius as f32, 0.0));
            content.move_to(x + from.0, y);
            for _ in 0..4 {
                let to = (-from.1, from.0);
                let handle = |a: (f32, f32), b: (f32, f32)| {
                    (x + a.0 + QUARTER_HANDLE * b.0, y + a.1 + QUARTER_HANDLE * b.1)
                };
                let (first, second) = (handle(from, to), handle(to, from));
                content.cubic_to(first.0, first.1, second.0, second.1, x + to.0, y + to.1);
                from = to;
            }
        }),
        Mark::Text { label, at, size, share, is_upright } => {
            let (cos, sin) = if *is_upright { (0.0, -1.0) } else { (1.0, 0.0) };
            content.save_state().transform([cos, sin, -sin, cos, at.0 as f32, at.1 as f32]);
            text(content, label, *size, -share * label.width(*size));
            content.restore_state();
        }
    }
}

impl Canvas {
    pub fn pdf(&self) -> std::io::Result<Vec<u8>> {
        let (width, height, mut content) =
            (self.size.0.ceil() as f32, self.size.1.ceil() as f32, Content::new());
        content
            .transform([1.0, 0.0, 0.0, -1.0, 0.0, height])
            .set_line_join(LineJoinStyle::RoundJoin);
        self.marks.iter().for_each(|mark| draw(&mut content, mark));
        let mut packer =
            flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::default());
        packer.write_all(&content.finish())?;
        let ([catalog, pages, page, stream], mut pdf) = ([1, 2, 3, 4].map(Ref::new), Pdf::new());
        pdf.set_version(1, 4);
        pdf.catalog(catalog).pages(pages);
        pdf.pages(pages).kids([page]).count(1);
        pdf.page(page)
            .parent(pages)
            .media_box(Rect::new(0.0, 0.0, width, height))
            .contents(stream)
            .resources();
        pdf.stream(stream, &packer.finish()?).filter(Filter::FlateDecode);
        Ok(pdf.finish())
    }
}
