//! The sections that the page of any record can have, and the `curves` that they share.

pub mod costs;
pub mod counted_growth;
pub mod curves;
pub mod emitted;
pub mod estimated_growth;
pub mod league;
pub mod legend;
pub mod remarks;
pub mod runs;
pub mod study;

use bdvd_analysis::series::Heading;

use crate::table::Cell;

/// bdvd names a series by its family and settings, as in "regular n=24". Any other name is the user's.
pub fn series(Heading { family, series, .. }: &Heading) -> Cell {
    let is_ours = series.split(' ').next() == Some(family);
    if is_ours { Cell::Words(series.clone()) } else { series.into() }
}
