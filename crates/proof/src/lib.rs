//! Evidence about branching rules: [`audit`] tries small graphs, [`prove`] covers all graphs by the
//! [`cases`] of a patch, [`discover`] searches for a rule set, and [`ruleset`] runs one.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

pub mod audit;
pub mod cases;
pub mod discover;
pub mod prove;
pub mod ruleset;
