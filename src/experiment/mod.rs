//! Experiments: a spec becomes jobs, workers turn jobs into runs, and runs make a record.

pub mod cell;
mod command;
pub mod executor;
mod fields;
mod job;
mod plan;
pub mod platform;
mod protocol;
mod provenance;
mod record;
mod run;
pub mod slurm;
mod spec;
mod store;
pub mod worker;

pub use job::{Budget, Instance, Job, Origin, Program};
pub use plan::plan;
pub use protocol::Printed;
pub use provenance::{Build, Machine, digest};
pub use record::{Manifest, Record, write_atomically, write_csv};
pub use run::{RuleRow, Run, RunWithRules, Status};
pub use spec::Spec;
pub use store::{Opening, Store};
