//! Searches each group of branches as the rule names it, without writing the branches out.

use std::ops::ControlFlow::Continue;

use super::firing::Node;
use super::{Flow, Search, deeper};
use crate::branches::{Group, Sink};
use crate::{Members, Rules, Set, Vertex, View};

/// The subsets of more are counted in parts, so that no counter can overflow in any real time.
const MOST_COUNTED_MEMBERS: usize = 16;

/// Takes a node's groups, until one of them ends the search.
pub struct Descent<'s, 'a, L, G> {
    pub node: Node<'s, 'a, L, G>,
    pub flow: Flow,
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

impl<L: Rules> Search<'_, L> {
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
            [last] if budget > 0 => {
                self.each(graph, Set(graph.no_members().single(*last)), budget - 1)
            }
            [v, rest @ ..] if rest.contains(v) => self.listed(graph, rest, budget),
            [v, rest @ ..] if budget > 1 => {
                self.deleting(graph, *v, |search, graph| search.listed(graph, rest, budget - 1))
            }
            _ => Continue(()),
        }
    }

    #[inline(always)]
    fn subsets<G: View>(
        &mut self,
        graph: G,
        among: (G::Members, usize),
        size: usize,
        budget: usize,
    ) -> Flow {
        deeper::<G>(
            #[inline(always)]
            move || self.each_subset(graph, among, size, budget),
        )
    }

    /// Deletes each choice of `size` out of the `len` vertices of `among`, in lexicographic order.
    /// `budget` is what is left afterwards.
    #[inline(always)]
    fn each_subset<G: View>(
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
            self.deleting(
                graph,
                v,
                #[inline(always)]
                |search, graph| match size {
                    2 => search.each(graph, Set(among), budget),
                    _ => search.subsets(graph, (among, len), size - 1, budget),
                },
            )?;
        }
        Continue(())
    }
}
