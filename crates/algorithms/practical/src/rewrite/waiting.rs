//! The vertices at which one rule has still to be tried, in their order of arrival.

use std::collections::VecDeque;

use super::draft::Draft;

#[derive(Clone)]
pub struct Waiting {
    queue: VecDeque<u32>,
    is_queued: Vec<bool>,
}

impl Waiting {
    pub fn all(graph: &Draft) -> Self {
        let mut waiting = Self { queue: VecDeque::new(), is_queued: vec![false; graph.len()] };
        graph.vertices().for_each(|v| waiting.push(v));
        waiting
    }

    pub fn is_empty(&self) -> bool {
        self.queue.is_empty()
    }

    pub fn push(&mut self, v: u32) {
        if !std::mem::replace(&mut self.is_queued[v as usize], true) {
            self.queue.push_back(v);
        }
    }

    pub fn pop(&mut self) -> Option<u32> {
        self.queue.pop_front().inspect(|&v| self.is_queued[v as usize] = false)
    }
}
