//! What all parts of one run share: switches, counters, the clock and the proof.

use std::collections::BTreeMap;

use bdvd_search::Task;

use super::proof::Proof;
use super::techniques::{Technique, Techniques};

/// The work between two looks at the clock.
const POLL_INTERVAL: u64 = 200_000;

/// A limit or an interrupt came first.
#[derive(Debug)]
pub struct Stopped;

pub struct Context<'a> {
    pub task: &'a Task<'a>,
    techniques: Techniques,
    counts: [u64; Technique::ALL.len()],
    pub nodes: u64,
    pub parents: u64,
    /// The nodes on the path to this one, across all pieces.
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
        let (counts, nodes, parents, depth, stars, work, kernel_size) = Default::default();
        let next_poll = POLL_INTERVAL;
        Self {
            task,
            techniques,
            counts,
            nodes,
            parents,
            depth,
            stars,
            work,
            kernel_size,
            proof: None,
            next_poll,
        }
    }

    /// For another thread. Its work differs by `index`, and with that its random choices.
    pub fn helper(&self, index: usize) -> Self {
        Self { work: self.work + index as u64, ..Self::new(self.task, self.techniques) }
    }

    pub fn uses(&self, technique: Technique) -> bool {
        self.techniques.has(technique)
    }

    /// Has `write` add to the proof, if there is one.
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

    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), Stopped> {
        self.work += work as u64;
        if self.work >= self.next_poll {
            if self.task.must_stop()
                || self.proof.as_ref().is_some_and(|own| own.lines.has_failed())
            {
                return Err(Stopped);
            }
            self.next_poll = self.work + POLL_INTERVAL;
        }
        Ok(())
    }
}
