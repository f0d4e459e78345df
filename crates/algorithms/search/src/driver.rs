//! The fused search: the tree of a list of rules without marks, with the rules inlined into the recursion.
//!
//! It counts, polls and stops through [`Search`], but has its own recursion in the place of `Search::visit`, since
//! most nodes are leaves or their parents. It counts those without building them, which takes a fraction of the time.
//!
//! The closures are marked for inlining because the compiler otherwise passes the state through
//! memory, and because only inlined code gets the instructions that `State::out_of_line` enables.

mod firing;
mod groups;

use std::marker::PhantomData;
use std::ops::ControlFlow::{Break, Continue};

use anyhow::Result;

use self::firing::{INLINED_RULES, InnerNode, LastNode};
use super::recursion::{Flow, Halt, NO_RULE_APPLIES, Search};
use super::{Rules, Set, State, Subtree, Task, Vertex, needs_more_than};

pub struct FusedSearch<'a, L> {
    base: Search<'a>,
    /// No node of the current subtree can be solved within the budget. A leaf there is counted
    /// without deleting its vertices or testing it.
    is_hopeless: bool,
    rules: PhantomData<L>,
}

/// Searches the tree of the rules `L` at one budget.
pub fn search<L: Rules, G: State>(graph: G, task: &Task, budget: usize) -> Result<Subtree> {
    let base = Search::new(task, G::POLL_INTERVAL);
    let mut search = FusedSearch::<L> { base, is_hopeless: false, rules: PhantomData };
    search.base.found.nodes += 1;
    let flow = match (graph.is_solved(), budget) {
        (true, _) => search.base.stop(Halt::Solved),
        (false, 0) => Continue(()),
        // The root is one node, so none of its rules is worth inlining.
        (false, _) => search.expand::<G, 0>(graph, budget),
    };
    search.base.finish(flow)
}

impl<L: Rules> FusedSearch<'_, L> {
    /// Searches below an unsolved node with a budget of at least 1. The first `INLINED` rules are inlined.
    #[inline(always)]
    fn expand<G: State, const INLINED: usize>(&mut self, graph: G, budget: usize) -> Flow {
        self.base.poll()?;
        let (nodes_before, was_hopeless) = (self.base.found.nodes, self.is_hopeless);
        self.is_hopeless = was_hopeless || needs_more_than(graph, budget);
        let fired = graph.scoped(
            #[inline(always)]
            || L::visit(&mut InnerNode::<L, G, INLINED> { search: self, graph, budget }),
        );
        self.is_hopeless = was_hopeless;
        self.base.found.close(self.base.found.nodes != nodes_before);
        match fired {
            Break(flow) => flow,
            Continue(()) => self.base.stop(Halt::Fault(NO_RULE_APPLIES)),
        }
    }

    /// Searches the children of `graph` in which one vertex of `last` completes the branch.
    #[inline(always)]
    fn each<G: State>(&mut self, graph: G, last: Set<G>, budget_after: usize) -> Flow {
        match (budget_after, self.is_hopeless) {
            (0, true) => {
                self.base.found.nodes += last.len() as u64;
                Continue(())
            }
            (0, false) => {
                for v in last {
                    self.arrive(graph, v)?;
                }
                Continue(())
            }
            (1, true) if self.base.found.meter.is_none() => G::out_of_line(
                #[inline(always)]
                move || self.last_nodes(graph, last),
            ),
            _ => G::out_of_line(
                #[inline(always)]
                move || self.inner_nodes(graph, last, budget_after),
            ),
        }
    }

    /// Counts the child in which `last` completes the branch, and stops if it is solved.
    #[inline(always)]
    fn arrive<G: State>(&mut self, graph: G, last: Vertex) -> Flow {
        self.base.found.nodes += 1;
        if !self.is_hopeless && graph.is_solved_without(last) {
            let flow = self.base.stop(Halt::Solved);
            return self.base.back_from(&[last.0], flow);
        }
        Continue(())
    }

    /// The recursion takes all siblings in one call, so that their parent's state is loaded once.
    #[inline(always)]
    fn inner_nodes<G: State>(&mut self, graph: G, last: Set<G>, budget: usize) -> Flow {
        for v in last {
            self.arrive(graph, v)?;
            self.deleting(
                graph,
                v,
                #[inline(always)]
                |search, graph| search.expand::<G, INLINED_RULES>(graph, budget),
            )?;
        }
        Continue(())
    }

    /// Most inner nodes are hopeless and have a budget of 1. Such a node only has to find its rule: each branch that
    /// deletes one vertex is a leaf, and the others exceed the budget.
    #[inline(always)]
    fn last_nodes<G: State>(&mut self, graph: G, last: Set<G>) -> Flow {
        for v in last {
            self.base.poll()?;
            let Break(leaves) = graph.deleting(
                v,
                #[inline(always)]
                |graph| LastNode::fire::<L>(&mut self.base.found.counters, graph),
            ) else {
                return self.base.stop(Halt::Fault(NO_RULE_APPLIES));
            };
            self.base.found.nodes += 1 + leaves;
            self.base.found.parents += u64::from(leaves > 0);
        }
        Continue(())
    }

    #[inline(always)]
    fn deleting<G: State>(
        &mut self,
        graph: G,
        v: Vertex,
        inside: impl FnOnce(&mut Self, G) -> Flow,
    ) -> Flow {
        let flow = graph.deleting(
            v,
            #[inline(always)]
            |graph| inside(self, graph),
        );
        self.base.back_from(&[v.0], flow)
    }
}

#[cfg(all(test, debug_assertions))]
mod tests {
    use std::hint::black_box;
    use std::ops::ControlFlow;

    use bdvd_graph::Graph;

    use super::*;
    use crate::branching::BranchingVector;
    use crate::{Branches, Rule, View};

    /// Deletes its anchor, and takes as much stack as the paper's rules do without optimisation.
    #[derive(Clone, Copy)]
    struct Bulky(Vertex);

    impl Rule for Bulky {
        const STEP: u32 = 1;
        const NAME: &str = "bulky";
        const RADIUS: usize = 0;

        fn find<B>(
            _: impl View,
            v: Vertex,
            mut found: impl FnMut(Self) -> ControlFlow<B>,
        ) -> ControlFlow<B> {
            found(Self(v))
        }

        fn branches<G: View>(&self, _: G, out: &mut impl Branches<G>) {
            let mut ballast = [0u8; 200_000];
            black_box(&mut ballast);
            out.each([self.0]);
            black_box(&mut ballast);
        }

        fn vertices(&self) -> Vec<Vertex> {
            vec![self.0]
        }

        fn recurrence(_: usize, _: usize) -> BranchingVector {
            BranchingVector::new([1])
        }
    }

    #[test]
    fn large_frames_do_not_overflow_the_stack_of_a_debug_build() {
        let engine = crate::engine_of::<(Bulky,)>(|_| None);
        for edges in [40, 120] {
            let matching = Graph::new(2, &[(0, 1)]).copies(edges);
            let outcome = crate::answer(&*engine, &matching, &Task::decide(0, edges)).unwrap();
            assert_eq!(outcome.solution.map(|deleted| deleted.len()), Some(edges));
        }
    }
}
