//! Xiao's generalisation of Nemhauser and Trotter's theorem (arXiv:1601.00164), with capacities.
//!
//! Take a set of *centres*. Call another free vertex a *leaf* if, once the centres are deleted, neither
//! it nor any of its neighbours is heavy. Suppose that a matching gives each centre capacity + 1
//! adjacent leaves of its own. Every solution then deletes a vertex of each of these disjoint stars,
//! and loses nothing by deleting the centres instead.
//!
//! Each round drops the centres for which the matching has too few leaves, until there is none.

use super::context::{Context, Stopped};
use super::subproblem::{Fate, StampedSet, Subproblem};

const NOBODY: u32 = u32::MAX;
/// After so many rounds it gives up. Each takes a pass and a matching, and few graphs need more.
const MOST_ROUNDS: usize = 30;

/// Free vertices that some minimum solution deletes together.
pub fn centres(context: &mut Context, instance: &Subproblem) -> Result<Vec<u32>, Stopped> {
    let mut centres = packed_vertices(instance);
    for _ in 0..MOST_ROUNDS {
        context.spend(10 * instance.size())?;
        let mut matching = Matching::new(instance, &centres);
        for &centre in &centres {
            for _ in 0..=instance.capacity(centre) {
                if matching.is_deficient[centre as usize] || !matching.add_leaf(context, centre)? {
                    break;
                }
            }
        }
        let before = centres.len();
        centres.retain(|&centre| !matching.is_deficient[centre as usize]);
        if centres.len() == before || centres.is_empty() {
            return Ok(centres);
        }
    }
    Ok(Vec::new())
}

/// The heavy free vertices in a maximal packing of stars.
fn packed_vertices(instance: &Subproblem) -> Vec<u32> {
    let mut is_packed = vec![false; instance.len()];
    for v in instance.vertices().filter(|&v| instance.is_heavy(v)) {
        let wanted = (instance.capacity(v) + 1).max(0) as usize;
        let unused = instance.free_neighbors(v).filter(|&u| !is_packed[u as usize]);
        let star: Vec<_> = unused.take(wanted).collect();
        if !is_packed[v as usize] && star.len() == wanted {
            star.into_iter().chain([v]).for_each(|u| is_packed[u as usize] = true);
        }
    }
    instance.free_vertices().filter(|&v| is_packed[v as usize] && instance.is_heavy(v)).collect()
}

struct Matching<'a> {
    instance: &'a Subproblem,
    is_leaf: Vec<bool>,
    /// The centre that each leaf is matched to.
    owner: Vec<u32>,
    /// Whether a centre is in a set that has too few leaves for all its members, as in Hall's theorem.
    is_deficient: Vec<bool>,
    /// For a centre on an augmenting path: the centre before it, and the leaf that this one would take
    /// from it.
    wanted_by: Vec<(u32, u32)>,
    reached: StampedSet,
}

impl<'a> Matching<'a> {
    fn new(instance: &'a Subproblem, centres: &[u32]) -> Self {
        let n = instance.len();
        let mut excess: Vec<_> = instance.vertices().map(|v| instance.excess(v)).collect();
        let mut is_centre = vec![false; n];
        for &centre in centres {
            is_centre[centre as usize] = true;
            instance.neighbors(centre).iter().for_each(|&u| excess[u as usize] -= 1);
        }
        let is_light_or_gone = |&v: &u32| {
            is_centre[v as usize] || excess[v as usize] <= 0 || instance.fate(v) == Fate::Deleted
        };
        let is_leaf = |v: u32| {
            instance.is_free(v)
                && !is_centre[v as usize]
                && is_light_or_gone(&v)
                && instance.neighbors(v).iter().all(is_light_or_gone)
        };
        Self {
            instance,
            is_leaf: instance.vertices().map(is_leaf).collect(),
            owner: vec![NOBODY; n],
            is_deficient: vec![false; n],
            wanted_by: vec![(NOBODY, NOBODY); n],
            reached: StampedSet::new(n),
        }
    }

    /// Gives `first` one more leaf, along an augmenting path. If there is none, it returns false, and
    /// all centres that the search has reached are deficient.
    fn add_leaf(&mut self, context: &mut Context, first: u32) -> Result<bool, Stopped> {
        self.reached.clear();
        self.reached.insert(first);
        let (mut queue, mut done) = (vec![first], 0);
        while let Some(&centre) = queue.get(done) {
            done += 1;
            context.spend(3 * self.instance.neighbors(centre).len())?;
            let neighbors = self.instance.neighbors(centre);
            for &leaf in neighbors.iter().filter(|&&u| self.is_leaf[u as usize]) {
                let owner = self.owner[leaf as usize];
                if owner == NOBODY {
                    let mut taker = centre;
                    self.owner[leaf as usize] = taker;
                    while taker != first {
                        let (previous, given) = self.wanted_by[taker as usize];
                        (self.owner[given as usize], taker) = (previous, previous);
                    }
                    return Ok(true);
                } else if !self.is_deficient[owner as usize] && self.reached.insert(owner) {
                    self.wanted_by[owner as usize] = (centre, leaf);
                    queue.push(owner);
                }
            }
        }
        queue.into_iter().for_each(|centre| self.is_deficient[centre as usize] = true);
        Ok(false)
    }
}
