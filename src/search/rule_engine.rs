//! The engine of a list of rules: the fused search, and a walk, on the state that suits the graph.

use std::marker::PhantomData;
use std::ops::ControlFlow::{self, Break, Continue};

use anyhow::Result;

use super::bits::{Table, Trail};
use super::driver::search;
use super::lists::Lists;
use super::rule::Visitor;
use super::view::{Position, State};
use super::{
    Engine, Fork, Outcome, Representation, Rule, RuleInfo, Rules, Task, Vertex, View, Walk,
    on_deep_stack,
};
use crate::graph::Graph;

pub struct RuleEngine<L>(pub PhantomData<fn() -> L>);

impl<L: Rules> Engine for RuleEngine<L> {
    fn rules(&self, d: usize) -> Vec<RuleInfo> {
        let mut described = Described { d, rules: Vec::new() };
        let _ = L::visit(&mut described);
        described.rules
    }

    fn walk<'a>(&'a self, graph: &'a Graph, d: usize) -> Box<dyn Walk + 'a> {
        if graph.vertex_count() <= 64 {
            Box::new(RuleWalk::<L, _>::new(Trail::new(Table::<1>::new(graph, d, None))))
        } else {
            Box::new(RuleWalk::<L, _>::new(Lists::new(graph, d, L::COUNT)))
        }
    }

    fn search(&self, graph: &Graph, task: &Task) -> Result<Outcome> {
        let (n, d, rules) = (graph.vertex_count(), task.d, self.rules(task.d));
        let radius = rules.iter().filter_map(|rule| rule.radius).max();
        let (outcome, counters) = on_deep_stack(task.depth(graph), || {
            match task.representation.unwrap_or(Representation::fastest_for(n)) {
                Representation::Bits64 => {
                    search::<L, _>(Table::<1>::new(graph, d, radius).root(), task)
                }
                Representation::Bits128 => {
                    search::<L, _>(Table::<2>::new(graph, d, radius).root(), task)
                }
                Representation::Bits256 => {
                    search::<L, _>(Table::<4>::new(graph, d, radius).root(), task)
                }
                Representation::Lists => search::<L, _>(&Lists::new(graph, d, L::COUNT), task),
            }
        })?;
        Ok(Outcome { rules: counters.by_vector(&rules), ..outcome })
    }
}

struct Described {
    d: usize,
    rules: Vec<RuleInfo>,
}

impl Visitor for Described {
    type Output = ();

    fn rule<R: Rule>(&mut self, _: usize) -> ControlFlow<()> {
        self.rules.push(RuleInfo::of::<R>(self.d));
        Continue(())
    }
}

struct RuleWalk<L, P> {
    position: P,
    /// The size of each branch that was taken.
    taken: Vec<usize>,
    rules: PhantomData<L>,
}

impl<L, P> RuleWalk<L, P> {
    fn new(position: P) -> Self {
        Self { position, taken: Vec::new(), rules: PhantomData }
    }
}

impl<L: Rules, P: Position> Walk for RuleWalk<L, P> {
    fn is_solved(&self) -> bool {
        self.position.view().is_solved()
    }

    fn fire(&mut self) -> Option<Fork> {
        L::visit(&mut FirstMatch(self.position.view())).break_value()
    }

    fn take(&mut self, _: &Fork, branch: &[u32]) {
        branch.iter().for_each(|&v| self.position.delete(Vertex(v)));
        self.taken.push(branch.len());
    }

    fn back(&mut self) {
        (0..self.taken.pop().unwrap_or(0)).for_each(|_| self.position.restore());
    }

    fn matches(&mut self, rule: usize) -> Vec<Fork> {
        let mut all = AllMatches { graph: self.position.view(), rule };
        L::visit(&mut all).break_value().unwrap_or_default()
    }

    /// Asks for no branches, which may rely on what the earlier rules have removed.
    fn matched_at(&mut self, rule: usize, anchor: u32) -> Option<Vec<u32>> {
        L::visit(&mut MatchAt { graph: self.position.view(), rule, anchor }).break_value()
    }
}

struct FirstMatch<G>(G);

impl<G: View> Visitor for FirstMatch<G> {
    type Output = Fork;

    fn rule<R: Rule>(&mut self, index: usize) -> ControlFlow<Fork> {
        let graph = self.0;
        graph.matches(index, |anchor, matched: R| Break(Fork::of(graph, index, anchor, &matched)))
    }
}

struct AllMatches<G> {
    graph: G,
    rule: usize,
}

impl<G: View> Visitor for AllMatches<G> {
    type Output = Vec<Fork>;

    fn rule<R: Rule>(&mut self, index: usize) -> ControlFlow<Vec<Fork>> {
        if index != self.rule {
            return Continue(());
        }
        let mut all = Vec::new();
        self.graph.matches(index, |anchor, matched: R| {
            all.push(Fork::of(self.graph, index, anchor, &matched));
            Continue::<Vec<Fork>>(())
        })?;
        Break(all)
    }
}

struct MatchAt<G> {
    graph: G,
    rule: usize,
    anchor: u32,
}

impl<G: View> Visitor for MatchAt<G> {
    type Output = Vec<u32>;

    fn rule<R: Rule>(&mut self, index: usize) -> ControlFlow<Vec<u32>> {
        if index != self.rule {
            return Continue(());
        }
        let vertices = |matched: R| Break(matched.vertices().iter().map(|v| v.0).collect());
        self.graph.scoped(|| R::find(self.graph, Vertex(self.anchor), vertices))
    }
}
