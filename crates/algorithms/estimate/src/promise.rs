//! Learns which branches lead to more leaves than others of their size.
//!
//! The *promise* of a branch is the number of leaves below it, as a multiple of what is usual at its
//! depth. A branch with the promise 2 is drawn twice as often as its size alone would have it.
//!
//! A *turn* is the taking of one stratum at one fork. Promises are looked up by the fork's type and
//! its *history*, the last few turns that led to it. For a history h, with h′ one turn shorter,
//!
//! ```text
//! promise(h) = (Σ observed + PRIOR_WEIGHT · promise(h′)) / (observations + PRIOR_WEIGHT),
//! ```
//!
//! so a rare history leans on a shorter one, and the shortest leans on 1.
//!
//! A pilot never sees all the leaves below a turn t. It sees the promises at the next fork, and their
//! ratio to what t had promised is its *surprise*. As in TD(λ) learning (Sutton, 1988), t observes
//!
//! ```text
//! observed(t) = promised(t) · surprise(t) · (1 − λ + λ · mean of observed(u) / promised(u)),
//! ```
//!
//! where u runs over the turns that follow t directly.

use bdvd_search::Fork;
use rustc_hash::FxHashMap;

const LONGEST_HISTORY: usize = 4;
/// The shorter history counts as this many observations.
const PRIOR_WEIGHT: f64 = 3.0;
const LAMBDA: f64 = 0.8;
/// After each pilot, all earlier observations count this much of what they did.
const DECAY: f64 = 0.7;
/// Promises are clamped, so that no branch is starved of paths and none takes them all.
const LEAST_PROMISE: f64 = 0.02;
const MOST_PROMISE: f64 = 50.0;

/// Hashes of the last turns, the latest first.
#[derive(Clone, Copy, Default)]
pub struct History([u64; LONGEST_HISTORY]);

/// Hashes of a fork's type with none of its history, with one turn, with two, and so on.
#[derive(Clone, Copy)]
pub struct Situation([u64; LONGEST_HISTORY + 1]);

#[derive(Clone, Copy)]
pub struct Turn {
    /// The place of the turn before, among the pilot's.
    pub after: Option<usize>,
    pub situation: Situation,
    pub stratum: usize,
    /// The depth that it leads to.
    pub depth: usize,
    pub promised: f64,
    /// The promise of all branches of the next fork together, if they all fit the budget.
    pub found: Option<f64>,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    sum: f64,
    count: f64,
}

/// What is known of one situation, by stratum. Those past the end have not been tried.
#[derive(Default)]
struct Experience {
    observed: Vec<Tally>,
    promises: Vec<f64>,
    /// The hash of the situation with one turn less.
    shorter: Option<u64>,
}

/// By the length of the history, and then by hash.
#[derive(Default)]
pub struct Promises([FxHashMap<u64, Experience>; LONGEST_HISTORY + 1]);

fn combined(hash: u64, more: u64) -> u64 {
    (hash.rotate_left(23) ^ more).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl History {
    fn with(mut self, latest: u64) -> Self {
        self.0.rotate_right(1);
        self.0[0] = latest;
        self
    }

    pub fn at(self, fork: &Fork, fork_type: u64) -> Situation {
        // Hubs are taken in the order of their numbers, so a hub's number says which are yet to come.
        let is_hub =
            fork.bundles.last().is_some_and(|last| (2..last.among.len()).contains(&last.size));
        let Self(turns) = if is_hub { self.with(fork.anchor.into()) } else { self };
        let mut hashes = [fork_type; LONGEST_HISTORY + 1];
        (0..LONGEST_HISTORY)
            .for_each(|turn| hashes[turn + 1] = combined(hashes[turn], turns[turn]));
        Situation(hashes)
    }

    /// After one more turn.
    pub fn then(self, situation: &Situation, stratum: usize) -> Self {
        self.with(combined(situation.0[0], stratum as u64))
    }
}

impl Tally {
    fn add(&mut self, value: f64) {
        (self.sum, self.count) = (self.sum + value, self.count + 1.0);
    }

    fn mean(self) -> Option<f64> {
        (self.count > 0.0).then(|| self.sum / self.count)
    }
}

/// For each turn found / promised, over the mean of that at its depth. Where the guide is off, all
/// turns to one depth are surprised alike, and that says nothing of any of them.
fn surprises(turns: &[Turn]) -> Vec<f64> {
    let ratio = |turn: &Turn| Some(turn.found? / turn.promised).filter(|ratio| ratio.is_normal());
    let mut by_depth = FxHashMap::<usize, Tally>::default();
    for (depth, ratio) in turns.iter().filter_map(|turn| Some((turn.depth, ratio(turn)?))) {
        by_depth.entry(depth).or_default().add(ratio);
    }
    let surprise = |turn: &Turn| {
        let all = by_depth.get(&turn.depth)?;
        Some(ratio(turn)? / all.sum * all.count)
    };
    turns.iter().map(|turn| surprise(turn).unwrap_or(1.0)).collect()
}

/// observed(t) for each turn. A turn comes after the one that it follows, so this works backwards.
fn observations(turns: &[Turn], surprises: &[f64]) -> Vec<f64> {
    let mut observed = vec![0.0; turns.len()];
    let mut following = vec![Tally::default(); turns.len()];
    for (t, turn) in turns.iter().enumerate().rev() {
        let later = 1.0 - LAMBDA + LAMBDA * following[t].mean().unwrap_or(1.0);
        observed[t] = (turn.promised * surprises[t] * later).min(MOST_PROMISE * MOST_PROMISE);
        if let Some(before) = turn.after {
            following[before].add(observed[t] / turn.promised);
        }
    }
    observed
}

impl Promises {
    /// By stratum, for the longest history that is known. One past the end has the promise 1.
    pub fn of(&self, situation: &Situation) -> &[f64] {
        let mut known = self.0.iter().zip(&situation.0).rev();
        known.find_map(|(table, hash)| table.get(hash)).map_or(&[], |own| &own.promises)
    }

    /// Learns from the turns of one pilot. Returns how wrong the promises were, as the mean of
    /// (surprise − 1)².
    pub fn learn(&mut self, turns: &[Turn]) -> f64 {
        self.decay();
        let surprises = surprises(turns);
        // Scaling by this keeps the mean promise of all branches at 1. Paths take a branch in
        // proportion to its promise, so the mean of 1/promise over the turns estimates 1 over that
        // mean.
        let scale =
            turns.iter().map(|turn| turn.promised.recip()).sum::<f64>() / turns.len() as f64;
        for (turn, observed) in turns.iter().zip(observations(turns, &surprises)).rev() {
            self.observe(turn, observed * scale);
        }
        self.update_promises();
        let squares = surprises.iter().map(|surprise| (surprise - 1.0).powi(2));
        squares.sum::<f64>() / turns.len().max(1) as f64
    }

    fn decay(&mut self) {
        let experiences = self.0.iter_mut().flat_map(|table| table.values_mut());
        for tally in experiences.flat_map(|own| &mut own.observed) {
            (tally.sum, tally.count) = (tally.sum * DECAY, tally.count * DECAY);
        }
    }

    fn observe(&mut self, turn: &Turn, observed: f64) {
        let mut shorter = None;
        for (table, hash) in self.0.iter_mut().zip(turn.situation.0) {
            let own = table.entry(hash).or_default();
            own.shorter = shorter.replace(hash);
            own.observed.resize(own.observed.len().max(turn.stratum + 1), Tally::default());
            own.observed[turn.stratum].add(observed);
            // The longer histories of a rare one would fill the tables and teach nothing.
            if own.observed[turn.stratum].count < PRIOR_WEIGHT {
                break;
            }
        }
    }

    /// promise(h), for the shortest histories first.
    fn update_promises(&mut self) {
        for length in 0..=LONGEST_HISTORY {
            let (done, rest) = self.0.split_at_mut(length);
            for own in rest[0].values_mut() {
                let shorter = own.shorter.and_then(|hash| done.last()?.get(&hash));
                own.promises = shorter.map(|shorter| shorter.promises.clone()).unwrap_or_default();
                own.promises.resize(own.promises.len().max(own.observed.len()), 1.0);
                for (promise, Tally { sum, count }) in own.promises.iter_mut().zip(&own.observed) {
                    let mean = (sum + PRIOR_WEIGHT * *promise) / (count + PRIOR_WEIGHT);
                    *promise = mean.clamp(LEAST_PROMISE, MOST_PROMISE);
                }
            }
        }
    }
}
