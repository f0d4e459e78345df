//! The search for a plex, root by root. A plex's *root* is its earliest vertex, and a large plex lies close around it. The
//! search can be paused, and threads share the roots.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};

use super::bitsets::{self, Tree};
use super::incumbent::Incumbent;
use super::instance::Instance;
use super::matrix::{MOST_VERTICES, Places};
use super::near::Counts;
use crate::context::{Context, Stopped};
use crate::techniques::Technique::Bitsets;

/// The work of the first round. Each further one has as much as all before it, up to `LONGEST_ROUND`.
const FIRST_ROUND: u64 = 20_000;
const LONGEST_ROUND: u64 = 30_000_000;
/// A shorter round is over before a thread would have paid.
const LEAST_FOR_THREADS: u64 = 2_000_000;
/// A thread that has nothing left to do ends the round, so that it can take a branch from another. The others see that
/// after this much work.
const STRETCH: u64 = 500_000;

/// A root whose search has begun.
struct Started {
    /// Ascending, and so with the root first.
    vertices: Vec<u32>,
    /// `None` if there are too many vertices, or the bitsets are switched off.
    tree: Option<Box<dyn Tree>>,
    work: u64,
}

/// What one thread has.
struct Worker {
    places: Places,
    counts: Counts,
    current: Option<Started>,
}

/// What all threads have.
struct Shared {
    instance: Instance,
    incumbent: Incumbent,
    /// The number of roots that have been taken. The last vertex is the first, since it has the smallest search.
    taken: AtomicU32,
    is_round_over: AtomicBool,
}

pub struct Roots {
    shared: Shared,
    workers: Vec<Worker>,
    /// On the first thread, so far.
    pub work: u64,
}

impl Worker {
    /// `None` if the `vertices` have no plex of `size` with the first of them.
    fn reduced(
        &mut self,
        context: &mut Context,
        instance: &Instance,
        vertices: Vec<u32>,
        size: usize,
    ) -> Result<Option<Started>, Stopped> {
        if vertices.len() < size {
            return Ok(None);
        } else if vertices.len() > MOST_VERTICES || !context.uses(Bitsets) {
            return Ok(Some(Started { vertices, tree: None, work: 0 }));
        }
        let words = bitsets::words(vertices.len());
        let mut tree = bitsets::tree(context, instance, vertices, &mut self.places);
        match tree.reduce(context, size)? {
            vertices if bitsets::words(vertices.len()) < words => {
                self.reduced(context, instance, vertices, size)
            }
            vertices => Ok(Some(Started { vertices, tree: Some(tree), work: 0 })),
        }
    }

    /// `None` if no plex of `size` has this `root`.
    fn start(
        &mut self,
        context: &mut Context,
        instance: &Instance,
        root: u32,
        size: usize,
    ) -> Result<Option<Started>, Stopped> {
        context.spend(20)?;
        let room = instance.room[root as usize] as usize;
        // A member that the root misses has this many neighbours in common with it.
        let in_common = size.saturating_sub(room + instance.most_room);
        let vertices = if instance.later_neighbors(root).len() + room + 1 < size {
            return Ok(None);
        } else if in_common == 0 {
            (root..instance.graph.vertex_count() as u32).collect()
        } else {
            // Without the members that the root misses, a plex is still one.
            let neighbors = self.counts.neighbors(context, instance, root, size - room - 1)?;
            let close = [&[root], neighbors].concat();
            let Some(Started { mut vertices, .. }) =
                self.reduced(context, instance, close, size - room)?
            else {
                return Ok(None);
            };
            if room > 0 {
                vertices.extend(self.counts.others(
                    context,
                    instance,
                    root,
                    &vertices[1..],
                    in_common as u32,
                )?);
                vertices.sort_unstable();
            }
            vertices
        };
        if instance.kept().any(|v| vertices.binary_search(&v).is_err()) {
            return Ok(None);
        }
        self.reduced(context, instance, vertices, size)
    }

    fn run(&mut self, context: &mut Context, shared: &Shared, effort: u64) -> Result<(), Stopped> {
        let (Shared { instance, incumbent, taken, is_round_over }, start) = (shared, context.work);
        let is_over = |work: u64| work >= effort || work >= STRETCH && is_round_over.load(Relaxed);
        while !is_over(context.work - start) && !incumbent.is_enough() {
            match &mut self.current {
                Some(Started { tree: Some(tree), work, .. }) => {
                    let before = context.work;
                    let is_finished =
                        tree.resume(context, incumbent, before + STRETCH.min(effort))?;
                    *work += context.work - before;
                    self.current.take_if(|_| is_finished);
                }
                Some(Started { tree: None, .. }) => break,
                None => {
                    let next = |taken| (taken < instance.free).then_some(taken + 1);
                    let Ok(place) = taken.fetch_update(Relaxed, Relaxed, next) else { break };
                    self.current = self.start(
                        context,
                        instance,
                        instance.free - 1 - place,
                        incumbent.wanted(),
                    )?;
                    context.count(Bitsets, usize::from(self.current.is_some()));
                }
            }
        }
        Ok(())
    }
}

impl Roots {
    pub fn new(instance: Instance, incumbent: Incumbent) -> Self {
        let shared = Shared { instance, incumbent, taken: 0.into(), is_round_over: false.into() };
        Self { shared, workers: Vec::new(), work: 0 }
    }

    pub fn instance(&self) -> &Instance {
        &self.shared.instance
    }

    pub fn incumbent(&self) -> &Incumbent {
        &self.shared.incumbent
    }

    pub fn roots_taken(&self) -> u32 {
        self.shared.taken.load(Relaxed)
    }

    /// Whether it has found a plex that is large enough, or has searched every root that was not taken from it. This
    /// means nothing once a round has been stopped.
    pub fn is_finished(&self) -> bool {
        let are_idle = self.workers.iter().all(|worker| worker.current.is_none());
        self.incumbent().is_enough() || self.roots_taken() == self.instance().free && are_idle
    }

    pub fn round(&mut self, context: &mut Context) -> Result<(), Stopped> {
        let (start, effort) = (context.work, self.work.clamp(FIRST_ROUND, LONGEST_ROUND));
        let threads = if effort < LEAST_FOR_THREADS { 1 } else { context.task.threads.max(1) };
        let instance = &self.shared.instance;
        self.workers.resize_with(threads, || Worker {
            places: Places::new(instance),
            counts: Counts::new(instance),
            current: None,
        });
        self.share_branches();
        let shared = &self.shared;
        shared.is_round_over.store(false, Relaxed);
        context.in_parallel(&mut self.workers, |context, worker| {
            let ending = worker.run(context, shared, effort);
            shared.is_round_over.store(true, Relaxed);
            ending
        })?;
        self.work += context.work - start;
        Ok(())
    }

    /// Once no root is left, each idle worker takes a branch from another.
    fn share_branches(&mut self) {
        let has_roots = self.roots_taken() < self.instance().free;
        for idle in (0..self.workers.len()).filter(|_| !has_roots) {
            if self.workers[idle].current.is_none() {
                // The workers after it go first, so that not all take from the same one.
                let (before, after) = self.workers.split_at_mut(idle);
                let mut busy = after
                    .iter_mut()
                    .chain(before.iter_mut().rev())
                    .flat_map(|own| &mut own.current);
                let split = |own: &mut Started| {
                    let tree = Some(own.tree.as_mut()?.split()?);
                    Some(Started { tree, vertices: own.vertices.clone(), work: own.work })
                };
                self.workers[idle].current = busy.find_map(split);
            }
        }
    }

    /// Gives up a root that has no tree, or whose tree has taken more work than is `allowed` for its number of vertices.
    /// Returns those vertices, with the root first.
    pub fn take_stuck(&mut self, allowed: impl Fn(usize) -> u64) -> Option<Vec<u32>> {
        let is_stuck =
            |own: &&Started| own.tree.is_none() || own.work > allowed(own.vertices.len());
        let vertices =
            self.workers.iter().flat_map(|worker| &worker.current).find(is_stuck)?.vertices.clone();
        for worker in &mut self.workers {
            worker.current.take_if(|own| own.vertices[0] == vertices[0]);
        }
        Some(vertices)
    }
}
