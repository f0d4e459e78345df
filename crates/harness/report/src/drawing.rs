//! Pictures of witnesses and patches.

use anyhow::Result;
use bdvd_formats::graph6;
use bdvd_graph::Graph;
use bdvd_patch::{Degrees, Sketch};
use bdvd_plot::Figure;
use bdvd_plot::canvas::{Canvas, Label, Point};
use bdvd_plot::drawing::{Dot, SIZE, draw};
use bdvd_prove::Example;
use itertools::Itertools;

/// A vertex with `drawn` edges, to which a sketch allows these `degrees`.
fn dot_in_patch(name: Label, is_shaded: bool, drawn: usize, degrees: Degrees) -> Dot {
    let is_open = degrees != Degrees { least: drawn, most: Some(drawn) };
    let note = match degrees {
        Degrees { least, most: None } if least != drawn => format!("≥{least}"),
        Degrees { least, most: Some(most) } if least != most => format!("{least}–{most}"),
        Degrees { most: Some(exact), .. } if is_open => exact.to_string(),
        _ => String::new(),
    };
    Dot { name, is_shaded, is_marked: false, is_open, note }
}

/// The `shaded` vertices get a name. The others show their numbers.
pub fn graph(
    name: &str,
    code: &str,
    shaded: &[(u32, String)],
    marks: &[u32],
    caption: String,
) -> Result<Figure> {
    let graph = graph6::decode(code)?.graph;
    anyhow::ensure!(graph.vertex_count() <= 64, "the witness {code} is too large to draw");
    let dot = |v: u32| {
        let given = shaded.iter().find(|(other, _)| *other == v);
        let given = given.map(|(_, name)| name.chars().take(3).collect::<String>());
        Dot {
            is_shaded: given.is_some(),
            name: given.unwrap_or(v.to_string()).into(),
            is_marked: marks.contains(&v),
            is_open: false,
            note: String::new(),
        }
    };
    Ok(Figure::new(name, draw(&graph, &graph.vertices().map(dot).collect_vec(), SIZE), caption))
}

/// An open vertex is dashed, and shows the degrees that it may have. A marked one is blue.
pub fn patch_canvas(sketch: &Sketch, shaded: &[usize], size: Point) -> Canvas {
    let n = sketch.degrees.len().min(64);
    let edges =
        sketch.edges.iter().filter(|(u, v)| *u.max(v) < n).map(|&(u, v)| (u as u32, v as u32));
    let graph = Graph::new(n, &edges.collect_vec());
    let dot = |(v, &degrees): (usize, &Degrees)| {
        let (name, drawn) = (v.to_string().into(), graph.degree(v as u32));
        let dot = dot_in_patch(name, shaded.contains(&v), drawn, degrees);
        Dot { is_marked: sketch.marks.contains(&v), ..dot }
    };
    draw(&graph, &(0..n).zip(&sketch.degrees).map(dot).collect_vec(), size)
}

pub fn patch(name: &str, sketch: &Sketch, shaded: &[usize], caption: String) -> Figure {
    Figure::new(name, patch_canvas(sketch, shaded, SIZE), caption)
}

/// Shows only the vertices that have a name. The names are formulas.
pub fn named_patch(
    name: &str,
    Example { patch, matched, .. }: &Example,
    names: &[Option<&'static str>],
    caption: String,
) -> Figure {
    let shown = names.iter().enumerate().filter_map(|(v, name)| Some((v, (*name)?))).collect_vec();
    let place = |v: usize| Some(shown.iter().position(|own| own.0 == v)? as u32);
    let edges = patch.edges.iter().filter_map(|&(u, v)| place(u).zip(place(v)));
    let graph = Graph::new(shown.len(), &edges.collect_vec());
    let dots = graph.vertices().zip(&shown).map(|(place, &(v, name))| {
        let name = Label::formula(name);
        dot_in_patch(name, matched.contains(&v), graph.degree(place), patch.degrees[v])
    });
    Figure::new(name, draw(&graph, &dots.collect_vec(), SIZE), caption)
}
