//! A small graph as a walk holds it.

use std::convert::identity;

use bdvd_graph::Graph;

use super::words::Words;
use super::{Bits, Dominations, Table, Untracked, row};
use crate::state::{Position, State};
use crate::{Anchor, Members, Vertex};

/// A table with the states on the path from the root, for a walk.
pub struct Trail<'g, const W: usize> {
    table: Table<'g, W>,
    /// For each node on that path: `alive`, `heavy`, `high` and `touched`.
    states: Vec<[Words<W>; 4]>,
}

impl<'g, const W: usize> Trail<'g, W> {
    /// All anchors count as touched, so that a walk never trusts `Table::matchless`. A mark could make that stale.
    pub fn new(table: Table<'g, W>) -> Self {
        let root = Bits { touched: Words::FULL, ..table.root(Untracked) };
        Self { states: vec![root.sets()], table }
    }

    pub fn graph(&self) -> &Graph {
        self.table.graph
    }

    /// The present state for a search without marks, with all that it keeps track of. `dominations` are the root's.
    pub fn replayed<D: Dominations<W>>(&self, dominations: D) -> Bits<'_, W, D> {
        let deleted = self.table.vertices.minus(self.current().alive);
        deleted.fold(self.table.root(dominations), |graph, v| graph.deleting(v, identity))
    }

    #[inline(always)]
    fn current(&self) -> Bits<'_, W, Untracked> {
        let [alive, heavy, high, touched] = self.states[self.states.len() - 1];
        Bits { table: &self.table, alive, heavy, high, touched, dominations: Untracked }
    }
}

impl<const W: usize> Bits<'_, W, Untracked> {
    fn sets(self) -> [Words<W>; 4] {
        [self.alive, self.heavy, self.high, self.touched]
    }
}

impl<const W: usize> Position for Trail<'_, W> {
    type Anchors = Words<W>;

    #[inline(always)]
    fn out_of_line<T>(work: impl FnOnce() -> T) -> T {
        Bits::<W, Untracked>::out_of_line(work)
    }

    #[inline(always)]
    fn anchors_near(&self, kind: Anchor, deleted: Option<&[u32]>) -> Option<Words<W>> {
        let add = |near: Words<W>, &v: &u32| near.or(row(&self.table.seen_from, Vertex(v)));
        let near = deleted.map_or(Words::FULL, |deleted| deleted.iter().fold(Words::EMPTY, add));
        Some(self.current().anchors(kind).and(near))
    }

    #[inline(always)]
    fn view(&self) -> impl State {
        self.current()
    }

    #[inline(always)]
    fn delete(&mut self, v: Vertex) {
        self.states.push(self.current().deleting(v, Bits::sets));
    }

    #[inline(always)]
    fn restore(&mut self) {
        self.states.pop();
    }

    #[inline(always)]
    fn mark(&mut self, v: Vertex) {
        self.table.marked = self.table.marked.with_vertex(v);
    }

    #[inline(always)]
    fn unmark(&mut self, v: Vertex) {
        self.table.marked = self.table.marked.without_vertex(v);
    }
}
