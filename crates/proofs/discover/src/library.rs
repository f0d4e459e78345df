//! The settled patches of one phase. A new patch that contains one, anywhere, needs no work of its
//! own, if that one is cheap enough.

use bdvd_patch::Patch;
use rustc_hash::FxHashMap;

use super::analysis::Link;
use super::pattern::{Host, Pattern};
use super::sort::sorted_by_key;

pub struct Library {
    /// The last link that was found for each patch in canonical form.
    answered: FxHashMap<Patch, (Link, f64)>,
    /// Each with its node and its cost. The smallest come first.
    patterns: Vec<(Pattern, usize, f64)>,
}

impl Library {
    /// Of nodes, each with its patch and its cost.
    pub fn of<'a>(nodes: impl Iterator<Item = (usize, &'a Patch, f64)>) -> Self {
        let patterns = nodes.map(|(node, patch, cost)| (Pattern::of(patch), node, cost));
        let patterns = sorted_by_key(patterns, |(pattern, ..)| pattern.vertices());
        Self { answered: FxHashMap::default(), patterns }
    }

    pub fn add(&mut self, node: usize, patch: &Patch, cost: f64) {
        let place = self.patterns.partition_point(|(other, ..)| other.vertices() <= patch.len());
        self.patterns.insert(place, (Pattern::of(patch), node, cost));
    }

    pub fn remember(&mut self, canonical: Patch, link: Link, cost: f64) {
        self.answered.insert(canonical, (link, cost));
    }

    pub fn remembered(&self, canonical: &Patch, most: f64) -> Option<&Link> {
        self.answered.get(canonical).filter(|(_, cost)| *cost <= most).map(|(link, _)| link)
    }

    pub fn least_cost_inside(&self, patch: &Patch) -> f64 {
        let host = Host::of(patch);
        let inside = self.patterns.iter().filter(|(pattern, ..)| host.find(pattern).is_some());
        inside.map(|&(_, _, cost)| cost).fold(f64::INFINITY, f64::min)
    }

    /// A patch inside `patch` that costs at `most` so much.
    pub fn inside(&self, patch: &Patch, most: f64) -> Option<Link> {
        let host = Host::of(patch);
        let small = self.patterns.iter().take_while(|(other, ..)| other.vertices() <= patch.len());
        let mut cheap = small.filter(|(_, _, cost)| *cost <= most);
        cheap.find_map(|(pattern, node, _)| Some(Link { node: *node, map: host.find(pattern)? }))
    }
}
