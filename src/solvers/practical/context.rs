//! What all parts of one run share: switches, counters and the clock.

use std::collections::BTreeMap;

use super::techniques::{Technique, Techniques};
use crate::search::Task;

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
    /// How often a star of each size was branched on.
    pub stars: BTreeMap<usize, u64>,
    /// Steps taken, at roughly a nanosecond each. Effort is shared out by this and never by the
    /// clock, so a finished run's counters are the same every time.
    pub work: u64,
    next_poll: u64,
}

impl<'a> Context<'a> {
    pub fn new(task: &'a Task<'a>, techniques: Techniques) -> Self {
        let (counts, nodes, parents, stars, work) = Default::default();
        Self { task, techniques, counts, nodes, parents, stars, work, next_poll: POLL_INTERVAL }
    }

    pub fn uses(&self, technique: Technique) -> bool {
        self.techniques.has(technique)
    }

    pub fn count(&mut self, technique: Technique, times: usize) {
        self.counts[technique as usize] += times as u64;
    }

    pub fn counters(&self) -> BTreeMap<String, u64> {
        let on = Technique::ALL.iter().filter(|(technique, _)| self.uses(*technique));
        on.map(|&(technique, name)| (name.to_owned(), self.counts[technique as usize])).collect()
    }

    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), Stopped> {
        self.work += work as u64;
        if self.work >= self.next_poll {
            if self.task.must_stop() {
                return Err(Stopped);
            }
            self.next_poll = self.work + POLL_INTERVAL;
        }
        Ok(())
    }
}
