//! Lists of rules with marks. A marked vertex may not be deleted anywhere below the node that marks it.
//!
//! Such a list has a `walk` and a `search` of its own, so that other lists pay nothing for marks. Both hold a
//! `state`, and leave each node's `firing` to the same code.

mod engine;
mod firing;
mod search;
mod state;
mod walk;

pub use engine::{LARGEST_D_WITH_POTENTIALS, marked_engine_of};
