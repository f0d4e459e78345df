//! What stands between a user's slip and a crash, a hang or a lost file: [`limits`] on size and
//! memory, a [`deadline`], hints on [`spelling`], and a list of the [`inputs`] that no output may replace.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

pub mod deadline;
pub mod inputs;
pub mod limits;
pub mod spelling;
