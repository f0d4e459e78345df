//! Draws a small graph with some vertices highlighted.

use bdvd_graph::Graph;
use itertools::Itertools;

use crate::canvas::{Align, BLACK, Canvas, Label, PALETTE, Pen, Point, WHITE};
use crate::layout::layout;

/// That of a drawing that shares its row with others.
pub const SIZE: Point = (200.0, 150.0);

/// How a vertex is shown.
pub struct Dot {
    pub name: Label,
    pub is_shaded: bool,
    /// Filled in blue, which goes before the shading.
    pub is_marked: bool,
    /// It may have edges that are not drawn.
    pub is_open: bool,
    pub note: String,
}

/// Turns the longest extent level, and fills the canvas as far as that keeps the shape recognisable.
fn fitted(places: Vec<Point>, size: Point, margin: f64) -> Vec<Point> {
    let gaps = places.iter().array_combinations().map(|[a, b]| (b.0 - a.0, b.1 - a.1));
    let (dx, dy) =
        gaps.max_by(|a, b| a.0.hypot(a.1).total_cmp(&b.0.hypot(b.1))).unwrap_or((1.0, 0.0));
    let (sin, cos) = dy.atan2(dx).sin_cos();
    let turned = places.iter().map(|(x, y)| (x * cos + y * sin, y * cos - x * sin)).collect_vec();
    let extent = |of: fn(&Point) -> f64| {
        let (low, high) = turned.iter().map(of).minmax().into_option().unwrap_or_default();
        ((low + high) / 2.0, (high - low).max(1e-9))
    };
    let ((x, width), (y, height)) = (extent(|place| place.0), extent(|place| place.1));
    let (across, up) = ((size.0 - 2.0 * margin) / width, (size.1 - 2.0 * margin) / height);
    let (across, up) = (across.min(1.4 * up).min(55.0), up.min(1.4 * across).min(55.0));
    turned
        .iter()
        .map(|place| (size.0 / 2.0 + across * (place.0 - x), size.1 / 2.0 + up * (place.1 - y)))
        .collect()
}

pub fn draw(graph: &Graph, dots: &[Dot], size: Point) -> Canvas {
    let is_crowded = dots.len() as f64 > 16.0 * (size.0 * size.1) / (SIZE.0 * SIZE.1);
    let (radius, text) = if is_crowded { (5.0, 5.5) } else { (7.0, 7.5) };
    let widest = dots.iter().map(|dot| dot.name.width(text)).fold(0.0, f64::max);
    let radius = f64::max(radius, widest / 2.0 + 1.8);
    let (places, mut canvas) = (fitted(layout(graph), size, radius + 15.0), Canvas::new(size));
    for (u, v) in graph.edges().map(|(u, v)| (u as usize, v as usize)) {
        let pen = if dots[u].is_shaded && dots[v].is_shaded {
            Pen::solid(PALETTE[1], 2.0)
        } else {
            Pen::solid(BLACK.tint(0.6), 0.8)
        };
        canvas.line([places[u], places[v]], pen);
    }
    for (v, (dot, &(x, y))) in graph.vertices().zip(dots.iter().zip(&places)) {
        let pen =
            Pen { dashes: if dot.is_open { &[1.6, 1.3] } else { &[] }, ..Pen::solid(BLACK, 0.7) };
        let fill = match (dot.is_marked, dot.is_shaded) {
            (true, _) => PALETTE[0].tint(0.4),
            (_, true) => PALETTE[1].tint(0.35),
            _ => WHITE,
        };
        canvas.circle((x, y), radius, fill, Some(pen));
        canvas.text(dot.name.clone(), (x, y), text, Align::Centre);
        // The note goes where no edge is.
        let angles = graph
            .neighbors(v)
            .iter()
            .map(|&u| (places[u as usize].1 - y).atan2(places[u as usize].0 - x));
        let angles = angles.sorted_by(f64::total_cmp).collect_vec();
        let next = angles
            .iter()
            .skip(1)
            .copied()
            .chain(angles.first().map(|first| first + std::f64::consts::TAU));
        let widest = angles.iter().zip(next).max_by(|a, b| (a.1 - a.0).total_cmp(&(b.1 - b.0)));
        let (sin, cos) = widest.map_or(0.0, |(from, to)| (from + to) / 2.0).sin_cos();
        let reach = radius + 4.5 + 1.3 * cos.abs() * dot.note.chars().count() as f64;
        if !dot.note.is_empty() {
            canvas.text(&dot.note, (x + reach * cos, y + reach * sin), 5.5, Align::Centre);
        }
    }
    canvas
}
