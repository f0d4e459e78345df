//! What the rows and columns of a table are, as its first rows show.

use anyhow::{Result, bail, ensure};
use itertools::Itertools;

use super::ends::{self, Ends};
use super::first_row::{Doubt, FirstRow};
use super::glued::ExtraWords;
use super::header::{self, Evidence};
use super::sample::{Body, Column, Sample, Top};
use super::weights::Weights;
use super::{Order, unexplained};
use crate::Source;
use crate::cell_kind::CellKind;
use crate::cells::{Separator, trimmed};
use crate::head::Head;
use crate::refusal::Refusal;
use crate::rows::Row;
use crate::text::excerpt;

pub struct Layout {
    pub separator: Separator,
    pub ends: Ends,
    pub weights: Weights,
    pub glued: ExtraWords,
    /// The line at which the edges start.
    pub first_line: usize,
    pub header: Vec<String>,
    /// A row further down that is equal to the header may be an edge.
    pub header_could_be_edge: bool,
    pub first_row: Option<FirstRow>,
    pub width: usize,
    /// The columns after the ends.
    pub measures: Vec<usize>,
    /// The user has not said which columns are the ends, so every cell needs an explanation.
    pub is_inferred: bool,
    pub has_numbers: bool,
    pub notes: Vec<String>,
    /// Texts are in quotes, so a word without them is no name.
    has_quotes: bool,
    has_no_comments: bool,
}

/// The names of the columns, if there are any, for rows of the given `width`.
fn names(sample: &Sample, top: &Top, width: usize, order: Order) -> Vec<String> {
    if let Some((place, _)) = top.header {
        let mut names = sample.rows[place].clone();
        let body = &sample.rows[top.first_edge..];
        if names.len() + 1 == width && body.iter().all(|row| row.len() == width) {
            names.insert(0, String::new());
        }
        return names;
    }
    let is_header = |comment: &Vec<String>| {
        let names_ends = width > 2 && !header::named_ends(comment).is_empty();
        let is_asked_for = order.columns.is_some_and(|columns| columns.are_in(comment));
        comment.len() == width && order.has_header != Some(false) && (names_ends || is_asked_for)
    };
    sample.comment.clone().filter(is_header).unwrap_or_default()
}

impl Layout {
    pub fn of(source: &Source, head: &Head, order: Order) -> Result<Self> {
        let separator = Separator::of(head);
        let sample = Sample::of(source, separator)?;
        let top = sample.top(order)?;
        let rows = sample.rows.get(top.first_edge..).unwrap_or_default();
        let widest = rows.iter().map(Vec::len).max().unwrap_or(0).max(2);
        let header = names(&sample, &top, widest, order);
        let width = if header.is_empty() { widest } else { header.len() };
        let columns = (0..width).map(|place| Column::new(rows, place)).collect_vec();
        let no_line = if sample.rows.is_empty() { 0 } else { usize::MAX };
        let first_line = sample.lines.get(top.first_edge).copied().unwrap_or(no_line);
        let told = order.columns.map_or(Ok(Vec::new()), |told| told.places(&header, width))?;
        let body = Body { source, separator, first_line };
        let ends = match told[..] {
            [u, v, ..] if u == v => Ends::Inside(u),
            [u, v, ..] => Ends::Columns([u, v]),
            _ if order.takes_first_two && ends::are_joined(&columns) => Ends::Joined,
            _ if order.takes_first_two => Ends::Columns([0, 1]),
            _ if header.is_empty() => ends::unnamed(&body, &columns, order.is_declared)?,
            _ => ends::named(&body, &columns, &header)?,
        };
        let [u, v] = ends.places();
        let may_be_glued = separator != Separator::Blanks
            && order.columns.is_none()
            && header.is_empty()
            && u != v;
        let glued = may_be_glued
            .then(|| ExtraWords::of([&columns[u].cells, &columns[v].cells], separator.is_arrow()));
        let mut layout = Self {
            separator,
            ends,
            weights: Weights::of(&columns, &header, [u, v], told.get(2).copied(), order)?,
            glued: glued.transpose()?.unwrap_or_default(),
            first_line,
            header,
            header_could_be_edge: matches!(top.header, Some((_, Evidence::Words))),
            first_row: None,
            width,
            measures: (u.max(v) + 1..width).collect(),
            is_inferred: order.columns.is_none() && !order.takes_first_two,
            has_numbers: columns[u].kind == CellKind::Whole && columns[v].kind == CellKind::Whole,
            notes: Vec::new(),
            has_quotes: 2 * sample.quoted_rows > sample.rows.len(),
            has_no_comments: order.has_header == Some(false)
                && !order.takes_first_two
                && order.skipped_rows == 0,
        };
        let is_header_told =
            order.has_header.is_some() || order.columns.is_some_and(|named| named.are_names());
        if !is_header_told {
            layout.first_row = layout.doubted_row(&sample, &top);
        }
        let labels =
            columns.iter().filter(|column| !column.cells.is_empty() && column.can_be_end());
        layout.notes =
            layout.choices(&sample, &top, order, labels.count() > 2 && !order.is_declared);
        Ok(layout)
    }

    fn doubted_row(&self, sample: &Sample, top: &Top) -> Option<FirstRow> {
        let (doubt, row) = if self.header_could_be_edge {
            (Doubt::KnownWords, &self.header)
        } else {
            let could_be_header = self.header.is_empty()
                && sample.comment.is_none()
                && matches!(self.ends, Ends::Columns(_))
                && !self.glued.is_some();
            let row = sample.rows.get(top.first_edge);
            let row = row.filter(|row| could_be_header && row.len() == self.width)?;
            (Doubt::about_edge(row, self.separator)?, row)
        };
        Some(FirstRow { doubt, ends: self.ends.places().map(|place| row[place].clone()) })
    }

    /// Notes on what was chosen.
    fn choices(&self, sample: &Sample, top: &Top, order: Order, has_choice: bool) -> Vec<String> {
        let (mut notes, [u, v]) = (Vec::new(), self.ends.places());
        if self.glued.is_some() {
            notes.push("dropped weights or other numbers beside the names (--columns makes them part of the names)".into());
        }
        let above = top.header.map_or(top.first_edge, |(place, _)| place);
        if let Some(title) = sample.rows.first().filter(|_| above > order.skipped_rows) {
            notes.push(format!("skipped the title {}", excerpt(&title.join(" "))));
        }
        if let Some(place) = self.weights.place.filter(|_| order.min_weight.is_some()) {
            notes.push(format!("took column {} as the weight", place + 1));
        }
        if !self.is_inferred {
            return notes;
        }
        if !self.header.is_empty() && (order.has_header.is_none() || self.width > 2) {
            let [u, v] = [u, v].map(|place| excerpt(&self.header[place]));
            notes.push(format!("took the columns {u} and {v} (--columns names others, and --format csv-no-header reads the header as an edge)"));
        } else if matches!(self.ends, Ends::Columns(_)) && has_choice {
            let [u, v] = [u + 1, v + 1];
            notes.push(format!("took columns {u} and {v} as the ends (--columns names others)"));
        }
        notes
    }

    /// Naming the columns that were inferred settles a doubt about a row.
    pub fn refusal(&self, cause: String, effect: &str) -> Refusal {
        Refusal::new(cause).or_columns(self.ends.places(), effect)
    }

    /// Whether a row that starts like a comment has the shape of an edge.
    pub fn may_be_edge(&self, Row { cells, .. }: &Row) -> bool {
        !self.has_numbers
            && trimmed(cells).len() == self.width
            && cells[0].len() > 1
            && !cells[0][1..].starts_with(' ')
    }

    pub fn reads_as_edge(&self, row: &Row) -> bool {
        self.has_no_comments && self.may_be_edge(row)
    }

    #[inline]
    pub fn check_row(&self, row: &Row) -> Result<()> {
        let cells = trimmed(row.cells);
        let (found, width) = (cells.len(), self.width);
        if !self.is_inferred || found == 1 {
            return Ok(());
        }
        let refusal = |cause| unexplained(cause).or_columns(self.ends.places(), "takes those");
        // Empty cells at the end of a row are missing values. Blanks cannot show those.
        let is_short = found < width
            && (self.separator == Separator::Blanks
                || self.header.is_empty() && row.cells.len() < width);
        let cause =
            || format!("{} has {found} cells where other rows have {width}", excerpt(row.text));
        ensure!(found <= width && !is_short, refusal(cause()));
        let unnamed = self.measures.iter().filter(|_| self.header.is_empty());
        let mut unnamed = unnamed.filter_map(|&column| cells.get(column));
        match unnamed.find(|cell| !CellKind::of(cell).is_measure()) {
            Some(cell) => bail!(refusal(format!("{} is no weight and no time", excerpt(cell)))),
            None => Ok(()),
        }
    }

    /// Whether `end`, a cell of `line`, stands for a value that is not there.
    pub fn is_missing(&self, line: &str, end: &str) -> Result<bool> {
        if CellKind::of(end) != CellKind::Missing || line.contains(&format!("\"{end}\"")) {
            return Ok(end.is_empty());
        }
        let is_sure = end.is_empty() || self.has_numbers || self.has_quotes;
        let cause =
            || format!("{end} may be a name or a missing end; empty the cell if it is missing");
        ensure!(is_sure || !self.is_inferred, self.refusal(cause(), "reads it as a name"));
        Ok(is_sure)
    }
}
