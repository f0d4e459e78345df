//! The sets of a large graph, which live in one stack of vertices.

use std::cell::RefCell;

use super::Vertex;
use super::set::Members;

#[inline(always)]
fn has(sorted: &[Vertex], v: Vertex) -> bool {
    match sorted {
        short if short.len() < 16 => short.iter().find(|w| w.0 >= v.0) == Some(&v),
        long => long.binary_search_by_key(&v.0, |w| w.0).is_ok(),
    }
}

/// A sorted stretch of the arena.
#[derive(Clone, Copy)]
pub struct Span<'a> {
    arena: &'a RefCell<Vec<Vertex>>,
    start: usize,
    end: usize,
}

impl<'a> Span<'a> {
    #[inline]
    pub fn empty(arena: &'a RefCell<Vec<Vertex>>) -> Self {
        Self { arena, start: 0, end: 0 }
    }

    /// A new set, which `fill` appends to the arena in ascending order.
    #[inline]
    pub fn derive(self, fill: impl FnOnce(&mut Vec<Vertex>)) -> Self {
        let arena = &mut *self.arena.borrow_mut();
        let start = arena.len();
        fill(arena);
        Self { start, end: arena.len(), ..self }
    }

    #[inline]
    fn copy_if(self, arena: &mut Vec<Vertex>, other: Self, is_in_other: bool) {
        for index in self.start..self.end {
            let v = arena[index];
            if has(&arena[other.start..other.end], v) == is_in_other {
                arena.push(v);
            }
        }
    }
}

impl Iterator for Span<'_> {
    type Item = Vertex;

    #[inline]
    fn next(&mut self) -> Option<Vertex> {
        (self.start < self.end).then(|| {
            self.start += 1;
            self.arena.borrow()[self.start - 1]
        })
    }
}

impl Members for Span<'_> {
    #[inline]
    fn size(self) -> usize {
        self.end - self.start
    }

    #[inline]
    fn has(self, v: Vertex) -> bool {
        has(&self.arena.borrow()[self.start..self.end], v)
    }

    #[inline]
    fn with_vertex(self, v: Vertex) -> Self {
        let single = self.derive(|arena| arena.push(v));
        if self.is_none() { single } else { self.or(single) }
    }

    #[inline]
    fn without_vertex(self, v: Vertex) -> Self {
        self.derive(|arena| {
            for index in self.start..self.end {
                if arena[index] != v {
                    arena.push(arena[index]);
                }
            }
        })
    }

    #[inline]
    fn emptied(self) -> Self {
        Self { start: 0, end: 0, ..self }
    }

    #[inline]
    fn and(self, other: Self) -> Self {
        self.derive(|arena| self.copy_if(arena, other, true))
    }

    fn or(self, other: Self) -> Self {
        self.derive(|arena| {
            let start = arena.len();
            arena.extend_from_within(self.start..self.end);
            other.copy_if(arena, self, false);
            arena[start..].sort_unstable_by_key(|v| v.0);
        })
    }

    #[inline]
    fn minus(self, other: Self) -> Self {
        self.derive(|arena| self.copy_if(arena, other, false))
    }

    #[inline]
    fn is_none(self) -> bool {
        self.start == self.end
    }
}
