//! Lists of rules with marks. A marked vertex may not be deleted anywhere below the node that marks it.
//!
//! Such a list has a `walk` of its own, and its own kind of node for the `search`, so that other lists pay nothing
//! for marks. Both keep the graph and its marks in a `state`, and both find a node's rule by `firing`.

mod engine;
mod firing;
mod search;
mod state;
mod walk;

pub use engine::marked_engine_of;
