//! Counts a fork's branches by size, and draws some without listing the rest.

use bdvd_graph::Graph;
use bdvd_search::{Bundle, Fork, Vertices};
use rand::RngExt;
use rand::seq::index;
use rand_chacha::ChaCha8Rng;

/// Up to here a float counts branches exactly, with bits to spare for a random offset.
const MOST_NUMBERED: f64 = (1u64 << 32) as f64;

/// The branches of a fork that delete the same number of vertices.
#[derive(Clone, Copy)]
pub struct SizeClass {
    pub size: usize,
    /// Exact while it is small, and infinite on a hub.
    pub count: f64,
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

fn binomial(n: usize, k: usize) -> f64 {
    if k > n { 0.0 } else { ratios(n, k).fold(1.0, |count, (above, below)| count * above / below) }
}

fn count(bundle: &Bundle) -> f64 {
    if bundle.among.len() == bundle.size { 1.0 } else { binomial(bundle.among.len(), bundle.size) }
}

fn ln_count(bundle: &Bundle) -> f64 {
    ratios(bundle.among.len(), bundle.size).map(|(above, below)| (above / below).ln()).sum()
}

fn of_size(fork: &Fork, size: usize) -> impl Iterator<Item = &Bundle> {
    fork.bundles.iter().filter(move |bundle| bundle.size == size)
}

/// The smallest first.
pub fn classes(fork: &Fork) -> Vec<SizeClass> {
    let mut all = Vec::<SizeClass>::new();
    for &Bundle { size, .. } in &fork.bundles {
        if let Err(place) = all.binary_search_by_key(&size, |class| class.size) {
            let count: f64 = of_size(fork, size).map(count).sum();
            let ln_count = match count.is_finite() {
                true => count.ln(),
                false => of_size(fork, size).map(ln_count).fold(f64::NEG_INFINITY, ln_sum),
            };
            all.insert(place, SizeClass { size, count, ln_count });
        }
    }
    all
}

/// Draws `wanted` branches of a class, so that each is expected equally often. They are spread
/// evenly over the class if it can be numbered, so that asking for all of them gives each once.
pub fn branches(
    fork: &Fork,
    class: SizeClass,
    wanted: usize,
    random: &mut ChaCha8Rng,
    drawn: &mut Vec<Vertices>,
) {
    if class.count > MOST_NUMBERED {
        return drawn.extend((0..wanted).map(|_| at_random(fork, class, random)));
    }
    let (total, wanted) = (class.count as u64, wanted as u64);
    let offset = random.random_range(0..total);
    let ranks = (0..wanted).map(|place| (offset + place * total) / wanted);
    drawn.extend(ranks.map(|rank| numbered(fork, class.size, rank)));
}

/// The branch with this place among those of its size, in the order of the search.
pub fn numbered(fork: &Fork, size: usize, rank: u64) -> Vertices {
    let mut rank = rank as f64;
    for bundle in of_size(fork, size) {
        match count(bundle) {
            skipped if rank >= skipped => rank -= skipped,
            _ => return in_bundle(bundle, rank),
        }
    }
    unreachable!("a rank is less than the count of its class")
}

fn in_bundle(bundle: &Bundle, mut rank: f64) -> Vertices {
    if bundle.size == 1 || bundle.size == bundle.among.len() {
        return Vertices::from_slice(&bundle.among[rank as usize..][..bundle.size]);
    }
    let mut chosen = Vertices::new();
    for (index, &v) in bundle.among.iter().enumerate() {
        let Some(later_picks) = bundle.size.checked_sub(chosen.len() + 1) else { break };
        let with_v = binomial(bundle.among.len() - index - 1, later_picks);
        if rank < with_v { chosen.push(v) } else { rank -= with_v }
    }
    chosen
}

fn at_random(fork: &Fork, class: SizeClass, random: &mut ChaCha8Rng) -> Vertices {
    let (mut rest, mut chosen) = (random.random::<f64>(), &fork.bundles[0]);
    for bundle in of_size(fork, class.size) {
        if rest >= 0.0 {
            chosen = bundle;
        }
        rest -= (ln_count(bundle) - class.ln_count).exp();
    }
    let places = index::sample(random, chosen.among.len(), chosen.size);
    ascending(places.into_iter().map(|place| chosen.among[place]))
}

fn ascending(vertices: impl Iterator<Item = u32>) -> Vertices {
    Bundle::single(0, vertices).among
}

/// The two branches of a class whose vertices have the least and the most edges in `graph`. There
/// are none unless the class is one choice of subsets, among vertices whose degrees differ.
pub fn extremes(fork: &Fork, size: usize, graph: &Graph) -> Option<[Vertices; 2]> {
    let mut bundles = of_size(fork, size);
    let bundle =
        bundles.next().filter(|only| only.among.len() > size && bundles.next().is_none())?;
    let mut by_degree: Vec<_> = bundle.among.iter().map(|&v| (graph.degree(v), v)).collect();
    by_degree.sort_unstable();
    let vertices = |part: &[(usize, u32)]| ascending(part.iter().map(|&(_, v)| v));
    (by_degree[0].0 < by_degree[by_degree.len() - 1].0)
        .then(|| [&by_degree[..size], &by_degree[by_degree.len() - size..]].map(vertices))
}
