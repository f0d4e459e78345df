//! Rule set files and their checker: all the code that a reader has to trust to believe a rule set's
//! factor. `docs/rule-sets.md` has the format and the argument.
//!
//! It uses no other crate of ours, and keeps its own patches, questions and exchanges on purpose.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

mod check;
pub mod file;

pub use check::check;
