//! The vertices at which one rule has still to be tried, in their order of arrival.
//!
//! A rule pays for its work from a *credit*, and gives up when that is spent. So it soon leaves a large graph on which it
//! finds nothing, and takes linear time where each change has to edit the list of a hub.

use std::collections::VecDeque;

use super::draft::Draft;

const FIRST_CREDIT: usize = 50_000_000;
const CREDIT_PER_CHANGE: usize = 20_000;

#[derive(Clone)]
pub struct Agenda {
    queue: VecDeque<u32>,
    is_queued: Vec<bool>,
    credit: usize,
}

impl Agenda {
    pub fn all(graph: &Draft) -> Self {
        let mut agenda = Self {
            queue: VecDeque::new(),
            is_queued: vec![false; graph.len()],
            credit: FIRST_CREDIT,
        };
        graph.vertices().for_each(|v| agenda.push(v));
        agenda
    }

    pub fn is_done(&self) -> bool {
        self.queue.is_empty() || self.credit == 0
    }

    pub fn push(&mut self, v: u32) {
        if !std::mem::replace(&mut self.is_queued[v as usize], true) {
            self.queue.push_back(v);
        }
    }

    pub fn pop(&mut self) -> Option<u32> {
        self.queue
            .pop_front_if(|_| self.credit > 0)
            .inspect(|&v| self.is_queued[v as usize] = false)
    }

    pub fn charge(&mut self, work: usize, has_fired: bool) {
        self.credit =
            (self.credit + CREDIT_PER_CHANGE * usize::from(has_fired)).saturating_sub(work);
    }
}
