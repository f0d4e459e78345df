//! The fused search: fire the first rule that matches, and recurse on the branches within the
//! budget. It visits the tree of the walk, compiled into one loop for each list of rules.
//! There is no bound, memo or component split, so the tree is the one that the paper analyses.
//!
//! The closures are marked for inlining because the compiler otherwise passes the state through
//! memory, and because only inlined code gets the instructions that `State::out_of_line` enables.

mod firing;
mod groups;

use std::marker::PhantomData;
use std::ops::ControlFlow::{self, Break, Continue};

use anyhow::{Result, bail};

use self::firing::{InnerNode, LastNode};
use super::counters::Counters;
use super::walk::NO_RULE_APPLIES;
use super::{Answer, Rules, Set, Subtree, Task, Vertex, View, needs_more_than};

/// Why the search unwinds.
enum Halt {
    Solved,
    Limit,
    NoRuleApplies,
}

type Flow = ControlFlow<()>;

pub struct FusedSearch<'a, L> {
    task: &'a Task<'a>,
    counters: Counters,
    nodes: u64,
    parents: u64,
    next_poll: u64,
    halt: Halt,
    /// No node of the current subtree can be solved within the budget. A leaf there is counted
    /// without deleting its vertices or testing it.
    is_hopeless: bool,
    /// Filled while the search unwinds.
    deleted: Vec<u32>,
    rules: PhantomData<L>,
}

/// Searches the tree of the rules `L` at one budget.
pub fn search<L: Rules, G: View>(graph: G, task: &Task, budget: usize) -> Result<Subtree> {
    let mut search = FusedSearch::<L> {
        task,
        counters: Counters::default(),
        nodes: 0,
        parents: 0,
        next_poll: G::POLL_INTERVAL,
        halt: Halt::Solved,
        is_hopeless: false,
        deleted: Vec::new(),
        rules: PhantomData,
    };
    let answer = match (search.root(graph, budget), search.halt) {
        (Continue(()), _) => Answer::No,
        (_, Halt::Limit) => Answer::Timeout,
        (_, Halt::Solved) => Answer::Yes,
        (_, Halt::NoRuleApplies) => bail!(NO_RULE_APPLIES),
    };
    let FusedSearch { counters, nodes, parents, deleted, .. } = search;
    Ok(Subtree { answer, nodes, parents, deleted, counters, root: None })
}

impl<L: Rules> FusedSearch<'_, L> {
    fn root<G: View>(&mut self, graph: G, budget: usize) -> Flow {
        self.nodes += 1;
        match (graph.is_solved(), budget) {
            (true, _) => self.stop(Halt::Solved),
            (false, 0) => Continue(()),
            (false, _) => self.expand(graph, budget),
        }
    }

    /// Searches below an unsolved node with a budget of at least 1.
    #[inline(always)]
    fn expand<G: View>(&mut self, graph: G, budget: usize) -> Flow {
        self.poll::<G>()?;
        let (nodes_before, was_hopeless) = (self.nodes, self.is_hopeless);
        self.is_hopeless = was_hopeless || needs_more_than(graph, budget);
        let fired = graph.scoped(
            #[inline(always)]
            || L::visit(&mut InnerNode { search: self, graph, budget }),
        );
        self.is_hopeless = was_hopeless;
        self.parents += u64::from(self.nodes != nodes_before);
        match fired {
            Break(flow) => flow,
            Continue(()) => self.stop(Halt::NoRuleApplies),
        }
    }

    /// Searches the children of `graph` in which one vertex of `last` completes the branch.
    #[inline(always)]
    fn each<G: View>(&mut self, graph: G, last: Set<G>, budget_after: usize) -> Flow {
        match (budget_after, self.is_hopeless) {
            (0, true) => {
                self.nodes += last.len() as u64;
                Continue(())
            }
            (0, false) => {
                for v in last {
                    self.arrive(graph, v)?;
                }
                Continue(())
            }
            (1, true) => G::out_of_line(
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
    fn arrive<G: View>(&mut self, graph: G, last: Vertex) -> Flow {
        self.nodes += 1;
        if !self.is_hopeless && graph.is_solved_without(last) {
            self.unwind_past(last);
            return self.stop(Halt::Solved);
        }
        Continue(())
    }

    /// The recursion takes all siblings in one call, so that their parent's state is loaded once.
    #[inline(always)]
    fn inner_nodes<G: View>(&mut self, graph: G, last: Set<G>, budget: usize) -> Flow {
        for v in last {
            self.arrive(graph, v)?;
            self.deleting(
                graph,
                v,
                #[inline(always)]
                |search, graph| search.expand(graph, budget),
            )?;
        }
        Continue(())
    }

    /// Most inner nodes are hopeless and have a budget of 1. Each fires its rule, and the branches
    /// of one vertex are its leaves.
    #[inline(always)]
    fn last_nodes<G: View>(&mut self, graph: G, last: Set<G>) -> Flow {
        for v in last {
            self.poll::<G>()?;
            let Break(leaves) = graph.deleting(
                v,
                #[inline(always)]
                |graph| LastNode::fire::<L>(&mut self.counters, graph),
            ) else {
                return self.stop(Halt::NoRuleApplies);
            };
            self.nodes += 1 + leaves;
            self.parents += u64::from(leaves > 0);
        }
        Continue(())
    }

    #[inline(always)]
    fn deleting<G: View>(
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
        if flow.is_break() {
            self.unwind_past(v);
        }
        flow
    }

    #[inline(always)]
    fn poll<G: View>(&mut self) -> Flow {
        if self.nodes < self.next_poll { Continue(()) } else { self.check_limits(G::POLL_INTERVAL) }
    }

    #[cold]
    fn check_limits(&mut self, interval: u64) -> Flow {
        self.next_poll = self.nodes + interval;
        if self.task.must_stop() { self.stop(Halt::Limit) } else { Continue(()) }
    }

    #[cold]
    fn unwind_past(&mut self, v: Vertex) {
        self.deleted.push(v.0);
    }

    #[inline(always)]
    fn stop(&mut self, halt: Halt) -> Flow {
        self.halt = halt;
        Break(())
    }
}

#[cfg(all(test, debug_assertions))]
mod tests {
    use std::hint::black_box;

    use bdvd_graph::Graph;

    use super::*;
    use crate::branching::BranchingVector;
    use crate::{Branches, Rule};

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
        let engine = crate::engine_of::<(Bulky,)>();
        for edges in [40, 120] {
            let matching = Graph::new(2, &[(0, 1)]).copies(edges);
            let outcome = crate::answer(&*engine, &matching, &Task::decide(0, edges)).unwrap();
            assert_eq!(outcome.solution.map(|deleted| deleted.len()), Some(edges));
        }
    }
}
