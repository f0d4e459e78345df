//! Russian doll search for small, dense components, after Trukhanov, Balasubramaniam,
//! Balasundaram and Butenko (2013).
//!
//! It finds how many of the first i vertices can stay, for i = 1, 2, …. Each answer is at most
//! one more than the last, and the earlier answers bound the later searches.

use bdvd_graph::bitmask::members;

use super::context::{Context, Stopped};
use super::subproblem::Subproblem;

pub const MOST_VERTICES: usize = 128;

/// Why a doll's search ends early.
enum End {
    Found(u128),
    OutOfEffort,
    Stopped,
}

pub struct Dolls {
    /// The free vertices in the order of the dolls, then the kept ones.
    order: Vec<u32>,
    free: usize,
    around: [u128; MOST_VERTICES],
    capacity: [i32; MOST_VERTICES],
    /// `most[i]` of the first i+1 vertices can stay.
    most: Vec<u32>,
    best: u128,
}

impl Dolls {
    pub fn new(instance: &Subproblem) -> Self {
        // Each next vertex has the most neighbours so far, so that the inner dolls are dense.
        let (mut rest, mut order): (Vec<_>, Vec<u32>) =
            (instance.free_vertices().collect(), Vec::new());
        let mut pull = vec![0; instance.len()];
        while let Some(index) = (0..rest.len())
            .rev()
            .max_by_key(|&i| (pull[rest[i] as usize], instance.degree(rest[i])))
        {
            let v = rest.remove(index);
            instance.neighbors(v).iter().for_each(|&u| pull[u as usize] += 1);
            order.push(v);
        }
        let free = order.len();
        order.extend(instance.vertices().filter(|&v| !instance.is_free(v)));
        let mut place = vec![0; instance.len()];
        order.iter().enumerate().for_each(|(i, &v)| place[v as usize] = i);
        let (mut around, mut capacity) = ([0; MOST_VERTICES], [0; MOST_VERTICES]);
        for (i, &v) in order.iter().enumerate() {
            around[i] =
                instance.neighbors(v).iter().fold(0, |set, &u| set | 1 << place[u as usize]);
            capacity[i] = instance.capacity(v);
        }
        Self { order, free, around, capacity, most: Vec::new(), best: 0 }
    }

    /// Goes on for about `effort` steps. Returns a minimum set to delete once it has one.
    pub fn resume(
        &mut self,
        context: &mut Context,
        effort: u64,
    ) -> Result<Option<Vec<u32>>, Stopped> {
        let end = context.work + effort;
        let kept = (self.free..self.order.len()).fold(0u128, |set, i| set | 1 << i);
        let full =
            members(kept).filter(|&i| self.capacity[i] <= 0).fold(0, |set, i| set | self.around[i]);
        let allowed =
            (0..self.free).filter(|&i| self.capacity[i] >= 0).fold(0, |set, i| set | 1 << i)
                & !full;
        while self.most.len() < self.free {
            let (v, most) = (self.most.len(), self.best.count_ones());
            if allowed >> v & 1 == 1 {
                match self.extend(context, end, kept, v, allowed & ((1 << v) - 1), most) {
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
        let touched = self.around[v] & (chosen | candidates);
        context.spend(40 + 6 * touched.count_ones() as usize).map_err(|_| End::Stopped)?;
        if context.work > end {
            return Err(End::OutOfEffort);
        }
        if self.capacity[v] == 0 {
            candidates &= !self.around[v];
        }
        for u in members(touched) {
            self.capacity[u] -= 1;
            if chosen >> u & 1 == 1 && self.capacity[u] == 0 {
                candidates &= !self.around[u];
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
            && self.may_hold(chosen, candidates, wanted)
        {
            // The first child makes this node a parent.
            context.parents += u64::from(context.nodes == nodes_before);
            candidates &= !(1 << top);
            self.extend(context, end, chosen, top as usize, candidates, wanted - 1)?;
        }
        Ok(())
    }

    /// Of a chosen vertex's neighbours, only as many can stay as it has capacity.
    #[inline]
    fn may_hold(&self, chosen: u128, mut candidates: u128, wanted: u32) -> bool {
        let mut spare = candidates.count_ones() as i32 - wanted as i32;
        for u in members(chosen).filter(|&u| self.capacity[u] > 0) {
            if spare < 0 {
                break;
            }
            let lost = (self.around[u] & candidates).count_ones() as i32 - self.capacity[u];
            if lost > 0 {
                spare -= lost;
                candidates &= !self.around[u];
            }
        }
        spare >= 0
    }
}
