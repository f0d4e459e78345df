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
use bdvd_search::branching::{BranchingVector, LeafBound};
use bdvd_search::{Engine, RuleInfo, Task, Walk};
use stars::Stars;

pub struct HittingSet;

impl Engine for HittingSet {
    /// The root of z² = (d+1)z + 1, rounded up to four decimals.
    fn claim(&self, d: usize) -> Option<f64> {
        let root = BranchingVector::new([d + 1, 1]).factor();
        Some((root * 1e4).ceil() / 1e4)
    }

    /// Let T bound the leaves of any instance, and B those of one with a set of at most d+1 elements. Then
    /// T(k) = T(k−1) + (d+1)·B(k−1) and B(k) = T(k−1) + d·B(k−1), and so T(k) = (d+1)·T(k−1) + T(k−2).
    fn leaf_bound(&self, d: usize) -> Option<LeafBound> {
        Some(LeafBound::Recurrence { factor: self.claim(d)?, width: d + 1 })
    }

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

#[test]
fn the_bounds_are_those_worked_out_by_hand() {
    assert_eq!([2, 3, 4].map(|d| HittingSet.claim(d)), [3.3028, 4.2361, 5.1926].map(Some));
    let most_leaves = |d, k| HittingSet.leaf_bound(d).unwrap().most_leaves(k);
    assert_eq!([0, 1, 2, 3].map(|k| most_leaves(2, k)), [1, 4, 13, 43]);
    assert_eq!(most_leaves(0, 1_000_000), u64::MAX);
}
