//! Two algorithms with marks that are below d+1 for every d, written with the public API of rules alone.
//! Read [`marking`] beside `docs/marking.md`, and then [`pairs`] beside `docs/marking-pairs.md`.
//!
//! The functions here are never inlined, which would compile each search again in the caller.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

mod domination;
pub mod marking;
pub mod pairs;
mod root;

use std::sync::Arc;

use bdvd_search::{Engine, marked_engine_of};

#[inline(never)]
pub fn marking_engine() -> Arc<dyn Engine> {
    marked_engine_of::<marking::Steps>(marking::claim)
}

#[inline(never)]
pub fn pairs_engine() -> Arc<dyn Engine> {
    marked_engine_of::<pairs::Steps>(pairs::claim)
}
