//! Runs a suite on git revisions: each is built away from the work tree and called through
//! `solve --json`, so that all see the same graphs. A history may have stored records in their place.

mod builder;
mod entry;
mod git;
mod instructions;
mod runner;
mod source;
mod timeline;
mod toolchain;

pub use builder::{Builder, Profile};
pub use entry::{Entry, Judge, Tolerances, Totals};
pub use git::{Repository, Revision};
pub use runner::SuiteRunner;
pub use source::{Label, Source};
pub use timeline::Timeline;
