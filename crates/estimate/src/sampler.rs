//! One repeat: a random part of the tree, in which each node's weight is the inverse of the chance
//! that it was visited. Sums of those weights are unbiased, whatever the chances are.
//!
//! A node usually passes on to one child, as in Knuth's estimator, and prefers a promising one. If
//! its weight has drifted far above what the guide expects, it passes on to several, and if far
//! below, perhaps to none. That keeps the weights together, where those of plain paths would spread
//! exponentially in k.
//!
//! One branch among thousands may hide most of the tree. So *scouts* try the extreme branches of a
//! hub, and go on for some forks although their weight is tiny.

use std::hash::BuildHasher;

use anyhow::Result;
use bdvd_graph::Graph;
use bdvd_search::{Firing, Fork, Task, Vertices, Walk};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::draw::{self, Class, ln_sum};
use super::guide::Guide;
use super::offer::{Offer, Stratum};
use super::promise::{History, Situation, Turn};

/// A node whose children are worth between these many paths passes on to exactly one.
const ONE_PATH: std::ops::Range<f64> = 0.35..2.5;
/// Past this many times the planned paths at one depth, further ones are thinned out.
const MOST_OVERRUN: f64 = 3.0;
/// Its multiples fall as evenly between 0 and 1 as those of any number.
const GOLDEN: f64 = 0.618_033_988_749_894_9;
/// A class with this many branches gets scouts.
const WIDE: f64 = 256.0;
/// The chance that a path sends a scout down one extreme branch.
const SCOUTING: f64 = 1.0 / 16.0;
/// The chance that a scout goes on at a fork.
const STAMINA: f64 = 0.9;
/// A pilot remembers no more turns than this.
const MOST_TURNS: usize = 1 << 20;
const NODES_BETWEEN_POLLS: u64 = 64;

#[derive(Clone, Copy, PartialEq)]
pub enum Plan {
    /// A pilot of Knuth's estimator: the mean of so many paths, which never split or end.
    SinglePaths(u32),
    /// A pilot that keeps about so many nodes at each depth.
    Pilot(u32),
    /// Keeps about so many nodes at each depth, and notes what fires there.
    Repeat(u32),
}

#[derive(Default)]
pub struct Sample {
    /// By budget.
    pub ln_leaves: Vec<f64>,
    /// The size of the smallest solution that a path reached.
    pub solved_at: Option<usize>,
    /// By digest: how often each was seen, and its weight against the guide in the upper half of the
    /// budgets.
    pub firings: FxHashMap<u64, (Firing, u64, f64)>,
    /// Only a pilot has them.
    pub turns: Vec<Turn>,
}

#[derive(Clone, Copy, Default)]
struct Node {
    /// The number of forks above it.
    level: usize,
    deleted: usize,
    ln_weight: f64,
    history: History,
    /// The place of the pilot's turn that leads here.
    turn: Option<usize>,
    is_scout: bool,
}

/// What the nodes of one depth share. It depends only on choices above that depth, so that each
/// choice here has exactly the chance that the weights assume.
struct Depth {
    /// Decides the next choice. It starts at random and moves on by `GOLDEN`, so that the choices
    /// at one depth balance each other.
    offset: f64,
    /// The paths that its nodes have asked for.
    demand: f64,
}

/// Kept from one repeat to the next, since a walk costs time linear in the graph to set up.
pub struct Tree<'a> {
    pub graph: &'a Graph,
    pub walk: Box<dyn Walk + 'a>,
    pub kinds: FxHashMap<Firing, Kind>,
}

/// What forks that fire alike have in common.
pub struct Kind {
    digest: u64,
    classes: Vec<Class>,
}

pub struct Sampler<'a> {
    task: &'a Task<'a>,
    guide: &'a Guide,
    last_k: usize,
    plan: Plan,
    random: ChaCha8Rng,
    depths: Vec<Depth>,
    visited: u64,
    /// The nodes that are yet to be visited, each with the branch to it.
    waiting: Vec<(Node, Vertices)>,
    /// Room for one fork's offer, and for the branches that are drawn from one stratum.
    offer: Offer,
    drawn: Vec<Vertices>,
    sample: Sample,
}

impl<'a> Sampler<'a> {
    pub fn new(
        task: &'a Task<'a>,
        guide: &'a Guide,
        last_k: usize,
        plan: Plan,
        mut random: ChaCha8Rng,
    ) -> Self {
        let depths = (0..last_k).map(|_| Depth { offset: random.random(), demand: 0.0 }).collect();
        let sample = Sample { ln_leaves: vec![f64::NEG_INFINITY; last_k + 1], ..Sample::default() };
        let (visited, waiting, offer, drawn) = Default::default();
        Self { task, guide, last_k, plan, random, depths, visited, waiting, offer, drawn, sample }
    }

    /// Returns `None` at a limit.
    pub fn run(mut self, tree: &mut Tree) -> Result<Option<Sample>> {
        let descents = if let Plan::SinglePaths(paths) = self.plan { paths } else { 1 };
        for _ in 0..descents {
            if !self.descend(tree, -f64::from(descents).ln())? {
                return Ok(None);
            }
        }
        Ok(Some(self.sample))
    }

    /// Goes depth first from the root and back to it. Returns false at a limit.
    fn descend(&mut self, tree: &mut Tree, ln_weight: f64) -> Result<bool> {
        let (mut forks, mut taken) = (Vec::<Fork>::new(), 0);
        self.add_leaves(0, ln_weight);
        forks.extend(self.visit(tree, Node { ln_weight, ..Node::default() })?);
        while let Some((node, branch)) = self.waiting.pop() {
            self.visited += 1;
            if self.visited % NODES_BETWEEN_POLLS == 1 && self.task.must_stop() {
                return Ok(false);
            }
            (node.level..=taken).for_each(|_| tree.walk.back());
            forks.truncate(node.level);
            tree.walk.take(&forks[node.level - 1], &branch);
            taken = node.level;
            forks.extend(self.visit(tree, node)?);
        }
        (0..taken).for_each(|_| tree.walk.back());
        Ok(true)
    }

    fn add_leaves(&mut self, k: usize, ln_count: f64) {
        self.sample.ln_leaves[k] = ln_sum(self.sample.ln_leaves[k], ln_count);
    }

    /// Counts the leaves that this node accounts for, and chooses the children to visit.
    fn visit(&mut self, tree: &mut Tree, node: Node) -> Result<Option<Fork>> {
        let Node { deleted, ln_weight, .. } = node;
        if tree.walk.is_solved() {
            self.sample.solved_at = Some(deleted.min(self.sample.solved_at.unwrap_or(deleted)));
            return Ok(None);
        } else if deleted == self.last_k {
            return Ok(None);
        }
        let fork = tree.walk.fork()?;
        let firing = (fork.rule, fork.case, fork.shape());
        let Kind { digest, classes: all } = match tree.kinds.get(&firing) {
            Some(known) => known,
            None => {
                let (digest, classes) = (FxBuildHasher.hash_one(&firing), draw::classes(&fork));
                tree.kinds.entry(firing.clone()).or_insert(Kind { digest, classes })
            }
        };
        let classes = &all[..all.partition_point(|class| deleted + class.size <= self.last_k)];
        // The node is a leaf for each budget that has no room for its smallest branch,
        let first_room = classes.first().map_or(self.last_k + 1, |class| deleted + class.size);
        (deleted + 1..first_room).for_each(|k| self.add_leaves(k, ln_weight));
        // and each child is a leaf for the budget that it uses up, whether or not it is visited.
        for class in classes {
            self.add_leaves(deleted + class.size, ln_weight + class.ln_count);
        }
        if let Plan::Repeat(_) = self.plan {
            let seen = self.sample.firings.entry(*digest).or_insert((firing, 0, 0.0));
            seen.1 += 1;
            if deleted >= self.last_k / 2 {
                seen.2 += (ln_weight - self.guide.ln_weight(deleted)).exp();
            }
        }
        // Hubs are taken in the order of their numbers, so a hub's number says which are yet to come.
        let is_hub =
            fork.bundles.last().is_some_and(|last| (2..last.among.len()).contains(&last.size));
        let history = if is_hub { node.history.with(fork.anchor.into()) } else { node.history };
        let (situation, mut offer) = (history.at(*digest), std::mem::take(&mut self.offer));
        offer.renew(self.guide, deleted, &situation, all, classes.len());
        // A fork that the budget cuts short says nothing of the turn to it.
        if let Some(turn) = node.turn.filter(|_| classes.len() == all.len()) {
            self.sample.turns[turn].found = Some(offer.ln_promise.exp());
        }
        self.choose(tree.graph, &fork, (node, situation), &offer);
        self.offer = offer;
        Ok(Some(fork))
    }

    fn choose(&mut self, graph: &Graph, fork: &Fork, parent: (Node, Situation), offer: &Offer) {
        let (node, _) = parent;
        let ln_share = node.ln_weight + offer.ln_promise - self.guide.ln_weight(node.deleted);
        let mut paths = self.paths_for(node.deleted, ln_share.exp());
        let may_scout = !matches!(self.plan, Plan::SinglePaths(_));
        let is_scout = may_scout && node.is_scout && paths < ONE_PATH.start;
        let wide = offer.strata.iter().find(|stratum| may_scout && stratum.class.count >= WIDE);
        let size = wide.map(|stratum| stratum.class.size);
        let extremes = size.and_then(|size| draw::extremes(fork, size, graph));
        let mut scouting = (SCOUTING * paths).min(1.0);
        if is_scout {
            // A scout is as likely to take either extreme as any other branch.
            scouting = STAMINA / if extremes.is_some() { 3.0 } else { 1.0 };
            paths = paths.max(scouting);
        }
        // Systematic sampling: one offset rounds the share of every stratum.
        let offset = &mut self.depths[node.deleted].offset;
        let mut carried = *offset;
        *offset += if carried < 1.0 - GOLDEN { GOLDEN } else { GOLDEN - 1.0 };
        for (place, stratum) in offer.strata.iter().enumerate() {
            let Stratum { class, rank, share, .. } = *stratum;
            let (expected, mut wanted) = ((paths * share).min(class.count), class.count);
            if expected < class.count {
                carried += expected;
                wanted = (carried as u64) as f64;
                carried -= wanted;
            }
            if wanted == 0.0 && size != Some(class.size) {
                continue;
            }
            let extremes = match &extremes {
                Some(both) if size == Some(class.size) && expected < class.count => &both[..],
                _ => &[],
            };
            let mut drawn = std::mem::take(&mut self.drawn);
            for extreme in extremes {
                drawn.extend(self.random.random_bool(scouting).then(|| extreme.clone()));
            }
            match rank {
                _ if wanted == 0.0 => {}
                Some(rank) => drawn.push(draw::numbered(fork, class.size, rank)),
                None => draw::branches(fork, class, wanted as usize, &mut self.random, &mut drawn),
            }
            for branch in drawn.drain(..) {
                let is_extreme = extremes.contains(&branch);
                // How often this branch is expected, by either way of drawing it.
                let ln_chance = match is_extreme {
                    true => (expected / class.count + scouting).ln(),
                    false => expected.ln() - class.ln_count,
                };
                let child = self.child(parent, (place, stratum), is_scout || is_extreme);
                self.waiting
                    .push((Node { ln_weight: node.ln_weight - ln_chance, ..child }, branch));
            }
            self.drawn = drawn;
        }
    }

    /// With its parent's weight. A pilot notes the turn to it.
    fn child(
        &mut self,
        (parent, situation): (Node, Situation),
        (place, stratum): (usize, &Stratum),
        is_scout: bool,
    ) -> Node {
        let (turns, depth) = (&mut self.sample.turns, parent.deleted + stratum.class.size);
        let is_noted =
            !matches!(self.plan, Plan::Repeat(_)) && !is_scout && turns.len() < MOST_TURNS;
        let turn = is_noted.then(|| {
            let (after, promised) = (parent.turn, stratum.promise);
            turns.push(Turn { after, situation, stratum: place, depth, promised, found: None });
            turns.len() - 1
        });
        Node {
            level: parent.level + 1,
            deleted: depth,
            history: parent.history.then(&situation, place),
            turn,
            is_scout,
            ..parent
        }
    }

    /// How many paths, on average, go on from a node that holds this share of its depth's weight.
    fn paths_for(&mut self, depth: usize, share: f64) -> f64 {
        let (Plan::Pilot(population) | Plan::Repeat(population)) = self.plan else { return 1.0 };
        let (population, demand) = (f64::from(population), &mut self.depths[depth].demand);
        let paths = match share * population {
            worth if worth < ONE_PATH.start => worth,
            worth if worth < ONE_PATH.end => 1.0,
            worth => worth.min(population).round(),
        };
        *demand += paths;
        paths * (MOST_OVERRUN * population / *demand).min(1.0)
    }
}
