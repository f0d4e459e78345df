//! Searches for rule sets. Nothing here has to be trusted: the result is a file that the checker
//! reads. `docs/discover.md` has the method.
//!
//! `improve` lowers the factor a `round` at a time, where `demand` says that it matters most. A round
//! has to `settle` patches: it asks the questions that `lookahead` picks, until a patch is in the
//! `library` or has a cheap `rule`, whose branches `cover` its `solutions`. All that is settled forms an
//! `analysis`, which `text` writes and `load` reads.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

mod analysis;
mod compact;
mod cost_cache;
mod cover;
mod demand;
mod forget;
mod improve;
mod library;
mod load;
mod lookahead;
mod pattern;
mod phase;
mod prices;
mod renumber;
mod round;
mod rule;
mod settle;
mod solutions;
mod sort;
mod star;
mod text;

use std::cmp::Reverse;

use anyhow::Result;
use bdvd_checker::file::File;
use bdvd_checker::parse::MOST_EXCESS;
use bdvd_guards::deadline::Deadline;
use bdvd_search::branching::BranchingVector;
use improve::Improver;
pub use phase::Phase;
use serde::Serialize;
use settle::Stuck;
use sort::sorted_by_key;
pub use text::PhaseSize;
use text::Written;

use bdvd_patch::Sketch;

const HARDEST_SHOWN: usize = 3;
/// A factor that `minimize` finds is a multiple of one over this.
const FACTOR_STEPS: f64 = 1000.0;

pub struct Discovery<'a> {
    pub d: usize,
    /// A checked rule set for this d, to go on from.
    pub from: Option<&'a File>,
    /// The clock decides only how far a search gets, and never which way it goes.
    pub deadline: Deadline,
    /// Is called before each round with its phase, its number and the factor so far.
    pub progress: &'a (dyn Fn(Phase, usize, f64) + Sync),
}

pub struct Found {
    pub factor: f64,
    pub text: String,
    pub phases: Vec<PhaseSize>,
}

/// Why a search got no further.
#[derive(Debug, Clone, Serialize)]
pub struct NotFound {
    pub reason: String,
    /// The phases that were settled before it.
    pub phases: Vec<PhaseSize>,
    pub hardest: Vec<Hard>,
}

/// A patch that was not settled.
#[derive(Debug, Clone, Serialize)]
pub struct Hard {
    pub phase: String,
    pub patch: Sketch,
    /// The cost of its best rule, divided by the cost that it was allowed. That has to come down to 1.
    pub cost: f64,
    /// The rules that had been made for its answers.
    pub rules: usize,
}

fn rounded_up(factor: f64) -> f64 {
    (factor * FACTOR_STEPS).ceil() / FACTOR_STEPS
}

fn factor_of(file: &File) -> f64 {
    file.factor.0 as f64 / file.factor.1 as f64
}

/// The least factor at which the plain rule for high degrees will do for every degree above `top`.
fn factor_above(top: usize, d: usize) -> f64 {
    let of_next = BranchingVector::new([1]).with_subsets(top + 1, top + 1 - d).factor();
    of_next.max((top + 2) as f64 / (top + 2 - d) as f64) + 1e-9
}

impl Discovery<'_> {
    /// For the phases in which no degree is above `top`.
    fn improver(&self, top: usize) -> Improver {
        let phases = Phase::with_top(top, self.d);
        let given = self.from.and_then(|file| Improver::of(load::analysis(file, &phases)?, self.d));
        given.or_else(|| Improver::new(&phases, self.d)).expect("one star settles any root")
    }

    /// Runs one round, unless the search is over.
    fn improve(&self, improver: &mut Improver) -> Result<(), NotFound> {
        let phase = improver.analysis.starts[0].phase;
        (self.progress)(phase, improver.rounds + 1, improver.valuation.factor);
        let cause = if improver.has_given_up() {
            "the patches grew too large"
        } else if improver.round(self.deadline).is_none() {
            "the time ran out"
        } else {
            return Ok(());
        };
        let reached = rounded_up(improver.valuation.factor);
        let reason = format!("{cause} in the phase {phase}, which reached {reached}");
        let hardest = improver.stuck.as_ref().map(|(phase, stuck)| hardest(*phase, stuck));
        Err(NotFound { reason, phases: Vec::new(), hardest: hardest.unwrap_or_default() })
    }

    fn no_phase(&self) -> NotFound {
        let degree = self.d + MOST_EXCESS + 1;
        let reason = format!(
            "a vertex of degree {degree} would need a phase, and the format has none that high"
        );
        NotFound { reason, phases: Vec::new(), hardest: Vec::new() }
    }

    /// Stops at the first rule set that has `factor`.
    pub fn reach(&self, factor: f64) -> Result<Found, NotFound> {
        let d = self.d;
        let top = (d + 1..=d + MOST_EXCESS).find(|&top| factor_above(top, d) <= factor);
        let mut parts = Vec::new();
        for top in (d + 1..=top.ok_or_else(|| self.no_phase())?).rev() {
            let mut improver = self.improver(top);
            let written = loop {
                if let Some(written) = Written::of(&improver.analysis, factor) {
                    break written;
                } else if let Err(not_found) = self.improve(&mut improver) {
                    let phases = Found::of(d, factor, parts.iter()).phases;
                    return Err(NotFound { phases, ..not_found });
                }
            };
            parts.push(written);
        }
        Ok(Found::of(d, factor, parts.iter()))
    }

    /// Passes each better rule set to `keep`, until the time is up or nothing helps. It always works on
    /// the phase with the highest factor. Once the degrees above all phases have a higher one still, it
    /// adds a phase for the lowest of them.
    pub fn minimize(&self, mut keep: impl FnMut(Found) -> Result<()>) -> Result<NotFound> {
        let (d, mut best) = (self.d, self.from.map_or(f64::INFINITY, factor_of));
        let own_factor = |improver: &Improver| rounded_up(improver.valuation.factor);
        // By ascending degree, each with its text if that is up to date.
        let mut parts = vec![(self.improver(d + 1), None)];
        loop {
            let above = rounded_up(factor_above(d + parts.len(), d));
            let factor = parts.iter().map(|part| own_factor(&part.0)).fold(above, f64::max);
            if factor < best {
                for (improver, written) in parts.iter_mut().filter(|part| part.1.is_none()) {
                    *written = Written::of(&improver.analysis, own_factor(improver));
                }
                keep(Found::of(d, factor, parts.iter().rev().flat_map(|part| &part.1)))?;
                best = factor;
            }
            let can_grow = parts.len() < MOST_EXCESS;
            match parts.iter_mut().find(|part| own_factor(&part.0) == factor) {
                Some((improver, written)) => {
                    *written = None;
                    if let Err(not_found) = self.improve(improver) {
                        return Ok(not_found);
                    }
                }
                None if can_grow => parts.push((self.improver(d + 1 + parts.len()), None)),
                None => return Ok(self.no_phase()),
            }
        }
    }
}

impl Found {
    /// A checked file as it is.
    pub fn given(file: &File, text: String) -> Self {
        let phases = file.phases.iter().map(PhaseSize::from).collect();
        Self { factor: factor_of(file), text, phases }
    }

    fn of<'a>(d: usize, factor: f64, parts: impl Iterator<Item = &'a Written>) -> Self {
        let mut found = Self { factor, text: text::header(d, factor), phases: Vec::new() };
        for Written { text, sizes } in parts {
            found.text += text;
            found.phases.extend_from_slice(sizes);
        }
        found
    }
}

/// The largest patch that was open, and the smallest ones under which most of the work was spent.
fn hardest(phase: Phase, stuck: &Stuck) -> Vec<Hard> {
    let path: Vec<_> = stuck.path.iter().filter(|step| step.cost.is_finite()).collect();
    let own_rules = |place: usize| {
        path[place].rules - place.checked_sub(1).map_or(0, |below| path[below].rules)
    };
    let places = sorted_by_key(0..path.len(), |&place| (place > 0, Reverse(own_rules(place))));
    let hard = |place: usize| Hard {
        phase: phase.to_string(),
        patch: (&path[place].patch).into(),
        cost: path[place].cost,
        rules: path[place].rules,
    };
    places.into_iter().take(HARDEST_SHOWN).map(hard).collect()
}
