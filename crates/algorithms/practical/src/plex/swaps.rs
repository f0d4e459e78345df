//! A tabu search for a large plex. It keeps a set of the wanted size, and swaps the member with the fewest neighbours in it
//! for the outsider with the most. A vertex that has just moved is *tabu*, and may not move back for a few swaps.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::incumbent::Incumbent;
use super::instance::Instance;
use crate::context::{Context, Stopped};
use crate::techniques::Technique;

/// A search starts afresh after this many swaps for each member. Where the graph is sparse, it cannot wander far.
const SWAPS_PER_MEMBER: usize = 5;
const NEVER: u64 = u64::MAX;

pub struct Swaps {
    members: Vec<u32>,
    /// For each vertex, its neighbours among the members.
    inside: Vec<i32>,
    /// The swap at which each may move again. A member cannot be added, which `NEVER` says.
    may_join_at: Vec<u64>,
    now: u64,
    /// That of all its runs.
    work: u64,
    random: ChaCha8Rng,
}

impl Swaps {
    pub fn new(instance: &Instance) -> Self {
        let n = instance.graph.vertex_count();
        let random = ChaCha8Rng::seed_from_u64(0);
        Self {
            members: Vec::new(),
            inside: vec![0; n],
            may_join_at: vec![0; n],
            now: 0,
            work: 0,
            random,
        }
    }

    fn add(&mut self, instance: &Instance, v: u32) {
        self.members.push(v);
        self.may_join_at[v as usize] = NEVER;
        instance.graph.neighbors(v).iter().for_each(|&u| self.inside[u as usize] += 1);
    }

    fn remove(&mut self, instance: &Instance, v: u32, rest: u64) {
        self.members.retain(|&member| member != v);
        self.may_join_at[v as usize] = self.now + rest;
        instance.graph.neighbors(v).iter().for_each(|&u| self.inside[u as usize] -= 1);
    }

    /// How many more neighbours a member has than it needs.
    fn surplus(&self, instance: &Instance, v: u32) -> i32 {
        self.inside[v as usize] + instance.room[v as usize] + 1 - self.members.len() as i32
    }

    /// The one with the highest `score`. Among equals, chance decides.
    fn best_of(
        &mut self,
        vertices: impl Iterator<Item = u32>,
        score: impl Fn(&Self, u32) -> Option<i32>,
    ) -> Option<u32> {
        let salt = self.random.random::<u32>() | 1;
        let ranked =
            vertices.filter_map(|v| Some((score(self, v)?, (v + 1).wrapping_mul(salt), v)));
        ranked.max().map(|(.., v)| v)
    }

    /// Returns false if no vertex is left to add.
    fn step(
        &mut self,
        context: &mut Context,
        instance: &Instance,
        incumbent: &Incumbent,
    ) -> Result<bool, Stopped> {
        self.now += 1;
        // A good outsider is adjacent to most members, so it is enough to look around one of them.
        let guide = self.members[self.random.random_range(0..self.members.len() as u32) as usize];
        let around = instance.graph.neighbors(guide);
        context.spend(40 + 4 * around.len() + 4 * self.members.len())?;
        let outsiders = around.iter().copied();
        let Some(joined) = self.best_of(outsiders, |own, v| {
            (own.may_join_at[v as usize] <= own.now).then(|| own.surplus(instance, v))
        }) else {
            return Ok(false);
        };
        self.add(instance, joined);
        if self.members.len() < incumbent.wanted() {
            return Ok(true);
        } else if self.members.iter().all(|&v| self.surplus(instance, v) >= 0) {
            context.count(Technique::Swaps, 1);
            incumbent.offer(self.members.clone());
            return Ok(!incumbent.is_enough());
        }
        let movable =
            self.members.clone().into_iter().filter(|&v| v != joined && v < instance.free);
        if let Some(left) = self.best_of(movable, |own, v| Some(-own.surplus(instance, v))) {
            let rest = self.random.random_range(3..10);
            self.remove(instance, left, rest);
        }
        Ok(true)
    }

    /// Searches from random vertices until its work in all has reached `due`.
    pub fn run(
        &mut self,
        context: &mut Context,
        instance: &Instance,
        incumbent: &Incumbent,
        due: u64,
    ) -> Result<(), Stopped> {
        while self.work < due && !incumbent.is_enough() && instance.free > 0 {
            let start = context.work;
            // The late vertices have the dense surroundings, so the later of two is taken.
            let [a, b] = [(); 2].map(|()| self.random.random_range(0..instance.free));
            instance.kept().chain([a.max(b)]).for_each(|v| self.add(instance, v));
            let mut swaps = 0;
            while swaps < SWAPS_PER_MEMBER * self.members.len()
                && self.step(context, instance, incumbent)?
            {
                swaps += 1;
            }
            context.spend(100 + 20 * self.members.len())?;
            self.members.clone().into_iter().for_each(|v| self.remove(instance, v, 0));
            self.work += context.work - start;
        }
        Ok(())
    }
}
