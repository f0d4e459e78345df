//! What happens at one node: the first rule that matches is counted, and its branches are taken.

use std::ops::ControlFlow::{self, Break, Continue};

use super::FusedSearch;
use super::groups::Descent;
use crate::branches::branches_out_of_line;
use crate::counters::{Counters, Shape};
use crate::rule_list::{first_match, first_match_out_of_line};
use crate::{Flow, Rule, Rules, View, Visitor};

/// The first rules of a list do nearly all the work. Inlining the others would crowd the registers.
pub const INLINED_RULES: usize = 2;

/// Counts the first match of `R`, if it has one. Returns it with its number of one-vertex branches.
#[inline(always)]
fn count_match<R: Rule>(
    counters: &mut Counters,
    index: usize,
    graph: impl View,
) -> Option<(R, u64)> {
    let (_, matched) = first_match::<R>(graph, index)?;
    let shape = Shape::of(&matched, graph);
    let singles = shape.singles();
    counters.count(index, matched.case(), shape);
    Some((matched, singles))
}

/// The same, through code that the walk has too.
#[inline(always)]
fn count_rare_match<R: Rule>(
    counters: &mut Counters,
    index: usize,
    graph: impl View,
) -> Option<(R, u64)> {
    let (_, matched) = first_match_out_of_line::<R>(graph, index)?;
    Some((matched, count_rare(counters, index, graph, &matched)))
}

#[inline(never)]
fn count_rare<G: View>(
    counters: &mut Counters,
    index: usize,
    graph: G,
    matched: &impl Rule,
) -> u64 {
    let shape = Shape::of(matched, graph);
    let singles = shape.singles();
    counters.count(index, matched.case(), shape);
    singles
}

/// An unsolved node with a budget of at least 1.
pub struct InnerNode<'s, 'a, L, G, const INLINED: usize> {
    pub search: &'s mut FusedSearch<'a, L>,
    pub graph: G,
    pub budget: usize,
}

impl<L: Rules, G: View, const INLINED: usize> Visitor for InnerNode<'_, '_, L, G, INLINED> {
    type Output = Flow;

    #[inline(always)]
    fn rule<R: Rule, const INDEX: usize>(&mut self) -> ControlFlow<Flow> {
        let Self { ref mut search, graph, budget } = *self;
        let counters = &mut search.base.found.counters;
        if const { INDEX >= INLINED } {
            let Some((matched, _)) = count_rare_match::<R>(counters, INDEX, graph) else {
                return Continue(());
            };
            let mut descent = Descent { search, graph, budget, flow: Continue(()) };
            branches_out_of_line(&matched, graph, &mut descent);
            return Break(descent.flow);
        }
        let Some((matched, _)) = count_match::<R>(counters, INDEX, graph) else {
            return Continue(());
        };
        let mut descent = Descent { search, graph, budget, flow: Continue(()) };
        matched.branches(graph, &mut descent);
        Break(descent.flow)
    }
}

/// A node with a budget of 1 that cannot be solved.
pub struct LastNode<'s, G> {
    counters: &'s mut Counters,
    graph: G,
}

impl<G: View> LastNode<'_, G> {
    /// Breaks with the number of leaves, unless no rule applies.
    #[inline(always)]
    pub fn fire<L: Rules>(counters: &mut Counters, graph: G) -> ControlFlow<u64> {
        graph.scoped(
            #[inline(always)]
            || L::visit(&mut LastNode { counters, graph }),
        )
    }
}

impl<G: View> Visitor for LastNode<'_, G> {
    type Output = u64;

    #[inline(always)]
    fn rule<R: Rule, const INDEX: usize>(&mut self) -> ControlFlow<u64> {
        let fired = if const { INDEX < INLINED_RULES } {
            count_match::<R>(self.counters, INDEX, self.graph)
        } else {
            count_rare_match::<R>(self.counters, INDEX, self.graph)
        };
        fired.map_or(Continue(()), |(_, singles)| Break(singles))
    }
}
