//! What has to be true of a match, in every graph that fits its patch.

use std::ops::ControlFlow::Break;

use bdvd_graph::bitmask::members;
use bdvd_patch::exchange::{Exchange, size};
use bdvd_patch::{Mask, Patch, Relation, bit};
use itertools::Itertools;

use super::subject::{Matched, ProbedRule};

/// The most vertices that one exchange takes out of a solution.
const LARGEST_EXCHANGE: usize = 4;

/// Why a match is not settled.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Doubt {
    /// This local solution has no branch in it, and no exchange to one that has.
    Soundness(Mask),
    /// This local solution has a vertex that the rule marks, and no exchange takes that out.
    Mark(Mask),
    Recurrence,
    Potential,
    Unlisted,
    Anchor,
    Waking,
    Radius,
    Panic,
    Numbering,
    Coverage,
}

/// The exchanges that justify the branches, if all is well.
pub fn check(
    subject: &ProbedRule,
    patch: &Patch,
    matched: &Matched,
) -> Result<Vec<Exchange>, Doubt> {
    if !is_anchored(subject, patch) {
        Err(Doubt::Anchor)
    } else if !matched.shape().vector().is_within(&(subject.info.recurrence)(matched.case)) {
        Err(Doubt::Recurrence)
    } else {
        soundness(patch, matched)
    }
}

/// Whether vertex 0 is known to be all that the rule says of its anchors.
pub fn is_anchored(subject: &ProbedRule, patch: &Patch) -> bool {
    let has_domination = |u| {
        [Relation::Dominates(0, u), Relation::Dominates(u, 0)]
            .iter()
            .any(|relation| relation.on(patch) == Ok(true))
    };
    subject.anchor_cycle.is_none_or(|length| is_on_cycle(patch, length))
        && (!subject.needs_domination || members(patch.edges(0)).any(has_domination))
}

/// Whether vertex 0 is on a cycle of length 3 or 4.
fn is_on_cycle(patch: &Patch, length: usize) -> bool {
    members(patch.edges(0)).array_combinations().any(|[a, b]| match length {
        3 => patch.edges(a) & bit(b) != 0,
        _ => patch.edges(a) & patch.edges(b) & !bit(0) != 0,
    })
}

/// Shows that every solution contains a branch, or turns into one that does and is no larger. It avoids the marks
/// of the first such branch, since those are earlier branches.
pub fn soundness(patch: &Patch, matched: &Matched) -> Result<Vec<Exchange>, Doubt> {
    if matched.marks != 0 {
        return soundness_of_marks(patch, matched.marks);
    }
    let (mut exchanges, unfree) = (Vec::new(), patch.marked | patch.maybe_marked);
    let mut is_settled = |given: Mask| {
        if matched.bundles.iter().any(|&(among, count)| size(among & given) >= count) {
            return true;
        }
        let is_wanted = |_, added| added & unfree == 0;
        let found = patch.find_exchange(given, LARGEST_EXCHANGE, || matched.branches(), is_wanted);
        exchanges.extend(found);
        found.is_some()
    };
    match patch.local_solutions((0, patch.marked), &mut is_settled, &mut Break) {
        Break(left_over) => Err(Doubt::Soundness(left_over)),
        _ => Ok(exchanges),
    }
}

/// Shows that a solution with one of `marks` turns into one that has fewer of them and is no larger.
fn soundness_of_marks(patch: &Patch, marks: Mask) -> Result<Vec<Exchange>, Doubt> {
    let (mut exchanges, unfree) = (Vec::new(), patch.marked | patch.maybe_marked | marks);
    let mut is_settled = |given: Mask| {
        let is_wanted = |removed, added| removed & marks != 0 && added & unfree == 0;
        let found = patch.find_exchange(given, LARGEST_EXCHANGE, || [0].into_iter(), is_wanted);
        exchanges.extend(found);
        found.is_some()
    };
    match members(marks).try_for_each(|v| {
        patch.local_solutions((bit(v), patch.marked), &mut is_settled, &mut Break)
    }) {
        Break(left_over) => Err(Doubt::Mark(left_over)),
        _ => Ok(exchanges),
    }
}

impl Doubt {
    pub fn explain(self) -> &'static str {
        match self {
            Self::Soundness(_) => "a local solution has no branch in it and no exchange to one",
            Self::Mark(_) => {
                "a local solution has a vertex that the rule marks, and no exchange for it"
            }
            Self::Potential => "the children may cost more than the potential",
            Self::Unlisted => {
                "its potential is above those of the cases that the rule lists up to it"
            }
            Self::Recurrence => "the branches exceed the recurrence",
            Self::Anchor => {
                "the anchor may lack the cycle or the domination that the rule declares"
            }
            Self::Waking => "a mark may make a match, although the rule declares that none does",
            Self::Radius => "the rule reads beyond its radius",
            Self::Panic => "the rule panics",
            Self::Numbering => {
                "the rule hashes or formats a vertex, so it may depend on the numbering"
            }
            Self::Coverage => "no rule is known to match",
        }
    }
}
