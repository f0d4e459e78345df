//! What a branch carries to its child: a *star*, which is a vertex that is sure to stay heavy, with its
//! known neighbours and the marks on all these.

use bdvd_graph::bitmask::members;
use bdvd_patch::exchange::size;
use bdvd_patch::{Mask, Patch, PatchVertex, bit, set_of};

/// A kind of neighbour is a sum of these.
const MARKED: usize = 1;
const LIGHT: usize = 2;

/// A star, up to isomorphism.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Star {
    /// How many there are of each kind.
    neighbors: [u8; 4],
    is_marked: bool,
    is_open: bool,
}

/// A star that some branches could carry.
#[derive(Debug, Clone, Copy)]
pub struct CarriableStar {
    pub star: Star,
    /// What those branches cost. A low potential for the star would lower that in proportion.
    pub cost_at_stake: f64,
}

/// What is sure of a patch once a branch is deleted.
pub struct Remainder<'a> {
    patch: &'a Patch,
    deleted: Mask,
    marked: Mask,
    light: Mask,
    /// Those that keep more than d known neighbours.
    centres: Mask,
}

impl<'a> Remainder<'a> {
    /// Gives `None` if there is no star. `crowded` and `light` are the patch's own.
    pub fn of(
        patch: &'a Patch,
        (crowded, light): (Mask, Mask),
        deleted: Mask,
        marked: impl FnOnce() -> Mask,
    ) -> Option<Self> {
        let keeps_enough = |&v: &usize| size(patch.edges(v) & !deleted) > patch.d;
        let centres = set_of(members(crowded & !deleted).filter(keeps_enough));
        (centres != 0).then(|| {
            let lowered = patch.around(deleted) & patch.around(centres) & !light & !deleted;
            let light = light | set_of(members(lowered).filter(|&v| patch.is_safe(v, deleted)));
            Self { patch, deleted, marked: marked(), light, centres }
        })
    }

    pub fn stars(&self) -> impl Iterator<Item = Star> {
        members(self.centres).map(|v| {
            let near = self.patch.edges(v) & !self.deleted;
            let (marked, unmarked, light) = (near & self.marked, near & !self.marked, self.light);
            let kinds = [unmarked & !light, marked & !light, unmarked & light, marked & light];
            Star {
                neighbors: kinds.map(|kind| size(kind) as u8),
                is_marked: self.marked & bit(v) != 0,
                is_open: !self.patch.is_closed(v),
            }
        })
    }

    /// Only an edge at a centre is sure to survive.
    pub fn patch(&self) -> Patch {
        let (old, deleted) = (self.patch, self.deleted);
        let vertex = |v: usize| {
            let others = if self.centres & bit(v) != 0 { !deleted } else { self.centres };
            let edges = if deleted & bit(v) == 0 { old.edges(v) & others } else { 0 };
            let hi = old.hi(v) - size(old.edges(v) & deleted);
            PatchVertex { edges, lo: size(edges) as u8, hi: hi as u8, ..PatchVertex::default() }
        };
        Patch { vertices: (0..old.len()).map(vertex).collect(), marked: self.marked, ..old.clone() }
    }
}

impl Star {
    /// The stars that know one thing more.
    pub fn narrower(self) -> Vec<Self> {
        let mut all = vec![Self { is_marked: true, ..self }, Self { is_open: false, ..self }];
        for (kind, gain) in itertools::iproduct!(0..4, [MARKED, LIGHT]) {
            if self.neighbors[kind] > 0 {
                let mut star = self;
                star.neighbors[kind] -= 1;
                star.neighbors[kind | gain] += 1;
                all.push(star);
            }
        }
        all
    }

    /// In a graph with no degree above `cap`.
    pub fn patch(self, d: usize, cap: usize) -> Patch {
        let mut patch = Patch { marked: self.is_marked.into(), ..Patch::root(d, 0, cap) };
        for kind in (0..4).flat_map(|kind| std::iter::repeat_n(kind, self.neighbors[kind].into())) {
            let v = patch.add_neighbor(0);
            patch.marked |= Mask::from(kind & MARKED != 0) << v;
            patch.vertices[v].hi = if kind & LIGHT != 0 { d } else { cap } as u8;
        }
        if !self.is_open {
            patch.vertices[0].hi = patch.vertices[0].lo;
        }
        patch
    }
}
