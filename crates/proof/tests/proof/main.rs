//! The search, estimates, audits, proofs and rule sets, each checked from outside.

mod audit;
mod declarations;
mod estimate;
mod fast_search;
mod overlapping;
mod prove;
mod reference;
mod rule_sets;

use std::sync::Arc;

use bdvd_paper::{hitting_set, paper_engine, star, steps};
use bdvd_search::Algorithm;

fn algorithm(name: &str, d: usize) -> Algorithm {
    let (claim, engine) = match name {
        "paper" => (steps::claim(d), paper_engine()),
        "star" => (star::claim(d), star::engine()),
        "hitting-set" => (hitting_set::claim(d), Arc::new(hitting_set::HittingSet) as _),
        _ => panic!("no solver {name}"),
    };
    Algorithm { name: name.into(), d, claim, engine }
}
