//! When to stop.

use std::fmt;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

#[derive(Debug, Clone, Copy, Default)]
pub enum Deadline {
    #[default]
    Never,
    At(Instant),
    /// After it has been looked at so many times. Tests use this, as it is the same on any machine.
    AfterLooks(&'static AtomicU64),
}

impl Deadline {
    pub fn after(limit: Duration) -> Self {
        Instant::now().checked_add(limit).map_or(Self::Never, Self::At)
    }

    pub fn after_looks(looks: u64) -> Self {
        Self::AfterLooks(Box::leak(Box::new(AtomicU64::new(looks))))
    }

    pub fn has_passed(self) -> bool {
        match self {
            Self::Never => false,
            Self::At(instant) => Instant::now() >= instant,
            Self::AfterLooks(left) => {
                left.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(1)).is_err()
            }
        }
    }
}

/// Says whether a deadline or an interrupt has come.
pub type MustStop<'a> = &'a (dyn Fn() -> bool + Sync);

/// The error of work that was stopped, and has no partial result to give.
#[derive(Debug)]
pub struct Stopped;

impl fmt::Display for Stopped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a time limit or an interrupt came first")
    }
}

impl std::error::Error for Stopped {}
