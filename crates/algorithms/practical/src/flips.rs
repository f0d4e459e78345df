//! Simulated annealing for large pieces. It passes over the vertices in order, since picking them at
//! random would miss the processor's cache.
//!
//! A move flips one vertex between staying and deleted. The cost of a state is its deletions, plus one
//! for each neighbour that a staying vertex has beyond its capacity. One more deletion repairs each of
//! those, so some real solution is no larger than the cost.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::context::Context;
use super::subproblem::Subproblem;

/// The chance to take a move that raises the cost by one, at the start and at the end. It falls
/// geometrically in between.
const CHANCES: (f64, f64) = (0.04, 0.0002);
/// The chance to take a move that leaves the cost as it is. If it were 1, a pass would push each
/// overfull vertex ahead of itself, and never leave it where it can be repaired.
const CHANCE_IF_FREE: f64 = 0.8;
/// Passes at the end, in which no move may raise the cost.
const COLD_PASSES: usize = 4;
/// A vertex's *room* is its capacity, less its free neighbours that stay. This is added to the room of
/// a deleted vertex, so that it never looks full, and one array holds the whole state.
const GONE: i32 = 1 << 29;

/// Which vertices stay in the end. A few may be over their capacity.
pub fn anneal(
    context: &mut Context,
    instance: &Subproblem,
    stays: &[bool],
    effort: u64,
    random: &mut ChaCha8Rng,
) -> Vec<bool> {
    let room_of = |v: u32| {
        let staying = instance.free_neighbors(v).filter(|&u| stays[u as usize]).count();
        instance.capacity(v) - staying as i32 + if stays[v as usize] { 0 } else { GONE }
    };
    let mut room: Vec<_> = instance.vertices().map(room_of).collect();
    let end = context.work + effort;
    let (first, last) = CHANCES;
    while context.work < end && context.spend(3 * instance.size()).is_ok() {
        let left = end.saturating_sub(context.work) as f64 / effort as f64;
        pass(instance, &mut room, last * (first / last).powf(left), random);
    }
    (0..COLD_PASSES).for_each(|_| pass(instance, &mut room, 0.0, random));
    room.into_iter().map(|room| room < GONE / 2).collect()
}

fn pass(instance: &Subproblem, room: &mut [i32], chance: f64, random: &mut ChaCha8Rng) {
    // The chance of a move that changes the cost by less than 0, by 0, 1 or 2, and by more.
    let thresholds = [1.0, CHANCE_IF_FREE, chance, chance * chance, 0.0]
        .map(|chance| (chance * f64::from(u32::MAX)) as u32);
    for v in instance.free_vertices() {
        let (neighbors, stays) = (instance.neighbors(v), room[v as usize] < GONE / 2);
        let own_room = room[v as usize] - if stays { 0 } else { GONE };
        let is_overfilled = |&&u: &&u32| room[u as usize] < i32::from(!stays);
        let cost_of_staying =
            (-own_room).max(0) + neighbors.iter().filter(is_overfilled).count() as i32 - 1;
        let cost = if stays { -cost_of_staying } else { cost_of_staying };
        if random.random::<u32>() < thresholds[(cost.clamp(-1, 3) + 1) as usize] {
            let change = if stays { 1 } else { -1 };
            room[v as usize] += change * GONE;
            neighbors.iter().for_each(|&u| room[u as usize] += change);
        }
    }
}
