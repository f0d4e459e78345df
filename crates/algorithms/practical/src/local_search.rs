//! Good solutions by simulated annealing. A move keeps one deleted vertex and deletes as few
//! others as that needs. The seed is the work done so far, so runs repeat.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::context::Context;
use super::flips;
use super::subproblem::{Fate, Subproblem};

/// The chance, at the start of a run, that a move may delete two vertices for the one that it keeps. It
/// falls to 0.
const FIRST_UPHILL_CHANCE: f64 = 0.08;
/// That chance is worked out again after this many moves.
const MOVES_PER_TEMPERATURE: usize = 32;
/// Above this many vertices, `flips` does better in the time that there is.
const MOST_FOR_SWAPS: usize = 5000;

struct LocalSearch<'a> {
    instance: &'a Subproblem,
    stays: Vec<bool>,
    /// Capacity left, given the free vertices that stay.
    room: Vec<i32>,
    /// The free vertices that the current solution deletes.
    gone: Vec<u32>,
    work: usize,
}

impl<'a> LocalSearch<'a> {
    /// Goes through the free vertices in `order`, and lets each stay that can.
    fn greedy(instance: &'a Subproblem, order: impl IntoIterator<Item = u32>) -> Self {
        let stays = instance.vertices().map(|v| instance.fate(v) == Fate::Kept).collect();
        let room = instance.vertices().map(|v| instance.capacity(v)).collect();
        let mut walk = Self { instance, stays, room, gone: Vec::new(), work: 0 };
        for v in order {
            if walk.fits(v) { walk.set(v, true) } else { walk.gone.push(v) }
        }
        walk
    }

    #[inline]
    fn fits(&self, v: u32) -> bool {
        let is_full = |&u: &u32| self.stays[u as usize] && self.room[u as usize] <= 0;
        self.room[v as usize] >= 0 && !self.instance.neighbors(v).iter().any(is_full)
    }

    #[inline]
    fn set(&mut self, v: u32, stays: bool) {
        self.stays[v as usize] = stays;
        let neighbors = self.instance.neighbors(v);
        neighbors.iter().for_each(|&u| self.room[u as usize] += if stays { -1 } else { 1 });
        self.work += 10 + 2 * neighbors.len();
    }

    /// Tries to keep `v` by deleting at most `allowed` others, which it lists in `evicted`. If that
    /// fails, it undoes its changes.
    fn insert(
        &mut self,
        v: u32,
        allowed: usize,
        evicted: &mut Vec<u32>,
        random: &mut ChaCha8Rng,
    ) -> bool {
        let instance = self.instance;
        evicted.clear();
        self.set(v, true);
        for &w in instance.neighbors(v).iter().chain([&v]) {
            while self.stays[w as usize] && self.room[w as usize] < 0 {
                // If v is itself overfull, evicting w mends both.
                let mends_both = w != v && instance.is_free(w) && self.room[v as usize] < 0;
                let around = if mends_both { &[] } else { instance.neighbors(w) };
                let movable = |&&u: &&u32| u != v && self.stays[u as usize] && instance.is_free(u);
                let mut choices = around.iter().chain([&w]).filter(movable);
                let count = if evicted.len() < allowed { choices.clone().count() } else { 0 };
                self.work += 20 + 4 * around.len();
                let pick = (count > 0).then(|| random.random_range(0..count as u32) as usize);
                let Some(&u) = pick.and_then(|pick| choices.nth(pick)) else {
                    evicted.iter().for_each(|&u| self.set(u, true));
                    self.set(v, false);
                    return false;
                };
                self.set(u, false);
                evicted.push(u);
            }
        }
        true
    }
}

/// A move may make the solution larger if a random `u32` is below this.
fn uphill_threshold(effort_left: u64, effort: u64) -> u32 {
    (FIRST_UPHILL_CHANCE * (effort_left as f64 / effort as f64).powi(2) * f64::from(u32::MAX))
        as u32
}

/// Vertices with equal scores keep their order.
pub fn sort_by_falling_score(vertices: &mut [u32], score: &[f64]) {
    vertices.sort_by(|&a, &b| score[b as usize].total_cmp(&score[a as usize]));
}

/// The free vertices to delete, if each stays that can, from the highest `score` down.
pub fn greedy(instance: &Subproblem, score: &[f64]) -> Vec<u32> {
    let mut order: Vec<_> = instance.free_vertices().collect();
    sort_by_falling_score(&mut order, score);
    LocalSearch::greedy(instance, order).gone
}

/// Any solution, as fast as can be.
pub fn in_order(instance: &Subproblem) -> Vec<u32> {
    LocalSearch::greedy(instance, instance.free_vertices()).gone
}

/// A first solution, in which the vertices with the least excess get to stay.
pub fn by_excess(instance: &Subproblem) -> Vec<u32> {
    greedy(instance, &Vec::from_iter(instance.vertices().map(|v| -f64::from(instance.excess(v)))))
}

/// Anneals from the solution `start` for about `effort` steps, or until a solution has at most `enough`
/// vertices. It returns the best one seen, also when the run is stopped.
pub fn anneal(
    context: &mut Context,
    instance: &Subproblem,
    start: &[u32],
    effort: u64,
    enough: usize,
) -> Vec<u32> {
    let mut is_gone = vec![false; instance.len()];
    start.iter().for_each(|&v| is_gone[v as usize] = true);
    let order =
        instance.free_vertices().filter(|&v| !is_gone[v as usize]).chain(start.iter().copied());
    let mut walk = LocalSearch::greedy(instance, order);
    let (mut best, mut evicted) = (walk.gone.clone(), Vec::new());
    let mut random = ChaCha8Rng::seed_from_u64(context.work);
    if instance.len() > MOST_FOR_SWAPS {
        let stays = flips::anneal(context, instance, &walk.stays, effort, &mut random);
        let (first, last): (Vec<_>, Vec<_>) =
            instance.free_vertices().partition(|&v| stays[v as usize]);
        let mended = LocalSearch::greedy(instance, first.into_iter().chain(last)).gone;
        return if mended.len() <= best.len() { mended } else { best };
    }
    let end = context.work + effort;
    while context.work < end
        && best.len() > enough
        && context.spend(std::mem::take(&mut walk.work)).is_ok()
    {
        let threshold = uphill_threshold(end.saturating_sub(context.work), effort);
        for _ in 0..MOVES_PER_TEMPERATURE.min(walk.gone.len()) {
            let index = random.random_range(0..walk.gone.len().max(1) as u32) as usize;
            let Some(&v) = walk.gone.get(index) else { break };
            let allowed = 1 + usize::from(random.random::<u32>() < threshold);
            walk.work += 15;
            if walk.room[v as usize] + allowed as i32 >= 0
                && walk.insert(v, allowed, &mut evicted, &mut random)
            {
                // The best solution is copied only when a move is about to leave it for a larger one.
                if evicted.len() > 1 && walk.gone.len() < best.len() {
                    best.clone_from(&walk.gone);
                }
                walk.gone.swap_remove(index);
                walk.gone.extend(&evicted);
            }
        }
        if walk.gone.len() <= enough {
            break;
        }
    }
    if walk.gone.len() <= best.len() { walk.gone } else { best }
}
