//! The ledger of `reproduce`: one entry for each checkable claim, at each d and in each case.
//!
//! A [`Claim`] is a typed value. Its check, its sentence and its row of `claims.csv` all come from
//! that one value, so they cannot differ. An entry gets a verdict only from a check that could have
//! come out the other way, and a report only shows those verdicts.
//!
//! The modules build on one another in this order: `subject`, `claim`, `sentence`, `entry`, `evidence`, `lean`,
//! `entries`, `ledger`. The others use the finished ledger, or gather its evidence.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

mod algebra;
mod claim;
mod conclusion;
mod entries;
mod entry;
mod errata;
mod evidence;
mod file;
pub mod gather;
mod lean;
mod ledger;
mod sentence;
mod subject;
#[cfg(test)]
mod tests;
pub mod usage;

pub use claim::{Case, Claim, ClaimKind, OTHER_CASES, Rival, Topic};
pub use conclusion::Conclusion;
pub use entry::Entry;
pub use evidence::{EVIDENCE_FILE, Evidence, LeanCheck};
pub use file::{CLAIMS_FILE, Row};
pub use ledger::Ledger;
pub use sentence::{listed, on_which_graphs, with_commas};
pub use subject::SolverId;
