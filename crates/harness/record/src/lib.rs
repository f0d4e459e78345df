//! Jobs, their runs, and the record that keeps them.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

mod aside;
pub mod cell;
mod clock;
mod draft;
mod groups;
mod job;
mod limits;
mod message;
mod provenance;
mod record;
mod results;
mod rule_row;
mod run;
mod run_row;
mod sheet;
mod status;
mod store;
mod text;

pub use aside::{is_leftover, move_aside};
pub use clock::Clock;
pub use draft::{Draft, Scratch, copy_atomically, discard_drafts, write_atomically};
pub use groups::{Groups, group_by};
pub use job::{Budget, Instance, Job, Limits, Loaded, Origin, Program, Version, reordered};
pub use limits::deserves_retry;
pub use message::Message;
pub use provenance::{Build, Machine, digest};
pub use record::{Manifest, RULES, RUNS, Record, SOLUTIONS};
pub use results::{JudgedRun, Results};
pub use rule_row::{RuleRow, StepName, total};
pub use run::{
    Conditions, Cost, Estimated, Finding, Growth, LEAST_TIMED_SECONDS, NamedGraph, Question, Run,
};
pub use run_row::{Method, RunRow, SolutionRow};
pub use sheet::{has_additions, write_csv};
pub use status::Status;
pub use store::{Finished, Opening, SpecFile, Store};
pub use text::Text;
