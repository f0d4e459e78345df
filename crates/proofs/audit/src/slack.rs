//! *Slack*: branches that a rule may not need. A *group* is the branches of one call in the rule's
//! code. This finds the groups with the lowest factor that between them kept an optimum on every match
//! seen. That suggests a better rule, but is no proof: a larger graph may need the rest.

use bdvd_graph::Graph;
use bdvd_search::Bundle;
use bdvd_search::branching::BranchingVector;
use serde::{Deserialize, Serialize};

use super::findings::{CaseMatches, Findings};
use super::{Auditor, Node};

/// On fewer graphs than this, a group that was never needed says nothing.
const LEAST_GRAPHS: u64 = 20;
/// Brute force is quick up to here.
const LARGEST_CHALLENGE: usize = 36;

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

/// `None` if nothing can be said.
pub fn of(seen: &CaseMatches) -> Option<Slack> {
    cheapest(seen).filter(|slack| slack.spare_groups.is_empty() || seen.graphs >= LEAST_GRAPHS)
}

/// Checks graphs that are made to need the spare branches: leaves are hung on the vertices of such
/// a branch, which makes them worth deleting. Small graphs have no room for that.
pub fn challenge(auditor: &Auditor, findings: &Findings) -> Findings {
    let mut grown = Vec::new();
    for seen in findings.seen.values() {
        let spare_groups = cheapest(seen).map(|slack| slack.spare_groups).unwrap_or_default();
        for (node, fork) in &seen.examples {
            let is_spare = |bundle: &&Bundle| spare_groups.contains(&(bundle.group as usize));
            let spare = fork.bundles.iter().filter(is_spare);
            for (bundle, leaves) in itertools::iproduct!(spare, 1..=auditor.algorithm.d + 1) {
                let graph = with_leaves(&node.graph, &bundle.among[..bundle.size], leaves);
                grown.push(Node { graph, marks: node.marks.clone() });
            }
        }
    }
    grown.retain(|node| node.graph.vertex_count() <= LARGEST_CHALLENGE);
    auditor.check_all(&grown, |auditor, node, findings| {
        findings.graphs += 1;
        auditor.check_matches(node, findings);
    })
}

fn with_leaves(graph: &Graph, stems: &[u32], leaves: usize) -> Graph {
    let stems = stems.iter().flat_map(|&stem| std::iter::repeat_n(stem, leaves));
    let new: Vec<_> = stems.zip(graph.vertex_count() as u32..).collect();
    Graph::new(graph.vertex_count() + new.len(), &[graph.edges().collect(), new].concat())
}

fn cheapest(seen: &CaseMatches) -> Option<Slack> {
    let last_group = seen.group_sizes.keys().map(|&(group, _)| group).max();
    let groups = last_group.filter(|&groups| groups <= MOST_GROUPS)?;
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
