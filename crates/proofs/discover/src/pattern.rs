//! Finds one patch inside another.

use bdvd_graph::bitmask::members;
use bdvd_patch::exchange::size;
use bdvd_patch::{MOST_VERTICES, Mask, Patch, bit};

/// A search gives up after this many steps.
const MOST_STEPS: usize = 300;

/// For each vertex of a patch, the vertex of another that plays its part.
pub type Map = Vec<usize>;

/// Numbers of features, such as closed vertices or vertices in triangles. A patch has at least as many
/// of each as any patch inside it, which rules out most patterns without a search.
type Counts = [u8; 16];

/// A patch that is looked for.
pub struct Pattern {
    counts: Counts,
    /// In the order of the search.
    places: Vec<Place>,
}

struct Place {
    /// The patch's own number for the vertex.
    name: u8,
    /// Its neighbours among the earlier places.
    earlier: Mask,
    lo: u8,
    hi: u8,
    known_degree: u8,
    is_marked: bool,
    /// How many twins of it follow at once. Twins take their images in ascending order.
    later_twins: u8,
}

/// A patch in which others are looked for.
pub struct Host<'a> {
    patch: &'a Patch,
    counts: Counts,
    /// For each degree, the vertices whose `lo` is at least that, whose `hi` is at most that, and that
    /// have so many known edges.
    by_degree: Vec<[Mask; 3]>,
}

fn counts(patch: &Patch) -> Counts {
    let (all, closed) = (patch.those(|_| true), patch.those(|v| patch.is_closed(v)));
    let (light, crowded, marked) = (patch.light(), patch.crowded(), patch.marked);
    let ends =
        |from: Mask, to: Mask| members(from).map(|v| size(patch.edges(v) & to)).sum::<usize>();
    let in_triangle =
        patch.those(|v| members(patch.edges(v)).any(|u| patch.edges(u) & patch.edges(v) != 0));
    let is_in_square = |v: usize| {
        let mut seen = 0;
        members(patch.edges(v)).map(|u| patch.edges(u) & !bit(v)).any(|far| {
            let is_met_twice = far & seen != 0;
            seen |= far;
            is_met_twice
        })
    };
    [
        patch.len(),
        size(closed),
        size(light),
        size(crowded),
        size(light & closed),
        size(on_cycles(patch)),
        size(in_triangle),
        size(patch.those(is_in_square)),
        ends(all, all) / 2,
        ends(closed, closed) / 2,
        ends(crowded, crowded) / 2,
        ends(light, all),
        size(marked),
        size(marked & closed),
        size(marked & light),
        ends(marked, crowded),
    ]
    .map(|count| count.min(255) as u8)
}

/// The vertices on cycles and between them.
fn on_cycles(patch: &Patch) -> Mask {
    let mut left = patch.those(|_| true);
    while let Some(v) = members(left).find(|&v| size(patch.edges(v) & left) < 2) {
        left &= !bit(v);
    }
    left
}

/// Marks, cycles and light vertices are rare, so a search that starts with them fails early.
fn search_order(patch: &Patch) -> Vec<usize> {
    let (on_cycles, light) = (on_cycles(patch), patch.light());
    let (mut order, mut left) = (Vec::new(), patch.those(|_| true));
    let key = |left: Mask, v: usize| {
        let is_in = |set: Mask| set & bit(v) != 0;
        let placed = size(patch.edges(v) & !left);
        let is_inner = patch.known_degree(v) > 1;
        (placed, is_in(on_cycles), is_inner, patch.is_marked(v), is_in(light), patch.is_closed(v))
    };
    while let Some(v) = members(left).max_by_key(|&v| key(left, v)) {
        for twin in members(left).filter(|&u| patch.are_twins(u, v)) {
            order.push(twin);
            left &= !bit(twin);
        }
    }
    order
}

impl Pattern {
    pub fn of(patch: &Patch) -> Self {
        let order = search_order(patch);
        let patch = patch.restricted(&order);
        let place = |v: usize| Place {
            name: order[v] as u8,
            earlier: patch.edges(v) & (bit(v) - 1),
            lo: patch.vertices[v].lo,
            hi: patch.vertices[v].hi,
            known_degree: patch.known_degree(v) as u8,
            is_marked: patch.is_marked(v),
            later_twins: (v + 1..patch.len()).take_while(|&u| patch.are_twins(u, v)).count() as u8,
        };
        Self { counts: counts(&patch), places: (0..patch.len()).map(place).collect() }
    }

    pub fn vertices(&self) -> usize {
        self.places.len()
    }

    pub fn marked(&self) -> impl Iterator<Item = usize> {
        self.places.iter().filter(|place| place.is_marked).map(|place| place.name.into())
    }
}

impl<'a> Host<'a> {
    pub fn of(patch: &'a Patch) -> Self {
        let masks = |degree| {
            [
                patch.those(|v| patch.lo(v) >= degree),
                patch.those(|v| patch.hi(v) <= degree),
                patch.those(|v| patch.known_degree(v) >= degree),
            ]
        };
        Self { patch, counts: counts(patch), by_degree: (0..=patch.cap + 1).map(masks).collect() }
    }

    #[inline]
    pub fn find(&self, pattern: &Pattern) -> Option<Map> {
        let lacks =
            pattern.counts.iter().zip(self.counts).fold(false, |lacks, (&a, b)| lacks | (a > b));
        if lacks { None } else { self.search(pattern) }
    }

    fn search(&self, pattern: &Pattern) -> Option<Map> {
        let (mut images, mut steps) = ([0; MOST_VERTICES], 0);
        self.extend(&pattern.places, 0, (0, 0), &mut images, &mut steps).then(|| {
            let mut map = vec![0; pattern.places.len()];
            for (place, image) in pattern.places.iter().zip(images) {
                map[usize::from(place.name)] = image.into();
            }
            map
        })
    }

    /// Finds images for the places from `next` on. None may be `used`, and the first not `passed`.
    fn extend(
        &self,
        places: &[Place],
        next: usize,
        (used, passed): (Mask, Mask),
        images: &mut [u8; MOST_VERTICES],
        steps: &mut usize,
    ) -> bool {
        let Some(place) = places.get(next) else { return true };
        let with = |degree: u8, kind: usize| {
            self.by_degree[usize::from(degree).min(self.patch.cap + 1)][kind]
        };
        let marked = if place.is_marked { self.patch.marked } else { Mask::MAX };
        let fitting = with(place.lo, 0) & with(place.hi, 1) & with(place.known_degree, 2) & marked;
        let adjacent = members(place.earlier).map(|u| self.patch.edges(images[u].into()));
        let candidates = adjacent.fold(fitting & !used & !passed, |set, edges| set & edges);
        let enough = size(candidates).saturating_sub(place.later_twins.into());
        members(candidates).take(enough).any(|image| {
            *steps += 1;
            images[next] = image as u8;
            let passed = if place.later_twins > 0 { bit(image) - 1 } else { 0 };
            *steps < MOST_STEPS
                && self.extend(places, next + 1, (used | bit(image), passed), images, steps)
        })
    }
}
