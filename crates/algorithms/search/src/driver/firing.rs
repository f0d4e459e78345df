//! What happens at one node: the first rule that matches is counted, and its branches are taken.

use std::ops::ControlFlow::{self, Break, Continue};

use super::groups::Descent;
use super::{Flow, FusedSearch};
use crate::counters::{Counters, Shape};
use crate::rule_list::first_match;
use crate::{Rule, Rules, View, Visitor};

/// The first rules of a list do nearly all the work. Inlining the others would crowd the registers.
const INLINED_RULES: usize = 2;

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

#[inline(never)]
fn count_rare_match<R: Rule>(
    counters: &mut Counters,
    index: usize,
    graph: impl View,
) -> Option<(R, u64)> {
    count_match(counters, index, graph)
}

/// An unsolved node with a budget of at least 1.
pub struct InnerNode<'s, 'a, L, G> {
    pub search: &'s mut FusedSearch<'a, L>,
    pub graph: G,
    pub budget: usize,
}

impl<L: Rules, G: View> InnerNode<'_, '_, L, G> {
    #[inline(always)]
    fn descend(self, matched: impl Rule) -> Flow {
        let Self { search, graph, budget } = self;
        let mut descent = Descent { search, graph, budget, flow: Continue(()) };
        matched.branches(graph, &mut descent);
        descent.flow
    }

    #[inline(never)]
    fn fire_rare<R: Rule>(self, index: usize) -> Option<Flow> {
        let (matched, _) = count_rare_match::<R>(&mut self.search.counters, index, self.graph)?;
        Some(self.descend(matched))
    }
}

impl<L: Rules, G: View> Visitor for InnerNode<'_, '_, L, G> {
    type Output = Flow;

    #[inline(always)]
    fn rule<R: Rule, const INDEX: usize>(&mut self) -> ControlFlow<Flow> {
        let node = InnerNode { search: &mut *self.search, ..*self };
        if const { INDEX >= INLINED_RULES } {
            return node.fire_rare::<R>(INDEX).map_or(Continue(()), Break);
        }
        match count_match::<R>(&mut node.search.counters, INDEX, node.graph) {
            Some((matched, _)) => Break(node.descend(matched)),
            None => Continue(()),
        }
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
