//! Rule set files and their checker: all the code that a reader has to trust to believe a rule set's
//! factor. `docs/rule-sets.md` has the format and the argument.
//!
//! `file` is what a rule set says, and `parse` reads it. `check` goes through the phases and the
//! questions, `rule` through a rule, and both use `link` and `factor`.
//!
//! It uses no other crate of ours, and keeps its own patches, questions and exchanges on purpose.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

mod check;
mod factor;
pub mod file;
mod link;
pub mod parse;
mod rule;

pub use check::check;
