//! Branching vectors, their factors, and exact comparisons between them.

mod bound;
mod fraction;
mod vector;
mod verdict;

pub use bound::{Bound, rounded_up};
pub use fraction::Fraction;
pub use vector::BranchingVector;
pub use verdict::Verdict;
