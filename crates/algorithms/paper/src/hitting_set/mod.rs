//! The paper's rival: Niedermeier and Rossmanith's search for hitting sets, on the (d+1)-stars.
//!
//! If every set that contains x also contains y, strike x from all sets. Then take a smallest set,
//! and branch on its first element that is in the solution, striking the ones before it.
//!
//! A node may have d+2 branches. But x₁ was not struck for xᵢ, so some set has x₁ and lacks xᵢ,
//! and every branch but the first leaves a set of at most d+1 elements. That gives the bound.

mod minimum;
mod stars;

use std::sync::Arc;

use bdvd_graph::Graph;
use bdvd_search::branching::BranchingVector;
use bdvd_search::{Engine, RuleInfo, Task, Walk};
use stars::Stars;

pub struct HittingSet;

/// The root of z² = (d+1)z + 1, rounded up to four decimals.
pub fn claim(d: usize) -> Option<f64> {
    let root = BranchingVector::new([d + 1, 1]).factor();
    Some((root * 1e4).ceil() / 1e4)
}

/// T(k), where T bounds the leaves of any instance and B those of one with a set of at most d+1:
/// T(k) = T(k−1) + (d+1)·B(k−1) and B(k) = T(k−1) + d·B(k−1).
pub fn most_leaves(d: usize, k: usize) -> u64 {
    // The slowest growth, at d = 0, is past 64 bits by then.
    const SATURATED_AT: usize = 100;
    let next = |(any, small): (u64, u64), _| {
        let next_small = any.saturating_add(small.saturating_mul(d as u64));
        (next_small.saturating_add(small), next_small)
    };
    (0..k.min(SATURATED_AT)).fold((1, 1), next).0
}

impl Engine for HittingSet {
    fn rules(&self, d: usize) -> Vec<RuleInfo> {
        vec![RuleInfo {
            step: 1,
            name: "smallest-set".into(),
            radius: None,
            can_fire: true,
            cases: Arc::new(move || (1..=d + 2).collect()),
            case_name: Arc::new(|size| format!("size={size}")),
            recurrence: Arc::new(|size| BranchingVector::new([size])),
        }]
    }

    fn walk_for<'a>(&'a self, graph: &'a Graph, task: &Task) -> Box<dyn Walk + 'a> {
        Box::new(Stars::new(graph, task.d))
    }
}
