//! The settled patches. A new patch that contains one, anywhere, needs no work of its own.

use bdvd_graph::bitmask::members;
use rustc_hash::FxHashMap;

use crate::cases::exchange::size;
use crate::cases::{Mask, Patch, bit};

/// A search for one patch in another gives up after this many steps.
const MOST_STEPS: usize = 200;

/// A way to a settled patch: for each of its vertices, the vertex that plays its part.
#[derive(Debug, Clone)]
pub struct Link {
    pub node: usize,
    pub map: Vec<usize>,
}

#[derive(Default)]
pub struct Library {
    /// By canonical form, each with its canonical order.
    isomorphic: FxHashMap<Patch, (usize, Vec<usize>)>,
    /// The smallest first.
    patterns: Vec<Pattern>,
}

struct Pattern {
    node: usize,
    /// Numbered so that each vertex has as many edges to earlier ones as it can.
    patch: Patch,
    /// The node's own number for each vertex.
    names: Vec<usize>,
    counts: Counts,
}

/// A patch has no less of any of these than a patch inside it.
type Counts = [u8; 8];

fn counts(patch: &Patch) -> Counts {
    let (all, closed) = (patch.those(|_| true), patch.those(|v| patch.is_closed(v)));
    let (light, heavy) = (patch.light(), patch.heavy());
    let ends =
        |from: Mask, to: Mask| members(from).map(|v| size(patch.edges(v) & to)).sum::<usize>();
    let cycles = ends(all, all) / 2 + 1 - patch.len();
    let inner = ends(closed, closed) / 2;
    [
        patch.len(),
        size(closed),
        size(light),
        size(heavy),
        size(light & closed),
        cycles,
        inner,
        ends(light, all),
    ]
    .map(|count| count.min(255) as u8)
}

impl Library {
    pub fn add(&mut self, node: usize, patch: &Patch) {
        let (order, names) = (patch.canonical_order(0), search_order(patch));
        self.isomorphic.insert(patch.restricted(&order), (node, order));
        let place = self.patterns.partition_point(|other| other.patch.len() <= patch.len());
        let (counts, patch) = (counts(patch), patch.restricted(&names));
        self.patterns.insert(place, Pattern { node, patch, names, counts });
    }

    pub fn isomorphic(&self, patch: &Patch) -> Option<Link> {
        let order = patch.canonical_order(0);
        let (node, names) = self.isomorphic.get(&patch.restricted(&order))?;
        Some(link(*node, names, &order))
    }

    pub fn inside(&self, patch: &Patch) -> Option<Link> {
        let available = counts(patch);
        let fitting = self.patterns.iter().filter(|pattern| {
            pattern.counts.iter().zip(available).all(|(&needed, has)| needed <= has)
        });
        fitting.into_iter().find_map(|pattern| {
            let (mut images, mut steps) = (Vec::new(), 0);
            embed(&pattern.patch, patch, &mut images, &mut steps)
                .then(|| link(pattern.node, &pattern.names, &images))
        })
    }
}

fn link(node: usize, names: &[usize], images: &[usize]) -> Link {
    let mut map = vec![0; names.len()];
    names.iter().zip(images).for_each(|(&name, &image)| map[name] = image);
    Link { node, map }
}

/// Cycles and light vertices are rare, so a search that starts with them fails early.
fn search_order(patch: &Patch) -> Vec<usize> {
    let (mut on_cycles, light) = (patch.those(|_| true), patch.light());
    while let Some(v) = members(on_cycles).find(|&v| size(patch.edges(v) & on_cycles) < 2) {
        on_cycles &= !bit(v);
    }
    let (mut order, mut placed) = (Vec::new(), 0);
    let key = |placed: Mask, v: usize| {
        let is_in = |set: Mask| set & bit(v) != 0;
        (size(patch.edges(v) & placed), is_in(on_cycles), is_in(light), patch.is_closed(v))
    };
    while let Some(v) =
        members(patch.those(|v| placed & bit(v) == 0)).max_by_key(|&v| key(placed, v))
    {
        order.push(v);
        placed |= bit(v);
    }
    order
}

fn embed(pattern: &Patch, host: &Patch, images: &mut Vec<usize>, steps: &mut usize) -> bool {
    let v = images.len();
    if v == pattern.len() {
        return true;
    }
    let unused =
        images.iter().fold(Mask::MAX >> (64 - host.len()), |set, &image| set & !bit(image));
    let placed_neighbors = members(pattern.edges(v) & (bit(v) - 1));
    for image in members(placed_neighbors.fold(unused, |set, u| set & host.edges(images[u]))) {
        let fits = host.lo(image) >= pattern.lo(v)
            && host.hi(image) <= pattern.hi(v)
            && host.known_degree(image) >= pattern.known_degree(v);
        if fits && *steps < MOST_STEPS {
            *steps += 1;
            images.push(image);
            if embed(pattern, host, images, steps) {
                return true;
            }
            images.pop();
        }
    }
    false
}
