//! Runs a suite on git revisions: each is built away from the work tree and called through
//! `solve --json`, so that all see the same graphs.

mod builder;
mod git;
mod instructions;
mod runner;
mod timeline;
mod toolchain;

pub use builder::{Builder, Profile};
pub use git::{Repository, Revision};
pub use runner::SuiteRunner;
pub use timeline::{Entry, Timeline, Tolerances};
