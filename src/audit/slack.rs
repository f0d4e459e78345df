//! The cheapest groups of branches that kept an optimum on every match seen.
//! That is a lead for a better rule, not a proof: a larger graph may need the rest.

use serde::{Deserialize, Serialize};

use super::check::Seen;
use crate::branching::BranchingVector;

/// All subsets of the groups are tried, because two groups may cover for each other.
const MOST_GROUPS: usize = 16;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Slack {
    /// Numbered from 1, in the order in which the rule lists them.
    pub needed_groups: Vec<usize>,
    pub spare_groups: Vec<usize>,
    pub vector: BranchingVector,
    pub factor: f64,
}

pub fn of(seen: &Seen) -> Option<Slack> {
    let groups = seen
        .group_sizes
        .keys()
        .map(|&(group, _)| group)
        .max()
        .filter(|&groups| groups <= MOST_GROUPS)?;
    let sufficient =
        (1..1u64 << groups).filter(|chosen| seen.good_groups.iter().all(|good| good & chosen != 0));
    let slack = |chosen: u64| {
        let is_chosen = |group: usize| chosen >> (group - 1) & 1 == 1;
        let sizes = seen.group_sizes.iter().filter(|((group, _), _)| is_chosen(*group));
        let vector = sizes.fold(BranchingVector::default(), |vector, (&(_, size), &count)| {
            vector.with(size, count)
        });
        let used =
            (1..=groups).filter(|group| seen.group_sizes.keys().any(|(other, _)| other == group));
        let (needed_groups, spare_groups) = used.partition(|&group| is_chosen(group));
        Slack { needed_groups, spare_groups, factor: vector.factor(), vector }
    };
    sufficient.map(slack).min_by(|a, b| a.factor.total_cmp(&b.factor))
}
