//! One sample of a tree: a random part of it, whose weighted leaves estimate those of the whole.
//!
//! **Weights.** Let e(c) be how often a child c is drawn on average, once its parent has been. The
//! root has the weight 1, and c has w(c) = w(parent) / e(c). If a node has four children and one is
//! drawn uniformly, that one weighs four times its parent, as in Knuth's estimator (1975).
//!
//! **The estimate is unbiased.** Let W(c) be the total weight with which c is in the sample, which is 0
//! if it is not. Given all that was drawn above c, the mean of W(c) is e(c) · W(parent) / e(c), which is
//! W(parent). By induction from the root, every node of the tree has the mean weight 1. So the sum of
//! W(c) · leaves(c) has the mean Σ leaves(c), where leaves(c) are those that c accounts for.
//!
//! That takes only two things of `choice`: e(c) is positive, and it is reported truly. How it picks e(c)
//! decides the variance, and nothing else. Weights are kept as logarithms, since they reach 4^200.

#[cfg(test)]
mod tests;

use std::hash::BuildHasher;

use anyhow::Result;
use bdvd_graph::Graph;
use bdvd_search::{Firing, Fork, Task, Vertices, Walk};
use rand_chacha::ChaCha8Rng;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::choice::{Chooser, Drawn, Parent, Plan};
use crate::draw::{self, SizeClass, ln_sum};
use crate::guide::Guide;
use crate::promise::{History, Situation, Turn};
use crate::strata::Strata;

/// A pilot remembers no more turns than this.
const MOST_TURNS: usize = 1 << 20;
const NODES_BETWEEN_POLLS: u64 = 64;

#[derive(Default)]
pub struct Sample {
    /// The estimate, by budget.
    pub ln_leaves: Vec<f64>,
    /// The size of the smallest solution that a path reached.
    pub solved_at: Option<usize>,
    /// By the hash of the firing. Only a repeat has them.
    pub firings: FxHashMap<u64, SampledFiring>,
    /// Only a pilot has them.
    pub turns: Vec<Turn>,
}

pub struct SampledFiring {
    pub firing: Firing,
    pub times: u64,
    /// Its shares of the weight at each depth, summed over the deeper half of the tree.
    pub weight: f64,
    /// Over the leaves at the last budget, the deletions that it has made on the way to each. The unit is the number of
    /// leaves that the guide expects.
    pub deletions: f64,
}

#[derive(Clone, Copy, Default)]
struct WeightedNode {
    /// The number of forks above it.
    level: usize,
    /// The number of vertices that they have deleted.
    depth: usize,
    ln_weight: f64,
    history: History,
    /// The place in `Sample::turns` of the one that leads here.
    turn: Option<usize>,
    is_scout: bool,
    /// The hash of the firing at its parent.
    parent: u64,
}

/// Kept from one sample to the next, since a walk takes time linear in the graph to set up.
pub struct SampledTree<'a> {
    pub graph: &'a Graph,
    pub walk: Box<dyn Walk + 'a>,
    pub fork_types: FxHashMap<Firing, ForkType>,
}

/// What all forks with one rule, case and branching vector have in common.
pub struct ForkType {
    hash: u64,
    classes: Vec<SizeClass>,
}

pub struct Sampler<'a> {
    task: &'a Task<'a>,
    guide: &'a Guide,
    last_k: usize,
    plan: Plan,
    chooser: Chooser,
    visited: u64,
    /// Whether this is a pilot, and it or an earlier one has found far more leaves than expected.
    is_surprised: bool,
    /// The nodes that are yet to be visited, each with the branch to it.
    waiting: Vec<(WeightedNode, Vertices)>,
    /// These two are about the current fork, and are fields only to save their allocation.
    strata: Strata,
    drawn: Vec<Drawn>,
    /// For each fork above the current node: the hash of its firing, and the size of the branch that leads on.
    path: Vec<(u64, usize)>,
    sample: Sample,
}

impl Sample {
    fn add_leaves(&mut self, k: usize, ln_count: f64) {
        self.ln_leaves[k] = ln_sum(self.ln_leaves[k], ln_count);
    }

    /// Adds w(node) · leaves(node) for every budget at once. `classes` are those that fit the last one.
    fn account_for(&mut self, node: WeightedNode, classes: &[SizeClass]) {
        // The node is a leaf for each budget that has no room for its smallest branch,
        let first_room = classes.first().map_or(self.ln_leaves.len(), |own| node.depth + own.size);
        (node.depth + 1..first_room).for_each(|k| self.add_leaves(k, node.ln_weight));
        // and each child is a leaf for the budget that it uses up, whether or not it is drawn.
        for class in classes {
            self.add_leaves(node.depth + class.size, node.ln_weight + class.ln_count);
        }
    }
}

impl<'a> Sampler<'a> {
    pub fn new(
        task: &'a Task<'a>,
        guide: &'a Guide,
        last_k: usize,
        plan: Plan,
        random: ChaCha8Rng,
    ) -> Self {
        let chooser = Chooser::new(plan, last_k, random);
        let sample = Sample { ln_leaves: vec![f64::NEG_INFINITY; last_k + 1], ..Sample::default() };
        Self {
            task,
            guide,
            last_k,
            plan,
            chooser,
            visited: 0,
            is_surprised: plan.is_pilot() && guide.has_fallen_short,
            waiting: Vec::new(),
            strata: Strata::default(),
            drawn: Vec::new(),
            path: Vec::new(),
            sample,
        }
    }

    /// Returns `None` at a limit.
    pub fn run(mut self, tree: &mut SampledTree) -> Result<Option<Sample>> {
        // The mean of several descents is their sum, if the roots' weights add up to 1.
        let descents = if let Plan::SinglePaths(paths) = self.plan { paths } else { 1 };
        let root = WeightedNode { ln_weight: -f64::from(descents).ln(), ..WeightedNode::default() };
        for _ in 0..descents {
            if !self.descend(tree, root)? {
                return Ok(None);
            }
        }
        Ok(Some(self.sample))
    }

    /// Goes depth first from the root and back to it. Returns false at a limit.
    fn descend(&mut self, tree: &mut SampledTree, root: WeightedNode) -> Result<bool> {
        self.sample.add_leaves(0, root.ln_weight);
        let (mut forks, mut level) = (Vec::from_iter(self.visit(tree, root)?), 0);
        while let Some((node, branch)) = self.waiting.pop() {
            self.visited += 1;
            if self.visited % NODES_BETWEEN_POLLS == 1 && self.task.must_stop() {
                return Ok(false);
            }
            // Up to the node's parent, and down its branch.
            (node.level..=level).for_each(|_| tree.walk.back());
            forks.truncate(node.level);
            tree.walk.take(&forks[node.level - 1], &branch);
            level = node.level;
            self.path.truncate(level - 1);
            self.path.push((node.parent, branch.len()));
            forks.extend(self.visit(tree, node)?);
        }
        (0..level).for_each(|_| tree.walk.back());
        Ok(true)
    }

    /// Counts the leaves that this node accounts for, and draws the children to visit.
    fn visit(&mut self, tree: &mut SampledTree, node: WeightedNode) -> Result<Option<Fork>> {
        let depth = node.depth;
        if tree.walk.is_solved() {
            self.sample.solved_at = Some(depth.min(self.sample.solved_at.unwrap_or(depth)));
            return Ok(None);
        } else if depth == self.last_k {
            return Ok(None);
        }
        let fork = tree.walk.fork()?;
        let firing = (fork.rule, fork.case, fork.shape());
        let ForkType { hash, classes } = match tree.fork_types.get(&firing) {
            Some(known) => known,
            None => {
                let (hash, classes) = (FxBuildHasher.hash_one(&firing), draw::classes(&fork));
                tree.fork_types.entry(firing.clone()).or_insert(ForkType { hash, classes })
            }
        };
        let fitting = classes.partition_point(|class| depth + class.size <= self.last_k);
        self.sample.account_for(node, &classes[..fitting]);
        if !self.plan.is_pilot() {
            self.note_firing(node, *hash, firing);
            self.note_deletions(node, *hash, classes[..fitting].last());
        }

        let situation = node.history.at(&fork, *hash);
        self.strata.renew(self.guide, depth, &situation, classes, fitting);
        // A fork that the budget cuts short says nothing of the turn to it.
        if let Some(turn) = node.turn.filter(|_| fitting == classes.len()) {
            self.sample.turns[turn].found = Some(self.strata.ln_promise.exp());
        }
        self.draw_children(node, &situation, (&fork, *hash), tree.graph);
        Ok(Some(fork))
    }

    /// The logarithm of the expected total weight of the nodes at one depth. On a deep tree the first
    /// guides are far too low, so every node would seem heavy and split. A pilot that notices this uses
    /// the weight that it has already found there, if that is higher.
    fn ln_weight_of_all(&mut self, depth: usize) -> f64 {
        let (guided, found) = (self.guide.ln_weight(depth), self.sample.ln_leaves[depth]);
        self.is_surprised |= self.plan.is_pilot() && found > guided + crate::MOST_SURPRISE;
        if self.is_surprised { guided.max(found) } else { guided }
    }

    fn draw_children(
        &mut self,
        node: WeightedNode,
        at: &Situation,
        (fork, hash): (&Fork, u64),
        graph: &Graph,
    ) {
        let WeightedNode { depth, ln_weight, is_scout, .. } = node;
        let share = (ln_weight + self.strata.ln_promise - self.ln_weight_of_all(depth)).exp();
        let parent = Parent { graph, fork, strata: &self.strata.all, depth, share, is_scout };
        self.chooser.draw(&parent, &mut self.drawn);
        for Drawn { branch, stratum, ln_expected, is_scout } in self.drawn.drain(..) {
            let (own, turns) = (&self.strata.all[stratum], &mut self.sample.turns);
            let (depth, promised) = (depth + own.class.size, own.promise);
            let is_noted = self.plan.is_pilot() && !is_scout && turns.len() < MOST_TURNS;
            let turn = is_noted.then(|| {
                let (after, situation) = (node.turn, *at);
                turns.push(Turn { after, situation, stratum, depth, promised, found: None });
                turns.len() - 1
            });
            let child = WeightedNode {
                level: node.level + 1,
                depth,
                // w(child) = w(parent) / e(child).
                ln_weight: ln_weight - ln_expected,
                history: node.history.then(at, stratum),
                turn,
                is_scout,
                parent: hash,
            };
            self.waiting.push((child, branch));
        }
    }

    fn note_firing(&mut self, node: WeightedNode, hash: u64, firing: Firing) {
        let new = SampledFiring { firing, times: 0, weight: 0.0, deletions: 0.0 };
        let seen = self.sample.firings.entry(hash).or_insert(new);
        seen.times += 1;
        if node.depth >= self.last_k / 2 {
            seen.weight += (node.ln_weight - self.guide.ln_weight(node.depth)).exp();
        }
    }

    /// Charges the leaves that this node accounts for at the last budget to each fork on the way to them.
    /// `largest` are its largest branches that fit.
    fn note_deletions(&mut self, node: WeightedNode, hash: u64, largest: Option<&SizeClass>) {
        let (ln_count, own) = match largest {
            None => (0.0, None),
            Some(class) if node.depth + class.size == self.last_k => {
                (class.ln_count, Some((hash, class.size)))
            }
            Some(_) => return,
        };
        let leaves = (node.ln_weight + ln_count - self.guide.ln_weight(self.last_k)).exp();
        for (hash, size) in self.path[..node.level].iter().copied().chain(own) {
            if let Some(seen) = self.sample.firings.get_mut(&hash) {
                seen.deletions += leaves * size as f64;
            }
        }
    }
}
