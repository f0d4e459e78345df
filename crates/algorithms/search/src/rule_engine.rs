//! The engine of a list of rules without marks: the fused search, and a walk, on the state that suits the graph.

use std::marker::PhantomData;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;

use anyhow::Result;
use bdvd_graph::Graph;

use super::driver::search;
use super::rule_list::{all_matches, described, first_match, matched_at, needs};
use super::{
    Engine, Fork, Forks, OnState, Rule, RuleInfo, Rules, Subtrees, Task, Vertices, View, Visitor,
    Walk, on_state, walk_of, without,
};

/// The search of the rules `L` is compiled in the crate that calls this.
pub fn engine_of<L: Rules>() -> Arc<dyn Engine> {
    Arc::new(RuleEngine::<L>(PhantomData))
}

struct RuleEngine<L>(PhantomData<fn() -> L>);

impl<L: Rules> Engine for RuleEngine<L> {
    fn rules(&self, d: usize) -> Vec<RuleInfo> {
        described::<L>(d)
    }

    fn walk<'a>(&'a self, graph: &'a Graph, d: usize) -> Box<dyn Walk + 'a> {
        walk_of(self, graph, d, L::COUNT)
    }

    fn subtrees(
        &self,
        graph: &Graph,
        task: &Task,
        work: &mut dyn FnMut(&mut dyn Subtrees) -> Result<()>,
    ) -> Result<()> {
        on_state(graph, task, needs::<L>(), Fused::<L>(work, PhantomData))
    }
}

struct Fused<'a, L>(&'a mut dyn FnMut(&mut dyn Subtrees) -> Result<()>, PhantomData<L>);

impl<L: Rules> OnState for Fused<'_, L> {
    const NEEDS_DOMINATION: bool = L::NEEDS_DOMINATION;

    fn run<G: View>(self, graph: G) -> Result<()> {
        self.0(&mut |task: &Task, path: &[Vertices], budget| {
            without(graph, &path.concat(), &mut |graph| search::<L, G>(graph, task, budget))
        })
    }
}

impl<L: Rules> Forks for &RuleEngine<L> {
    fn first(&self, graph: impl View) -> Option<Fork> {
        L::visit(&mut FirstMatch(graph)).break_value()
    }

    fn all(&self, graph: impl View, rule: usize) -> Vec<Fork> {
        all_matches::<L, false>(graph, rule)
    }

    fn matched_at(&self, graph: impl View, rule: usize, anchor: u32) -> Option<Vec<u32>> {
        matched_at::<L>(graph, rule, anchor)
    }
}

struct FirstMatch<G>(G);

impl<G: View> Visitor for FirstMatch<G> {
    type Output = Fork;

    fn rule<R: Rule, const INDEX: usize>(&mut self) -> ControlFlow<Fork> {
        let Some((anchor, matched)) = first_match::<R>(self.0, INDEX) else { return Continue(()) };
        Break(Fork::of(self.0, INDEX, anchor, &matched))
    }
}
