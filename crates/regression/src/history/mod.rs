//! Runs a suite on git revisions: each is built away from the work tree and called through
//! `solve --json`, so that all see the same graphs.

mod builder;
mod git;
mod instructions;
mod timeline;
mod toolchain;
mod workshop;

pub use builder::{Builder, Profile};
pub use git::{Repository, Revision};
pub use timeline::{Entry, Judge, Timeline};
pub use workshop::Workshop;
