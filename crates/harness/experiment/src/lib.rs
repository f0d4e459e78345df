//! Experiments: a spec becomes jobs, and workers turn jobs into runs, here or on Slurm.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

mod command;
pub mod executor;
pub mod host;
mod instances;
mod plan;
mod protocol;
pub mod slurm;
mod spec;
mod tail;
pub mod typed;
mod veripb;
pub mod worker;

pub use command::{monitor, write_dimacs};
pub use plan::plan;
pub use protocol::{Effects, Printed};
pub use spec::Spec;
