//! Counts firings by rule, case and emitted vector, cheaply enough to be always on.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::branches::{Group, Sink};
use super::{CaseId, InnerChildren, Potentials, Rule, RuleCount, RuleInfo, Spent, View};
use crate::branching::BranchingVector;

/// The branching vector that a match has *emitted*, which is that of its real branches, in a form that needs no big
/// integer.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Shape {
    /// Branches of one, two and three vertices.
    small: [u64; 3],
    /// A group with a branch for each subset of some size, as (members, size), or zeros. Step 1 has one, and a second
    /// is rare.
    subsets: (u64, u64),
    more_subsets: Vec<(u64, u64)>,
}

impl Shape {
    /// Measures the sets that `matched` really emits.
    #[inline(always)]
    pub fn of<G: View>(matched: &impl Rule, graph: G) -> Self {
        let mut measure = Measure { graph, shape: Self::default() };
        graph.scoped(
            #[inline(always)]
            || matched.branches(graph, &mut measure),
        );
        measure.shape
    }

    #[inline(always)]
    fn add_subsets(&mut self, among: u64, size: u64) {
        match size {
            1 => self.small[0] += among,
            2 | 3 if among == size => self.small[size as usize - 1] += 1,
            _ if self.subsets.1 == 0 => self.subsets = (among, size),
            _ => self.more_subsets.push((among, size)),
        }
    }

    /// The branches that delete one vertex.
    #[inline(always)]
    pub fn singles(&self) -> u64 {
        self.small[0]
    }

    pub fn vector(&self) -> BranchingVector {
        let small =
            (1..).zip(self.small).fold(BranchingVector::default(), |v, (i, n)| v.with(i, n));
        let groups = self.more_subsets.iter().chain([&self.subsets]).filter(|(_, size)| *size > 0);
        groups.fold(small, |v, &(among, size)| v.with_subsets(among as usize, size as usize))
    }
}

/// From pairs (members, size), each of which stands for all subsets of that size.
impl FromIterator<(usize, usize)> for Shape {
    #[inline(always)]
    fn from_iter<I: IntoIterator<Item = (usize, usize)>>(groups: I) -> Self {
        let mut shape = Self::default();
        groups.into_iter().for_each(|(among, size)| shape.add_subsets(among as u64, size as u64));
        shape
    }
}

struct Measure<G> {
    graph: G,
    shape: Shape,
}

impl<G: View> Sink<G> for Measure<G> {
    #[inline(always)]
    fn graph(&self) -> G {
        self.graph
    }

    #[inline(always)]
    fn take(&mut self, group: Group<G>) {
        let len = |set: super::Set<G>| if set.is_empty() { 0 } else { set.len() as u64 };
        let [ones, twos, threes] = &mut self.shape.small;
        match group {
            Group::Each(a) | Group::InTurn(a) => *ones += a.len() as u64,
            Group::Marks(_) => {}
            Group::Pairs(a, b) => {
                let same = len(a & b);
                *ones += same;
                *twos += len(a) * len(b) - same;
            }
            Group::Triples(a, b, c) => {
                let all_same = len(a & b & c);
                let two_same =
                    len(a & b) * len(c) + len(a & c) * len(b) + len(b & c) * len(a) - 3 * all_same;
                *ones += all_same;
                *twos += two_same;
                *threes += (len(a) * len(b)).saturating_mul(len(c)) - two_same - all_same;
            }
            Group::Subsets(among, size) => self.shape.add_subsets(among.len() as u64, size as u64),
        }
    }
}

/// A rule's place in its list, the case, and what it emitted.
pub type Firing = (usize, usize, Shape);

/// The widths in bits of a packed firing's fields.
const WIDTHS: [u32; 7] = [4, 10, 9, 11, 11, 9, 9];

/// A firing as one word, if it fits.
#[inline(always)]
pub fn packed(rule: usize, case: usize, shape: &Shape) -> Option<u64> {
    let ([ones, twos, threes], (among, size)) = (shape.small, shape.subsets);
    let fields = [rule as u64, case as u64, ones, twos, threes, among, size];
    let (mut key, mut overflow, mut shift) = (0, 0, 0);
    for field in 0..WIDTHS.len() {
        key |= fields[field] << shift;
        overflow |= fields[field] >> WIDTHS[field];
        shift += WIDTHS[field];
    }
    (overflow == 0 && shape.more_subsets.is_empty()).then_some(key)
}

/// How often each firing has happened. Nearly all fit into one word, and are counted in a small direct-mapped cache.
/// The others, and whatever is evicted from the cache, go to a hash map.
pub struct Counters {
    cache: [(u64, u64); 256],
    rest: FxHashMap<Firing, u64>,
    /// Only for a list with marks: the firings that have inner children, by the cases of those. A firing that is
    /// missing here had only leaves below it.
    parents: FxHashMap<(Firing, InnerChildren), u64>,
}

impl Default for Counters {
    fn default() -> Self {
        Self { cache: [(0, 0); 256], rest: FxHashMap::default(), parents: FxHashMap::default() }
    }
}

impl Counters {
    #[inline(always)]
    pub fn count(&mut self, rule: usize, case: usize, shape: Shape) {
        self.count_times(rule, case, shape, 1);
    }

    #[inline(always)]
    pub(crate) fn count_times(&mut self, rule: usize, case: usize, shape: Shape, times: u64) {
        let Some(key) = packed(rule, case, &shape) else {
            return self.add((rule, case, shape), times);
        };
        let slot = (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as usize;
        if self.cache[slot].0 != key {
            self.evict(slot, key);
        }
        self.cache[slot].1 += times;
    }

    #[cold]
    pub fn add(&mut self, firing: Firing, times: u64) {
        *self.rest.entry(firing).or_default() += times;
    }

    #[inline(always)]
    pub(crate) fn count_with_children(
        &mut self,
        (rule, case): CaseId,
        shape: Shape,
        children: InnerChildren,
    ) {
        if !children.is_empty() {
            self.add_children((rule, case, shape.clone()), children);
        }
        self.count(rule, case, shape);
    }

    /// Notes the children of a firing that has been counted already.
    pub(crate) fn add_children(&mut self, firing: Firing, children: InnerChildren) {
        *self.parents.entry((firing, children)).or_default() += 1;
    }

    #[cold]
    fn evict(&mut self, slot: usize, new_key: u64) {
        let (mut key, times) = std::mem::replace(&mut self.cache[slot], (new_key, 0));
        if times > 0 {
            let [rule, case, ones, twos, threes, among, size] = WIDTHS.map(|width| {
                let field = key & ((1 << width) - 1);
                key >>= width;
                field
            });
            let small = [ones, twos, threes];
            let shape = Shape { small, subsets: (among, size), more_subsets: Vec::new() };
            self.add((rule as usize, case as usize, shape), times);
        }
    }

    pub fn merge(&mut self, mut other: Self) {
        (0..other.cache.len()).for_each(|slot| other.evict(slot, 0));
        other.rest.into_iter().for_each(|(firing, times)| self.add(firing, times));
        other
            .parents
            .into_iter()
            .for_each(|(key, times)| *self.parents.entry(key).or_default() += times);
    }

    /// The firings by rule, case and vector, in that order. `spent` is what a `Meter` has found in one of the trees.
    pub fn by_vector(
        mut self,
        rules: &[RuleInfo],
        potentials: Option<&Potentials>,
        spent: &[(Firing, Spent)],
    ) -> Vec<RuleCount> {
        (0..self.cache.len()).for_each(|slot| self.evict(slot, 0));
        let mut merged = BTreeMap::<_, (u64, BTreeMap<_, u64>)>::new();
        for ((rule, case, shape), fired) in self.rest {
            merged.entry((rule, case, shape.vector())).or_default().0 += fired;
        }
        for (((rule, case, shape), children), times) in self.parents {
            let (_, parents) = merged.entry((rule, case, shape.vector())).or_default();
            *parents.entry(children).or_default() += times;
        }
        let mut effects = BTreeMap::<_, Spent>::new();
        for ((rule, case, shape), own) in spent {
            *effects.entry((*rule, *case, shape.vector())).or_default() += *own;
        }
        let deletions: f64 = effects.values().map(|own| own.deletions).sum();
        let count = |(key, (fired, parents)): ((usize, _, _), _)| {
            let (effect, (rule, case, vector)) = (effects.get(&key), key);
            let count = RuleCount {
                effective_factor: effect.and_then(|own| own.factor()),
                deletion_share: effect.map(|own| own.deletions / deletions.max(1.0)),
                ..RuleCount::of(&rules[rule], case, vector, fired)
            };
            match potentials {
                Some(potentials) => count.with_costs(potentials, (rule, case), parents),
                None => count,
            }
        };
        merged.into_iter().map(count).collect()
    }
}
