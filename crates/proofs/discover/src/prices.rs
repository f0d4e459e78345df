//! What a branch costs: the potential of its child, over z^|B|.

use rustc_hash::FxHashMap;

use super::pattern::Pattern;
use super::sort::sorted_by;
use super::star::{Remainder, Star};

pub struct Prices {
    pub factor: f64,
    /// A patch with more minimal solutions is too costly to be priced at all.
    pub most_solutions: usize,
    /// For each star, the least potential below 1 that it can start with, and that starting patch.
    best: FxHashMap<Star, (f64, usize)>,
    /// Of each starting patch.
    patterns: Vec<Pattern>,
}

impl Prices {
    /// Each of `starts` has its star, if branches may carry it, its pattern and its potential.
    pub fn new(
        factor: f64,
        most_solutions: usize,
        starts: Vec<(Option<Star>, Pattern, f64)>,
    ) -> Self {
        let cheap = (0..starts.len()).filter(|&start| starts[start].2 < 1.0);
        let mut best = FxHashMap::default();
        for start in sorted_by(cheap, |&a, &b| starts[a].2.total_cmp(&starts[b].2)) {
            let (star, _, potential) = starts[start];
            let mut pending = Vec::from_iter(star);
            while let Some(star) = pending.pop() {
                best.entry(star).or_insert_with(|| {
                    pending.extend(star.narrower());
                    (potential, start)
                });
            }
        }
        let patterns = starts.into_iter().map(|(_, pattern, _)| pattern).collect();
        Self { factor, most_solutions, best, patterns }
    }

    /// The least potential that a child can start with, and the starting patch unless that is a root.
    pub fn of(&self, remainder: &Remainder) -> (f64, Option<usize>) {
        let known = remainder.stars().filter_map(|star| self.best.get(&star));
        let least = known.min_by(|a, b| a.0.total_cmp(&b.0));
        least.map_or((1.0, None), |&(potential, start)| (potential, Some(start)))
    }

    pub fn pattern(&self, start: usize) -> &Pattern {
        &self.patterns[start]
    }
}
