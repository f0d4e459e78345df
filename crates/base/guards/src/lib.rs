//! Refuses what a user asks for before it can crash or hang the program: an input that is past one of
//! the [`limits`] on size and memory, work that is past its [`deadline`], and a name with an unknown [`spelling`].
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

pub mod deadline;
pub mod limits;
pub mod spelling;
