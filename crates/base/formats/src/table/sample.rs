//! The first rows of a table, and where among them its header and its edges start.

use std::borrow::Cow;

use anyhow::{Result, bail};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::Order;
use super::header::{self, Evidence};
use crate::cell_kind::CellKind;
use crate::cells::{Separator, trimmed};
use crate::refusal::Refusal;
use crate::text::{excerpt, is_filler, weight};
use crate::{Format, Source};

const SAMPLED_ROWS: usize = 300;
/// A header may have this many rows of titles above it.
const MOST_TITLES: usize = 8;

#[derive(Default)]
pub struct Sample {
    pub lines: Vec<usize>,
    pub rows: Vec<Vec<String>>,
    /// The last comment above them, which may be a header.
    pub comment: Option<Vec<String>>,
    pub quoted_rows: usize,
}

/// Places among the sampled rows.
pub struct Top {
    pub header: Option<(usize, Evidence)>,
    pub first_edge: usize,
}

impl Sample {
    pub fn of(source: &Source, separator: Separator) -> Result<Self> {
        let mut sample = Self::default();
        let owned = |cells: &[Cow<str>]| trimmed(cells).iter().map(Cow::to_string).collect_vec();
        separator.rows(source, |row| {
            if is_filler(row.text) && sample.rows.is_empty() {
                let words = row.text.trim_start().trim_start_matches(['#', '%', '/']);
                // A Markdown fence is around the file, and no part of it.
                sample.comment =
                    Some(owned(&separator.split(words))).filter(|_| !words.starts_with('`'));
            } else if !is_filler(row.text) && !trimmed(row.cells).is_empty() {
                sample.lines.push(row.line);
                sample.rows.push(owned(row.cells));
                sample.quoted_rows += usize::from(row.text.contains('"'));
            }
            Ok(sample.rows.len() < SAMPLED_ROWS)
        })?;
        Ok(sample)
    }

    pub fn top(&self, order: Order) -> Result<Top> {
        let no_header = |first_edge| Ok(Top { header: None, first_edge });
        if order.has_header == Some(false) {
            return no_header(order.skipped_rows);
        }
        let (rows, titles, width) = (&self.rows, self.possible_titles(), self.usual_width());
        let places = 0..rows.len().min(titles + 1);
        let headers = places.filter_map(|place| Some((place, self.evidence(place, order)?)));
        let names_ends = |(place, _): &(usize, _)| !header::named_ends(&rows[*place]).is_empty();
        let first_wide = rows.iter().position(|row| row.len() > 1);
        let told = first_wide.filter(|_| order.has_header == Some(true));
        let header =
            headers.find_or_first(names_ends).or(told.map(|place| (place, Evidence::Words)));
        if let Some((place, _)) = header {
            return Ok(Top { header, first_edge: place + 1 });
        }
        // Above rows of numbers, words in a row of another width are a title.
        let numbered = rows.iter().position(|row| !is_wordy(row)).filter(|&place| place <= titles);
        if let Some(place) = numbered
            && !rows[place..].iter().any(|row| is_wordy(row))
            && rows[..place].iter().all(|row| row.len() != width)
        {
            return no_header(place);
        }
        let has_other_lone_rows =
            rows.iter().skip(first_wide.unwrap_or(0)).any(|row| row.len() == 1);
        if titles > 0 && first_wide > Some(0) && !has_other_lone_rows && order.columns.is_none() {
            let word = excerpt(&rows[0][0]);
            let cause =
                format!("{word} may be a title or a vertex; take a title out or put # before it");
            bail!(Refusal::new(cause).or_format(Format::Edges, "reads it as a vertex"));
        }
        no_header(0)
    }

    /// How many of the first rows have words, none of which comes again.
    fn possible_titles(&self) -> usize {
        let is_title = |&place: &usize| {
            let (row, below) = (&self.rows[place], &self.rows[place + 1..]);
            let comes_again = |cell: &String| {
                CellKind::of(cell) == CellKind::Text && below.iter().flatten().contains(cell)
            };
            is_wordy(row) && !row.iter().any(comes_again)
        };
        (0..self.rows.len().min(MOST_TITLES)).take_while(is_title).count()
    }

    fn usual_width(&self) -> usize {
        let widths = self.rows.iter().skip(1).map(Vec::len).filter(|&width| width > 1).counts();
        let most_usual = widths.into_iter().max_by_key(|&(width, count)| (count, width));
        most_usual.map_or(2, |(width, _)| width)
    }

    /// That the row at `place` is the header.
    fn evidence(&self, place: usize, order: Order) -> Option<Evidence> {
        let (row, below, width) = (&self.rows[place], &self.rows[place + 1..], self.usual_width());
        // R's `write.table` gives the column of row names no name.
        let lacks_corner = row.len() + 1 == width
            && below.iter().all(|row| row.len() == width)
            && self.quoted_rows == self.rows.len()
            && is_wordy(row);
        let is_asked_for = order.columns.is_some_and(|columns| columns.are_in(row));
        let fits = row.len() >= width || !header::named_ends(row).is_empty();
        match row.len() {
            1 => None,
            _ if lacks_corner => Some(Evidence::Shape),
            _ if is_asked_for => header::evidence(row, below).or(Some(Evidence::Words)),
            // Its vertices may be called anything, and its counts will show a slip.
            _ if order.is_declared && !row.iter().all(|name| header::is_new(name, below)) => None,
            _ => header::evidence(row, below).filter(|_| fits),
        }
    }
}

fn is_wordy(row: &[String]) -> bool {
    row.iter().any(|cell| CellKind::of(cell) == CellKind::Text)
}

/// One column of the sampled edges, without its missing values.
pub struct Column<'a> {
    pub cells: Vec<&'a str>,
    pub labels: FxHashSet<&'a str>,
    pub kind: CellKind,
}

impl<'a> Column<'a> {
    pub fn new(rows: &'a [Vec<String>], place: usize) -> Self {
        let cells = rows.iter().filter(|row| row.len() > 1).filter_map(|row| row.get(place));
        let is_given = |cell: &&str| CellKind::of(cell) != CellKind::Missing;
        let cells = cells.map(String::as_str).filter(is_given).collect_vec();
        let kind = cells.iter().map(|cell| CellKind::of(cell)).max().unwrap_or(CellKind::Missing);
        Self { labels: cells.iter().copied().collect(), cells, kind }
    }

    pub fn can_be_end(&self) -> bool {
        matches!(self.kind, CellKind::Whole | CellKind::Text | CellKind::Missing)
    }

    /// Two columns of vertices share some, without being one column twice.
    pub fn shares_labels_with(&self, other: &Self) -> bool {
        self.kind == other.kind
            && self.cells != other.cells
            && !self.labels.is_disjoint(&other.labels)
    }

    /// As row numbers do.
    pub fn rises(&self) -> bool {
        self.kind == CellKind::Whole
            && self.cells.iter().map(|cell| weight(cell)).is_sorted_by(|a, b| a < b)
    }
}

/// All the rows below the header, for tests that the sample is too small for.
pub struct Body<'a> {
    pub source: &'a Source,
    pub separator: Separator,
    pub first_line: usize,
}
