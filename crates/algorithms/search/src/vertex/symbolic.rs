//! Vertices whose real numbers are unknown, which `prove` hands to a rule.
//!
//! `u < v` gets nothing but the two vertices, so what is known of their order has to be in a thread-local variable.
//! If a rule compares two whose order is unknown, the pair is noted there. The prover then tries both orders.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;

use super::Vertex;

/// No real graph has a vertex with this bit.
pub(super) const MARK: u32 = 1 << 31;

thread_local! {
    /// For each symbolic vertex, those that are known to come later.
    static LATER: RefCell<Vec<u64>> = const { RefCell::new(Vec::new()) };
    static UNANSWERED: Cell<Option<(usize, usize)>> = const { Cell::new(None) };
    static HAS_REVEALED_A_NUMBER: Cell<bool> = const { Cell::new(false) };
}

pub fn vertex(index: usize) -> Vertex {
    Vertex(MARK | index as u32)
}

pub fn index(vertex: Vertex) -> usize {
    (vertex.0 & !MARK) as usize
}

pub fn set_order(later: impl Iterator<Item = u64>) {
    LATER.with_borrow_mut(|order| {
        order.clear();
        order.extend(later);
    });
    UNANSWERED.set(None);
}

/// The first comparison since the last call whose result was made up.
pub fn take_unanswered() -> Option<(usize, usize)> {
    UNANSWERED.take()
}

/// Whether a vertex was hashed or formatted since the last call.
pub fn take_revealed_number() -> bool {
    HAS_REVEALED_A_NUMBER.take()
}

#[cold]
pub(super) fn note_revealed_number() {
    HAS_REVEALED_A_NUMBER.set(true);
}

/// The known order. If there is none, it makes one up and notes that.
#[cold]
pub(super) fn compare(u: Vertex, v: Vertex) -> Ordering {
    let (u, v) = (index(u), index(v));
    let is_before = |a: usize, b: usize| LATER.with_borrow(|later| later[a] >> b & 1 == 1);
    if is_before(u, v) {
        Ordering::Less
    } else if is_before(v, u) {
        Ordering::Greater
    } else {
        UNANSWERED.set(UNANSWERED.get().or((u != v).then_some((u, v))));
        u.cmp(&v)
    }
}
