//! The sections that the page of any record can have, and the `curves` that they share.

pub mod costs;
pub mod counted_growth;
pub mod curves;
pub mod effective;
pub mod emitted;
pub mod estimated_growth;
pub mod league;
pub mod legend;
pub mod remarks;
pub mod runs;
pub mod study;
