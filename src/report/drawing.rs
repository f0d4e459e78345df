//! Draws a small graph with some vertices highlighted.

use anyhow::Result;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::chart::{PALETTE, fitted, font, svg};
use super::page::Figure;
use crate::graph::Graph;
use crate::graph::formats::graph6;

/// Moves each vertex towards where its distances in the graph would put it, from a circle.
fn layout(graph: &Graph) -> Vec<(f64, f64)> {
    let n = graph.vertex_count();
    let mut distance = vec![vec![n as f64; n]; n];
    graph.edges().for_each(|(u, v)| {
        (distance[u as usize][v as usize], distance[v as usize][u as usize]) = (1.0, 1.0)
    });
    for (via, u, v) in
        (0..n).flat_map(|via| (0..n).flat_map(move |u| (0..n).map(move |v| (via, u, v))))
    {
        distance[u][v] = distance[u][v].min(distance[u][via] + distance[via][v]);
    }
    let stress = |places: &Vec<(f64, f64)>| {
        let gap = |u: usize, v: usize| (places[u].0 - places[v].0).hypot(places[u].1 - places[v].1);
        (0..n)
            .flat_map(|u| (0..u).map(move |v| (u, v)))
            .map(|(u, v)| (gap(u, v) / distance[u][v] - 1.0).powi(2))
            .sum::<f64>()
    };
    let settle = |seed| {
        let angles = bdvd_generators::permutation(n as u32, seed)
            .into_iter()
            .map(|place| f64::from(place) * std::f64::consts::TAU / n as f64);
        let mut places: Vec<_> = angles.map(f64::sin_cos).collect();
        for u in (0..200).flat_map(|_| 0..n) {
            let (mut x, mut y, mut total) = (0.0, 0.0, 1e-9);
            for v in (0..n).filter(|&v| v != u) {
                let (dx, dy, weight) =
                    (places[u].0 - places[v].0, places[u].1 - places[v].1, distance[u][v].powi(-2));
                let stretch = distance[u][v] / dx.hypot(dy).max(1e-6);
                (x, y, total) = (
                    x + weight * (places[v].0 + dx * stretch),
                    y + weight * (places[v].1 + dy * stretch),
                    total + weight,
                );
            }
            places[u] = (x / total, y / total);
        }
        places
    };
    (0..12).map(settle).min_by(|a, b| stress(a).total_cmp(&stress(b))).unwrap_or_default()
}

/// `marked` vertices get a colour and a name. The others show their numbers.
pub fn figure(
    name: &str,
    title: &str,
    code: &str,
    marked: &[(u32, String)],
    caption: String,
) -> Result<Figure> {
    let graph = graph6::decode(code)?.graph;
    anyhow::ensure!(graph.vertex_count() <= 64, "the witness {code} is too large to draw");
    let places = layout(&graph);
    let scaled = |of: fn(&(f64, f64)) -> f64, from: f64, size: f64| {
        let (low, high) = places
            .iter()
            .map(of)
            .fold((f64::MAX, f64::MIN), |(low, high), x| (low.min(x), high.max(x)));
        places
            .iter()
            .map(move |place| (from + size * (of(place) - low) / (high - low).max(1e-9)) as i32)
    };
    let pixels: Vec<_> =
        scaled(|place| place.0, 130.0, 300.0).zip(scaled(|place| place.1, 55.0, 210.0)).collect();
    let mark = |v: u32| marked.iter().find(|(other, _)| *other == v).map(|(_, name)| name.clone());
    let centred = |size| font(size).pos(Pos::new(HPos::Center, VPos::Center));
    let svg = svg((560, 290), |area| {
        area.draw_text(&fitted(title, 60), &centred(19), (280, 16))?;
        for (u, v) in graph.edges() {
            let style = if mark(u).and(mark(v)).is_some() {
                PALETTE[1].stroke_width(4)
            } else {
                BLACK.mix(0.55).stroke_width(2)
            };
            area.draw(&PathElement::new([pixels[u as usize], pixels[v as usize]], style))?;
        }
        for (v, &pixel) in graph.vertices().zip(&pixels) {
            area.draw(&Circle::new(
                pixel,
                15,
                if mark(v).is_some() { RGBColor(255, 205, 160) } else { WHITE }.filled(),
            ))?;
            area.draw(&Circle::new(pixel, 15, BLACK))?;
            area.draw_text(&fitted(&mark(v).unwrap_or(v.to_string()), 4), &centred(17), pixel)?;
        }
        Ok(())
    })?;
    Ok(Figure { name: name.into(), svg, caption })
}

pub fn patch(
    name: &str,
    _sketch: &crate::cases::Sketch,
    _marked: &[usize],
    caption: String,
) -> Result<Figure> {
    Ok(Figure { name: name.into(), svg: String::new(), caption })
}
