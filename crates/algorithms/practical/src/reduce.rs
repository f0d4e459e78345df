//! Applies the reductions until none applies, looking only near what changed.

use super::context::{Context, Stopped};
use super::subproblem::{Fate, StampedSet, Subproblem};
use super::techniques::Technique::{Domination, Forced, LowDegree};
use super::{domination, forced, low_degree};

pub struct Reducer {
    /// Scratch space, which other techniques borrow too.
    pub near: StampedSet,
    /// The vertices in `queue`, and those whose neighbours have been put there.
    queued: StampedSet,
    expanded: StampedSet,
    queue: Vec<u32>,
}

impl Reducer {
    pub fn new(vertices: usize) -> Self {
        let [near, queued, expanded] = [vertices; 3].map(StampedSet::new);
        Self { near, queued, expanded, queue: Vec::new() }
    }

    /// `since` is the length of the trail when the instance was last reduced, if it ever was.
    /// Returns false if no solution deletes fewer than `cutoff` vertices.
    pub fn run(
        &mut self,
        context: &mut Context,
        instance: &mut Subproblem,
        mut since: Option<usize>,
        cutoff: usize,
    ) -> Result<bool, Stopped> {
        // A deletion leaves less budget, which can force a vertex anywhere in the graph. So a pass over
        // all vertices comes before and after each series of local rounds.
        while force_everywhere(context, instance, cutoff)? {
            let has_reductions = context.uses(LowDegree) || context.uses(Domination);
            if !has_reductions || since == Some(instance.trail.len()) {
                return Ok(true);
            }
            while since != Some(instance.trail.len()) {
                let start = instance.trail.len();
                self.enqueue(instance, since.replace(start));
                self.reduce_queue(context, instance)?;
                if !force_near(context, instance, start, cutoff)? {
                    return Ok(false);
                }
            }
        }
        Ok(false)
    }

    fn reduce_queue(
        &mut self,
        context: &mut Context,
        instance: &mut Subproblem,
    ) -> Result<(), Stopped> {
        for &v in &self.queue {
            if !instance.is_free(v) || !instance.has_room_for(v) {
                continue;
            }
            context.spend(20 + 12 * instance.neighbors(v).len())?;
            if context.uses(LowDegree)
                && let Some(trade) = low_degree::trade(instance, v)
            {
                context.justify(|proof| low_degree::justify(proof, v, trade));
                instance.keep(v);
                context.count(LowDegree, 1);
            } else if context.uses(Domination)
                && domination::can_delete(instance, v, &mut self.near)
            {
                context.justify(|proof| {
                    domination::justify(proof, instance, v, &mut self.near);
                    proof.infer(v, Fate::Deleted);
                });
                instance.delete(v);
                context.count(Domination, 1);
            }
        }
        Ok(())
    }

    /// Queues the free vertices within two steps of a new decision.
    fn enqueue(&mut self, instance: &Subproblem, since: Option<usize>) {
        self.queue.clear();
        let Some(since) = since else { return self.queue.extend(instance.free_vertices()) };
        self.queued.clear();
        self.expanded.clear();
        for &u in instance.trail[since..].iter().flat_map(|&v| instance.neighbors(v)) {
            if instance.fate(u) != Fate::Deleted && self.expanded.insert(u) {
                let around = instance.neighbors(u).iter().copied().chain([u]);
                self.queue.extend(around.filter(|&w| instance.is_free(w) && self.queued.insert(w)));
            }
        }
    }
}

/// Makes forced deletions until there is none. Returns false if no solution is below the `cutoff`.
fn force_everywhere(
    context: &mut Context,
    instance: &mut Subproblem,
    cutoff: usize,
) -> Result<bool, Stopped> {
    loop {
        context.spend(3 * instance.len())?;
        let before = instance.deleted;
        if context.uses(Forced) {
            instance.vertices().for_each(|v| forced::apply(context, instance, v, cutoff));
        }
        context.count(Forced, instance.deleted - before);
        if instance.deleted >= cutoff || instance.deleted == before {
            return Ok(instance.deleted < cutoff && instance.is_feasible());
        }
    }
}

/// One such pass, over the vertices in `trail[start..]` and their neighbours alone.
fn force_near(
    context: &mut Context,
    instance: &mut Subproblem,
    start: usize,
    cutoff: usize,
) -> Result<bool, Stopped> {
    let before = instance.deleted;
    for place in start..instance.trail.len() {
        let v = instance.trail[place];
        context.spend(3 * instance.neighbors(v).len())?;
        if context.uses(Forced) {
            forced::apply(context, instance, v, cutoff);
            for index in 0..instance.neighbors(v).len() {
                forced::apply(context, instance, instance.neighbors(v)[index], cutoff);
            }
        }
    }
    context.count(Forced, instance.deleted - before);
    Ok(instance.deleted < cutoff)
}
