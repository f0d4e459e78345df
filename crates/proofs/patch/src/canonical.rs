//! Numbers a patch's vertices so that isomorphic patches nearly always come out equal.
//! A miss only costs time: the patch is then settled twice.

use std::hash::BuildHasher;

use bdvd_graph::bitmask::members;
use rustc_hash::FxBuildHasher;

use super::{Mask, Patch, Relation};

/// The finaliser of SplitMix64. Sums of mixed colours stand for multisets of them.
fn mixed(value: u64) -> u64 {
    let value = (value ^ value >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ value >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ value >> 31
}

fn count_distinct(colours: &[u64]) -> usize {
    let mut sorted = colours.to_vec();
    sorted.sort_unstable();
    sorted.dedup();
    sorted.len()
}

impl Patch {
    /// The vertices in canonical order. The first `fixed` keep their places.
    pub fn canonical_order(&self, fixed: usize) -> Vec<usize> {
        let first_colour = |v: usize| {
            let unmarked = FxBuildHasher.hash_one((v.min(fixed), self.lo(v), self.hi(v)));
            mixed(unmarked ^ self.mark_colour(v))
        };
        let mut colours: Vec<_> = (0..self.len()).map(first_colour).collect();
        let mut order: Vec<_> = (0..self.len()).collect();
        for round in 1.. {
            self.refine(&mut colours);
            order[fixed..].sort_by_key(|&v| colours[v]);
            // Twins can go in any order. Any other tie is broken, and may settle further ones.
            let is_tie = |pair: &&[usize]| {
                colours[pair[0]] == colours[pair[1]] && !self.are_twins(pair[0], pair[1])
            };
            let Some(tie) = order.windows(2).find(is_tie) else { break };
            colours[tie[0]] = mixed(colours[tie[0]].wrapping_add(round));
        }
        order
    }

    pub fn canonical(&self, fixed: usize) -> Self {
        self.restricted(&self.canonical_order(fixed))
    }

    /// Colour refinement, until no class splits.
    fn refine(&self, colours: &mut Vec<u64>) {
        let mut classes = count_distinct(colours);
        while classes < self.len() {
            let mut next = colours.clone();
            let mut add = |v: usize, kind: u64, colour: u64| {
                next[v] = next[v].wrapping_add(mixed(colour.wrapping_add(kind)));
            };
            for (v, vertex) in self.vertices.iter().enumerate() {
                let sets: [Mask; 3] = [vertex.edges, vertex.non_edges, vertex.later];
                for (kind, set) in (1..).zip(sets) {
                    members(set).for_each(|u| add(v, kind, colours[u]));
                }
                members(vertex.later).for_each(|u| add(u, 4, colours[v]));
            }
            for &(relation, is_true) in &self.told {
                let ([u, v], truth) = (relation.vertices(), u64::from(is_true));
                let kinds = if let Relation::Similar(..) = relation { [6, 6] } else { [8, 10] };
                add(u, kinds[0] + truth, colours[v]);
                add(v, kinds[1] + truth, colours[u]);
            }
            *colours = next;
            if std::mem::replace(&mut classes, count_distinct(colours)) >= classes {
                break;
            }
        }
    }
}
