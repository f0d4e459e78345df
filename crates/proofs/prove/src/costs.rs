//! Shows that a match stays within its potential, in every graph that fits its patch.
//!
//! A child's potential is that of the first rule that branches there, anywhere in the graph and after any
//! marking. A patch cannot know that rule, but it can know a later one. If some case matches at a vertex of the
//! child, whatever else is true and whatever else gets marked, then the node takes that case or an earlier one.
//! So its potential is at most the largest of those, the case's *ceiling*.

use std::sync::Arc;

use bdvd_graph::bitmask::members;
use bdvd_patch::exchange::size;
use bdvd_patch::{Mask, Patch, bit};
use bdvd_search::branching::Fraction;
use bdvd_search::{CaseId, InnerChildren, Potentials};
use itertools::Itertools;

use crate::obligations::Doubt;
use crate::subject::{Matched, ProbedRule};

/// A match with more is left in doubt, unless its potential allows any children.
const MOST_CHILDREN: usize = 1000;

pub struct Costs<'a> {
    rules: &'a [ProbedRule],
    potentials: Arc<Potentials>,
    /// The listed cases that branch, by ascending potential.
    ascending: Vec<(Fraction, CaseId)>,
}

impl<'a> Costs<'a> {
    pub fn new(rules: &'a [ProbedRule], potentials: Arc<Potentials>) -> Self {
        let listed = potentials.listed().filter_map(|case| Some((potentials.exact(case)?, case)));
        Self { rules, ascending: listed.sorted().collect(), potentials }
    }

    pub fn potentials(&self) -> &Potentials {
        &self.potentials
    }

    pub fn check(&self, rule: usize, patch: &Patch, matched: &Matched) -> Result<(), Doubt> {
        let (case, vector) = ((rule, matched.case), matched.shape().vector());
        let Some(own) = self.potentials.exact(case) else { return Ok(()) };
        // Ceilings go by the listed cases, so no other case may be above them.
        if self.ceiling(patch, case).is_none_or(|place| self.ascending[place].0 < own) {
            return Err(Doubt::Unlisted);
        } else if self.potentials.allows_any_children(case, &vector) {
            return Ok(());
        }
        let mut children = InnerChildren::default();
        for (count, branch) in matched.branches().enumerate() {
            let child = child_of(patch, branch, matched.marks_before(branch));
            let ceiling = self.ceiling_of_child(&child).filter(|_| count < MOST_CHILDREN);
            children.add(size(branch), self.ascending[ceiling.ok_or(Doubt::Potential)?].1);
        }
        let cost = self.potentials.cost(case, &vector, &children);
        if cost.is_some_and(|cost| cost <= 1.0) { Ok(()) } else { Err(Doubt::Potential) }
    }

    /// The place in `ascending` of the largest potential that can go before `case`. A rule that needs a higher
    /// degree than the patch allows cannot, since deleting raises none.
    fn ceiling(&self, patch: &Patch, (rule, case): CaseId) -> Option<usize> {
        self.ascending.iter().rposition(|&(_, (other, other_case))| {
            let is_later_case = self.rules[rule].lowest_case_first && other_case > case;
            self.rules[other].anchor_degree <= patch.cap
                && (other < rule || other == rule && !is_later_case)
        })
    }

    /// The lowest that any of its vertices gives, or else the ceiling of all cases.
    fn ceiling_of_child(&self, child: &Patch) -> Option<usize> {
        let highest = self.ceiling(child, (self.rules.len() - 1, usize::MAX))?;
        let lower = |best, anchor| self.ceiling_below(child, anchor, 0, best).unwrap_or(best);
        Some(members(child.heavy()).fold(highest, lower))
    }

    /// The highest ceiling that the rules from `first` on give at `anchor`, over all graphs that fit `child`, if
    /// that is below `limit`.
    fn ceiling_below(
        &self,
        child: &Patch,
        anchor: usize,
        first: usize,
        limit: usize,
    ) -> Option<usize> {
        let (rule, mut highest) = (self.rules[first..].iter().find(|rule| !rule.only_marks)?, 0);
        let is_below = rule.always(child, anchor, &mut |patch, case| {
            let own = match case {
                Some(case) => self.ceiling(patch, (rule.index, case)),
                None => self.ceiling_below(patch, anchor, rule.index + 1, limit),
            };
            highest = highest.max(own.unwrap_or(limit));
            highest < limit
        });
        is_below.then_some(highest)
    }
}

/// What is known once `deleted` are gone and `marks` are made. Any other vertex may be marked next.
fn child_of(patch: &Patch, deleted: Mask, marks: Mask) -> Patch {
    let (mut child, open) = (patch.clone(), patch.open());
    for (v, vertex) in child.vertices.iter_mut().enumerate() {
        let lost = size(vertex.edges & deleted) as u8;
        let may_lose = size(patch.undecided(v, open) & deleted) as u8;
        vertex.lo =
            vertex.lo.saturating_sub(lost + may_lose).max(size(vertex.edges & !deleted) as u8);
        if patch.hi(v) != bdvd_patch::UNBOUNDED {
            vertex.hi -= lost;
        }
    }
    child.told.clear();
    child.marked |= marks;
    let left = (0..patch.len()).filter(|&v| deleted & bit(v) == 0).collect_vec();
    child.with_any_further_marks().restricted(&left)
}
