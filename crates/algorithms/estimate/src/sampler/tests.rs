use std::cell::Cell;

use bdvd_graph::Graph;
use bdvd_search::{Bundle, Fork, Task, Walk};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rustc_hash::FxHashMap;

use super::{Sample, SampledTree, Sampler};
use crate::choice::Plan;
use crate::guide::Guide;

const LAST_K: usize = 7;
const KINDS: usize = 4;
const HUB: usize = 3;

/// The fork at a node of this kind. They have few branches, no small one, many, and enough for scouts.
fn fork(kind: usize) -> Fork {
    let choices: &[(u32, usize)] = match kind {
        0 => &[(2, 1), (2, 2)],
        1 => &[(3, 2)],
        2 => &[(9, 1), (4, 2)],
        _ => &[(1, 1), (13, 3)],
    };
    let bundle = |&(among, size): &(u32, usize)| Bundle { size, ..Bundle::single(1, 0..among) };
    Fork { rule: kind, bundles: choices.iter().map(bundle).collect(), ..Fork::default() }
}

fn kind_of_child(kind: usize, branch: &[u32]) -> usize {
    (kind + 3 + branch.iter().sum::<u32>() as usize) % KINDS
}

/// The leaves of the whole tree for each budget, by the recurrence.
fn exact_leaves() -> Vec<f64> {
    let mut leaves: Vec<[f64; KINDS]> = Vec::new();
    for k in 0..=LAST_K {
        leaves.push(std::array::from_fn(|kind| {
            let fork = fork(kind);
            let children = fork.branches(k).map(|b| leaves[k - b.len()][kind_of_child(kind, &b)]);
            children.sum::<f64>().max(1.0)
        }));
    }
    leaves.iter().map(|by_kind| by_kind[HUB]).collect()
}

/// How often the sampler did more than follow one path.
#[derive(Default)]
struct Events {
    splits: Cell<usize>,
    early_ends: Cell<usize>,
    /// The hub's large branches that were taken, and those that were one of its two extremes.
    large: Cell<usize>,
    extremes: Cell<usize>,
}

struct Position {
    kind: usize,
    depth: usize,
    children: usize,
}

struct KnownTree<'a> {
    path: Vec<Position>,
    events: &'a Events,
}

fn count_if(has_happened: bool, counter: &Cell<usize>) {
    counter.set(counter.get() + usize::from(has_happened));
}

impl Walk for KnownTree<'_> {
    fn is_solved(&self) -> bool {
        false
    }

    fn fire(&mut self) -> Option<Fork> {
        Some(fork(self.path.last()?.kind))
    }

    fn take(&mut self, fork: &Fork, branch: &[u32]) {
        let parent = self.path.last_mut().unwrap();
        assert_eq!(fork.rule, parent.kind, "that is another node's fork");
        parent.children += 1;
        count_if(branch.len() == 3, &self.events.large);
        count_if(matches!(branch, [0, 1, 2] | [10, 11, 12]), &self.events.extremes);
        let (kind, depth) = (kind_of_child(parent.kind, branch), parent.depth + branch.len());
        self.path.push(Position { kind, depth, children: 0 });
    }

    fn back(&mut self) {
        let Position { depth, children, .. } = self.path.pop().unwrap();
        count_if(children > 1, &self.events.splits);
        count_if(children == 0 && depth + 2 <= LAST_K, &self.events.early_ends);
    }
}

fn samples(guide: &Guide, plan: Plan, count: u64, events: &Events) -> Vec<Sample> {
    // Only its degrees matter. They make the lowest and the highest vertices the hub's extremes.
    let graph = Graph::new(13, &[(10, 11), (11, 12), (10, 12)]);
    let path = vec![Position { kind: HUB, depth: 0, children: 0 }];
    let walk = Box::new(KnownTree { path, events });
    let mut tree = SampledTree { graph: &graph, walk, fork_types: FxHashMap::default() };
    let task = Task::minimize(0);
    let sample = |seed| {
        let sampler = Sampler::new(&task, guide, LAST_K, plan, ChaCha8Rng::seed_from_u64(seed));
        sampler.run(&mut tree).unwrap().unwrap()
    };
    (0..count).map(sample).collect()
}

/// At every budget, the mean of many samples must be within four standard errors of the truth.
fn assert_unbiased(guide: &Guide, plan: Plan) -> Events {
    let events = Events::default();
    let samples = samples(guide, plan, 2000, &events);
    for (k, exact) in exact_leaves().into_iter().enumerate() {
        let deviations = || samples.iter().map(|sample| sample.ln_leaves[k].exp() / exact - 1.0);
        let count = samples.len() as f64;
        let bias = deviations().sum::<f64>() / count;
        let error = deviations().map(|x| (x - bias).powi(2)).sum::<f64>().sqrt() / count;
        assert!(error < 0.02, "at k = {k}, an error of {error} would hide a bias");
        assert!(bias.abs() <= 4.0 * error + 1e-9, "at k = {k}, it is off by {bias} ± {error}");
    }
    events
}

#[test]
fn single_paths_are_unbiased() {
    let events = assert_unbiased(&Guide::exponential(5.0, LAST_K), Plan::SinglePaths(8));
    assert_eq!((events.splits.get(), events.early_ends.get()), (0, 0));
}

#[test]
fn splitting_under_too_low_a_guide_is_unbiased() {
    let events = assert_unbiased(&Guide::exponential(4.0, LAST_K), Plan::Repeat(16));
    assert!(events.splits.get() > 1000);
}

#[test]
fn roulette_and_scouts_under_too_high_a_guide_are_unbiased() {
    let events = assert_unbiased(&Guide::exponential(9.0, LAST_K), Plan::Repeat(16));
    assert!(events.early_ends.get() > 1000);
    // Without scouts, the extremes would be 2 of the 286 large branches.
    assert!(events.extremes.get() > 10 * events.large.get() * 2 / 286);
}

#[test]
fn a_guide_that_pilots_have_tuned_leaves_no_bias() {
    let mut guide = Guide::exponential(3.0, LAST_K);
    for _ in 0..3 {
        let pilot = &samples(&guide, Plan::Pilot(100), 1, &Events::default())[0];
        guide.refit(&pilot.ln_leaves);
        assert!(guide.promises.learn(&pilot.turns) > 0.0);
    }
    let pilot = &samples(&guide, Plan::Pilot(100), 1, &Events::default())[0];
    assert!(pilot.turns.iter().any(|turn| (turn.promised - 1.0).abs() > 0.2));
    assert_unbiased(&guide, Plan::Repeat(16));
}
