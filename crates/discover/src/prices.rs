//! What a branch costs: the potential of its child, over z^|B|.

use rustc_hash::FxHashMap;

use super::pattern::Pattern;
use super::shape::{Remainder, Shape};

pub struct Prices {
    pub factor: f64,
    /// A patch with more minimal solutions is too dear to be priced at all.
    pub most_solutions: usize,
    /// For each shape, the least potential below 1 that it can start with, and that entry.
    best: FxHashMap<Shape, (f64, usize)>,
    /// Of each entry.
    patterns: Vec<Pattern>,
}

impl Prices {
    /// Each of `entries` has its shape, if branches may carry it, its pattern and its potential.
    pub fn new(
        factor: f64,
        most_solutions: usize,
        entries: Vec<(Option<Shape>, Pattern, f64)>,
    ) -> Self {
        let mut cheap = Vec::from_iter((0..entries.len()).filter(|&entry| entries[entry].2 < 1.0));
        cheap.sort_by(|&a, &b| entries[a].2.total_cmp(&entries[b].2));
        let mut best = FxHashMap::default();
        for entry in cheap {
            let (shape, _, potential) = entries[entry];
            let mut pending = Vec::from_iter(shape);
            while let Some(shape) = pending.pop() {
                best.entry(shape).or_insert_with(|| {
                    pending.extend(shape.narrower());
                    (potential, entry)
                });
            }
        }
        let patterns = entries.into_iter().map(|(_, pattern, _)| pattern).collect();
        Self { factor, most_solutions, best, patterns }
    }

    /// The least potential that a child can start with, and the entry unless that is a root.
    pub fn of(&self, remainder: &Remainder) -> (f64, Option<usize>) {
        let known = remainder.shapes().filter_map(|shape| self.best.get(&shape));
        let least = known.min_by(|a, b| a.0.total_cmp(&b.0));
        least.map_or((1.0, None), |&(potential, entry)| (potential, Some(entry)))
    }

    pub fn pattern(&self, entry: usize) -> &Pattern {
        &self.patterns[entry]
    }
}
