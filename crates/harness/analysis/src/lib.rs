//! What the runs of one record show, as numbers: the [`checks`] that they pass or fail, the growth of
//! [`counted`] and of [`estimated`] trees for each [`series`], a [`study`] along each axis, and a [`league`] of solvers.
//! It also reaches the [`verdicts`] that a report only words.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

pub mod checks;
pub mod costs;
pub mod counted;
pub mod effects;
pub mod estimated;
pub mod league;
pub mod series;
pub mod study;
pub mod verdicts;
