//! The local solutions that a rule has to cover: those that avoid the marks and have no exchange.
//!
//! A vertex of degree d+1 often has several neighbours of which nothing else is known. A minimal
//! solution has at most one of such *twins*, so the first stands for them all. That makes a patch at
//! d = 6 about as cheap as one at d = 2.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::ops::ControlFlow::{Break, Continue};

use bdvd_graph::bitmask::members;
use bdvd_patch::exchange::{Exchange, size};
use bdvd_patch::{Mask, Patch, bit};
use rustc_hash::FxHashSet;

use crate::sort::sorted_by_key;

/// The most vertices that an exchange takes out. A fourth seldom drops another solution.
const LARGEST_EXCHANGE: usize = 3;
/// Added to the weight of a closed vertex. It is more than the ranks of a few vertices add up to.
const CLOSED_WEIGHT: u32 = 200;
/// The listing gives up after it has met this many times as many solutions as it may keep.
const MET_PER_KEPT: usize = 20;
/// A patch with no open vertex is solved outright if that takes no more vertices.
const LARGEST_OPTIMUM: usize = 7;

pub struct Solutions<'a> {
    pub patch: &'a Patch,
    /// `Patch::crowded` and `Patch::light`, stored because the inner loops need them.
    pub crowded: Mask,
    pub light: Mask,
    /// Tie-breakers. Of two sets of one size, the one with the lower sum is lighter.
    pub weights: Vec<u32>,
    /// For each vertex, those that it stands for. That is none if another stands for it.
    pub twins: Vec<Mask>,
    pub exchanges: Vec<Exchange>,
    without_exchange: FxHashSet<Mask>,
    /// If no vertex is open, a minimum solution, which then replaces every other.
    optimum: Option<Mask>,
}

fn twins(patch: &Patch) -> Vec<Mask> {
    let (crowded, mut twins) = (patch.crowded(), Vec::from_iter((0..patch.len()).map(bit)));
    let needs_two = patch.those(|v| patch.known_degree(v) > patch.d + 1);
    let plain = patch.open() & !crowded & !patch.around(needs_two);
    for v in members(plain) {
        if let Some(first) = members(plain & (bit(v) - 1)).find(|&u| patch.are_twins(u, v)) {
            twins[first] |= std::mem::take(&mut twins[v]);
        }
    }
    twins
}

/// Open vertices are lightest, since only closed ones can be exchanged away. After that, a vertex
/// is lighter the more its deletion helps, and the nearer it is to an open one.
fn weights(patch: &Patch, twins: &[Mask]) -> Vec<u32> {
    let (distances, light) = (patch.distances(patch.open()), patch.light());
    let key = |&v: &usize| {
        let helped = size(patch.around(bit(v)) & !light);
        let to_open = distances[v].min(patch.len());
        (patch.is_closed(v), Reverse(patch.lo(v)), Reverse(helped), to_open)
    };
    let mut weights = vec![0; patch.len()];
    for (rank, v) in (0..).zip(sorted_by_key(0..patch.len(), key)) {
        let weight = rank + if patch.is_closed(v) { CLOSED_WEIGHT } else { 0 };
        members(twins[v]).for_each(|twin| weights[twin] = weight);
    }
    weights
}

impl<'a> Solutions<'a> {
    pub fn new(patch: &'a Patch) -> Self {
        let twins = twins(patch);
        let optimum = (patch.open() == 0).then(|| optimum(patch)).flatten();
        let weights = match optimum {
            Some(optimum) => (0..patch.len()).map(|v| u32::from(optimum & bit(v) == 0)).collect(),
            None => weights(patch, &twins),
        };
        Self {
            patch,
            crowded: patch.crowded(),
            light: patch.light(),
            weights,
            twins,
            exchanges: Vec::new(),
            without_exchange: FxHashSet::default(),
            optimum,
        }
    }

    /// The marked vertices, and those that a twin stands for.
    pub fn never_deleted(&self) -> Mask {
        self.patch.marked | self.patch.those(|v| self.twins[v] == 0)
    }

    /// Whether each vertex of `solution` that is in `among` is needed for it to be a solution.
    pub fn needs_all(&self, solution: Mask, among: Mask) -> bool {
        members(solution & among).all(|v| {
            let (patch, without) = (self.patch, solution & !bit(v));
            let near = (patch.edges(v) | bit(v)) & self.crowded & !without;
            members(near).any(|u| size(patch.edges(u) & !without) > patch.d)
        })
    }

    /// The minimal ones, unless there are more than `most`.
    pub fn minimal(&mut self, most: usize) -> Option<Vec<Mask>> {
        let (patch, mut sets, mut met) = (self.patch, Vec::new(), 0);
        let (kept, this) = (self.never_deleted(), RefCell::new(self));
        let mut has_known_exchange = |set| this.borrow().has_known_exchange(set);
        let flow = patch.local_solutions((0, kept), &mut has_known_exchange, &mut |solution| {
            let is_minimal = this.borrow().needs_all(solution, solution);
            if is_minimal && !this.borrow_mut().finds_exchange(solution) {
                sets.push(solution);
            }
            met += 1;
            if met > MET_PER_KEPT * most || sets.len() > most { Break(()) } else { Continue(()) }
        });
        flow.is_continue().then_some(sets)
    }

    fn has_known_exchange(&self, set: Mask) -> bool {
        self.exchanges.iter().any(|known| known.given & !set == 0)
    }

    pub fn has_exchange(&mut self, solution: Mask) -> bool {
        let has_one = !self.without_exchange.contains(&solution)
            && (self.has_known_exchange(solution) || self.finds_exchange(solution));
        if !has_one {
            self.without_exchange.insert(solution);
        }
        has_one
    }

    fn finds_exchange(&mut self, solution: Mask) -> bool {
        let exchange = match self.optimum {
            Some(optimum) => (solution != optimum).then_some(Exchange {
                given: solution,
                removed: solution & !optimum,
                added: optimum & !solution,
            }),
            None => self.small_exchange(solution),
        };
        self.exchanges.extend(exchange);
        exchange.is_some()
    }

    fn small_exchange(&self, solution: Mask) -> Option<Exchange> {
        let patch = self.patch;
        let weight = |set: Mask| members(set).map(|v| self.weights[v]).sum::<u32>();
        let is_better = |removed, added| {
            size(added) < size(removed)
                || added & patch.marked == 0 && weight(added) < weight(removed)
        };
        // Any better solution will do, so the one target is the empty set.
        let Exchange { removed, added, .. } =
            patch.find_exchange(solution, LARGEST_EXCHANGE, || [0].into_iter(), is_better)?;
        // The less an exchange takes as given, the more other solutions it serves.
        let (rest, near) = (solution & !removed, patch.around(removed));
        let needed = members(rest).fold(rest | added, |after, v| {
            let is_spare = members(near).all(|u| patch.is_safe(u, after & !bit(v)));
            if is_spare { after & !bit(v) } else { after }
        });
        Some(Exchange { given: needed & rest | removed, removed, added })
    }

    /// The vertices that complete the given set of an exchange, once `deleted` is gone.
    pub fn implied_marks(&self, deleted: Mask) -> Mask {
        let missing = self.exchanges.iter().map(|exchange| exchange.given & !deleted);
        let single = missing.filter(|set| set.is_power_of_two()).fold(0, |all, set| all | set);
        members(single).fold(0, |all, v| all | self.twins[v])
    }
}

/// A smallest local solution that avoids the marks, unless that takes too long to find.
fn optimum(patch: &Patch) -> Option<Mask> {
    (0..=LARGEST_OPTIMUM).find_map(|most| {
        let mut is_too_large = |set| size(set) > most;
        patch.local_solutions((0, patch.marked), &mut is_too_large, &mut Break).break_value()
    })
}
