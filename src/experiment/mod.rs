//! Experiments: a spec becomes jobs, workers turn jobs into runs, and runs make a record.

pub mod cell;
mod command;
pub mod executor;
mod job;
mod plan;
pub mod platform;
mod protocol;
mod provenance;
mod record;
mod run;
mod sheet;
pub mod slurm;
mod spec;
mod store;
mod tail;
pub mod worker;

pub use command::write_dimacs;
pub use job::{Budget, Instance, Job, Loaded, Origin, Program};
pub use plan::plan;
pub use protocol::Printed;
pub use provenance::{Build, Machine, digest};
pub use record::{Manifest, Record};
pub use run::{Method, RuleRow, Run, RunWithRules, SolutionRow, Status};
pub use sheet::{replace_file, write_atomically, write_csv};
pub use spec::Spec;
pub use store::{Opening, Store, deserves_retry};
