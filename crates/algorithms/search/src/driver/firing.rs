//! What happens at one node: the first rule that matches is counted, and its branches are taken.

use std::ops::ControlFlow::{self, Break, Continue};

use super::FusedSearch;
use super::groups::Descent;
use crate::counters::{Counters, Shape};
use crate::rule_list::{first_match, first_match_out_of_line};
use crate::{Flow, Rule, Rules, State, Subtree, Visitor};

/// The first rules of a list do nearly all the work. Inlining the others would crowd the registers.
pub const INLINED_RULES: usize = 2;

/// Counts a firing, and returns its number of one-vertex branches.
#[inline(always)]
fn count(counters: &mut Counters, index: usize, graph: impl State, matched: &impl Rule) -> u64 {
    let shape = Shape::of(matched, graph);
    let singles = shape.singles();
    counters.count(index, matched.case(), shape);
    singles
}

#[inline(never)]
fn count_rare(
    counters: &mut Counters,
    index: usize,
    graph: impl State,
    matched: &impl Rule,
) -> u64 {
    count(counters, index, graph, matched)
}

/// An unsolved node with a budget of at least 1.
pub struct InnerNode<'s, 'a, L, G, const INLINED: usize> {
    pub search: &'s mut FusedSearch<'a, L>,
    pub graph: G,
    pub budget: usize,
}

/// Measures the branches a second time, so that a search without a meter need not keep them.
#[cold]
fn open_for_meter(
    found: &mut Subtree,
    graph: impl State,
    budget: usize,
    (index, matched): (usize, impl Rule),
) {
    found.open(budget);
    found.name(|| (index, matched.case(), Shape::of(&matched, graph)));
}

#[inline(always)]
fn descend<L: Rules, G: State>(
    search: &mut FusedSearch<L>,
    graph: G,
    budget: usize,
    (index, matched): (usize, impl Rule),
) -> Flow {
    if search.base.found.meter.is_some() {
        open_for_meter(&mut search.base.found, graph, budget, (index, matched));
    }
    let mut descent = Descent { search, graph, budget, flow: Continue(()) };
    matched.branches(graph, &mut descent);
    descent.flow
}

#[inline(never)]
fn descend_rare<L: Rules, G: State>(
    search: &mut FusedSearch<L>,
    graph: G,
    budget: usize,
    (index, matched): (usize, impl Rule),
) -> Flow {
    descend(search, graph, budget, (index, matched))
}

impl<L: Rules, G: State, const INLINED: usize> Visitor for InnerNode<'_, '_, L, G, INLINED> {
    type Output = Flow;

    #[inline(always)]
    fn rule<R: Rule, const INDEX: usize>(&mut self) -> ControlFlow<Flow> {
        let Self { ref mut search, graph, budget } = *self;
        if const { INDEX < INLINED } {
            let Some((_, matched)) = first_match::<R>(graph, INDEX) else { return Continue(()) };
            count(&mut search.base.found.counters, INDEX, graph, &matched);
            Break(descend(search, graph, budget, (INDEX, matched)))
        } else {
            let Some((_, matched)) = first_match_out_of_line::<R>(graph, INDEX) else {
                return Continue(());
            };
            count_rare(&mut search.base.found.counters, INDEX, graph, &matched);
            Break(descend_rare(search, graph, budget, (INDEX, matched)))
        }
    }
}

/// A node with a budget of 1 that cannot be solved.
pub struct LastNode<'s, G> {
    counters: &'s mut Counters,
    graph: G,
}

impl<G: State> LastNode<'_, G> {
    /// Breaks with the number of leaves, unless no rule applies.
    #[inline(always)]
    pub fn fire<L: Rules>(counters: &mut Counters, graph: G) -> ControlFlow<u64> {
        graph.scoped(
            #[inline(always)]
            || L::visit(&mut LastNode { counters, graph }),
        )
    }
}

impl<G: State> Visitor for LastNode<'_, G> {
    type Output = u64;

    #[inline(always)]
    fn rule<R: Rule, const INDEX: usize>(&mut self) -> ControlFlow<u64> {
        let Self { ref mut counters, graph } = *self;
        let leaves = if const { INDEX < INLINED_RULES } {
            let Some((_, matched)) = first_match::<R>(graph, INDEX) else { return Continue(()) };
            count(counters, INDEX, graph, &matched)
        } else {
            let Some((_, matched)) = first_match_out_of_line::<R>(graph, INDEX) else {
                return Continue(());
            };
            count_rare(counters, INDEX, graph, &matched)
        };
        Break(leaves)
    }
}
