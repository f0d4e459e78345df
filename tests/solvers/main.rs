//! The search, estimates, audits, proofs and rule sets, each checked from outside.

mod audit;
mod certificates;
mod covers;
mod declarations;
mod effective;
mod estimate;
mod fast_search;
mod faulty;
mod marks;
mod overlapping;
mod planted_faults;
mod plexes;
mod prove;
mod reference;
mod rule_sets;

use bdvd_search::Algorithm;
use bdvd_solvers::{Registry, Solver};

fn solver(name: &str) -> Solver {
    Registry::new(&[], Vec::new()).get(name).unwrap()
}

fn algorithm(name: &str, d: usize) -> Algorithm {
    solver(name).algorithm(d).unwrap()
}
