//! Picks the state that suits a graph, for a search or for a walk.

use anyhow::Result;
use bdvd_graph::Graph;

use super::bits::{Blockers, Table, Trail, Untracked};
use super::lists::Lists;
use super::view::{Position, State};
use super::{Fork, Representation, Task, Vertex, View, Walk};

/// Work that is compiled once for each kind of state.
pub trait OnState {
    /// Whether a rule asks for anchors with a domination. A further state is compiled for that.
    const NEEDS_DOMINATION: bool = false;

    fn run<G: View>(self, graph: G) -> Result<()>;
}

/// What an algorithm asks of a state.
#[derive(Clone, Copy)]
pub struct Needs {
    pub rules: usize,
    /// The largest of any rule.
    pub radius: usize,
}

pub fn on_state(graph: &Graph, task: &Task, needs: Needs, work: impl OnState) -> Result<()> {
    match task.representation.unwrap_or(Representation::fastest_for(graph.vertex_count())) {
        Representation::Bits64 => on_bits::<1, _>(graph, task.d, needs, work),
        Representation::Bits128 => on_bits::<2, _>(graph, task.d, needs, work),
        Representation::Bits256 => on_bits::<4, _>(graph, task.d, needs, work),
        Representation::Lists => work.run(&Lists::new(graph, task.d, needs.rules)),
    }
}

fn on_bits<const W: usize, O: OnState>(
    graph: &Graph,
    d: usize,
    needs: Needs,
    work: O,
) -> Result<()> {
    let table = Table::<W>::new(graph, d, Some(needs.radius));
    if O::NEEDS_DOMINATION
        && let Some(blockers) = Blockers::new(graph, d)
    {
        return work.run(table.root(blockers.root()));
    }
    work.run(table.root(Untracked))
}

/// Runs `inside` on the graph without `deleted`.
pub fn without<G: View, T>(graph: G, deleted: &[u32], inside: &mut dyn FnMut(G) -> T) -> T {
    match deleted.split_first() {
        Some((&v, rest)) => graph.deleting(Vertex(v), |graph| without(graph, rest, inside)),
        None => inside(graph),
    }
}

/// An algorithm that leaves the graph to a state. The methods are those of [`Walk`].
pub trait Forks {
    fn first(&self, graph: impl View) -> Option<Fork>;

    fn take(&mut self, _fork: &Fork, _branch: &[u32]) {}

    fn back(&mut self) {}

    fn all(&self, graph: impl View, rule: usize) -> Vec<Fork> {
        self.first(graph).into_iter().filter(|fork| fork.rule == rule).collect()
    }

    fn matched_at(&self, graph: impl View, rule: usize, anchor: u32) -> Option<Vec<u32>> {
        let mut all = self.all(graph, rule).into_iter();
        all.find(|fork| fork.anchor == anchor).map(|fork| fork.vertices)
    }
}

pub fn walk_of<'a>(
    forks: impl Forks + 'a,
    graph: &'a Graph,
    d: usize,
    rules: usize,
) -> Box<dyn Walk + 'a> {
    let taken = Vec::new();
    if graph.vertex_count() <= 64 {
        Box::new(StateWalk { forks, position: Trail::new(Table::<1>::new(graph, d, None)), taken })
    } else {
        Box::new(StateWalk { forks, position: Lists::new(graph, d, rules), taken })
    }
}

struct StateWalk<F, P> {
    forks: F,
    position: P,
    /// The size of each branch that was taken.
    taken: Vec<usize>,
}

impl<F: Forks, P: Position> Walk for StateWalk<F, P> {
    fn is_solved(&self) -> bool {
        self.position.view().is_solved()
    }

    fn fire(&mut self) -> Option<Fork> {
        self.forks.first(self.position.view())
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

    fn matches(&mut self, rule: usize) -> Vec<Fork> {
        self.forks.all(self.position.view(), rule)
    }

    fn matched_at(&mut self, rule: usize, anchor: u32) -> Option<Vec<u32>> {
        self.forks.matched_at(self.position.view(), rule, anchor)
    }
}
