//! Shows that a rule never sees a patch, because an earlier one matches in every graph that fits it.
//!
//! To run the earlier rule's `find` as it is, one must know all about each candidate that its loops
//! try before the right one, in every order. There is a shortcut: let each loop take just one
//! member, of our choice. That is wrong for a rule which, say, tests all of a set or only its lowest
//! member. So the shortcut is used only for a rule whose own proof has shown it to be safe: in each
//! patch where the rule has no match, no choice gives one either. A match by choice then implies a real
//! one.

use bdvd_graph::bitmask::members;
use bdvd_patch::exchange::size;
use bdvd_patch::{Mask, Patch, Question};

use super::probe::{Loops, Probe};
use super::subject::{ProbedRule, Run};

/// The rules before the one under proof.
#[derive(Clone, Default)]
pub struct EarlierRules<'a>(pub Vec<(&'a ProbedRule, Loops)>);

/// A question that an earlier rule needs answered before it can match.
pub struct Lead {
    pub question: Question,
    pub rule: usize,
    pub anchor: usize,
    /// How far the rule had got.
    pub reads: usize,
}

/// Whether `subject` certainly matches at `anchor`. If not, `note` has been called with each question
/// that stopped a run, and with `None` for each run that panicked or used a vertex's number.
pub fn matches_at<'a>(
    (subject, loops): (&ProbedRule, Loops),
    probe: &'a Probe<'a>,
    anchor: usize,
    note: &mut impl FnMut(Option<Question>, usize),
) -> bool {
    probe.loops.set(loops);
    probe.choices.borrow_mut().clear();
    probe.more_choices.borrow_mut().clear();
    loop {
        match subject.case_at(probe, anchor) {
            Run::Done(Some(_)) => return true,
            Run::Done(None) => {}
            Run::Needs(question) => note(Some(question), probe.reads.get()),
            Run::Panicked | Run::UsedANumber => note(None, 0),
        }
        for (question, reads) in probe.more_choices.borrow_mut().drain(..) {
            note(Some(question), reads);
        }
        // The next choices, as on an odometer.
        let mut choices = probe.choices.borrow_mut();
        while choices.pop_if(|(taken, count)| *taken + 1 == *count).is_some() {}
        let Some((taken, _)) = choices.last_mut() else { return false };
        *taken += 1;
    }
}

impl EarlierRules<'_> {
    /// Gives `None` if an earlier rule certainly matches, and otherwise the leads.
    pub fn leads(&self, patch: &Patch) -> Option<Vec<Lead>> {
        let mut leads = Vec::new();
        for rule in 0..self.0.len() {
            let first_lead = leads.len();
            let anchors =
                if self.0[rule].0.anchor_degree > patch.d { !patch.light() } else { Mask::MAX };
            if self.matches(rule, patch, anchors, &mut leads) {
                return None;
            }
            // A rule that takes each pair once matches at one end or the other.
            let mut pairs = Vec::new();
            for lead in &leads[first_lead..] {
                if let Question::Lowest(pair) = lead.question
                    && size(pair) == 2
                    && !pairs.contains(&pair)
                {
                    pairs.push(pair);
                    let has_match =
                        |(_, answer)| self.matches(rule, &answer, pair, &mut Vec::new());
                    if patch.answers(lead.question).all(has_match) {
                        return None;
                    }
                }
            }
        }
        Some(leads)
    }

    fn matches(&self, rule: usize, patch: &Patch, anchors: Mask, leads: &mut Vec<Lead>) -> bool {
        let probe = Probe::new(patch);
        members(anchors).take_while(|&anchor| anchor < patch.len()).any(|anchor| {
            matches_at(self.0[rule], &probe, anchor, &mut |question, reads| {
                leads.extend(question.map(|question| Lead { question, rule, anchor, reads }));
            })
        })
    }
}
