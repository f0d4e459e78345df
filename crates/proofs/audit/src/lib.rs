//! Checks a list of rules against brute force, and searches for its worst case.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

pub mod brute_force;
mod canonical;
mod check;
mod cost;
mod edits;
pub mod enumerate;
mod findings;
pub mod lemmas;
mod node;
mod profile;
mod promise;
mod samples;
mod slack;
mod summary;
mod trees;
pub mod worst_case;

use anyhow::Result;
use bdvd_graph::Graph;
use bdvd_search::Algorithm;
pub use check::Auditor;
pub use findings::{Failure, Fault, Findings};
pub use node::Node;
pub use profile::Profile;
pub use summary::{Audit, Case};

/// Which graphs to check.
#[derive(Debug, Clone, Copy)]
pub struct Scope {
    /// All connected graphs of maximum degree at most d+1, up to this many vertices.
    pub max_vertices: usize,
    /// All connected graphs of any degree, up to this many vertices.
    pub any_degree_vertices: usize,
    /// Seeds for each size of the larger, regular graphs.
    pub seeds: u64,
}

pub fn run(algorithm: &Algorithm, scope: Scope) -> Result<Audit> {
    let (auditor, d) = (Auditor::new(algorithm), algorithm.d);
    let mut findings = Findings::default();
    let mut check_all = |max_degree, most, least_degree| {
        let mut count = 0;
        enumerate::connected(max_degree, most, |level| {
            let found = auditor.check_all(level, |auditor, small, findings| {
                let graph = small.graph();
                if graph.max_degree() >= least_degree {
                    auditor.check(&graph, findings);
                }
            });
            count += found.graphs;
            findings.merge(found);
        })?;
        anyhow::Ok(count)
    };
    let graphs = check_all(d + 1, scope.max_vertices, 0)?;
    let any_degree_graphs = check_all(usize::MAX, scope.any_degree_vertices, d + 2)?;
    let sampled =
        auditor.check_all(&samples::graphs(d, scope.seeds), Auditor::check_with_descendants);
    findings.merge(sampled);
    let mut challenged = slack::challenge(&auditor, &findings);
    // A case that only the challenges reach is left out, since its own slack has not been challenged.
    challenged.seen.retain(|case, seen| seen.has_failed || findings.seen.contains_key(case));
    findings.merge(challenged);
    let sampled_graphs = findings.graphs - graphs - any_degree_graphs;
    let max_vertices = Some(scope.max_vertices);
    Ok(Audit {
        max_vertices,
        graphs,
        any_degree_graphs,
        sampled_graphs,
        ..Audit::new(&auditor, findings)
    })
}

/// Checks the graphs that `feed` passes to its argument.
pub fn run_on(
    algorithm: &Algorithm,
    feed: impl FnOnce(&mut dyn FnMut(Graph)) -> Result<()>,
) -> Result<Audit> {
    const BATCH: usize = 20_000;
    let (auditor, d) = (Auditor::new(algorithm), algorithm.d);
    let (mut findings, mut batch, mut any_degree_graphs) = (Findings::default(), Vec::new(), 0);
    feed(&mut |graph| {
        any_degree_graphs += u64::from(graph.max_degree() > d + 1);
        batch.push(graph);
        if batch.len() == BATCH {
            findings.merge(auditor.check_all(&std::mem::take(&mut batch), Auditor::check));
        }
    })?;
    findings.merge(auditor.check_all(&batch, Auditor::check));
    // The verdict is about the given graphs alone. A challenge can only show that a spare group is
    // needed.
    for (case, challenged) in slack::challenge(&auditor, &findings).seen {
        if let Some(seen) = findings.seen.get_mut(&case) {
            seen.good_groups.extend(challenged.good_groups);
        }
    }
    let graphs = findings.graphs - any_degree_graphs;
    Ok(Audit { graphs, any_degree_graphs, ..Audit::new(&auditor, findings) })
}
