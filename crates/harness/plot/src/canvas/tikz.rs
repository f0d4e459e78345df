//! A canvas as a TikZ picture. Its text is set in the document's own font.

use itertools::Itertools;

use super::{Canvas, Colour, Label, Mark, Pen, Point};
use crate::latex::latex_text;

fn point((x, y): Point) -> String {
    format!("({x:.1},{y:.1})")
}

fn colour(Colour(red, green, blue): Colour) -> String {
    format!("{{rgb,255:red,{red};green,{green};blue,{blue}}}")
}

fn stroke(Pen { colour: own, width, dashes }: Pen) -> String {
    let pattern = dashes
        .iter()
        .zip(["on", "off"].iter().cycle())
        .map(|(length, state)| format!("{state} {length}pt"));
    let dashed = (!dashes.is_empty()).then(|| format!(", dash pattern={}", pattern.format(" ")));
    format!("draw={}, line width={width}pt{}", colour(own), dashed.unwrap_or_default())
}

fn text(label: &Label) -> String {
    let spans = label.0.iter().map(|span| {
        let text = latex_text(&span.text);
        let text = if span.is_italic { format!("\\textit{{{text}}}") } else { text };
        if span.is_raised { format!("\\textsuperscript{{{text}}}") } else { text }
    });
    spans.collect()
}

fn command(mark: &Mark) -> String {
    let through = |points: &Vec<Point>| points.iter().copied().map(point).join(" -- ");
    match mark {
        Mark::Lines { strokes, pen } => {
            format!(
                "\\path[{}]\n    {};",
                stroke(*pen),
                strokes.iter().map(through).format("\n    ")
            )
        }
        Mark::Shape { corners, fill } => {
            format!("\\path[fill={}] {} -- cycle;", colour(*fill), through(corners))
        }
        Mark::Circle { centre, radius, pen, fill } => {
            let style = pen
                .map(stroke)
                .into_iter()
                .chain(fill.map(|fill| format!("fill={}", colour(fill))));
            format!(
                "\\path[{}] {} circle[radius={radius:.1}pt];",
                style.format(", "),
                point(*centre)
            )
        }
        Mark::Text { label, at, size, align, is_upright } => {
            let anchor = ["base west", "base", "base east"][*align as usize];
            let turned = if *is_upright { ", rotate=90" } else { "" };
            format!(
                "\\node[anchor={anchor}{turned}, font=\\fontsize{{{size}}}{{{size}}}\\selectfont] at {} {{{}}};",
                point(*at),
                text(label)
            )
        }
    }
}

impl Canvas {
    pub fn tikz(&self) -> String {
        format!(
            "% Drawn by bdvd. It needs \\usepackage{{tikz}}.\n\\begin{{tikzpicture}}[x=1pt, y=-1pt, inner sep=0]\n  {}\n\\end{{tikzpicture}}\n",
            self.marks.iter().map(command).format("\n  ")
        )
    }
}
