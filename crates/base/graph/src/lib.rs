//! The graph, its labels, sets of vertices as bits, and the check of a solution.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

pub mod bitmask;
mod bitset;
mod graph;
mod labels;
#[cfg(feature = "testing")]
pub mod testing;
mod verify;

pub use bitset::Bitset;
pub use graph::{Graph, short_hex};
pub use labels::{Labels, composed};
pub use verify::verify;

/// Why a call failed, in words for a user.
pub type Error = Box<dyn std::error::Error + Send + Sync>;
