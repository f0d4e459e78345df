//! Matches with their branches written out, for the audit and for drawings.

use std::ops::ControlFlow::{self, Break, Continue};

use smallvec::SmallVec;

use super::branches::{Group, Sink};
use super::counters::Shape;
use super::rule::Visitor;
use super::set::Members;
use super::{Rule, Rules, Vertex, View};

/// No more branches than this are written out for one match.
const MOST_BRANCHES: usize = 200_000;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Branch {
    /// The call that made it, from 1.
    pub group: usize,
    /// In ascending order, each once.
    pub deleted: SmallVec<[u32; 4]>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Match {
    /// The rule's place in its list.
    pub rule: usize,
    pub case: usize,
    pub anchor: u32,
    pub vertices: Vec<u32>,
    pub shape: Shape,
    /// Those within the budget, in the order of the search.
    pub branches: Vec<Branch>,
    /// False if there were too many branches to write out.
    pub is_complete: bool,
}

/// Which matches to list.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Which {
    /// The one that the search takes with this budget.
    Chosen { budget: usize },
    /// All of the first rule that has any.
    AllOfFirstRule,
    /// All of one rule, even if an earlier one applies.
    AllOf { rule: usize },
    /// Those of one rule at one anchor, without their branches.
    AnchorOnly { rule: usize, anchor: u32 },
}

pub fn list<L: Rules, G: View>(graph: G, which: Which) -> Vec<Match> {
    L::visit(&mut Lister { graph, which }).break_value().unwrap_or_default()
}

struct Lister<G> {
    graph: G,
    which: Which,
}

impl<G: View> Visitor for Lister<G> {
    type Output = Vec<Match>;

    fn rule<R: Rule>(&mut self, index: usize) -> ControlFlow<Vec<Match>> {
        let (graph, mut all) = (self.graph, Vec::new());
        let (budget, wants_all, only_at) = match self.which {
            Which::Chosen { budget } => (budget, false, None),
            Which::AllOf { rule } | Which::AnchorOnly { rule, .. } if rule != index => {
                return Continue(());
            }
            Which::AnchorOnly { anchor, .. } => (0, true, Some(anchor)),
            Which::AllOf { .. } | Which::AllOfFirstRule => (usize::MAX, true, None),
        };
        let _ = graph.matches(index, |Vertex(anchor), matched: R| {
            if only_at.is_some_and(|only| only != anchor) {
                return Continue(());
            }
            let (mut writer, mut shape) =
                (Writer { graph, budget, group: 0, branches: Vec::new() }, Shape::default());
            if only_at.is_none() {
                matched.branches(graph, &mut writer);
                shape = Shape::of(&matched, graph);
            }
            all.push(Match {
                rule: index,
                case: matched.case(),
                anchor,
                vertices: matched.vertices().into_iter().map(|v| v.0).collect(),
                shape,
                is_complete: writer.branches.len() < MOST_BRANCHES,
                branches: writer.branches,
            });
            if wants_all { Continue(()) } else { Break(()) }
        });
        if all.is_empty() { Continue(()) } else { Break(all) }
    }
}

struct Writer<G> {
    graph: G,
    budget: usize,
    group: usize,
    branches: Vec<Branch>,
}

impl<G: View> Writer<G> {
    fn write(&mut self, vertices: &[Vertex]) -> ControlFlow<()> {
        let mut deleted: SmallVec<_> = vertices.iter().map(|v| v.0).collect();
        deleted.sort_unstable();
        deleted.dedup();
        if deleted.len() <= self.budget {
            self.branches.push(Branch { group: self.group, deleted });
        }
        if self.branches.len() < MOST_BRANCHES { Continue(()) } else { Break(()) }
    }

    fn product(&mut self, chosen: &mut Vec<Vertex>, sets: &[G::Members]) -> ControlFlow<()> {
        let Some((&first, rest)) = sets.split_first() else { return self.write(chosen) };
        for v in first {
            chosen.push(v);
            self.product(chosen, rest)?;
            chosen.pop();
        }
        Continue(())
    }

    fn subsets(
        &mut self,
        chosen: &mut Vec<Vertex>,
        mut among: G::Members,
        size: usize,
    ) -> ControlFlow<()> {
        if size == 0 {
            return self.write(chosen);
        }
        while among.size() >= size
            && let Some(v) = among.next()
        {
            chosen.push(v);
            self.subsets(chosen, among, size - 1)?;
            chosen.pop();
        }
        Continue(())
    }
}

impl<G: View> Sink<G> for Writer<G> {
    fn graph(&self) -> G {
        self.graph
    }

    fn take(&mut self, group: Group<G>) {
        self.group += 1;
        let chosen = &mut Vec::new();
        let _ = match group {
            Group::Each(a) => self.product(chosen, &[a.0]),
            Group::Pairs(a, b) => self.product(chosen, &[a.0, b.0]),
            Group::Triples(a, b, c) => self.product(chosen, &[a.0, b.0, c.0]),
            Group::Subsets(_, size) if size > self.budget => Continue(()),
            Group::Subsets(among, size) => self.subsets(chosen, among.0, size),
        };
    }
}
