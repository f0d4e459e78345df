//! Branching vectors, their factors, and exact comparisons between them.

mod bound;
mod fraction;
mod leaf_bound;
mod vector;
mod verdict;

pub use bound::{Bound, rounded_up};
pub use fraction::Fraction;
pub use leaf_bound::LeafBound;
pub use vector::BranchingVector;
pub use verdict::Verdict;
