//! Learns which branches lead to more leaves than others of their size.
//!
//! The *promise* of a stratum is the leaves below one of its branches, as a multiple of what is usual
//! at that depth. It is looked up by the fork and by the last few turns that led there. The longest
//! such history that the pilots met counts, and with little evidence it leans on the next shorter.

use rustc_hash::FxHashMap;

/// The most turns that a history has.
const TURNS: usize = 4;
/// The shorter history counts as this many observations.
const CAUTION: f64 = 3.0;
/// What a path meets one fork further down counts this much, beside the promise learnt so far.
const FORESIGHT: f64 = 0.8;
/// What a pilot saw counts this much in the next round.
const MEMORY: f64 = 0.7;
/// No branch is ruled out, or counts for all.
const LIMITS: (f64, f64) = (0.02, 50.0);

/// Digests of the last turns, the latest first.
#[derive(Clone, Copy, Default)]
pub struct History([u64; TURNS]);

/// Digests of a fork with none of its history, with one turn, with two, and so on.
#[derive(Clone, Copy)]
pub struct Situation([u64; TURNS + 1]);

fn mixed(digest: u64, more: u64) -> u64 {
    (digest.rotate_left(23) ^ more).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl History {
    pub fn with(mut self, latest: u64) -> Self {
        self.0.rotate_right(1);
        self.0[0] = latest;
        self
    }

    pub fn at(self, fork: u64) -> Situation {
        let mut digests = [fork; TURNS + 1];
        (0..TURNS).for_each(|turn| digests[turn + 1] = mixed(digests[turn], self.0[turn]));
        Situation(digests)
    }

    pub fn then(self, situation: &Situation, stratum: usize) -> Self {
        self.with(mixed(situation.0[0], stratum as u64))
    }
}

/// A branch that a pilot took.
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

/// What each turn found over what it promised, as a multiple of the mean of that at its depth. Where
/// the guide is off, all turns to one depth are surprised alike, and that says nothing of any of them.
fn surprises(turns: &[Turn]) -> Vec<f64> {
    let ratio = |turn: &Turn| Some(turn.found? / turn.promised).filter(|ratio| ratio.is_normal());
    let mut by_depth = FxHashMap::<usize, (f64, f64)>::default();
    for (depth, ratio) in turns.iter().filter_map(|turn| Some((turn.depth, ratio(turn)?))) {
        let (sum, count) = by_depth.entry(depth).or_default();
        (*sum, *count) = (*sum + ratio, *count + 1.0);
    }
    let surprise = |turn: &Turn| {
        let (sum, count) = by_depth.get(&turn.depth)?;
        Some(ratio(turn)? / sum * count)
    };
    turns.iter().map(|turn| surprise(turn).unwrap_or(1.0)).collect()
}

/// By stratum. Those past the end have not been tried.
#[derive(Default)]
struct Experience {
    /// The sum of what was found, and how many observations that is.
    observed: Vec<(f64, f64)>,
    promises: Vec<f64>,
    /// The situation with one turn less.
    shorter: Option<u64>,
}

/// By the number of turns, and then by digest.
#[derive(Default)]
pub struct Promises([FxHashMap<u64, Experience>; TURNS + 1]);

impl Promises {
    /// By stratum. One past the end has the promise 1.
    pub fn of(&self, situation: &Situation) -> &[f64] {
        let mut known = self.0.iter().zip(&situation.0).rev();
        known.find_map(|(table, digest)| table.get(digest)).map_or(&[], |own| &own.promises)
    }

    /// Returns how wrong the promises were, as the mean square of their relative errors.
    pub fn learn(&mut self, turns: &[Turn]) -> f64 {
        let experiences = self.0.iter_mut().flat_map(|table| table.values_mut());
        for (sum, count) in experiences.flat_map(|own| &mut own.observed) {
            (*sum, *count) = (*sum * MEMORY, *count * MEMORY);
        }
        let surprises = surprises(turns);
        // Paths follow the promises, so this is the inverse of the mean promise of all branches.
        let scale =
            turns.iter().map(|turn| turn.promised.recip()).sum::<f64>() / turns.len() as f64;
        // For each turn, the sum and the number of the surprises at the turns that follow it.
        let mut later = vec![(0.0, 0.0); turns.len()];
        for (place, turn) in turns.iter().enumerate().rev() {
            let (sum, count) = later[place];
            let further = if count > 0.0 { sum / count } else { 1.0 };
            let found = turn.promised * surprises[place] * (1.0 - FORESIGHT + FORESIGHT * further);
            let found = found.min(LIMITS.1 * LIMITS.1);
            if let Some(before) = turn.after {
                later[before] = (later[before].0 + found / turn.promised, later[before].1 + 1.0);
            }
            self.observe(turn, found * scale);
        }
        self.conclude();
        let squares = surprises.iter().map(|surprise| (surprise - 1.0).powi(2));
        squares.sum::<f64>() / turns.len().max(1) as f64
    }

    fn observe(&mut self, turn: &Turn, found: f64) {
        let mut shorter = None;
        for (table, digest) in self.0.iter_mut().zip(turn.situation.0) {
            let own = table.entry(digest).or_default();
            own.shorter = shorter.replace(digest);
            own.observed.resize(own.observed.len().max(turn.stratum + 1), (0.0, 0.0));
            let (sum, count) = &mut own.observed[turn.stratum];
            (*sum, *count) = (*sum + found, *count + 1.0);
            // The longer histories of a rare one would fill the tables and teach nothing.
            if *count < CAUTION {
                break;
            }
        }
    }

    fn conclude(&mut self) {
        for turns in 0..=TURNS {
            let (done, rest) = self.0.split_at_mut(turns);
            for own in rest[0].values_mut() {
                let shorter = own.shorter.and_then(|digest| done.last()?.get(&digest));
                own.promises = shorter.map(|shorter| shorter.promises.clone()).unwrap_or_default();
                own.promises.resize(own.promises.len().max(own.observed.len()), 1.0);
                for (promise, (sum, count)) in own.promises.iter_mut().zip(&own.observed) {
                    let mean = (sum + CAUTION * *promise) / (count + CAUTION);
                    *promise = mean.clamp(LIMITS.0, LIMITS.1);
                }
            }
        }
    }
}
