//! Chooses a rule's branches by a decision tree: the solutions with some vertex, and then those
//! without it, which may therefore mark it. A branch stops early where what it carries is cheaper than
//! going on.

use bdvd_graph::bitmask::members;
use bdvd_patch::exchange::size;
use bdvd_patch::{MOST_VERTICES, Mask, Patch, bit};
use smallvec::SmallVec;

use super::prices::Prices;
use super::shape::{Remainder, Shape};
use super::solutions::Solutions;

/// About what part of their cost later branches save by one more mark.
const WORTH_OF_A_MARK: f64 = 0.02;
/// A lower cost than another, by more than rounding.
const CLEARLY: f64 = 1e-12;

type Sets = SmallVec<[Mask; 16]>;

/// The solutions that contain `deleted` and avoid `marked`.
#[derive(Debug, Clone, Copy)]
pub struct Case {
    pub deleted: Mask,
    pub marked: Mask,
}

/// A node of the decision tree.
#[derive(Debug, Clone, Copy)]
pub struct Decision {
    pub case: Case,
    /// Of what is left once the case's vertices are deleted.
    cost: f64,
    /// If a branch stops here, the entry that it carries, if any.
    pub stop: Option<Option<usize>>,
}

/// What a list of sets stands for.
#[derive(Clone, Copy, PartialEq)]
enum Listed {
    /// Every solution of their case contains one of them. It takes that to mark a vertex.
    All,
    /// The other solutions are left to later branches.
    Some,
}

pub struct Cover<'a> {
    pub solutions: Solutions<'a>,
    prices: &'a Prices,
    /// For each vertex, the number of its twins over z.
    steps: Vec<f64>,
    /// For each vertex, those that its deletion can make needless.
    rivals: Vec<Mask>,
    /// The root comes first, and the branches are in order.
    pub decisions: Vec<Decision>,
}

impl<'a> Cover<'a> {
    /// Gives `None` if the patch has too many solutions.
    pub fn of(patch: &'a Patch, prices: &'a Prices) -> Option<Self> {
        let mut solutions = Solutions::new(patch);
        let minimal = solutions.minimal(prices.most_solutions)?;
        let steps =
            solutions.twins.iter().map(|&twins| size(twins) as f64 / prices.factor).collect();
        let rivals = |v| patch.around(patch.around(bit(v)) & solutions.crowded);
        let rivals = (0..patch.len()).map(rivals).collect();
        let mut cover = Self { solutions, prices, steps, rivals, decisions: Vec::new() };
        cover.decide(Case { deleted: 0, marked: patch.marked }, &minimal, Listed::All);
        Some(cover)
    }

    /// Σ potential / z^|B| over the branches.
    pub fn cost(&self) -> f64 {
        self.decisions.first().map_or(0.0, |root| root.cost)
    }

    /// Gives `None` if no vertex is sure to stay heavy.
    pub fn remainder(&self, case: Case) -> Option<Remainder<'a>> {
        let Solutions { patch, crowded, light, .. } = self.solutions;
        let marked = || case.marked | self.solutions.implied_marks(case.deleted);
        Remainder::of(patch, (crowded, light), case.deleted, marked)
    }

    /// Each shape that a branch could carry, or could if it stopped earlier, with the cost at stake.
    pub fn wishes(&self) -> Vec<(Shape, f64)> {
        let mut wishes = Vec::<(Shape, f64)>::new();
        for &Decision { case, cost, .. } in self.decisions.iter().skip(1) {
            let part = cost * self.price(case.deleted);
            for shape in self.remainder(case).iter().flat_map(Remainder::shapes) {
                match wishes.iter_mut().find(|wish| wish.0 == shape) {
                    Some(wish) => wish.1 += part,
                    None => wishes.push((shape, part)),
                }
            }
        }
        wishes
    }

    fn price(&self, deleted: Mask) -> f64 {
        members(deleted).map(|v| self.steps[v]).product()
    }

    /// Each of `sets` is a solution of `case` that needs all its other vertices.
    fn decide(&mut self, case: Case, sets: &[Mask], listed: Listed) -> f64 {
        if sets.is_empty() {
            return 0.0;
        }
        let is_solved = sets.contains(&case.deleted);
        let (cost, carried) = match case.deleted {
            // An empty branch would never end.
            0 => (f64::INFINITY, None),
            _ if is_solved => (1.0, None),
            _ => self.remainder(case).map_or((1.0, None), |left| self.prices.of(&left)),
        };
        let start = self.decisions.len();
        self.decisions.push(Decision { case, cost, stop: Some(carried) });
        if let Some(v) = (!is_solved).then(|| self.most_frequent(case, sets)).flatten() {
            match self.split(case, sets, v, listed, cost) {
                going_on if going_on < cost - CLEARLY => {
                    self.decisions[start] = Decision { case, cost: going_on, stop: None }
                }
                _ => self.decisions.truncate(start + 1),
            }
        }
        self.decisions[start].cost
    }

    /// Small sets are dear, so they weigh more.
    fn most_frequent(&self, case: Case, sets: &[Mask]) -> Option<usize> {
        let (mut weights, mut candidates) = ([0.0; MOST_VERTICES], 0);
        for rest in sets.iter().map(|set| set & !case.deleted) {
            let price = self.price(rest);
            members(rest).for_each(|v| weights[v] += price);
            candidates |= rest;
        }
        members(candidates).for_each(|v| weights[v] /= self.steps[v]);
        members(candidates).max_by(|&a, &b| weights[a].total_cmp(&weights[b]))
    }

    /// The solutions with `v`, and then the others. It may give up at a cost above `enough`.
    fn split(&mut self, case: Case, sets: &[Mask], v: usize, listed: Listed, enough: f64) -> f64 {
        let (mut with, mut without) =
            (Sets::with_capacity(sets.len()), Sets::with_capacity(sets.len()));
        for &set in sets {
            if set & bit(v) != 0 { with.push(set) } else { without.push(set) }
        }
        let (taken, needing) = (Case { deleted: case.deleted | bit(v), ..case }, with.len());
        if listed == Listed::All {
            // For a mark on v, its side must also cover the solutions that have it and do not need it.
            let rivals = self.rivals[v] & !taken.deleted;
            for set in without.iter().map(|set| set | bit(v)) {
                if self.solutions.needs_all(set, rivals) && !self.solutions.has_exchange(set) {
                    with.push(set);
                }
            }
        }
        let start = self.decisions.len();
        let (first, rest) = self.decide_with(v, case, &with, listed);
        let second =
            if first < enough { self.decide(rest, &without, listed) } else { f64::INFINITY };
        if with.len() == needing {
            return first + second;
        }
        // It may be cheaper to leave those to the other side, and do without the mark.
        let middle = self.decisions.len();
        let (mut other, rest) = self.decide_with(v, case, &with[..needing], Listed::Some);
        let is_promising =
            second.is_infinite() || first - other > WORTH_OF_A_MARK * second + CLEARLY;
        other += if other < enough && is_promising {
            self.decide(rest, &without, listed)
        } else {
            f64::INFINITY
        };
        if other < first + second {
            self.decisions.drain(start..middle);
            other
        } else {
            self.decisions.truncate(middle);
            first + second
        }
    }

    /// The cost of the side that has `v`, and the case that is then left.
    fn decide_with(&mut self, v: usize, case: Case, sets: &[Mask], listed: Listed) -> (f64, Case) {
        let start = self.decisions.len();
        let cost = self.steps[v]
            * self.decide(Case { deleted: case.deleted | bit(v), ..case }, sets, listed);
        let covers_all = listed == Listed::All || self.decisions.len() == start + 1;
        let marked = case.marked | if covers_all { self.solutions.twins[v] } else { 0 };
        (cost, Case { marked, ..case })
    }
}
