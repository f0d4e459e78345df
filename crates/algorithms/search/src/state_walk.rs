//! Picks the *state* that holds a graph during a search: bitsets for a small one, and adjacency lists for any other.

use anyhow::Result;
use bdvd_graph::Graph;

use super::bits::{Blockers, Table, Trail, Untracked};
use super::lists::Lists;
use super::state::{Position, State};
use super::{Fork, Representation, Subtree, Task, Vertex, Walk};

/// What an algorithm asks of a state.
#[derive(Clone, Copy)]
pub struct Needs {
    /// The number of rules, each of which gets a cache.
    pub rules: usize,
    /// The largest radius of any rule.
    pub radius: usize,
}

/// An algorithm that can make a walk out of any kind of state.
pub trait OnState {
    fn walk_on<'a>(self, position: impl Searchable + 'a, task: &Task) -> Box<dyn Walk + 'a>
    where
        Self: 'a;
}

/// The walk of `algorithm`, at the root. Its code is compiled once for each representation.
pub fn walk_of<'a>(
    algorithm: impl OnState + 'a,
    graph: &'a Graph,
    task: &Task,
    Needs { rules, radius }: Needs,
) -> Box<dyn Walk + 'a> {
    use Representation::{Bits64, Bits128, Bits256};
    match task.representation.unwrap_or(Representation::for_search(graph.vertex_count())) {
        Bits64 => algorithm.walk_on(Trail::new(Table::<1>::new(graph, task.d, radius)), task),
        Bits128 => algorithm.walk_on(Trail::new(Table::<2>::new(graph, task.d, radius)), task),
        Bits256 => algorithm.walk_on(Trail::new(Table::<4>::new(graph, task.d, radius)), task),
        Representation::Lists => algorithm.walk_on(Lists::new(graph, task.d, rules), task),
    }
}

/// A position that can hand a search the fastest view of itself.
pub trait Searchable: Position {
    fn search<F: Forks>(&self, forks: &F, task: &Task, budget: usize) -> Result<Subtree>;
}

impl Searchable for Lists<'_> {
    fn search<F: Forks>(&self, forks: &F, task: &Task, budget: usize) -> Result<Subtree> {
        forks.search(self, task, budget)
    }
}

impl<const W: usize> Searchable for Trail<'_, W> {
    fn search<F: Forks>(&self, forks: &F, task: &Task, budget: usize) -> Result<Subtree> {
        if F::NEEDS_DOMINATION
            && let Some(blockers) = Blockers::new(self.graph(), task.d)
        {
            return forks.search(self.replayed(blockers.root()), task, budget);
        }
        forks.search(self.replayed(Untracked), task, budget)
    }
}

/// An algorithm without marks. It only reads the graph, and the walk deletes and restores the vertices.
/// The methods mean what those of [`Walk`] do.
pub trait Forks {
    /// Whether a rule asks for anchors with a domination. The search is then compiled for a further kind of bitsets.
    const NEEDS_DOMINATION: bool = false;

    fn fire(&self, graph: impl State) -> Option<Fork>;

    fn search(&self, graph: impl State, task: &Task, budget: usize) -> Result<Subtree>;

    fn take(&mut self, _fork: &Fork, _branch: &[u32]) {}

    fn back(&mut self) {}

    fn matches(&self, graph: impl State, rule: usize) -> Vec<Fork> {
        self.fire(graph).into_iter().filter(|fork| fork.rule == rule).collect()
    }

    fn matched_at(&self, graph: impl State, rule: usize, anchor: u32) -> Option<Vec<u32>> {
        let mut all = self.matches(graph, rule).into_iter();
        all.find(|fork| fork.anchor == anchor).map(|fork| fork.vertices)
    }
}

impl<F: Forks> OnState for F {
    fn walk_on<'a>(self, position: impl Searchable + 'a, _: &Task) -> Box<dyn Walk + 'a>
    where
        Self: 'a,
    {
        Box::new(StateWalk { forks: self, position, taken: Vec::new() })
    }
}

struct StateWalk<F, P> {
    forks: F,
    position: P,
    /// The size of each branch that was taken.
    taken: Vec<usize>,
}

impl<F: Forks, P: Searchable> Walk for StateWalk<F, P> {
    fn is_solved(&self) -> bool {
        self.position.view().is_solved()
    }

    fn fire(&mut self) -> Option<Fork> {
        self.forks.fire(self.position.view())
    }

    fn take(&mut self, fork: &Fork, branch: &[u32]) {
        self.forks.take(fork, branch);
        branch.iter().for_each(|&v| self.position.delete(Vertex(v)));
        self.taken.push(branch.len());
    }

    fn back(&mut self) {
        self.forks.back();
        (0..self.taken.pop().unwrap_or(0)).for_each(|_| self.position.restore());
    }

    fn search(&mut self, task: &Task, budget: usize) -> Result<Subtree> {
        self.position.search(&self.forks, task, budget)
    }

    fn matches(&mut self, rule: usize) -> Vec<Fork> {
        self.forks.matches(self.position.view(), rule)
    }

    fn matched_at(&mut self, rule: usize, anchor: u32) -> Option<Vec<u32>> {
        self.forks.matched_at(self.position.view(), rule, anchor)
    }
}
