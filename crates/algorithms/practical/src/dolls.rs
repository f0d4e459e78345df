//! Russian doll search for small, dense components, after Trukhanov, Balasubramaniam,
//! Balasundaram and Butenko (2013).
//!
//! *Doll* i is the subproblem on the first i vertices. The search finds how many vertices can stay in
//! each doll, from the smallest up. Each answer is the last one or one more, and the answers for the
//! smaller dolls prune the search of a larger one.

use bdvd_graph::bitmask::members;

use super::context::{Context, Stopped};
use super::progress::Progress;
use super::subproblem::Subproblem;

pub const MOST_VERTICES: usize = 128;

/// Why a doll's search ends early.
enum End {
    Found(u128),
    OutOfEffort,
    Stopped,
}

pub struct Dolls {
    /// The free vertices in the order of the dolls, then the kept ones. Below, a vertex is known by its
    /// place here, and a set of them is a bitmask.
    order: Vec<u32>,
    /// The number of free vertices.
    free: usize,
    neighbors: [u128; MOST_VERTICES],
    capacity: [i32; MOST_VERTICES],
    /// `most[i]` of the first i+1 vertices can stay.
    most: Vec<u32>,
    /// A largest set of free vertices that can stay in the last doll that is solved.
    best: u128,
    pub progress: Progress,
}

impl Dolls {
    pub fn new(instance: &Subproblem) -> Self {
        // Each next vertex has the most neighbours among those before it, so that the small dolls are
        // dense and give strong bounds.
        let (mut rest, mut order) = (Vec::from_iter(instance.free_vertices()), Vec::new());
        let mut earlier = vec![0; instance.len()];
        while let Some(index) = (0..rest.len())
            .rev()
            .max_by_key(|&i| (earlier[rest[i] as usize], instance.degree(rest[i])))
        {
            let v = rest.remove(index);
            instance.neighbors(v).iter().for_each(|&u| earlier[u as usize] += 1);
            order.push(v);
        }
        let free = order.len();
        order.extend(instance.vertices().filter(|&v| !instance.is_free(v)));
        let mut place = vec![0; instance.len()];
        order.iter().enumerate().for_each(|(i, &v)| place[v as usize] = i);
        let (mut neighbors, mut capacity) = ([0; MOST_VERTICES], [0; MOST_VERTICES]);
        for (i, &v) in order.iter().enumerate() {
            neighbors[i] =
                instance.neighbors(v).iter().fold(0, |set, &u| set | 1 << place[u as usize]);
            capacity[i] = instance.capacity(v);
        }
        Self {
            order,
            free,
            neighbors,
            capacity,
            most: Vec::new(),
            best: 0,
            progress: Progress::new(free),
        }
    }

    /// Goes on for about `effort` steps. Returns a minimum set to delete once it has one.
    pub fn resume(
        &mut self,
        context: &mut Context,
        effort: u64,
    ) -> Result<Option<Vec<u32>>, Stopped> {
        let (mut noted, end) = (context.work, context.work + effort);
        let kept = (self.free..self.order.len()).fold(0u128, |set, i| set | 1 << i);
        let full = members(kept)
            .filter(|&i| self.capacity[i] <= 0)
            .fold(0, |set, i| set | self.neighbors[i]);
        let allowed =
            (0..self.free).filter(|&i| self.capacity[i] >= 0).fold(0, |set, i| set | 1 << i)
                & !full;
        while self.most.len() < self.free {
            let (v, most) = (self.most.len(), self.best.count_ones());
            if allowed >> v & 1 == 1 {
                let ending = self.extend(context, end, kept, v, allowed & ((1 << v) - 1), most);
                self.progress
                    .note(v + 1, context.work - std::mem::replace(&mut noted, context.work));
                match ending {
                    Ok(()) => {}
                    Err(End::Found(set)) => self.best = set & !kept,
                    Err(End::OutOfEffort) => return Ok(None),
                    Err(End::Stopped) => return Err(Stopped),
                }
            }
            self.most.push(self.best.count_ones());
        }
        Ok(Some(
            (0..self.free).filter(|i| self.best >> i & 1 == 0).map(|i| self.order[i]).collect(),
        ))
    }

    /// Adds `v` to `chosen`, and looks for `wanted` more among `candidates`.
    fn extend(
        &mut self,
        context: &mut Context,
        end: u64,
        chosen: u128,
        v: usize,
        mut candidates: u128,
        wanted: u32,
    ) -> Result<(), End> {
        context.nodes += 1;
        let chosen = chosen | 1 << v;
        if wanted == 0 {
            return Err(End::Found(chosen));
        }
        let touched = self.neighbors[v] & (chosen | candidates);
        context.spend(120 + 12 * touched.count_ones() as usize).map_err(|_| End::Stopped)?;
        if context.work > end {
            return Err(End::OutOfEffort);
        }
        if self.capacity[v] == 0 {
            candidates &= !self.neighbors[v];
        }
        for u in members(touched) {
            self.capacity[u] -= 1;
            if chosen >> u & 1 == 1 && self.capacity[u] == 0 {
                candidates &= !self.neighbors[u];
            } else if self.capacity[u] < 0 {
                candidates &= !(1 << u);
            }
        }
        let result = self.branch(context, end, chosen, candidates, wanted);
        members(touched).for_each(|u| self.capacity[u] += 1);
        result
    }

    fn branch(
        &mut self,
        context: &mut Context,
        end: u64,
        chosen: u128,
        mut candidates: u128,
        wanted: u32,
    ) -> Result<(), End> {
        let nodes_before = context.nodes;
        while let Some(top) = candidates.checked_ilog2()
            && self.most[top as usize] >= wanted
            && self.may_reach(chosen, candidates, wanted)
        {
            // The first child makes this node a parent.
            context.parents += u64::from(context.nodes == nodes_before);
            candidates &= !(1 << top);
            self.extend(context, end, chosen, top as usize, candidates, wanted - 1)?;
        }
        Ok(())
    }

    /// False if a bound shows that fewer than `wanted` of the candidates can stay. Of a chosen vertex's
    /// neighbours only as many can stay as it has capacity, and each candidate counts for one such
    /// vertex.
    #[inline]
    fn may_reach(&self, chosen: u128, mut candidates: u128, wanted: u32) -> bool {
        let mut spare = candidates.count_ones() as i32 - wanted as i32;
        for u in members(chosen).filter(|&u| self.capacity[u] > 0) {
            if spare < 0 {
                break;
            }
            let lost = (self.neighbors[u] & candidates).count_ones() as i32 - self.capacity[u];
            if lost > 0 {
                spare -= lost;
                candidates &= !self.neighbors[u];
            }
        }
        spare >= 0
    }
}
