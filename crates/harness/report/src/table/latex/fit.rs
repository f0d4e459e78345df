//! Fits a table into the text width of `article`. Each of these is tried before the next: to break its headings into
//! lines, to use smaller type, to break its widest cells too, and to set its columns in several parts.

use itertools::Itertools;

use super::text::{Extent, extent};
use crate::Table;

/// That is 345 pt, less some for kerning.
const TEXT_WIDTH: f64 = 341.0;
/// At 10 pt. No column is narrowed further, so a number stays on one line.
const LEAST_COLUMN: usize = 75;
/// No more columns are repeated in each part.
const MOST_KEYS: usize = 3;

pub struct TypeSize {
    pub command: &'static str,
    /// Of its letters' widths, against those at 10 pt.
    pub scale: f64,
    /// The least half of the gap between two columns.
    padding: f64,
}

const NORMAL: TypeSize = TypeSize { command: "", scale: 1.0, padding: 6.0 };
const SMALL: TypeSize = TypeSize { command: r"\small", scale: 0.925, padding: 4.0 };
const SMALLER: TypeSize = TypeSize { command: r"\footnotesize", scale: 0.85, padding: 2.5 };
/// Only if it keeps each row on one line.
const SMALLEST: TypeSize = TypeSize { command: r"\scriptsize", scale: 0.815, padding: 2.0 };

/// Widths are at 10 pt.
#[derive(Clone, Copy)]
pub struct Column {
    pub place: usize,
    pub width: f64,
    heading: Extent,
    widest_cell: f64,
}

impl Column {
    /// Its heading is broken if it is wider than `for_heading` and than the cells. Those are broken at `for_cells`.
    fn within(self, for_heading: usize, for_cells: usize) -> Self {
        let heading = self.heading.whole.min(for_heading as f64).max(self.heading.widest_word);
        Self { width: heading.max(self.widest_cell).min(for_cells as f64), ..self }
    }
}

/// One `tabular`.
pub struct Part {
    pub size: &'static TypeSize,
    pub columns: Vec<Column>,
}

impl Part {
    /// In points, with the least padding.
    pub fn width(&self) -> f64 {
        let Self { size, columns } = self;
        let text: f64 = columns.iter().map(|column| column.width).sum();
        size.scale * text + 2.0 * size.padding * (columns.len() as f64 - 1.0)
    }

    /// Half of the gap between two columns, in half points. What room is left widens it, up to the usual one.
    pub fn padding(&self) -> f64 {
        let spare = (TEXT_WIDTH - self.width()) / (2.0 * (self.columns.len() as f64 - 1.0));
        (self.size.padding + (2.0 * spare).floor() / 2.0).min(NORMAL.padding)
    }

    /// The loosest that fits.
    fn of(columns: &[Column]) -> Option<Self> {
        let limits = |least| (least..=400).rev().step_by(5);
        let headings =
            [&NORMAL, &SMALL, &SMALLER, &SMALLEST].into_iter().cartesian_product(limits(0));
        let headings = headings.map(|(size, limit)| (size, limit, usize::MAX));
        let cells = limits(LEAST_COLUMN).map(|limit| (&SMALLER, 0, limit));
        let mut parts = headings.chain(cells).map(|(size, for_heading, for_cells)| Self {
            size,
            columns: columns.iter().map(|own| own.within(for_heading, for_cells)).collect(),
        });
        parts.find(|part| part.width() <= TEXT_WIDTH)
    }
}

/// The first columns, which tell the rows apart.
fn keys(table: &Table) -> usize {
    let are_enough =
        |&count: &usize| table.rows.iter().map(|row| row[..count].iter().join("\0")).all_unique();
    (1..MOST_KEYS).find(are_enough).unwrap_or(MOST_KEYS)
}

pub fn parts(table: &Table) -> Vec<Part> {
    let column = |(place, heading)| {
        let cells = table.rows.iter().map(|row| extent(&row[place]).whole);
        Column {
            place,
            width: 0.0,
            heading: extent(heading),
            widest_cell: cells.fold(0.0, f64::max),
        }
    };
    let columns = table.headings.iter().enumerate().map(column).collect_vec();
    if let Some(whole) = Part::of(&columns) {
        return vec![whole];
    }
    // Four columns always fit, so there are more than the keys.
    let (keys, others) = columns.split_at(keys(table));
    let in_parts = |each: usize| -> Option<Vec<_>> {
        others.chunks(each).map(|own| Part::of(&[keys, own].concat())).collect()
    };
    // As few parts as fit, with about as many columns in each.
    let sizes = (2..=others.len()).map(|count| others.len().div_ceil(count)).dedup();
    sizes.filter_map(in_parts).next().unwrap_or_default()
}
