//! The tree of a piece on several threads. While one is spare, a node gives its second branch to a *fork*: a copy of the
//! piece that searches just that branch. A thread that waits for its fork counts as spare.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bdvd_search::on_deep_stack;

use super::{Exit, Path, Piece};
use crate::DEEPEST_RECURSION;
use crate::context::Context;
use crate::subproblem::Fate;

/// A shorter search is over before a thread would have paid.
const LEAST_WORK: u64 = 5_000_000;

/// What a piece shares with its forks.
pub struct Family {
    /// The size of the smallest solution of any of them. The solution itself comes back when its fork ends.
    cutoff: AtomicUsize,
    /// Whether one of them has ended before its tree did, so that all may.
    is_over: AtomicBool,
    /// Is locked while a side search uses all threads.
    pause: Mutex<()>,
}

impl Family {
    pub fn new() -> Arc<Self> {
        Arc::new(Self { cutoff: usize::MAX.into(), is_over: false.into(), pause: Mutex::new(()) })
    }

    /// Each fork waits at its next node, until the guard is dropped.
    pub fn pause(&self) -> MutexGuard<'_, ()> {
        self.pause.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn has_found(&self, size: usize) {
        self.cutoff.fetch_min(size, Relaxed);
    }

    fn has_ended(&self, ending: &Result<(), Exit>) {
        self.is_over.fetch_or(ending.is_err(), Relaxed);
    }
}

impl Piece<'_> {
    /// At the start of a node.
    pub(super) fn hear_from_family(&mut self) -> Result<(), Exit> {
        if self.is_fork {
            drop(self.family.pause());
        }
        self.cutoff = self.cutoff.min(self.family.cutoff.load(Relaxed));
        if self.family.is_over.load(Relaxed) { Err(Exit::Settled) } else { Ok(()) }
    }

    /// If so, it has taken a spare thread. A proof is written in order, and so by one thread.
    pub(super) fn can_fork(&self, context: &Context) -> bool {
        let is_long = self.is_fork || context.work - self.started >= LEAST_WORK;
        is_long && context.proof.is_none() && context.spare_threads.try_take()
    }

    /// Searches the branch with the `first` fate of `v` here, and the other in a fork.
    pub(super) fn fork(
        &mut self,
        context: &mut Context,
        v: u32,
        [first, second]: [Fate; 2],
        below: Path,
    ) -> Result<(), Exit> {
        let mut fork = Piece {
            instance: self.instance.clone(),
            relaxation: self.relaxation.clone(),
            lower: self.lower,
            cutoff: self.cutoff,
            enough: self.enough,
            family: self.family.clone(),
            is_fork: true,
            ..Piece::new(context, self.root.clone())
        };
        let (mut helper, spare) = (context.helper(0), context.spare_threads.clone());
        let (own, other) = std::thread::scope(|scope| {
            let search = || {
                let branch = || Ok(fork.branch_with(&mut helper, v, second, below));
                let ending = on_deep_stack(DEEPEST_RECURSION, branch).unwrap_or(Err(Exit::Stopped));
                fork.family.has_ended(&ending);
                spare.give();
                ending
            };
            let thread = std::thread::Builder::new().spawn_scoped(scope, search);
            let own = self.branch_with(context, v, first, below);
            self.family.has_ended(&own);
            spare.give();
            let other = thread
                .map(|own| own.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            spare.take_back();
            (own, other)
        });
        context.absorb(helper);
        let offered = fork.best.map_or(Ok(()), |best| self.offer(context, best, None));
        match (own, other) {
            (Err(Exit::Stopped), _) | (_, Ok(Err(Exit::Stopped))) => Err(Exit::Stopped),
            (own, Ok(other)) => own.and(other).and(offered),
            // The system had no thread to give.
            (own, Err(_)) => own.and_then(|()| self.branch_with(context, v, second, below)),
        }
    }
}
