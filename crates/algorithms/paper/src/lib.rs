//! Xiao's algorithm and the two baselines that his paper names, and nothing else. Start at [`steps`],
//! which has a file for each step.
//!
//! Each is exported as a finished engine, so that its search is compiled once, here. Those functions
//! are never inlined, which would compile it again in the caller.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

pub mod hitting_set;
pub mod star;
pub mod steps;

use std::sync::Arc;

use bdvd_search::{Engine, engine_of};

/// The search of the paper's seven steps.
#[inline(never)]
pub fn paper_engine() -> Arc<dyn Engine> {
    engine_of::<steps::Steps>(steps::claim)
}
