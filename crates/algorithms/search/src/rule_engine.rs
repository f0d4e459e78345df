//! The engine of a list of rules without marks. Its walk searches with the fused driver.

use std::marker::PhantomData;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;

use anyhow::Result;
use bdvd_graph::Graph;

use super::rule_list::{all_matches, described, first_match_out_of_line, matched_at, needs};
use super::{
    Engine, Fork, Forks, Rule, RuleInfo, Rules, State, Subtree, Task, Visitor, Walk, driver,
    walk_of,
};

/// The search of the rules `L` is compiled in the crate that calls this. `claim` gives its factor at a d.
pub fn engine_of<L: Rules>(claim: fn(usize) -> Option<f64>) -> Arc<dyn Engine> {
    Arc::new(RuleEngine::<L> { claim, rules: PhantomData })
}

struct RuleEngine<L> {
    claim: fn(usize) -> Option<f64>,
    rules: PhantomData<fn() -> L>,
}

impl<L: Rules> Engine for RuleEngine<L> {
    fn claim(&self, d: usize) -> Option<f64> {
        (self.claim)(d)
    }

    fn rules(&self, d: usize) -> Vec<RuleInfo> {
        described::<L>(d)
    }

    fn walk_for<'a>(&'a self, graph: &'a Graph, task: &Task) -> Box<dyn Walk + 'a> {
        walk_of(self, graph, task, needs::<L>())
    }
}

impl<L: Rules> Forks for &RuleEngine<L> {
    const NEEDS_DOMINATION: bool = L::NEEDS_DOMINATION;

    fn fire(&self, graph: impl State) -> Option<Fork> {
        L::visit(&mut FirstMatch(graph)).break_value()
    }

    fn search(&self, graph: impl State, task: &Task, budget: usize) -> Result<Subtree> {
        driver::search::<L, _>(graph, task, budget)
    }

    fn matches(&self, graph: impl State, rule: usize) -> Vec<Fork> {
        all_matches::<L, false>(graph, rule)
    }

    fn matched_at(&self, graph: impl State, rule: usize, anchor: u32) -> Option<Vec<u32>> {
        matched_at::<L>(graph, rule, anchor)
    }
}

struct FirstMatch<G>(G);

impl<G: State> Visitor for FirstMatch<G> {
    type Output = Fork;

    fn rule<R: Rule, const INDEX: usize>(&mut self) -> ControlFlow<Fork> {
        match first_match_out_of_line::<R>(self.0, INDEX) {
            Some((anchor, matched)) => Break(Fork::of(self.0, INDEX, anchor, &matched)),
            None => Continue(()),
        }
    }
}
