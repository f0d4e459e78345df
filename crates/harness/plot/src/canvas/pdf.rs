//! A canvas as a PDF of one page. krilla writes it, and embeds the letters of the font that it uses.

use std::io::{Error, Result};
use std::sync::LazyLock;

use krilla::configure::{ConfigurationBuilder, PdfVersion};
use krilla::geom::{PathBuilder, Transform};
use krilla::page::PageSettings;
use krilla::paint::{Fill, LineJoin, Paint, Stroke, StrokeDash};
use krilla::surface::Surface;
use krilla::text::{Font, GlyphId, KrillaGlyph};
use krilla::{Document, SerializeSettings};

use super::label::{EXPONENT, Label, font_files};
use super::{BLACK, Canvas, Colour, Mark, Pen, Point};

/// How far a Bézier curve's handles reach for a quarter circle.
const QUARTER_HANDLE: f32 = 0.5523;

fn set_paint(surface: &mut Surface, pen: Option<Pen>, fill: Option<Colour>) {
    let paint = |Colour(r, g, b)| Paint::from(krilla::color::rgb::Color::new(r, g, b));
    surface.set_fill(fill.map(|fill| Fill { paint: paint(fill), ..Fill::default() }));
    surface.set_stroke(pen.map(|Pen { colour, width, dashes }| Stroke {
        paint: paint(colour),
        width: width as f32,
        line_join: LineJoin::Round,
        dash: (!dashes.is_empty()).then(|| StrokeDash { array: dashes.into(), offset: 0.0 }),
        ..Stroke::default()
    }));
}

fn trace(path: &mut PathBuilder, points: &[Point]) {
    for (place, &(x, y)) in points.iter().enumerate() {
        let step = if place == 0 { PathBuilder::move_to } else { PathBuilder::line_to };
        step(path, x as f32, y as f32);
    }
}

fn trace_circle(path: &mut PathBuilder, (x, y): (f32, f32), radius: f32) {
    let handle = |a: (f32, f32), b: (f32, f32)| {
        (x + a.0 + QUARTER_HANDLE * b.0, y + a.1 + QUARTER_HANDLE * b.1)
    };
    let mut from = (radius, 0.0);
    path.move_to(x + radius, y);
    for _ in 0..4 {
        let to = (-from.1, from.0);
        let (first, second) = (handle(from, to), handle(to, from));
        path.cubic_to(first.0, first.1, second.0, second.1, x + to.0, y + to.1);
        from = to;
    }
    path.close();
}

/// Along the baseline from `x`.
fn write(surface: &mut Surface, label: &Label, size: f64, mut x: f64) {
    static FONTS: LazyLock<[Font; 2]> = LazyLock::new(|| {
        font_files().map(|file| Font::new(file.into(), 0).expect("the font is built in"))
    });
    set_paint(surface, None, Some(BLACK));
    for span in &label.0 {
        // Each glyph names the letter that it stands for, and that is what a search of the PDF finds.
        let glyphs = Vec::from_iter(span.text.char_indices().flat_map(|(at, letter)| {
            span.glyphs(letter).map(move |(id, advance)| {
                let (id, source) = (GlyphId::new(id.into()), at..at + letter.len_utf8());
                KrillaGlyph::new(id, advance as f32, 0.0, 0.0, 0.0, source, None)
            })
        }));
        let y = if span.is_raised { -EXPONENT.1 * size } else { 0.0 };
        let start = krilla::geom::Point::from_xy(x as f32, y as f32);
        let font = FONTS[usize::from(span.is_italic)].clone();
        surface.draw_glyphs(start, &glyphs, font, &span.text, span.size(size) as f32, false);
        x += span.width(size);
    }
}

fn draw(surface: &mut Surface, mark: &Mark) {
    let mut path = PathBuilder::new();
    match mark {
        Mark::Lines { strokes, pen } => {
            set_paint(surface, Some(*pen), None);
            strokes.iter().for_each(|stroke| trace(&mut path, stroke));
        }
        Mark::Shape { corners, fill } => {
            set_paint(surface, None, Some(*fill));
            trace(&mut path, corners);
        }
        Mark::Circle { centre: (x, y), radius, pen, fill } => {
            set_paint(surface, *pen, *fill);
            trace_circle(&mut path, (*x as f32, *y as f32), *radius as f32);
        }
        Mark::Text { label, at: (x, y), size, align, is_upright } => {
            let (cos, sin) = if *is_upright { (0.0, -1.0) } else { (1.0, 0.0) };
            surface.push_transform(&Transform::from_row(cos, sin, -sin, cos, *x as f32, *y as f32));
            let share_before = [0.0, 0.5, 1.0][*align as usize];
            write(surface, label, *size, -share_before * label.width(*size));
            surface.pop();
        }
    }
    if let Some(path) = path.finish() {
        surface.draw_path(&path);
    }
}

impl Canvas {
    pub fn pdf(&self) -> Result<Vec<u8>> {
        self.pdf_within(f64::INFINITY)
    }

    /// Scaled down, if it is wider than that.
    pub fn pdf_within(&self, width: f64) -> Result<Vec<u8>> {
        let scale = (width / self.size.0).min(1.0) as f32;
        // pdflatex warns of a figure whose version is later than its own.
        let version = ConfigurationBuilder::new().with_version(PdfVersion::Pdf15).finish();
        let mut document = Document::new_with(SerializeSettings {
            configuration: version.map_err(|error| Error::other(format!("{error:?}")))?,
            xmp_metadata: false,
            enable_tagging: false,
            ..SerializeSettings::default()
        });
        let [width, height] = [self.size.0, self.size.1].map(|side| (scale * side as f32).ceil());
        let mut page =
            document.start_page_with(PageSettings::from_wh(width, height).unwrap_or_default());
        let mut surface = page.surface();
        surface.push_transform(&Transform::from_scale(scale, scale));
        self.marks.iter().for_each(|mark| draw(&mut surface, mark));
        surface.pop();
        surface.finish();
        page.finish();
        document.finish().map_err(|error| Error::other(format!("{error:?}")))
    }
}
