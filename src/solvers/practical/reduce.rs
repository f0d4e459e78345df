//! Applies the reductions until none applies, looking only near what changed.

use super::context::{Context, Stopped};
use super::instance::{Instance, Marks, Status};
use super::techniques::Technique::{Domination, Forced, LowDegree};
use super::{domination, forced, low_degree};

pub struct Reducer {
    pub near: Marks,
    queued: Marks,
    expanded: Marks,
    queue: Vec<u32>,
}

impl Reducer {
    pub fn new(vertices: usize) -> Self {
        let [near, queued, expanded] = [vertices; 3].map(Marks::new);
        Self { near, queued, expanded, queue: Vec::new() }
    }

    /// `since` is the length of the trail when the instance was last reduced, if it ever was.
    /// Returns false if no solution deletes fewer than `cutoff` vertices.
    pub fn run(
        &mut self,
        context: &mut Context,
        instance: &mut Instance,
        mut since: Option<usize>,
        cutoff: usize,
    ) -> Result<bool, Stopped> {
        loop {
            if !force(context, instance, cutoff)? {
                return Ok(false);
            } else if !context.uses(LowDegree) && !context.uses(Domination)
                || since == Some(instance.trail.len())
            {
                return Ok(true);
            }
            self.enqueue(instance, since.replace(instance.trail.len()));
            for &v in &self.queue {
                if !instance.is_free(v) || !instance.has_room_for(v) {
                    continue;
                }
                context.spend(20 + 12 * instance.neighbors(v).len())?;
                if context.uses(LowDegree) && low_degree::can_keep(instance, v) {
                    instance.keep(v);
                    context.count(LowDegree, 1);
                } else if context.uses(Domination)
                    && domination::can_delete(instance, v, &mut self.near)
                {
                    instance.delete(v);
                    context.count(Domination, 1);
                }
            }
        }
    }

    /// Queues the free vertices within two steps of a new decision.
    fn enqueue(&mut self, instance: &Instance, since: Option<usize>) {
        self.queue.clear();
        let Some(since) = since else { return self.queue.extend(instance.free_vertices()) };
        self.queued.clear();
        self.expanded.clear();
        for &u in instance.trail[since..].iter().flat_map(|&v| instance.neighbors(v)) {
            if instance.status(u) != Status::Deleted && self.expanded.insert(u) {
                let around = instance.neighbors(u).iter().copied().chain([u]);
                self.queue.extend(around.filter(|&w| instance.is_free(w) && self.queued.insert(w)));
            }
        }
    }
}

fn force(context: &mut Context, instance: &mut Instance, cutoff: usize) -> Result<bool, Stopped> {
    loop {
        context.spend(3 * instance.len())?;
        let before = instance.deleted;
        for v in instance.vertices().filter(|_| context.uses(Forced)) {
            let Some(budget) = cutoff.checked_sub(instance.deleted + 1) else { break };
            forced::apply(instance, v, budget);
        }
        context.count(Forced, instance.deleted - before);
        if instance.deleted >= cutoff || instance.deleted == before {
            return Ok(instance.deleted < cutoff && instance.is_feasible());
        }
    }
}
