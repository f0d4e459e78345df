//! The fused search: fire the first rule that matches, and recurse on the branches within the
//! budget. It visits the tree of the walk, compiled into one loop for each list of rules.
//! There is no bound, memo or component split, so the tree is the one that the paper analyses.

use std::marker::PhantomData;
use std::ops::ControlFlow::{self, Break, Continue};

use anyhow::{Result, bail};

use super::branches::{Group, Sink};
use super::counters::{Counters, Shape};
use super::rule::Visitor;
use super::set::Members;
use super::walk::NO_RULE_APPLIES;
use super::{Answer, Rule, Rules, Set, Subtree, Task, Vertex, View};

/// The subsets of more are counted in parts, so that no counter can overflow in any real time.
const MOST_COUNTED_MEMBERS: usize = 16;

/// Why the search unwinds.
enum Halt {
    Solved,
    Limit,
    NoRuleApplies,
}

type Flow = ControlFlow<()>;

struct Search<'a, L> {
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
    let mut search = Search::<L> {
        task,
        counters: Counters::new(),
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
    let Search { counters, nodes, parents, deleted, .. } = search;
    Ok(Subtree { answer, nodes, parents, deleted, counters })
}

impl<L: Rules> Search<'_, L> {
    fn root<G: View>(&mut self, graph: G, budget: usize) -> Flow {
        self.nodes += 1;
        match (graph.is_solved(), budget) {
            (true, _) => self.stop(Halt::Solved),
            (false, 0) => Continue(()),
            (false, _) => self.expand(graph, budget),
        }
    }

    /// The node below `graph` in which `last` completes the branch.
    #[inline(always)]
    fn child<G: View>(&mut self, graph: G, last: Vertex, budget: usize) -> Flow {
        self.nodes += 1;
        if !self.is_hopeless && graph.is_solved_without(last) {
            self.unwind_past(last);
            return self.stop(Halt::Solved);
        }
        if budget == 0 {
            return Continue(());
        }
        self.deleting(graph, last, |search, graph| search.expand(graph, budget))
    }

    #[inline(never)]
    fn expand<G: View>(&mut self, graph: G, budget: usize) -> Flow {
        self.poll::<G>()?;
        let (nodes_before, was_hopeless) = (self.nodes, self.is_hopeless);
        self.is_hopeless = was_hopeless || graph.needs_more_than(budget);
        let fired = graph.scoped(|| L::visit(&mut Node { search: self, graph, budget }));
        self.is_hopeless = was_hopeless;
        self.parents += u64::from(self.nodes != nodes_before);
        match fired {
            Break(flow) => flow,
            Continue(()) => self.stop(Halt::NoRuleApplies),
        }
    }

    #[inline(always)]
    fn fire<G: View, R: Rule>(&mut self, index: usize, graph: G, budget: usize) -> Option<Flow> {
        let matched: R = graph.matches(index, |_, matched| Break(matched)).break_value()?;
        let shape = Shape::of(&matched, graph);
        let singles = shape.singles();
        self.counters.count(index, matched.case(), shape);
        if budget == 1 && self.is_hopeless {
            self.nodes += singles;
            return Some(Continue(()));
        }
        let mut descent =
            Descent { node: Node { search: self, graph, budget }, flow: Continue(()) };
        matched.branches(graph, &mut descent);
        Some(descent.flow)
    }

    #[inline(never)]
    fn fire_out_of_line<G: View, R: Rule>(
        &mut self,
        index: usize,
        graph: G,
        k: usize,
    ) -> Option<Flow> {
        self.fire::<G, R>(index, graph, k)
    }

    #[inline(always)]
    fn each<G: View>(&mut self, graph: G, a: Set<G>, budget: usize) -> Flow {
        for v in a {
            self.child(graph, v, budget)?;
        }
        Continue(())
    }

    #[inline(never)]
    fn pairs<G: View>(&mut self, graph: G, a: Set<G>, b: Set<G>, budget: usize) -> Flow {
        for u in a {
            if budget == 2 && self.is_hopeless && !b.contains(u) {
                self.nodes += b.len() as u64;
            } else if budget >= 2 && !b.contains(u) {
                self.deleting(graph, u, |search, graph| search.each(graph, b, budget - 2))?;
            } else if b.contains(u) {
                b.into_iter().try_for_each(|v| self.listed(graph, &[u, v], budget))?;
            }
        }
        Continue(())
    }

    #[inline(never)]
    fn triples<G: View>(&mut self, graph: G, [a, b, c]: [Set<G>; 3], budget: usize) -> Flow {
        for u in a {
            let is_apart = !b.contains(u) && !c.contains(u);
            if (2..=3).contains(&budget)
                && is_apart
                && self.is_hopeless
                && graph.scoped(|| (b & c).is_empty())
            {
                self.nodes += if budget == 3 { (b.len() * c.len()) as u64 } else { 0 };
            } else if budget >= 2 && is_apart {
                self.deleting(graph, u, |search, graph| search.pairs(graph, b, c, budget - 1))?;
            } else if !is_apart {
                for v in b {
                    c.into_iter().try_for_each(|w| self.listed(graph, &[u, v, w], budget))?;
                }
            }
        }
        Continue(())
    }

    /// A branch that may name a vertex twice.
    #[cold]
    fn listed<G: View>(&mut self, graph: G, branch: &[Vertex], budget: usize) -> Flow {
        match branch {
            [last] if budget > 0 => self.child(graph, *last, budget - 1),
            [v, rest @ ..] if rest.contains(v) => self.listed(graph, rest, budget),
            [v, rest @ ..] if budget > 1 => {
                self.deleting(graph, *v, |search, graph| search.listed(graph, rest, budget - 1))
            }
            _ => Continue(()),
        }
    }

    /// Deletes each choice of `size` out of the `len` vertices of `among`, in lexicographic order.
    /// `budget` is what is left afterwards.
    #[inline(never)]
    fn subsets<G: View>(
        &mut self,
        graph: G,
        (mut among, mut len): (G::Members, usize),
        size: usize,
        budget: usize,
    ) -> Flow {
        if size == 1 {
            return self.each(graph, Set(among), budget);
        }
        if budget == 0 && self.is_hopeless && (size..=MOST_COUNTED_MEMBERS).contains(&len) {
            self.nodes += (0..size as u64).fold(1, |count, i| count * (len as u64 - i) / (i + 1));
            return Continue(());
        }
        self.poll::<G>()?;
        while len >= size
            && let Some(v) = among.next()
        {
            len -= 1;
            self.deleting(graph, v, |search, graph| match size {
                2 => search.each(graph, Set(among), budget),
                _ => search.subsets(graph, (among, len), size - 1, budget),
            })?;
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
        let flow = graph.deleting(v, |graph| inside(self, graph));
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

/// An unsolved node with a budget of at least 1.
struct Node<'s, 'a, L, G> {
    search: &'s mut Search<'a, L>,
    graph: G,
    budget: usize,
}

impl<L: Rules, G: View> Visitor for Node<'_, '_, L, G> {
    type Output = Flow;

    #[inline(always)]
    fn rule<R: Rule>(&mut self, index: usize) -> ControlFlow<Flow> {
        // The first rules do nearly all the work. Inlining the others would crowd the registers.
        let fired = match index {
            0 | 1 => self.search.fire::<G, R>(index, self.graph, self.budget),
            _ => self.search.fire_out_of_line::<G, R>(index, self.graph, self.budget),
        };
        fired.map_or(Continue(()), Break)
    }
}

/// Searches each branch as the rule names it.
struct Descent<'s, 'a, L, G> {
    node: Node<'s, 'a, L, G>,
    flow: Flow,
}

impl<L: Rules, G: View> Sink<G> for Descent<'_, '_, L, G> {
    #[inline(always)]
    fn graph(&self) -> G {
        self.node.graph
    }

    #[inline(always)]
    fn take(&mut self, group: Group<G>) {
        if self.flow.is_break() {
            return;
        }
        let Node { ref mut search, graph, budget } = self.node;
        self.flow = match group {
            Group::Each(a) => search.each(graph, a, budget - 1),
            Group::Pairs(a, b) => search.pairs(graph, a, b, budget),
            Group::Triples(a, b, c) => search.triples(graph, [a, b, c], budget),
            Group::Subsets(_, size) if size > budget => Continue(()),
            Group::Subsets(a, 1) => search.each(graph, a, budget - 1),
            Group::Subsets(a, size) => {
                search.subsets(graph, (a.0, a.0.size()), size, budget - size)
            }
        };
    }
}
