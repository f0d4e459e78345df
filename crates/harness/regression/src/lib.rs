//! Whether a change made a solver better or worse: the [`comparison`] of two records, and the
//! [`history`] of a suite over git revisions.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

pub mod comparison;
pub mod history;
