//! What all parts of one run share: switches, counters, the clock and the proof.

use std::collections::BTreeMap;

use bdvd_search::Task;

use super::proof::Proof;
use super::techniques::{Technique, Techniques};

/// The clock is read once in this much work.
const POLL_INTERVAL: u64 = 200_000;

/// A limit or an interrupt came first.
#[derive(Debug)]
pub struct Stopped;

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
    /// clock, so a finished run's counters are the same every time.
    pub work: u64,
    /// The vertices that were left once nothing reduced the whole graph any further.
    pub kernel_size: Option<usize>,
    /// Only in a run with a certificate.
    pub proof: Option<Proof<'a>>,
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
            next_poll: POLL_INTERVAL,
        }
    }

    /// A context for another thread. Local search seeds itself with `work`, so adding `index` to that
    /// gives each thread random choices of its own.
    pub fn helper(&self, index: usize) -> Self {
        Self { work: self.work + index as u64, ..Self::new(self.task, self.techniques) }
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
