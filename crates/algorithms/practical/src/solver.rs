//! `practical` as the registry of solvers sees it. Its settings are the techniques that are on.

use std::sync::Arc;

use anyhow::Result;
use bdvd_graph::Graph;
use bdvd_search::{Certifier, Outcome, OwnSearch, Task};

use super::Techniques;

impl OwnSearch for Techniques {
    fn solve(&self, graph: &Graph, task: &Task) -> Result<Outcome> {
        super::solve(graph, task, *self)
    }

    fn keeps_vertices(&self) -> bool {
        true
    }

    fn switched(&self, switches: &str) -> Option<Result<(Arc<dyn OwnSearch>, String)>> {
        Some(Self::parse(switches).map(|own| (Arc::new(own) as _, own.to_string())))
    }

    fn certifier(&self) -> Option<Result<Certifier>> {
        let with = |own| -> Certifier {
            Box::new(move |graph, task, out| super::certify(graph, task, own, out))
        };
        Some(self.certifiable().map(with))
    }
}
