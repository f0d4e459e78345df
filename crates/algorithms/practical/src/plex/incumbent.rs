//! The largest plex so far, which all threads share.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

pub struct Incumbent {
    wanted: AtomicUsize,
    /// A plex of this size ends the search.
    enough: usize,
    /// One that has been found, and not yet taken.
    found: Mutex<Option<Vec<u32>>>,
}

/// No plex has this size, so every node is closed at once.
const NOTHING: usize = i32::MAX as usize / 2;

impl Incumbent {
    pub fn new(wanted: usize, enough: usize) -> Self {
        Self { wanted: wanted.into(), enough, found: Mutex::new(None) }
    }

    /// Only plexes of at least this size are of interest.
    #[inline(always)]
    pub fn wanted(&self) -> usize {
        self.wanted.load(Relaxed)
    }

    pub fn is_enough(&self) -> bool {
        self.wanted() == NOTHING
    }

    /// For a plex that something else has found.
    pub fn raise(&self, wanted: usize) {
        self.wanted.fetch_max(wanted, Relaxed);
    }

    pub fn offer(&self, plex: Vec<u32>) {
        let mut found = self.found.lock().unwrap_or_else(PoisonError::into_inner);
        if plex.len() >= self.wanted() {
            self.raise(if plex.len() >= self.enough { NOTHING } else { plex.len() + 1 });
            *found = Some(plex);
        }
    }

    pub fn take(&self) -> Option<Vec<u32>> {
        self.found.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}
