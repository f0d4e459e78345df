//! A rule set as a solver. Its rules are its phases, after one for the degrees above them all.

use std::sync::Arc;

use bdvd_checker::file::PhaseKind;
use bdvd_graph::Graph;
use bdvd_paper::steps::HighDegree;
use bdvd_search::branching::LeafBound;
use bdvd_search::{Engine, Needs, Pattern, RuleInfo, Task, Walk, walk_of};

use super::RuleSet;
use super::root::LightNeighbor;
use super::walk::Walker;

impl Engine for RuleSet {
    fn claim(&self, _: usize) -> Option<f64> {
        Some(self.factor())
    }

    fn leaf_bound(&self, _: usize) -> Option<LeafBound> {
        LeafBound::new(self.factor(), self.carries().then(|| self.least_potential()))
    }

    fn rules(&self, d: usize) -> Vec<RuleInfo> {
        let lowest_hub = d + self.file().phases.len();
        let hubs = RuleInfo {
            radius: None,
            cases: Arc::new(move || vec![lowest_hub]),
            ..RuleInfo::of::<HighDegree>(d)
        };
        let phases =
            (2..).zip(&self.file().phases).zip(self.worst.clone()).map(|((step, phase), worst)| {
                let (kind, by_rule) = (phase.kind, self.counts_by_rule);
                RuleInfo {
                    step,
                    name: match kind {
                        PhaseKind::Degree(degree) => format!("degree-{degree}"),
                        PhaseKind::Edge => "edge".into(),
                        PhaseKind::Regular => "regular".into(),
                    },
                    radius: None,
                    can_fire: true,
                    cases: Arc::new(|| vec![0]),
                    case_name: Arc::new(move |number| {
                        if by_rule { format!("{kind}/{number}") } else { String::new() }
                    }),
                    recurrence: Arc::new(move |_| worst.clone()),
                }
            });
        [hubs].into_iter().chain(phases).collect()
    }

    fn walk_for<'a>(&'a self, graph: &'a Graph, task: &Task) -> Box<dyn Walk + 'a> {
        let needs = Needs { rules: self.tree.searches(), radius: LightNeighbor::RADIUS };
        walk_of(Walker::new(&self.tree, self.counts_by_rule), graph, task, needs)
    }

    fn carries(&self) -> bool {
        self.tree.carries
    }
}
