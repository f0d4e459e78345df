//! A spec shows what its author wants to know. Several solvers ask which is best. One solver and a parameter ask how
//! its tree or its time changes.

use std::cmp::Reverse;

use bdvd_analysis::study::{Axis, Measure, Study};
use bdvd_analysis::verdicts::GrowthRace;
use itertools::Itertools;

use super::Report;
use crate::sections::{estimated_growth, remarks, study};

pub enum Question<'a> {
    WhichIsBest,
    /// The same, of solvers whose trees were only estimated.
    WhichGrowsLeast(GrowthRace<'a>),
    HowItChanges(&'a Study),
    /// One solver, and nothing that is varied.
    WhatHappened,
}

impl Report<'_> {
    pub(super) fn question(&self) -> Question<'_> {
        if self.contest.has_rivals() {
            return Question::WhichIsBest;
        } else if let Some(race) = GrowthRace::of(&self.estimates) {
            return Question::WhichGrowsLeast(race);
        }
        let is_answer = |own: &&Study| study::comes_first(own) && study::sentence(own).is_some();
        let first = self.ordered_studies().into_iter().find(is_answer);
        first.map_or(Question::WhatHappened, Question::HowItChanges)
    }

    pub(super) fn sentence(&self, question: &Question) -> Option<String> {
        match question {
            Question::WhichIsBest => Some(self.contest.sentence()),
            Question::WhichGrowsLeast(race) => Some(estimated_growth::race_sentence(race)),
            Question::HowItChanges(own) => study::sentence(own),
            Question::WhatHappened => None,
        }
    }

    /// It is if it estimates them, measures effective factors, counts them at several budgets, or runs one solver that
    /// claims a factor. A tree above its bound makes it so too.
    pub(super) fn is_about_trees(&self) -> bool {
        let runs = &self.results.runs;
        !self.estimates.is_empty()
            || self.growths.iter().any(|growth| growth.fit.is_some())
            || runs.iter().any(|run| run.asked.effective)
            || !self.contest.has_rivals() && runs.iter().any(|run| run.found.alpha.is_some())
            || self.problems.len() > bdvd_analysis::checks::wrong_answers(runs).len()
    }

    /// The likeliest answers first. Among equals, that is the study with the most values.
    pub(super) fn ordered_studies(&self) -> Vec<&Study> {
        let is_about_trees = self.is_about_trees();
        let rank = |own: &&Study| match own.measure {
            // That is why one minimises at several d.
            Measure::Optimum if own.axis == Axis::D => 0,
            Measure::Growth | Measure::LnLeaves | Measure::LnNodes if is_about_trees => 1,
            Measure::Seconds(_) => 2,
            _ => 3,
        };
        let values = |own: &Study| own.lines.iter().map(|line| line.levels.len()).max();
        self.studies.iter().sorted_by_key(|own| (rank(own), Reverse(values(own)))).collect()
    }

    /// What a reader has to know besides the answer.
    pub(super) fn remarks(&self) -> Vec<String> {
        let on_solvers = self.contest.remarks().into_iter().filter(|_| self.contest.has_rivals());
        on_solvers.chain(remarks::all(&self.results.runs, self.is_about_trees())).collect()
    }
}
