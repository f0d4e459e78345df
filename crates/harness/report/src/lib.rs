//! Tables, figures and pages: a module for each thing that a command shows. They word the verdicts
//! that `bdvd-analysis` and `bdvd-ledger` reach, and reach none themselves.
//! The page of a [`record`] is made of `sections`, after those of a `reproduction` if it is one.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

pub mod comparison;
pub mod discovery;
mod drawing;
pub mod estimate;
pub mod export;
pub mod inspection;
mod page;
pub mod proof;
pub mod record;
mod reproduction;
pub mod rules;
pub mod saved;
mod sections;
mod table;
pub mod timeline;
pub mod tree;

pub use table::Table;
