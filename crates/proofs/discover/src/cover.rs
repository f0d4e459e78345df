//! Chooses the branches of a patch's rule, so that each local solution contains one of them.
//!
//! The branches are the leaves of a decision tree. A node of it stands for a *case*: the solutions that
//! contain the set D and avoid the set M. It either stops, and D becomes a branch, or splits on a vertex
//! v into the solutions with v and those without. With the factor z,
//!
//! ```text
//! cost(D, M) = min( φ(D, M),  twins(v) / z · cost(D + v, M) + cost(D, M + v) ),
//! ```
//!
//! where φ is the least potential that the child of the branch D can start with, given the marks M.
//! A case with no solution costs 0. The rule costs cost(∅, the patch's marks), which is Σ φ / z^|B|.
//!
//! For the solutions {a}, {b, c} and {b, e}, it splits on a, and then on b. The branch {b} may mark a,
//! and it stops there if what it carries costs less than 2/z, which is what {b, c} and {b, e} add.

use bdvd_graph::bitmask::members;
use bdvd_patch::exchange::size;
use bdvd_patch::{MOST_VERTICES, Mask, Patch, bit};
use smallvec::SmallVec;

use crate::prices::Prices;
use crate::solutions::Solutions;
use crate::star::{CarriableStar, Remainder};

/// About what part of their cost later branches save by one more mark.
const WORTH_OF_A_MARK: f64 = 0.02;
/// Two costs that are closer than this count as equal.
const ROUNDING: f64 = 1e-12;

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
    pub action: Action,
    /// cost(D, M).
    cost: f64,
}

#[derive(Debug, Clone, Copy)]
pub enum Action {
    Split,
    /// Its deleted vertices are a branch, whose child starts at this starting patch or else at a root.
    Stop {
        carried: Option<usize>,
    },
}

/// The solutions that one case has to cover. Each needs all its vertices outside D.
#[derive(Clone, Copy)]
struct ToCover<'s> {
    sets: &'s [Mask],
    /// Every solution of the case contains one of the sets. Otherwise some are left to later branches,
    /// and no mark can follow from covering these.
    is_complete: bool,
}

/// The two terms of a split.
#[derive(Clone, Copy)]
struct SplitCost {
    with: f64,
    without: f64,
}

pub struct Cover<'a> {
    pub solutions: Solutions<'a>,
    prices: &'a Prices,
    /// For each vertex, twins(v) / z.
    vertex_prices: Vec<f64>,
    /// For each vertex, those that its deletion can make needless.
    rivals: Vec<Mask>,
    /// In preorder, so the root comes first and the branches are in order.
    pub decisions: Vec<Decision>,
}

impl SplitCost {
    fn total(self) -> f64 {
        self.with + self.without
    }
}

impl<'a> Cover<'a> {
    /// Gives `None` if the patch has too many solutions.
    pub fn of(patch: &'a Patch, prices: &'a Prices) -> Option<Self> {
        let mut solutions = Solutions::new(patch);
        let minimal = solutions.minimal(prices.most_solutions)?;
        let vertex_prices =
            solutions.twins.iter().map(|&twins| size(twins) as f64 / prices.factor).collect();
        let rivals = |v| patch.around(patch.around(bit(v)) & solutions.crowded);
        let rivals = (0..patch.len()).map(rivals).collect();
        let mut cover = Self { solutions, prices, vertex_prices, rivals, decisions: Vec::new() };
        let all = ToCover { sets: &minimal, is_complete: true };
        cover.decide(Case { deleted: 0, marked: patch.marked }, all);
        Some(cover)
    }

    /// Σ φ / z^|B| over the branches.
    pub fn cost(&self) -> f64 {
        self.decisions.first().map_or(0.0, |root| root.cost)
    }

    /// Gives `None` if no vertex is sure to stay heavy.
    pub fn remainder(&self, case: Case) -> Option<Remainder<'a>> {
        let Solutions { patch, crowded, light, .. } = self.solutions;
        let marked = || case.marked | self.solutions.implied_marks(case.deleted);
        Remainder::of(patch, (crowded, light), case.deleted, marked)
    }

    /// Each star that a branch could carry, or could if it stopped earlier.
    pub fn carriable_stars(&self) -> Vec<CarriableStar> {
        let mut all = Vec::<CarriableStar>::new();
        for &Decision { case, cost, .. } in self.decisions.iter().skip(1) {
            let cost_at_stake = cost * self.price(case.deleted);
            for star in self.remainder(case).iter().flat_map(Remainder::stars) {
                match all.iter_mut().find(|known| known.star == star) {
                    Some(known) => known.cost_at_stake += cost_at_stake,
                    None => all.push(CarriableStar { star, cost_at_stake }),
                }
            }
        }
        all
    }

    fn price(&self, deleted: Mask) -> f64 {
        members(deleted).map(|v| self.vertex_prices[v]).product()
    }

    /// Adds the decisions for `case`, and returns cost(D, M).
    fn decide(&mut self, case: Case, to_cover: ToCover) -> f64 {
        if to_cover.sets.is_empty() {
            return 0.0;
        }
        let is_solved = to_cover.sets.contains(&case.deleted);
        let (stop, place) = (self.stop_at(case, is_solved), self.decisions.len());
        self.decisions.push(stop);
        if !is_solved && let Some(v) = self.most_frequent(case, to_cover.sets) {
            let cost = self.split(case, v, to_cover, stop.cost);
            if cost < stop.cost - ROUNDING {
                self.decisions[place] = Decision { case, action: Action::Split, cost };
            } else {
                self.decisions.truncate(place + 1);
            }
        }
        self.decisions[place].cost
    }

    /// The decision to stop, at the cost φ(D, M).
    fn stop_at(&self, case: Case, is_solved: bool) -> Decision {
        let (cost, carried) = match case.deleted {
            // An empty branch would never end.
            0 => (f64::INFINITY, None),
            _ if is_solved => (1.0, None),
            _ => self.remainder(case).map_or((1.0, None), |left| self.prices.of(&left)),
        };
        Decision { case, action: Action::Stop { carried }, cost }
    }

    /// The vertex to split on. Small sets cost most as branches, so they count for more.
    fn most_frequent(&self, case: Case, sets: &[Mask]) -> Option<usize> {
        let (mut weights, mut candidates) = ([0.0; MOST_VERTICES], 0);
        for rest in sets.iter().map(|set| set & !case.deleted) {
            let price = self.price(rest);
            members(rest).for_each(|v| weights[v] += price);
            candidates |= rest;
        }
        members(candidates).for_each(|v| weights[v] /= self.vertex_prices[v]);
        members(candidates).max_by(|&a, &b| weights[a].total_cmp(&weights[b]))
    }

    /// Adds the decisions on both sides of `v`, and returns their cost. It may give up above `limit`.
    ///
    /// To mark v on the second side, the first must also cover the solutions that have v and do not
    /// need it. That can cost more than the mark saves, so both ways are tried.
    fn split(&mut self, case: Case, v: usize, to_cover: ToCover, limit: f64) -> f64 {
        let (mut with, without): (Sets, Sets) =
            to_cover.sets.iter().copied().partition(|set| set & bit(v) != 0);
        let (needing_v, without) = (with.len(), ToCover { sets: &without, ..to_cover });
        if to_cover.is_complete {
            self.add_with_needless(v, case, without.sets, &mut with);
        }
        let (first_try, all) = (self.decisions.len(), ToCover { sets: &with, ..to_cover });
        let marking = self.decide_sides(case, v, [all, without], |cost| cost < limit);
        if with.len() == needing_v {
            return marking.total();
        }

        let second_try = self.decisions.len();
        let needing = ToCover { sets: &with[..needing_v], is_complete: false };
        let saves_more_than_the_mark = |cost: f64| {
            marking.without.is_infinite()
                || marking.with - cost > WORTH_OF_A_MARK * marking.without + ROUNDING
        };
        let may_win = |cost| cost < limit && saves_more_than_the_mark(cost);
        let not_marking = self.decide_sides(case, v, [needing, without], may_win);
        if not_marking.total() < marking.total() {
            self.decisions.drain(first_try..second_try);
            not_marking.total()
        } else {
            self.decisions.truncate(second_try);
            marking.total()
        }
    }

    /// Puts `v` into each of `sets`, and adds to `with` those that then still have to be covered.
    fn add_with_needless(&mut self, v: usize, case: Case, sets: &[Mask], with: &mut Sets) {
        let rivals = self.rivals[v] & !(case.deleted | bit(v));
        for set in sets.iter().map(|set| set | bit(v)) {
            if self.solutions.needs_all(set, rivals) && !self.solutions.has_exchange(set) {
                with.push(set);
            }
        }
    }

    /// Decides the side with `v`, and then the one without. If `may_win` rejects the cost of the first,
    /// the second is skipped and counts as infinite.
    fn decide_sides(
        &mut self,
        case: Case,
        v: usize,
        [with, without]: [ToCover; 2],
        may_win: impl Fn(f64) -> bool,
    ) -> SplitCost {
        let before = self.decisions.len();
        let taken = Case { deleted: case.deleted | bit(v), ..case };
        let first = self.vertex_prices[v] * self.decide(taken, with);
        // The single branch D + v covers every solution with v, whichever were listed.
        let may_mark = with.is_complete || self.decisions.len() == before + 1;
        let marked = case.marked | if may_mark { self.solutions.twins[v] } else { 0 };
        let second = if may_win(first) {
            self.decide(Case { marked, ..case }, without)
        } else {
            f64::INFINITY
        };
        SplitCost { with: first, without: second }
    }
}
