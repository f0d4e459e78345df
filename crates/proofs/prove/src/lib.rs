//! Proves a list of rules for graphs of every size, by running their own code on patches.
//! `docs/method.md` has the method, and names the files that a reader has to trust.
//!
//! `prover` has the course of a proof. A rule is a `subject`, which reads a patch through a `probe`.
//! `firing` takes one step on one patch, `obligations` says what must hold there, `costs` adds the
//! potentials, and `doubt` follows up what does not. A [`rule_set`] needs only its checker.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

mod costs;
mod counterexample;
mod doubt;
mod earlier;
mod findings;
mod firing;
mod frontier;
mod obligations;
mod probe;
mod prover;
mod reach;
pub mod rule_set;
mod strategy;
mod subject;
mod summary;

use std::time::Instant;

use anyhow::{Result, ensure};
use bdvd_guards::deadline::Deadline;
use bdvd_search::Algorithm;
use costs::Costs;
use counterexample::CounterexampleSearch;
use frontier::Bounds;
use prover::Prover;
pub use subject::{Matched, ProbedRule};
pub use summary::{Case, Example, Proof, Settled};

/// Beyond this a match does not fit in a patch.
const LARGEST_D: usize = 20;

/// When to give up. The verdict is then `open`.
#[derive(Debug, Clone, Copy)]
pub struct Effort {
    pub deadline: Deadline,
    /// For any one rule, case or the coverage.
    pub patches: u64,
}

/// `subjects` gives the algorithm's rules at a d. `progress` is told what is being proved.
pub fn run(
    algorithm: &Algorithm,
    subjects: &dyn Fn(usize) -> Vec<ProbedRule>,
    effort: Effort,
    progress: &dyn Fn(String),
) -> Result<Proof> {
    let (started, d) = (Instant::now(), algorithm.d);
    ensure!(d <= LARGEST_D, "d = {d} is past the limit of {LARGEST_D} for a proof");
    let (subjects, deadline) = (&subjects(d), effort.deadline);
    let highest_degree = if d <= 5 { 20 } else { d + 6 };
    let costs = algorithm.potentials.clone().map(|potentials| Costs::new(subjects, potentials));
    let prover = Prover::new(
        CounterexampleSearch::new(algorithm, subjects, deadline),
        costs.as_ref(),
        Bounds { deadline, patches: effort.patches, highest_degree },
    );
    Ok(prover.prove(progress).concluded(started.elapsed().as_secs_f64()))
}
