//! What all parts of one run share: switches, counters, the clock and the proof.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::AtomicIsize;
use std::sync::atomic::Ordering::Relaxed;

use bdvd_search::Task;

use super::proof::Proof;
use super::techniques::{Technique, Techniques};

/// The clock is read once in this much work.
const POLL_INTERVAL: u64 = 200_000;

/// A limit or an interrupt came first.
#[derive(Debug)]
pub struct Stopped;

/// How many more threads may search a tree. All helpers share the count.
#[derive(Clone)]
pub struct SpareThreads(Arc<AtomicIsize>);

impl SpareThreads {
    pub fn try_take(&self) -> bool {
        self.0.fetch_update(Relaxed, Relaxed, |spare| (spare > 0).then_some(spare - 1)).is_ok()
    }

    pub fn give(&self) {
        self.0.fetch_add(1, Relaxed);
    }

    /// For a thread that goes on after waiting. It cannot be refused, so the count may be negative for a moment.
    pub fn take_back(&self) {
        self.0.fetch_sub(1, Relaxed);
    }
}

pub struct Context<'a> {
    pub task: &'a Task<'a>,
    techniques: Techniques,
    counts: [u64; Technique::ALL.len()],
    pub nodes: u64,
    /// The nodes that have a child. The rest are leaves.
    pub parents: u64,
    /// The depth of the current node. It runs on through a piece that is solved inside another.
    pub depth: usize,
    /// How often a star of each size was branched on.
    pub stars: BTreeMap<usize, u64>,
    /// Steps taken, at roughly a nanosecond each. Effort is shared out by this and never by the
    /// clock, so on one thread a finished run's counters are the same every time.
    pub work: u64,
    /// The vertices that were left once nothing reduced the whole graph any further.
    pub kernel_size: Option<usize>,
    /// Only in a run with a certificate.
    pub proof: Option<Proof<'a>>,
    pub spare_threads: SpareThreads,
    next_poll: u64,
}

impl<'a> Context<'a> {
    pub fn new(task: &'a Task<'a>, techniques: Techniques) -> Self {
        Self {
            task,
            techniques,
            counts: [0; _],
            nodes: 0,
            parents: 0,
            depth: 0,
            stars: BTreeMap::new(),
            work: 0,
            kernel_size: None,
            proof: None,
            spare_threads: SpareThreads(Arc::new((task.threads as isize - 1).into())),
            next_poll: POLL_INTERVAL,
        }
    }

    /// A context for another thread. Local search seeds itself with `work`, so adding `index` to that
    /// gives each thread random choices of its own.
    pub fn helper(&self, index: usize) -> Self {
        Self {
            work: self.work + index as u64,
            spare_threads: self.spare_threads.clone(),
            ..Self::new(self.task, self.techniques)
        }
    }

    /// Adds the counters of a `helper` to its own, but not the work, which has taken no further time.
    pub fn absorb(&mut self, helper: Context) {
        self.counts.iter_mut().zip(helper.counts).for_each(|(sum, count)| *sum += count);
        (self.nodes, self.parents) = (self.nodes + helper.nodes, self.parents + helper.parents);
    }

    /// Does `task` for each of `items`, the first on this thread and each other on one of its own.
    pub fn in_parallel<T: Send>(
        &mut self,
        items: &mut [T],
        task: impl Fn(&mut Context, &mut T) -> Result<(), Stopped> + Sync,
    ) -> Result<(), Stopped> {
        let Some((first, others)) = items.split_first_mut() else { return Ok(()) };
        std::thread::scope(|scope| {
            let spawn = |(item, index)| {
                let (mut helper, task) = (self.helper(index), &task);
                // An item for which there is no thread is left as it is.
                std::thread::Builder::new()
                    .spawn_scoped(scope, move || (task(&mut helper, item), helper))
                    .ok()
            };
            let threads: Vec<_> = others.iter_mut().zip(1..).filter_map(spawn).collect();
            let mut ending = task(self, first);
            for thread in threads {
                let (own, helper) =
                    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
                self.absorb(helper);
                ending = ending.and(own);
            }
            ending
        })
    }

    pub fn uses(&self, technique: Technique) -> bool {
        self.techniques.has(technique)
    }

    /// Calls `write` only in a run with a certificate.
    #[inline]
    pub fn justify(&mut self, write: impl FnOnce(&mut Proof)) {
        self.proof.as_mut().map(write);
    }

    pub fn count(&mut self, technique: Technique, times: usize) {
        self.counts[technique as usize] += times as u64;
    }

    pub fn counters(&self) -> BTreeMap<String, u64> {
        let on = Technique::ALL.iter().filter(|(technique, _)| self.uses(*technique));
        let kernel = self.kernel_size.filter(|_| self.uses(Technique::Kernel));
        on.map(|&(technique, name)| (name.to_owned(), self.counts[technique as usize]))
            .chain(kernel.map(|size| ("kernel-size".to_owned(), size as u64)))
            .collect()
    }

    /// Counts `work`, and fails if the run has to stop or its proof cannot be written.
    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), Stopped> {
        self.work += work as u64;
        if self.work >= self.next_poll {
            let cannot_write = self.proof.as_ref().is_some_and(|proof| proof.lines.has_failed());
            if self.task.must_stop() || cannot_write {
                return Err(Stopped);
            }
            self.next_poll = self.work + POLL_INTERVAL;
        }
        Ok(())
    }
}
