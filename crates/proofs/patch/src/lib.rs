//! Case analysis by machine: patches of an unknown graph, and what a solution can do inside one.
//! `prove` and `discover` build on this. `docs/method.md` has the ideas.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

mod answer;
mod canonical;
pub mod exchange;
mod knowledge;
mod patch;
mod question;
mod relation;
mod sketch;
mod stated;

pub use answer::Answer;
pub use patch::{MOST_VERTICES, Mask, Patch, PatchVertex, UNBOUNDED, bit, set_of};
pub use question::Question;
pub use relation::Relation;
pub use sketch::{Degrees, Sketch};
