//! The column of weights. `--min-weight` leaves out light edges by it, and without that flag a column
//! of 0 and 1 is refused, since it often says which of the pairs are edges.

use anyhow::{Context, Result, ensure};

use super::Order;
use super::sample::Column;
use crate::builder::names_a_weight;
use crate::cell_kind::CellKind::{Missing, Text, Time};
use crate::refusal::Refusal;
use crate::text::{excerpt, weight};

#[derive(Clone, Copy)]
pub struct Weights {
    pub place: Option<usize>,
    least: Option<f64>,
    /// Whether there was a 0, a 1, and anything else.
    seen: [bool; 3],
}

fn value(cell: &str) -> Option<f64> {
    let attribute = || cell.split_once("'weight':")?.1.split([',', '}']).next();
    let flag = || ["false", "true"].iter().position(|flag| cell.eq_ignore_ascii_case(flag));
    let number = cell.parse().ok().filter(|number: &f64| number.is_infinite()).or(weight(cell));
    number.or_else(|| weight(attribute()?.trim())).or_else(|| Some(flag()? as f64))
}

impl Weights {
    /// `told` is the column that the user has named.
    pub fn of(
        columns: &[Column],
        header: &[String],
        ends: [usize; 2],
        told: Option<usize>,
        order: Order,
    ) -> Result<Self> {
        // A column with no name in a header is an index.
        let is_index = |place: usize| header.get(place).is_some_and(String::is_empty);
        let is_named = |place: usize| {
            let is_weight =
                |name: &String| names_a_weight(name) || name.to_lowercase().contains("score");
            header.get(place).is_some_and(is_weight)
        };
        let has_numbers = |place: usize| !matches!(columns[place].kind, Missing | Time | Text);
        let further =
            (0..columns.len()).filter(|&place| !ends.contains(&place) && !is_index(place));
        let further = further.filter(|&place| is_named(place) || has_numbers(place));
        let last_end = ends[0].max(ends[1]);
        let place = told.or(further.min_by_key(|&place| (!is_named(place), place < last_end)));
        ensure!(
            place.is_some() || order.min_weight.is_none(),
            "--min-weight finds no column of weights"
        );
        // `--format edges` promises to read every row as an edge.
        let may_be_flags =
            place > Some(last_end) && columns.len() == last_end + 2 && !order.takes_first_two;
        Ok(Self { place, least: order.min_weight, seen: [false, false, !may_be_flags] })
    }

    #[inline]
    pub fn is_too_light(&mut self, cell: &str) -> Result<bool> {
        if let Some(least) = self.least {
            let found = value(cell).with_context(|| format!("{} is no weight", excerpt(cell)))?;
            return Ok(found < least);
        } else if !self.seen[2] && !cell.is_empty() {
            let found = if cell == "1" { Some(1.0) } else { value(cell) };
            self.seen[[0.0, 1.0].iter().position(|&flag| found == Some(flag)).unwrap_or(2)] = true;
        }
        Ok(false)
    }

    pub fn ensure_no_flags(&self) -> Result<()> {
        let refusal = Refusal::new("the last column holds only 0 and 1, and 0 often means no edge")
            .or_min_weight(1.0, "leaves out the rows with 0")
            .or_min_weight(0.0, "reads every row as an edge");
        ensure!(self.seen != [true, true, false], refusal);
        Ok(())
    }
}
