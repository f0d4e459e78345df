//! Forgets what a settled patch does not need, so that it turns up inside more of the others.

use bdvd_graph::bitmask::members;
use bdvd_patch::{Answer, Mask, Patch, Spot, bit};

use super::analysis::{Link, Node};
use super::pattern::Map;
use super::phase::Phase;

/// `patch` on the vertices `kept`, with its own name for each of them.
pub fn within(patch: &Patch, kept: Mask) -> (Patch, Map) {
    let names: Map = members(kept).collect();
    (patch.restricted(&names), names)
}

/// Forgets more and more of `patch`, as long as what is left `is_enough`. Returns what is still known
/// of each vertex, and the vertices that are kept.
pub fn shrunk(phase: Phase, patch: &Patch, is_enough: impl Fn(&Patch) -> bool) -> (Patch, Mask) {
    let (mut known, mut kept) = (patch.clone(), patch.those(|_| true));
    let holds = |known: &Patch, kept: Mask| kept != 0 && is_enough(&within(known, kept).0);
    let mut needed = 0;
    loop {
        let is_end = |v: usize| (known.edges(v) & kept).count_ones() <= 1;
        let ends = known.those(is_end) & kept;
        // A star's ends go together or not at all.
        let group = |v: usize| {
            let parent = members(known.edges(v) & kept).next();
            let centre =
                parent.filter(|&u| (known.edges(u) & kept).count_ones() as usize == known.d + 1);
            centre.map_or(bit(v), |u| known.edges(u) & ends)
        };
        let Some(v) = members(ends & !needed).last() else { break };
        if holds(&known, kept & !group(v)) { kept &= !group(v) } else { needed |= group(v) }
    }
    for v in members(kept) {
        let mut wider = known.clone();
        wider.spots[v].hi = known.cap as u8;
        if phase != Phase::Regular && wider != known && holds(&wider, kept) {
            known = wider;
        }
        let unmarked = Patch { marked: known.marked & !bit(v), ..known.clone() };
        if unmarked != known && holds(&unmarked, kept) {
            known = unmarked;
        }
    }
    (known, kept)
}

/// What the patches that `answers` lead to need of `patch`, and the vertices that they use.
pub fn used_by(
    phase: Phase,
    patch: &Patch,
    answers: &[(Answer, Link)],
    nodes: &[Node],
) -> (Patch, Mask) {
    let lo = if phase == Phase::Regular { patch.cap } else { 0 };
    let blank = Spot { lo: lo as u8, hi: patch.cap as u8, ..Spot::default() };
    let mut known = Patch { spots: vec![blank; patch.len()], marked: 0, ..patch.clone() };
    let mut kept = 0;
    for (_, Link { node, map }) in answers {
        let target = &nodes[*node].patch;
        for (v, &image) in map.iter().enumerate().filter(|(_, image)| **image < patch.len()) {
            kept |= bit(image);
            known.marked |= Mask::from(target.is_marked(v)) << image;
            let (spot, own) = (&mut known.spots[image], patch.spots[image]);
            spot.edges |= members(target.edges(v)).fold(0, |set, u| set | bit(map[u])) & own.edges;
            spot.lo = spot.lo.max(target.spots[v].lo.min(own.lo));
            spot.hi = spot.hi.min(target.spots[v].hi.max(own.hi));
        }
    }
    (known, kept)
}

/// Takes back all that `patch` knows of `v`.
pub fn recall(patch: &Patch, v: usize, (known, kept): &mut (Patch, Mask)) {
    *kept |= patch.around(bit(v));
    members(patch.edges(v)).for_each(|u| known.add_edge(u, v));
    known.spots[v] = patch.spots[v];
}
