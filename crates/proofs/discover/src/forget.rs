//! Forgets what a settled patch does not need, so that it turns up inside more of the others.

use bdvd_graph::bitmask::members;
use bdvd_patch::{Answer, Mask, Patch, PatchVertex, bit};

use super::analysis::{AnalysisNode, Link};
use super::pattern::Map;
use super::phase::Phase;

/// A part of a patch, with the patch's own numbers.
pub struct Part {
    /// What is still known of each vertex.
    known: Patch,
    kept: Mask,
}

impl Part {
    /// With its vertices numbered from 0, and the old number of each.
    pub fn as_patch(&self) -> (Patch, Map) {
        let names: Map = members(self.kept).collect();
        (self.known.restricted(&names), names)
    }

    /// Forgets more and more of `patch`, as long as what is left `is_enough`.
    pub fn least(phase: Phase, patch: &Patch, is_enough: impl Fn(&Patch) -> bool) -> Self {
        let (mut known, mut kept) = (patch.clone(), patch.those(|_| true));
        let holds = |known: &Patch, kept: Mask| {
            kept != 0 && is_enough(&known.restricted(&Map::from_iter(members(kept))))
        };
        let mut needed = 0;
        loop {
            let is_end = |v: usize| (known.edges(v) & kept).count_ones() <= 1;
            let ends = known.those(is_end) & kept;
            // A star's ends go together or not at all.
            let group = |v: usize| {
                let parent = members(known.edges(v) & kept).next();
                let centre = parent
                    .filter(|&u| (known.edges(u) & kept).count_ones() as usize == known.d + 1);
                centre.map_or(bit(v), |u| known.edges(u) & ends)
            };
            let Some(v) = members(ends & !needed).last() else { break };
            if holds(&known, kept & !group(v)) { kept &= !group(v) } else { needed |= group(v) }
        }
        for v in members(kept) {
            let mut wider = known.clone();
            wider.vertices[v].hi = known.cap as u8;
            if phase != Phase::Regular && wider != known && holds(&wider, kept) {
                known = wider;
            }
            let unmarked = Patch { marked: known.marked & !bit(v), ..known.clone() };
            if unmarked != known && holds(&unmarked, kept) {
                known = unmarked;
            }
        }
        Self { known, kept }
    }

    /// What the patches that `answers` lead to need of `patch`.
    pub fn used_by(
        phase: Phase,
        patch: &Patch,
        answers: &[(Answer, Link)],
        nodes: &[AnalysisNode],
    ) -> Self {
        let lo = if phase == Phase::Regular { patch.cap } else { 0 };
        let blank = PatchVertex { lo: lo as u8, hi: patch.cap as u8, ..PatchVertex::default() };
        let mut known = Patch { vertices: vec![blank; patch.len()], marked: 0, ..patch.clone() };
        let mut kept = 0;
        for (_, Link { node, map }) in answers {
            let target = &nodes[*node].patch;
            for (v, &image) in map.iter().enumerate().filter(|(_, image)| **image < patch.len()) {
                kept |= bit(image);
                known.marked |= Mask::from(target.is_marked(v)) << image;
                let (vertex, own) = (&mut known.vertices[image], patch.vertices[image]);
                vertex.edges |=
                    members(target.edges(v)).fold(0, |set, u| set | bit(map[u])) & own.edges;
                vertex.lo = vertex.lo.max(target.vertices[v].lo.min(own.lo));
                vertex.hi = vertex.hi.min(target.vertices[v].hi.max(own.hi));
            }
        }
        Self { known, kept }
    }

    /// Takes back all that `patch` knows of `v`.
    pub fn recall(&mut self, patch: &Patch, v: usize) {
        self.kept |= patch.around(bit(v));
        members(patch.edges(v)).for_each(|u| self.known.add_edge(u, v));
        self.known.vertices[v] = patch.vertices[v];
    }
}
