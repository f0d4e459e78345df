//! Branching vectors, their factors, and exact comparisons between them.

mod bound;
mod vector;
mod verdict;

pub use bound::Bound;
pub use vector::BranchingVector;
pub use verdict::Verdict;
