//! Counts a fork's branches by size, and draws some without listing the rest.

use rand::RngExt;
use rand::seq::index;
use rand_chacha::ChaCha8Rng;
use smallvec::SmallVec;

use crate::{Bundle, Fork, Vertices};

/// Up to here a float counts branches exactly, with bits to spare for a random offset.
const MOST_NUMBERED: f64 = (1u64 << 32) as f64;

/// The branches of a fork that delete the same number of vertices.
#[derive(Clone, Copy)]
pub struct Class {
    pub size: usize,
    pub ln_count: f64,
}

/// ln(eᵃ + eᵇ).
pub fn ln_sum(a: f64, b: f64) -> f64 {
    let (low, high) = if a < b { (a, b) } else { (b, a) };
    if low == f64::NEG_INFINITY { high } else { high + (low - high).exp().ln_1p() }
}

fn ratios(n: usize, k: usize) -> impl Iterator<Item = (f64, f64)> {
    (0..k.min(n - k)).map(move |i| ((n - i) as f64, (i + 1) as f64))
}

/// C(n, k): exact while it is small, and infinite on a hub.
fn binomial(n: usize, k: usize) -> f64 {
    if k > n { 0.0 } else { ratios(n, k).fold(1.0, |count, (above, below)| count * above / below) }
}

fn count(bundle: &Bundle) -> f64 {
    binomial(bundle.among.len(), bundle.size)
}

fn ln_count(bundle: &Bundle) -> f64 {
    ratios(bundle.among.len(), bundle.size).map(|(above, below)| (above / below).ln()).sum()
}

fn of_size(fork: &Fork, size: usize) -> impl Iterator<Item = &Bundle> + Clone {
    fork.bundles.iter().filter(move |bundle| bundle.size == size)
}

/// The classes of at most `budget` vertices.
pub fn classes(fork: &Fork, budget: usize) -> SmallVec<[Class; 4]> {
    let mut all = SmallVec::<[Class; 4]>::new();
    for size in fork.bundles.iter().map(|bundle| bundle.size).filter(|&size| size <= budget) {
        if all.iter().all(|class| class.size != size) {
            let ln_count = match of_size(fork, size).map(count).sum::<f64>() {
                total if total.is_finite() => total.ln(),
                _ => of_size(fork, size).map(ln_count).fold(f64::NEG_INFINITY, ln_sum),
            };
            all.push(Class { size, ln_count });
        }
    }
    all
}

/// Draws `wanted` branches of a class, so that each is expected equally often. They are spread
/// evenly over the class if it can be numbered, so that asking for all of them gives each once.
pub fn branches(
    fork: &Fork,
    class: Class,
    wanted: usize,
    random: &mut ChaCha8Rng,
    mut drawn: impl FnMut(Vertices),
) {
    let bundles = of_size(fork, class.size);
    let total: f64 = bundles.clone().map(count).sum();
    if total > MOST_NUMBERED {
        return (0..wanted).for_each(|_| drawn(at_random(fork, class, random)));
    }
    let offset = random.random_range(0..total as u64);
    for place in 0..wanted as u64 {
        let mut rank = ((offset + place * total as u64) / wanted as u64) as f64;
        for bundle in bundles.clone() {
            if rank < count(bundle) {
                drawn(numbered(bundle, rank));
                break;
            }
            rank -= count(bundle);
        }
    }
}

/// The branch with this place in the order of the search.
fn numbered(bundle: &Bundle, mut rank: f64) -> Vertices {
    let mut chosen = Vertices::new();
    for (index, &v) in bundle.among.iter().enumerate() {
        let Some(later_picks) = bundle.size.checked_sub(chosen.len() + 1) else { break };
        let with_v = binomial(bundle.among.len() - index - 1, later_picks);
        if rank < with_v { chosen.push(v) } else { rank -= with_v }
    }
    chosen
}

fn at_random(fork: &Fork, class: Class, random: &mut ChaCha8Rng) -> Vertices {
    let (mut rest, mut chosen) = (random.random::<f64>(), &fork.bundles[0]);
    for bundle in of_size(fork, class.size) {
        if rest >= 0.0 {
            chosen = bundle;
        }
        rest -= (ln_count(bundle) - class.ln_count).exp();
    }
    let places = index::sample(random, chosen.among.len(), chosen.size);
    places.into_iter().map(|place| chosen.among[place]).collect()
}
