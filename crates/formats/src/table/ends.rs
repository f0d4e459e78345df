//! Finds the two columns that hold an edge's ends, or says that it cannot.

use anyhow::{Result, bail, ensure};
use itertools::Itertools;

use super::sample::{Body, Column};
use super::{header, joint_cell, rivals, unexplained};
use crate::cell_kind::CellKind;
use crate::refusal::Refusal;
use crate::text::excerpt;

#[derive(Clone, Copy)]
pub enum Ends {
    Columns([usize; 2]),
    /// With an arrow or a dash between them.
    Joined,
    /// Both in one cell.
    Inside(usize),
}

const CONNECTORS: [&str; 11] = ["->", "--", "-", "<->", "<-", "---", "-->", "=>", "→", "—", "–"];
/// Without a header, more columns of whole numbers than this are more likely a vertex's neighbours.
const MOST_UNNAMED_NUMBERS: usize = 5;

impl Ends {
    pub fn places(self) -> [usize; 2] {
        match self {
            Self::Columns(places) => places,
            Self::Joined => [0, 2],
            Self::Inside(place) => [place; 2],
        }
    }
}

pub fn are_joined(columns: &[Column]) -> bool {
    columns.len() > 2 && columns[1].cells.iter().all(|cell| CONNECTORS.contains(cell))
}

/// For a table with no header, in which only what looks like a measure can be left aside.
pub fn unnamed(body: &Body, columns: &[Column], is_declared: bool) -> Result<Ends> {
    let is_measure = |column: &Column| column.kind.is_measure();
    if joint_cell::are_edges(&columns[0].cells) && columns[1..].iter().all(is_measure) {
        return Ok(Ends::Inside(0));
    } else if are_joined(columns) {
        return Ok(Ends::Joined);
    }
    let places =
        |kind: CellKind| columns.iter().positions(|column| column.kind == kind).collect_vec();
    let (texts, numbers) = (places(CellKind::Text), places(CellKind::Whole));
    if let Some(&place) = texts.iter().find(|&&place| place > 1) {
        let sharing = only_sharing_pair(columns, &texts);
        if let Some(ends) = sharing.filter(|_| texts.len() == 2) {
            return Ok(Ends::Columns(ends));
        }
        let word = columns[place].cells.iter().find(|cell| CellKind::of(cell) == CellKind::Text);
        let (number, word) = (place + 1, excerpt(word.unwrap_or(&"")));
        let cause = format!("column {number} holds {word}, which is no weight and no time");
        bail!(unexplained(cause, sharing.or(texts.first_chunk().copied()).unwrap_or([0, 1])));
    }
    ensure!(
        texts.len() + numbers.len() <= MOST_UNNAMED_NUMBERS,
        unexplained(format!("the rows have {} columns and no header", columns.len()), [0, 1])
    );
    let labels = columns.iter().positions(Column::can_be_end).collect_vec();
    if let Some(place) = (0..2).find(|&place| !columns[place].can_be_end()) {
        let ends = labels.first_chunk().copied().unwrap_or([0, 1]);
        let cause = format!("column {} holds fractions or times, not vertices", place + 1);
        bail!(Refusal::new(cause).or_columns(ends, "reads those columns as the ends"));
    }
    Ok(Ends::Columns(if is_declared { [0, 1] } else { first_two(body, columns, &labels)? }))
}

/// For a table with a header, whose `names` explain the other columns.
pub fn named(body: &Body, columns: &[Column], names: &[String]) -> Result<Ends> {
    let is_label = |&place: &usize| {
        let (name, column) = (&names[place], &columns[place]);
        let is_row_number = header::is_row_number(name) && column.rises() && columns.len() > 2;
        let is_measure = header::is_measure(name) && column.kind == CellKind::Whole;
        !column.cells.is_empty()
            && column.can_be_end()
            && !(name.is_empty() || is_row_number || is_measure)
    };
    let labels = (0..columns.len()).filter(is_label).collect_vec();
    let texts = labels.iter().copied().filter(|&place| columns[place].kind == CellKind::Text);
    let is_interaction = |&place: &usize| {
        columns[place].cells.iter().all(|cell| joint_cell::split_interaction(cell).is_some())
    };
    let by_name = header::named_ends(names);
    let ends = if let Some(&ends) = by_name.first() {
        let is_usual = header::plain(&names[ends[0]]).contains("source");
        let others = by_name.iter().copied().chain(sharing_pairs(columns, &labels));
        (is_usual || is_unrivalled(columns, ends, others)).then_some(ends)
    } else if let Some(place) = texts.clone().find(is_interaction) {
        return Ok(Ends::Inside(place));
    } else if columns.len() == 2 {
        Some([0, 1])
    } else if labels.len() >= 2 && texts.clone().all(|place| place <= labels[1]) {
        Some(first_two(body, columns, &labels)?)
    } else {
        // Two measures share numbers easily, so they do not outweigh two columns of names.
        let is_firm = |ends: &[usize; 2]| {
            columns[ends[0]].kind == CellKind::Text
                || texts.clone().count() < 2
                || *ends == labels[..2]
        };
        only_sharing_pair(columns, &labels).filter(is_firm)
    };
    let Some([u, v]) = ends else {
        let listed = names.iter().take(40).map(|name| excerpt(name)).join(", ");
        bail!(
            "it is not plain which two columns are the ends; give --columns A,B with two of {listed}, or their numbers from 1"
        )
    };
    let is_no_end =
        |&place: &usize| header::is_attribute(&names[place]) || !columns[place].can_be_end();
    let are_ends = !by_name.is_empty() || columns[u].shares_labels_with(&columns[v]);
    if let Some(place) = [v, u].into_iter().find(is_no_end).filter(|_| !are_ends) {
        let name = excerpt(&names[place]);
        let cause =
            format!("an edge needs two columns of vertices, and {name} does not seem to be one");
        bail!(Refusal::new(cause).or_columns([u, v], "reads it as one"));
    }
    Ok(Ends::Columns([u, v]))
}

/// The first two of the columns that could hold `labels`, unless others fit better.
fn first_two(body: &Body, columns: &[Column], labels: &[usize]) -> Result<[usize; 2]> {
    let first = [labels[0], labels[1]];
    let are_names = first.iter().all(|&place| columns[place].kind == CellKind::Text);
    let rival = if are_names { None } else { rivals::best(body, labels)? };
    let Some(rival) = rival else { return Ok(first) };
    let [[a, b], [u, v]] = [rival, first].map(|places| places.map(|place| place + 1));
    let cause = format!("columns {a} and {b} look more like the ends of edges than {u} and {v} do");
    bail!(
        Refusal::new(cause)
            .or_columns(rival, "takes the former")
            .or_columns(first, "takes the latter")
    )
}

fn sharing_pairs(columns: &[Column], places: &[usize]) -> Vec<[usize; 2]> {
    let pairs = places.iter().copied().array_combinations();
    pairs.filter(|&[u, v]| columns[u].shares_labels_with(&columns[v])).collect()
}

fn only_sharing_pair(columns: &[Column], places: &[usize]) -> Option<[usize; 2]> {
    sharing_pairs(columns, places).into_iter().exactly_one().ok()
}

/// Whether the `ends` can be vertices, and no two `others` give a different number of them, as `from`
/// and `to` would that hold years.
fn is_unrivalled(
    columns: &[Column],
    ends: [usize; 2],
    others: impl Iterator<Item = [usize; 2]>,
) -> bool {
    let vertices = |[u, v]: [usize; 2]| columns[u].labels.union(&columns[v].labels).count();
    let mut others = others.filter(|other| other.iter().all(|place| !ends.contains(place)));
    ends.iter().all(|&place| columns[place].can_be_end())
        && others.all(|other| vertices(other) == vertices(ends))
}
