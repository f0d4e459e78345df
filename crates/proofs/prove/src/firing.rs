//! One step in the proof of one rule: what the rule does at vertex 0 of a patch.

use bdvd_graph::bitmask::members;
use bdvd_patch::exchange::Exchange;
use bdvd_patch::{Mask, Patch, bit};
use itertools::Itertools;

use super::costs::Costs;
use super::earlier::{self, EarlierRules};
use super::frontier::Step;
use super::obligations::{self, Doubt};
use super::probe::{Loops, Probe};
use super::strategy;
use super::subject::{Matched, ProbedRule, Run};
use super::summary::Settled;

pub enum Finding {
    /// An earlier rule matches.
    Dismissed,
    /// The rule has no match here. It keeps the shortcut of `earlier.rs` if no choice gives one.
    NoMatch {
        keeps_shortcut: bool,
    },
    Sound(Settled),
    /// With the case, if the doubt is about one.
    Doubtful(Option<usize>, Doubt),
}

/// With `is_persistent`, a doubt leads to further questions for as long as there are any.
pub fn step(
    subject: &ProbedRule,
    earlier: &EarlierRules,
    costs: Option<&Costs>,
    patch: &Patch,
    is_persistent: bool,
) -> Step<Finding> {
    if let Some(question) = strategy::about_true_relation(patch) {
        return Step::Ask(question);
    }
    let Some(leads) = earlier.leads(patch) else { return Step::Done(Finding::Dismissed) };
    let probe = Probe::new(patch);
    let (case, doubt) = match subject.fire(&probe) {
        Run::Needs(question) => return Step::Ask(question),
        Run::Panicked => (None, Doubt::Panic),
        // No question tells a vertex's number.
        Run::UsedANumber => return Step::Done(Finding::Doubtful(None, Doubt::Numbering)),
        Run::Done(firing) if subject.info.radius.is_some_and(|radius| firing.reach > radius) => {
            (None, Doubt::Radius)
        }
        Run::Done(firing) => match firing.matched {
            None if subject.marks_make_no_match && may_match_after_marks(subject, patch) => {
                (None, Doubt::Waking)
            }
            None => {
                let keeps_shortcut = keeps_shortcut(subject, patch);
                return Step::Done(Finding::NoMatch { keeps_shortcut });
            }
            Some(matched) => match check(subject, costs, patch, &matched) {
                Ok(exchanges) => {
                    let whole = Settled { patch: patch.clone(), matched, exchanges };
                    return Step::Done(Finding::Sound(core_of(&whole).unwrap_or(whole)));
                }
                Err(doubt) => (Some(matched.case), doubt),
            },
        },
    };
    match is_persistent.then(|| strategy::nearest(patch, Some(doubt), &leads)).flatten() {
        Some(question) => Step::Ask(question),
        None => Step::Done(Finding::Doubtful(case, doubt)),
    }
}

fn may_match_after_marks(subject: &ProbedRule, patch: &Patch) -> bool {
    !subject.always(&patch.clone().with_any_further_marks(), 0, &mut |_, case| case.is_none())
}

/// Whether no choice in the rule's loops would give it a match either.
fn keeps_shortcut(subject: &ProbedRule, patch: &Patch) -> bool {
    let mut is_certain = true;
    let by_choice = (subject, Loops::OneChoice);
    let matches =
        earlier::matches_at(by_choice, &Probe::new(patch), 0, &mut |_, _| is_certain = false);
    is_certain && !matches
}

fn check(
    subject: &ProbedRule,
    costs: Option<&Costs>,
    patch: &Patch,
    matched: &Matched,
) -> Result<Vec<Exchange>, Doubt> {
    let exchanges = obligations::check(subject, patch, matched)?;
    costs.map_or(Ok(()), |costs| costs.check(subject.index, patch, matched))?;
    Ok(exchanges)
}

/// The same match with less around it, if that still shows it sound. A patch also records every
/// candidate that `find` tried first, which a reader does not need to see.
fn core_of(whole: &Settled) -> Option<Settled> {
    let Settled { patch, matched, .. } = whole;
    let named: Mask = matched.vertices.iter().fold(bit(0), |all, &v| all | bit(v));
    let branches = matched.bundles.iter().fold(matched.marks, |all, (among, _)| all | among);
    let kept = patch.around(named) | branches;
    let vertices =
        [0].iter().chain(&matched.vertices).copied().chain(members(kept)).unique().collect_vec();
    let fixed = members(named).count();
    let mut near = patch.restricted(&vertices).unordered();
    near.told.clear();
    let mut bare = near.clone();
    let inner = (0..fixed).map(bit).sum::<Mask>();
    for (v, vertex) in bare.vertices.iter_mut().enumerate() {
        vertex.non_edges = 0;
        if v >= fixed {
            vertex.edges &= inner;
            (vertex.lo, vertex.hi) = (vertex.edges.count_ones() as u8, patch.cap as u8);
        }
    }
    [bare, near].into_iter().find_map(|core| {
        let order = core.canonical_order(fixed);
        let place = |v| order.iter().position(|&u| vertices[u] == v).unwrap_or_default();
        let moved_set = |set: Mask| members(set).map(|v| bit(place(v))).sum();
        let bundles = matched.bundles.iter().map(|&(among, count)| (moved_set(among), count));
        let matched = Matched {
            case: matched.case,
            vertices: matched.vertices.iter().map(|&v| place(v)).collect(),
            bundles: bundles.sorted_by_key(|&(among, count)| (count, among)).collect(),
            // Soundness does not depend on the order of the branches.
            in_turn: 0,
            marks: moved_set(matched.marks),
        };
        let patch = core.restricted(&order);
        let exchanges = obligations::soundness(&patch, &matched).ok()?;
        Some(Settled { patch, matched, exchanges })
    })
}
