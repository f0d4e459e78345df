//! Searches each group of branches as the rule names it, without writing the branches out.
//!
//! Where a rule's sets are apart, all branches of a group have one size, and [`BudgetFit`] says
//! what becomes of them. Where they overlap, a branch may name a vertex twice, and each is taken on
//! its own. Throughout, `budget` is what is left before the branch.

use std::ops::ControlFlow::Continue;

use super::FusedSearch;
use crate::branches::{Group, Sink};
use crate::{Flow, Members, Rules, Set, State, Vertex};

/// Leaves that are subsets of so few vertices are counted by a binomial coefficient. A larger set is split up
/// first, since one huge coefficient could overflow the counter.
const MOST_COUNTED_MEMBERS: usize = 16;

/// What becomes of the branches of one size.
#[derive(PartialEq)]
enum BudgetFit {
    /// They exceed the budget, and make no node.
    TooLarge,
    /// They use up the budget where no solution can be. Each is a leaf that needs only counting.
    Counted,
    Searched,
}

/// Takes a node's groups, until one of them ends the search.
pub struct Descent<'s, 'a, L, G> {
    pub search: &'s mut FusedSearch<'a, L>,
    pub graph: G,
    /// At least 1.
    pub budget: usize,
    pub flow: Flow,
}

impl<L: Rules, G: State> Sink<G> for Descent<'_, '_, L, G> {
    const TAKES_MARKS: bool = false;

    #[inline(always)]
    fn graph(&self) -> G {
        self.graph
    }

    #[inline(always)]
    fn take(&mut self, group: Group<G>) {
        if self.flow.is_break() {
            return;
        }
        let Self { ref mut search, graph, budget, .. } = *self;
        self.flow = match group {
            Group::Each(a) => search.each(graph, a, budget - 1),
            Group::Pairs(a, b) => search.pairs(graph, a, b, budget),
            Group::Triples(a, b, c) => search.triples(graph, [a, b, c], budget),
            Group::Subsets(_, size) if search.fit(size, budget) == BudgetFit::TooLarge => {
                Continue(())
            }
            Group::Subsets(a, 1) => search.each(graph, a, budget - 1),
            Group::Subsets(a, size) => search.subsets(graph, (a.0, a.len()), size, budget - size),
            Group::InTurn(_) | Group::Marks(_) => unreachable!("such a rule does not compile here"),
        };
    }
}

impl<L: Rules> FusedSearch<'_, L> {
    #[inline(always)]
    fn fit(&self, size: usize, budget: usize) -> BudgetFit {
        if size > budget {
            BudgetFit::TooLarge
        } else if size == budget && self.is_hopeless {
            BudgetFit::Counted
        } else {
            BudgetFit::Searched
        }
    }

    #[inline(never)]
    fn pairs<G: State>(&mut self, graph: G, a: Set<G>, b: Set<G>, budget: usize) -> Flow {
        for u in a {
            if b.contains(u) {
                b.into_iter().try_for_each(|v| self.branch(graph, &[u, v], budget))?;
                continue;
            }
            match self.fit(2, budget) {
                BudgetFit::TooLarge => {}
                BudgetFit::Counted => self.base.found.nodes += b.len() as u64,
                BudgetFit::Searched => {
                    self.deleting(graph, u, |search, graph| search.each(graph, b, budget - 2))?
                }
            }
        }
        Continue(())
    }

    #[inline(never)]
    fn triples<G: State>(&mut self, graph: G, [a, b, c]: [Set<G>; 3], budget: usize) -> Flow {
        let do_last_two_overlap = graph.scoped(|| !(b & c).is_empty());
        for u in a {
            if do_last_two_overlap || b.contains(u) || c.contains(u) {
                for v in b {
                    c.into_iter().try_for_each(|w| self.branch(graph, &[u, v, w], budget))?;
                }
                continue;
            }
            match self.fit(3, budget) {
                BudgetFit::TooLarge => {}
                BudgetFit::Counted => self.base.found.nodes += (b.len() * c.len()) as u64,
                BudgetFit::Searched => {
                    self.deleting(graph, u, |search, graph| search.pairs(graph, b, c, budget - 1))?
                }
            }
        }
        Continue(())
    }

    /// One branch, which may name a vertex twice.
    #[cold]
    fn branch<G: State>(&mut self, graph: G, vertices: &[Vertex], budget: usize) -> Flow {
        match *vertices {
            [v, ref rest @ ..] if rest.contains(&v) => self.branch(graph, rest, budget),
            [last] => self.each(graph, Set(graph.no_members().single(last)), budget - 1),
            [v, ref rest @ ..] if self.fit(2, budget) != BudgetFit::TooLarge => {
                self.deleting(graph, v, |search, graph| search.branch(graph, rest, budget - 1))
            }
            _ => Continue(()),
        }
    }

    #[inline(always)]
    fn subsets<G: State>(
        &mut self,
        graph: G,
        among: (G::Members, usize),
        size: usize,
        budget_after: usize,
    ) -> Flow {
        G::out_of_line(
            #[inline(always)]
            move || self.each_subset(graph, among, size, budget_after),
        )
    }

    /// Deletes each choice of `size` out of the `len` vertices of `among`, in lexicographic order.
    /// `size` is at least 2.
    #[inline(always)]
    fn each_subset<G: State>(
        &mut self,
        graph: G,
        (mut among, mut len): (G::Members, usize),
        size: usize,
        budget_after: usize,
    ) -> Flow {
        let are_hopeless_leaves = budget_after == 0 && self.is_hopeless;
        if are_hopeless_leaves && (size..=MOST_COUNTED_MEMBERS).contains(&len) {
            self.base.found.nodes +=
                (0..size as u64).fold(1, |count, i| count * (len as u64 - i) / (i + 1));
            return Continue(());
        }
        self.base.poll()?;
        while len >= size
            && let Some(v) = among.next()
        {
            len -= 1;
            self.deleting(
                graph,
                v,
                #[inline(always)]
                |search, graph| match size {
                    2 => search.each(graph, Set(among), budget_after),
                    _ => search.subsets(graph, (among, len), size - 1, budget_after),
                },
            )?;
        }
        Continue(())
    }
}
