//! The rival's bounds, against values worked out by hand.

use bdvd_paper::hitting_set::{claim, most_leaves};

#[test]
fn the_claims_are_the_roots_of_the_recurrence() {
    assert_eq!([2, 3, 4].map(claim), [3.3028, 4.2361, 5.1926].map(Some));
    assert_eq!([0, 1, 2, 3].map(|k| most_leaves(2, k)), [1, 4, 13, 43]);
    assert_eq!(most_leaves(0, 1_000_000), u64::MAX);
}
