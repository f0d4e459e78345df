//! Chooses the vertex to ask about next. This choice matters more than anything else.
//!
//! Each open vertex is scored by the answers in which all that turns up is new, which are the
//! hardest. The score guesses how many rules those will take between them.

use bdvd_graph::bitmask::members;
use bdvd_patch::exchange::size;
use bdvd_patch::{Answer, MOST_VERTICES, Patch, Question};
use rayon::prelude::*;

use super::cost_cache::CostCache;
use super::phase::Phase;
use super::sort::sorted_by;

/// So many of the best vertices are followed past the first.
const WIDTH: usize = 3;
/// The guessed rules for an answer that closes a cycle,
const CYCLE_RULES: f64 = 0.1;
/// and for a patch that is only just too costly. One that is p percent too costly gets p² more.
const LEAST_RULES: f64 = 4.0;
/// A larger patch has more short cycles, so each vertex multiplies the guess, and an open one again.
const PER_VERTEX: f64 = 1.12;
const PER_OPEN_VERTEX: f64 = 1.15;

pub struct Lookahead<'a> {
    pub phase: Phase,
    pub cost_cache: &'a CostCache,
    pub target: f64,
    /// How many vertices ahead it looks, finding all the neighbours of each.
    pub depth: usize,
}

/// The vertex to go on with after the answer `Yes` about `v`, which gave `known`. A heavy vertex
/// tells nothing until it is closed, and a light one little until its new neighbour is.
pub fn next_subject(known: &Patch, v: usize) -> Option<usize> {
    let subject = if known.hi(v) <= known.d { known.len() - 1 } else { v };
    (!known.is_closed(subject)).then_some(subject)
}

impl Lookahead<'_> {
    /// Gives `None` if the patch cannot grow.
    pub fn best_vertex(&self, patch: &Patch) -> Option<usize> {
        let ranked = self.ranked(patch, self.depth);
        ranked.first().filter(|(score, _)| score.is_finite()).map(|&(_, v)| v)
    }

    /// The open vertices with their scores, the best first. Only the best few are looked at deeply.
    fn ranked(&self, patch: &Patch, depth: usize) -> Vec<(f64, usize)> {
        let candidates: Vec<_> = match depth {
            ..=1 => {
                let has_room = patch.len() + patch.cap + 1 < MOST_VERTICES;
                let has_twin = |v: usize| (0..v).any(|u| patch.are_twins(u, v));
                members(patch.open()).filter(|&v| has_room && !has_twin(v)).collect()
            }
            _ => {
                let shallow = self.ranked(patch, depth - 1).into_iter().map(|(_, v)| v);
                shallow.take(WIDTH).collect()
            }
        };
        let scores = candidates.par_iter().map(|&v| (self.score(patch, v, depth), v));
        sorted_by(scores.collect::<Vec<_>>(), |a, b| a.0.total_cmp(&b.0))
    }

    fn score(&self, patch: &Patch, v: usize, depth: usize) -> f64 {
        let question = Phase::closing(patch, v);
        let of_answer = |answer| {
            let known = self.phase.answered(patch, question, answer)?;
            let goes_on = |subject| self.score(&known, subject, depth);
            Some(match (question, answer) {
                (_, Answer::Yes) => {
                    next_subject(&known, v).map_or_else(|| self.guess(&known, depth), goes_on)
                }
                // That a vertex is light seldom helps until its neighbours are known.
                (Question::Above(..), _) if !known.is_closed(v) => {
                    let guess = self.guess(&known, depth);
                    if guess > 1.0 { guess.min(goes_on(v)) } else { guess }
                }
                _ => self.guess(&known, depth),
            })
        };
        // Each other open vertex is an answer too, though an easier one.
        let cycles = match question {
            Question::Neighbor(_) => size(patch.open()) as f64 * CYCLE_RULES,
            _ => 0.0,
        };
        cycles + [Answer::No, Answer::Yes].into_iter().filter_map(of_answer).sum::<f64>()
    }

    /// About how many rules `patch` will take.
    fn guess(&self, patch: &Patch, depth: usize) -> f64 {
        let excess = self.cost_cache.cost(patch) / self.target - 1.0;
        if excess <= 0.0 {
            return 1.0;
        }
        let deeper = (depth > 1).then(|| self.ranked(patch, depth - 1).first().map(|best| best.0));
        deeper.flatten().unwrap_or_else(|| {
            let repeated =
                |factor: f64, times: usize| std::iter::repeat_n(factor, times).product::<f64>();
            (LEAST_RULES + repeated(100.0 * excess, 2))
                * repeated(PER_VERTEX, patch.len())
                * repeated(PER_OPEN_VERTEX, size(patch.open()))
        })
    }
}
