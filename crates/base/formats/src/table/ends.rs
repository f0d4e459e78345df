//! Finds the two columns that hold an edge's ends, or says that it cannot.

use anyhow::{Result, bail};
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
    let texts = columns.iter().positions(|column| column.kind == CellKind::Text).collect_vec();
    let mut labels = columns.iter().positions(Column::can_be_end).collect_vec();
    labels.retain(|&place| place < 2 || !columns[place].cells.is_empty());
    // Two columns of names may stand after an index or a time.
    let has_index = texts == [1, 2];
    if has_index || texts.len() == 2 && labels.len() == 3 {
        labels.sort_by_key(|place| !texts.contains(place));
    }
    let cause = if has_index && columns[1].shares_labels_with(&columns[2]) {
        None
    } else if let Some(&place) = texts.iter().find(|&&place| place > 1) {
        let word = columns[place].cells.iter().find(|cell| CellKind::of(cell) == CellKind::Text);
        let (number, word) = (place + 1, excerpt(word.unwrap_or(&"")));
        Some(format!("column {number} holds {word}, which is no weight and no time"))
    } else if labels.len() > MOST_UNNAMED_NUMBERS {
        Some(format!("the rows have {} columns and no header", columns.len()))
    } else if let Some(place) = (0..2).find(|&place| !columns[place].can_be_end()) {
        Some(format!("column {} holds fractions or times, not vertices", place + 1))
    } else if is_declared {
        return Ok(Ends::Columns([0, 1]));
    } else {
        None
    };
    let Some(cause) = cause else { return rivals::first_two(body, &labels).map(Ends::Columns) };
    // Numbers and then words are no names with spaces, and no vertex with its neighbours.
    let is_mixed = texts.first() > Some(&0);
    let refusal = if is_mixed { Refusal::new(cause) } else { unexplained(cause) };
    bail!(rivals::offered(refusal, body, &labels)?)
}

/// For a table with a header, whose `names` explain the other columns.
pub fn named(body: &Body, columns: &[Column], names: &[String]) -> Result<Ends> {
    let is_label = |&place: &usize| {
        let (name, column) = (&names[place], &columns[place]);
        let is_row_number = header::is_row_number(name) && column.rises() && columns.len() > 2;
        let is_measure = header::is_measure(name) && column.kind == CellKind::Whole;
        let is_other = name.is_empty() || is_row_number || is_measure || header::is_kind(name);
        !column.cells.is_empty() && column.can_be_end() && !is_other
    };
    let labels = (0..columns.len()).filter(is_label).collect_vec();
    let texts = labels.iter().copied().filter(|&place| columns[place].kind == CellKind::Text);
    let is_interaction = |&place: &usize| {
        columns[place].cells.iter().all(|cell| joint_cell::split_interaction(cell).is_some())
    };
    let by_name = header::named_ends(names);
    let ends = if let Some(&ends) = by_name.first() {
        let is_usual = header::plain(&names[ends[0]]).contains("source");
        let pairs = labels.iter().copied().array_combinations();
        let sharing = pairs.filter(|&[u, v]| columns[u].shares_labels_with(&columns[v]));
        let others = by_name.iter().copied().chain(sharing);
        (is_usual || is_unrivalled(columns, ends, others)).then_some(ends)
    } else if let Some(place) = texts.clone().find(is_interaction) {
        return Ok(Ends::Inside(place));
    } else if columns.len() == 2 {
        Some([0, 1])
    } else if let [u, v, ..] = labels[..] {
        // Further names could be the other side of a bipartite graph.
        let has_further_names = texts.clone().any(|place| place > v);
        let is_plain = !has_further_names || columns[u].shares_labels_with(&columns[v]);
        is_plain.then(|| rivals::first_two(body, &labels)).transpose()?
    } else {
        None
    };
    let Some([u, v]) = ends else {
        let listed = names.iter().take(40).map(|name| excerpt(name)).join(", ");
        let cause = format!(
            "it is not plain which two columns are the ends; give --columns A,B with two of {listed}, or their numbers from 1"
        );
        bail!(rivals::offered(Refusal::new(cause), body, &labels)?)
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
