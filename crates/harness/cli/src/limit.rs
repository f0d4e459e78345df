//! Makes `--timeout` and Ctrl-C act within a second.
//!
//! Long loops look at the deadline themselves, and then give what they have. Some work cannot look: a
//! read from a pipe, or one step on a vast graph. A watchdog ends the process for those.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use anyhow::Result;
use bdvd_guards::deadline::{Deadline, MustStop, Stopped};

use super::options::amount;
use super::{Exit, output};

/// What the work gets to stop by itself.
const GRACE: Duration = Duration::from_millis(750);
const BETWEEN_LOOKS: Duration = Duration::from_millis(20);

#[derive(Clone, Copy)]
pub enum Timeout {
    Time(Duration),
    /// Written as `500-looks`, by tests.
    Looks(u64),
}

impl Timeout {
    pub fn parse(text: &str) -> Result<Self, String> {
        match text.strip_suffix("-looks").and_then(|looks| looks.parse().ok()) {
            Some(looks) => Ok(Self::Looks(looks)),
            None => {
                amount(text).map(|seconds| Self::Time(Duration::from_secs_f64(seconds.min(1e9))))
            }
        }
    }

    /// Counted from now.
    pub fn deadline(self) -> Deadline {
        match self {
            Self::Time(limit) => Deadline::after(limit),
            Self::Looks(looks) => Deadline::after_looks(looks),
        }
    }
}

/// For the watchdog, whose looks must not count.
pub fn is_past_on_the_clock(deadline: Deadline) -> bool {
    matches!(deadline, Deadline::At(_)) && deadline.has_passed()
}

/// From any thread, and whatever the others are writing.
pub fn end_process(exit: Exit) -> ! {
    bdvd_record::discard_drafts();
    std::process::exit(exit as i32)
}

/// Runs `work`. If that is stopped with nothing to give, this calls `give_up` and returns `None`. If
/// it goes on although it `is_overdue`, this calls `give_up` and ends the process.
pub fn watched<T>(
    is_overdue: MustStop,
    give_up: &(dyn Fn() -> Result<()> + Sync),
    work: impl FnOnce() -> Result<T>,
) -> Result<Option<T>> {
    let (working, done) = mpsc::channel::<()>();
    let watch = move || {
        let mut in_time = Instant::now();
        while done.recv_timeout(BETWEEN_LOOKS) == Err(RecvTimeoutError::Timeout) {
            if !is_overdue() {
                in_time = Instant::now();
            } else if in_time.elapsed() > GRACE {
                if let Err(error) = give_up() {
                    output::note(format!("error: {error:#}"));
                }
                end_process(Exit::Limit);
            }
        }
    };
    let result = std::thread::scope(|scope| {
        // Dropping it lets the watchdog go, also in a panic.
        let _working = working;
        std::thread::Builder::new().spawn_scoped(scope, watch)?;
        work()
    });
    match result {
        Err(error) if error.is::<Stopped>() => give_up().map(|()| None),
        result => result.map(Some),
    }
}
