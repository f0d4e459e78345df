//! The sets of a large graph, which live in one stack of vertices.

use std::cell::{Cell, RefCell};

use crate::{Members, Vertex};

#[inline(always)]
fn has(sorted: &[Vertex], v: Vertex) -> bool {
    match sorted {
        short if short.len() < 16 => short.iter().any(|w| w.0 == v.0),
        long => long.binary_search_by_key(&v.0, |w| w.0).is_ok(),
    }
}

/// Writes the `vertices` that `keeps` accepts to `room`, which must fit all, and counts them. It
/// writes every vertex, and moves on only past an accepted one, since an `if` would often be mispredicted.
#[inline(always)]
pub fn fill(
    room: &mut [Vertex],
    vertices: impl IntoIterator<Item = Vertex>,
    keeps: impl Fn(Vertex) -> bool,
) -> usize {
    let mut len = 0;
    for v in vertices {
        room[len] = v;
        len += usize::from(keeps(v));
    }
    len
}

/// The members of all sets in use. It grows and shrinks like a stack.
#[derive(Default)]
pub struct Arena {
    members: RefCell<Vec<Vertex>>,
    used: Cell<usize>,
}

impl Arena {
    #[inline(always)]
    pub fn empty(&self) -> Span<'_> {
        Span { arena: self, start: 0, end: 0 }
    }

    /// A new set. `write` gets the members of the older sets and room for `most`, puts the new ones
    /// there in ascending order, and returns their number.
    #[inline(always)]
    pub fn set(
        &self,
        most: usize,
        write: impl FnOnce(&[Vertex], &mut [Vertex]) -> usize,
    ) -> Span<'_> {
        let (members, start) = (&mut *self.members.borrow_mut(), self.used.get());
        if members.len() < start + most {
            std::hint::cold_path();
            members.resize(start + most, Vertex(0));
        }
        let (older, room) = members.split_at_mut(start);
        let end = start + write(older, room);
        self.used.set(end);
        Span { arena: self, start, end }
    }

    /// Runs `inside`, then frees the sets that it made.
    #[inline(always)]
    pub fn scoped<T>(&self, inside: impl FnOnce() -> T) -> T {
        let used = self.used.get();
        let result = inside();
        self.used.set(used);
        result
    }
}

/// A sorted stretch of the arena.
#[derive(Clone, Copy)]
pub struct Span<'a> {
    arena: &'a Arena,
    start: usize,
    end: usize,
}

impl Span<'_> {
    #[inline(always)]
    fn within(self, members: &[Vertex]) -> &[Vertex] {
        &members[self.start..self.end]
    }

    #[inline(always)]
    pub fn those(self, keeps: impl Fn(Vertex) -> bool) -> Self {
        self.arena
            .set(self.size(), |older, room| fill(room, self.within(older).iter().copied(), keeps))
    }

    /// The members that are in `other`, or those that are not.
    #[inline]
    fn select(self, other: Self, is_in_other: bool) -> Self {
        self.arena.set(self.size(), |older, room| {
            let other = other.within(older);
            fill(room, self.within(older).iter().copied(), |v| has(other, v) == is_in_other)
        })
    }
}

impl Iterator for Span<'_> {
    type Item = Vertex;

    #[inline(always)]
    fn next(&mut self) -> Option<Vertex> {
        (self.start < self.end).then(|| {
            self.start += 1;
            self.arena.members.borrow()[self.start - 1]
        })
    }
}

impl Members for Span<'_> {
    #[inline(always)]
    fn size(self) -> usize {
        self.end - self.start
    }

    #[inline]
    fn has(self, v: Vertex) -> bool {
        has(self.within(&self.arena.members.borrow()), v)
    }

    #[inline(always)]
    fn single(self, v: Vertex) -> Self {
        self.arena.set(1, |_, room| fill(room, [v], |_| true))
    }

    #[inline(always)]
    fn with_vertex(self, v: Vertex) -> Self {
        self.or(self.single(v))
    }

    #[inline(always)]
    fn without_vertex(self, v: Vertex) -> Self {
        self.those(|u| u != v)
    }

    #[inline(always)]
    fn emptied(self) -> Self {
        self.arena.empty()
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        if self.is_none() || other.is_none() { self.emptied() } else { self.select(other, true) }
    }

    fn or(self, other: Self) -> Self {
        self.arena.set(self.size() + other.size(), |older, room| {
            let (own, other) = (self.within(older), other.within(older));
            room[..own.len()].copy_from_slice(own);
            let len =
                own.len() + fill(&mut room[own.len()..], other.iter().copied(), |v| !has(own, v));
            room[..len].sort_unstable_by_key(|v| v.0);
            len
        })
    }

    #[inline]
    fn minus(self, other: Self) -> Self {
        self.select(other, false)
    }

    #[inline(always)]
    fn is_none(self) -> bool {
        self.start == self.end
    }
}
