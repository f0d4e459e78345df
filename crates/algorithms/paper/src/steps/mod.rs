//! The seven steps of Xiao's algorithm, one file each, with the paper's names for vertices.

mod pairs;
mod step1_high_degree;
mod step2_domination;
mod step3_good_pair;
mod step4_close_triple;
mod step5_type_one;
mod step6_type_two;
mod step7_proper_triple;

pub use step1_high_degree::HighDegree;
pub use step2_domination::Domination;
pub use step3_good_pair::GoodPair;
pub use step4_close_triple::CloseTriple;
pub use step5_type_one::{TypeOneCycle, TypeOnePath};
pub use step6_type_two::TypeTwo;
pub use step7_proper_triple::ProperTriple;

/// The paper's list. Each step assumes that none before it applies anywhere in the graph.
pub type Steps = (
    HighDegree,
    Domination,
    GoodPair,
    CloseTriple,
    TypeOneCycle,
    TypeOnePath,
    TypeTwo,
    ProperTriple,
);

/// The factor in the paper's two theorems. It claims nothing below d = 2.
pub fn claim(d: usize) -> Option<f64> {
    match d {
        0 | 1 => None,
        2 => Some(3.0645),
        _ => Some(d as f64 + 1.0),
    }
}
