//! What becomes of patches in which a rule could not be shown to be right.
//!
//! That may be because they say too little, or because the rule is wrong. So two searches take turns:
//! one asks further questions about the patches, and one grows them into real graphs for brute force.
//! Each turn has four times the work of the last.

use bdvd_audit::Failure;
use bdvd_patch::Patch;
use itertools::Itertools;

use crate::counterexample::CounterexampleSearch;
use crate::firing::Finding;
use crate::frontier::{Bounds, Frontier, Progress, Step};
use crate::obligations::Doubt;
use crate::summary::{Gap, Settled};

/// In patches.
const FIRST_TURN: u64 = 500;
/// An audit takes seconds, so it waits for a turn of this length, or for the last one.
const TURN_OF_THE_AUDIT: u64 = 16 * FIRST_TURN;
/// Graphs are grown from at most this many patches in a turn.
const MOST_SUSPECTS: usize = 2000;
/// The most graphs in any turn, and the least in the last.
const MOST_GRAPHS: u64 = 20_000;
pub const GRAPHS_BEFORE_GIVING_UP: u64 = 4000;

pub enum Resolution {
    /// Every patch is settled after all.
    Cleared,
    Refuted(Failure),
    Open(Gap),
}

pub struct Inquiry {
    /// The place of the rule, or `None` for the coverage.
    rule: Option<usize>,
    /// The rule and its case, in words.
    what: String,
    pub doubt: Doubt,
    pub frontier: Frontier,
    /// The patches that are still in doubt when no question is left that could help.
    stuck: Vec<Patch>,
}

/// What to do with one patch. It may be called from several threads.
pub type StepOn<'a> = &'a (dyn Fn(&Patch) -> Step<Finding> + Sync);

impl Inquiry {
    pub fn new(
        rule: Option<usize>,
        what: String,
        doubt: Doubt,
        patches: Vec<Patch>,
        bounds: Bounds,
    ) -> Self {
        Self { rule, what, doubt, frontier: Frontier::new(patches, bounds), stuck: Vec::new() }
    }

    /// `note_match` is called for each match that is settled on the way.
    pub fn resolve(
        &mut self,
        step: StepOn,
        note_match: &mut dyn FnMut(&Patch, Settled),
        search: &CounterexampleSearch,
    ) -> Resolution {
        let mut turn = FIRST_TURN;
        loop {
            let why_no_further = match self.ask_on(turn, step, note_match) {
                Progress::Finished if self.stuck.is_empty() => return Resolution::Cleared,
                Progress::Paused if self.stuck.is_empty() => None,
                Progress::Stopped(limit) => Some(limit.explain()),
                _ => Some("no question is left"),
            };
            if let Some(failure) = self.counterexample(search, turn, why_no_further.is_some()) {
                return Resolution::Refuted(failure);
            } else if let Some(why) = why_no_further {
                let reason = format!("{}, and {why}", self.doubt.explain());
                let gap = Gap::new(self.what.clone(), reason, self.suspects().next());
                return Resolution::Open(gap);
            }
            turn *= 4;
        }
    }

    fn ask_on(
        &mut self,
        turn: u64,
        step: StepOn,
        note_match: &mut dyn FnMut(&Patch, Settled),
    ) -> Progress {
        self.frontier.advance(turn, step, &mut |patch, finding| match finding {
            Finding::Dismissed | Finding::NoMatch { .. } => {}
            Finding::Sound(settled) => note_match(patch, settled),
            Finding::Doubtful(_, doubt) => {
                // A gap shows the first patch that is stuck, so it gives that one's reason.
                if self.stuck.is_empty() {
                    self.doubt = doubt;
                }
                self.stuck.push(patch.clone());
            }
        })
    }

    fn suspects(&self) -> impl Iterator<Item = &Patch> {
        self.stuck.iter().chain(self.frontier.unsettled()).take(MOST_SUSPECTS)
    }

    fn counterexample(
        &self,
        search: &CounterexampleSearch,
        turn: u64,
        is_last: bool,
    ) -> Option<Failure> {
        let least = if is_last { GRAPHS_BEFORE_GIVING_UP } else { 0 };
        let seeds = turn..turn + (turn / 2).clamp(least, MOST_GRAPHS);
        let grown = search.near(&self.suspects().collect_vec(), self.rule, seeds);
        let may_audit = is_last || turn >= TURN_OF_THE_AUDIT;
        grown.or_else(|| may_audit.then(|| search.by_audit(&self.what)).flatten())
    }
}
