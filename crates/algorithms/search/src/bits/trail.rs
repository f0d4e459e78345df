//! A small graph as a walk holds it.

use super::words::Words;
use super::{Bits, Table, Untracked, row};
use crate::view::{Position, State};
use crate::{Anchor, Members, Vertex, View};

/// A table with the states on the path from the root, for a walk.
pub struct Trail<const W: usize> {
    table: Table<W>,
    /// The sets of each state.
    states: Vec<[Words<W>; 4]>,
}

impl<const W: usize> Trail<W> {
    /// `touched` is everything from the start, so that no anchor's failure is remembered past a mark.
    pub fn new(table: Table<W>) -> Self {
        let root = Bits { touched: Words::FULL, ..table.root(Untracked) };
        Self { states: vec![root.sets()], table }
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

impl<const W: usize> Position for Trail<W> {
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
    fn view(&self) -> impl View {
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
