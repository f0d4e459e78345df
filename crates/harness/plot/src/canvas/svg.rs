//! A canvas as SVG.

use itertools::Itertools;
use quick_xml::escape::escape;

use super::label::{EXPONENT, Label};
use super::{Canvas, Colour, Mark, Pen, Point};

fn paint(pen: Option<Pen>, fill: Option<Colour>) -> String {
    let hex = |Colour(r, g, b)| format!("#{r:02x}{g:02x}{b:02x}");
    let stroke = pen.map(|Pen { colour, width, dashes }| {
        let dashes = (!dashes.is_empty())
            .then(|| format!(r#" stroke-dasharray="{}""#, dashes.iter().join(" ")));
        format!(r#" stroke="{}" stroke-width="{width}"{}"#, hex(colour), dashes.unwrap_or_default())
    });
    format!(r#"fill="{}"{}"#, fill.map_or("none".into(), hex), stroke.unwrap_or_default())
}

fn listed(points: &[Point]) -> String {
    points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).join(" ")
}

fn spans(label: &Label, size: f64) -> String {
    let mut height = 0.0;
    let spans = label.0.iter().map(|span| {
        let wanted = if span.is_raised { EXPONENT.1 * size } else { 0.0 };
        let shift = std::mem::replace(&mut height, wanted) - wanted;
        let attributes = [
            (span.is_italic, r#" font-style="italic""#.into()),
            (span.is_raised, format!(r#" font-size="{:.1}""#, EXPONENT.0 * size)),
            (shift != 0.0, format!(r#" dy="{shift:.1}""#)),
        ];
        match attributes.into_iter().filter_map(|(applies, text)| applies.then_some(text)).join("")
        {
            none if none.is_empty() => escape(&span.text).into_owned(),
            some => format!("<tspan{some}>{}</tspan>", escape(&span.text)),
        }
    });
    spans.collect()
}

impl Canvas {
    pub fn svg(&self) -> String {
        let element = |mark: &Mark| match mark {
            Mark::Lines { strokes, pen } => {
                let path = strokes.iter().map(|stroke| listed(stroke)).join("M");
                format!(r#"<path d="M{path}" {}/>"#, paint(Some(*pen), None))
            }
            Mark::Shape { corners, fill } => {
                format!(r#"<polygon points="{}" {}/>"#, listed(corners), paint(None, Some(*fill)))
            }
            Mark::Circle { centre: (x, y), radius, pen, fill } => {
                format!(
                    r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" {}/>"#,
                    paint(*pen, *fill)
                )
            }
            Mark::Text { label, at: (x, y), size, align, is_upright } => {
                let anchor = ["start", "middle", "end"][*align as usize];
                let turn = if *is_upright {
                    format!(r#" transform="rotate(-90 {x:.1} {y:.1})""#)
                } else {
                    String::new()
                };
                format!(
                    r#"<text x="{x:.1}" y="{y:.1}" font-size="{size}" text-anchor="{anchor}"{turn}>{}</text>"#,
                    spans(label, *size)
                )
            }
        };
        let (width, height) = (self.size.0.ceil(), self.size.1.ceil());
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}pt\" height=\"{height}pt\" viewBox=\"0 0 {width} {height}\" font-family=\"DejaVu Sans, Verdana, sans-serif\" stroke-linejoin=\"round\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{}\n</svg>\n",
            self.marks.iter().map(element).join("\n")
        )
    }
}
