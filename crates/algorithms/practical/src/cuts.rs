//! Cutting planes: inequalities that every solution obeys, and that the relaxation's optimum may break.
//! They are derived in integers, so no rounding error can make one invalid. y(v) is 1 if v stays.
//!
//! - *Sequential lifting* starts from a star's inequality a·y ≤ b, and adds nearby vertices one by one.
//!   The coefficient of v is b, less the most that a·y can be while v stays. For d = 1, the star
//!   y₁ + y₂ + y₃ ≤ 2 in a clique becomes Σ y ≤ 2 over the whole clique.
//! - A *Chvátal–Gomory cut* adds up rows with fractional multipliers, and rounds the sum down.

#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use bdvd_graph::bitmask::members;

use super::proof::{Id, Lemma, Proof, Sum, sum};
use super::simplex::{Row, Simplex};
use super::subproblem::{Fate, Subproblem};

/// A lifted inequality has at most this many vertices.
const MOST_LIFTED: usize = 32;
/// The search for one coefficient gives up after this many steps, and the vertex is left out.
const STEPS_PER_COEFFICIENT: usize = 2000;
const LARGEST_DENOMINATOR: i64 = 24;

/// An inequality that is being lifted. A vertex is known by its place among the terms, and a set of
/// them is a bitmask.
struct Lifting<'a> {
    instance: &'a Subproblem,
    row: Row,
    neighbors: [u32; MOST_LIFTED + 1],
    /// Each vertex's capacity, less its neighbours that `search` has chosen.
    room: [i32; MOST_LIFTED + 1],
    steps: usize,
}

impl<'a> Lifting<'a> {
    fn new(instance: &'a Subproblem, terms: &[(u32, i32)], limit: i32) -> Self {
        let row = Row { terms: Vec::new(), limit, lemma: None };
        let mut lifting = Self { instance, row, neighbors: [0; _], room: [0; _], steps: 0 };
        terms.iter().for_each(|&(v, coefficient)| _ = lifting.place(v, coefficient));
        lifting
    }

    /// Adds a term for `v`, and returns its place.
    fn place(&mut self, v: u32, coefficient: i32) -> usize {
        let new = self.row.terms.len();
        self.neighbors[new] = 0;
        for (old, &(u, _)) in self.row.terms.iter().enumerate() {
            let is_edge = u32::from(self.instance.adjacent(v, u));
            self.neighbors[new] |= is_edge << old;
            self.neighbors[old] = self.neighbors[old] & !(1 << new) | is_edge << new;
        }
        self.room[new] = self.instance.capacity(v);
        self.row.terms.push((v, coefficient));
        new
    }

    /// Branch and bound for the largest left side, which it stores in `best`. The vertices `chosen`
    /// stay and add up to `sum`, `v` joins them, and any of `open` may follow. `done` is called with
    /// each chosen set once all its extensions have been searched.
    fn search(
        &mut self,
        chosen: u32,
        v: usize,
        mut open: u32,
        sum: i32,
        best: &mut i32,
        done: &mut impl FnMut(u32),
    ) {
        let (chosen, sum) = (chosen | 1 << v, sum + self.row.terms[v].1);
        *best = sum.max(*best);
        let touched = self.neighbors[v] & (chosen | open);
        members(touched).for_each(|u| self.room[u] -= 1);
        for u in members(touched | 1 << v) {
            if chosen >> u & 1 == 1 && self.room[u] <= 0 {
                open &= !self.neighbors[u];
            } else if self.room[u] < 0 {
                open &= !(1 << u);
            }
        }
        let mut rest: i32 = members(open).map(|u| self.row.terms[u].1).sum();
        for u in members(open) {
            self.steps += 1;
            if self.steps > STEPS_PER_COEFFICIENT {
                *best = self.row.limit;
            }
            if sum + rest <= *best || *best >= self.row.limit {
                break;
            }
            (open, rest) = (open & !(1 << u), rest - self.row.terms[u].1);
            self.search(chosen, u, open, sum, best, done);
        }
        members(touched).for_each(|u| self.room[u] += 1);
        done(chosen);
    }

    /// Adds `v` with the largest valid coefficient, unless that is 0. Returns the work done.
    fn lift(&mut self, v: u32) -> usize {
        let (new, mut best) = (self.place(v, 0), 0);
        self.steps = 0;
        self.search(0, new, (1 << new) - 1, 0, &mut best, &mut |_| ());
        match self.row.limit - best {
            0 => _ = self.row.terms.pop(),
            coefficient => self.row.terms[new].1 = coefficient,
        }
        20 * (new + self.steps)
    }
}

/// Lifts the star `seed` by vertices that have two or more neighbours in it. Those with a large y and
/// many such neighbours go first, since they add most to the violation. Adds its cost to `work`.
pub fn lifted(instance: &Subproblem, seed: &Row, y: &[f64], work: &mut usize) -> Option<Row> {
    if seed.terms.len() > MOST_LIFTED / 2 {
        return None;
    }
    let mut lifting = Lifting::new(instance, &seed.terms, seed.limit);
    let mut touching: Vec<u32> =
        seed.terms.iter().flat_map(|&(v, _)| instance.free_neighbors(v)).collect();
    *work += 20 * touching.len();
    touching.sort_unstable();
    let runs = touching
        .chunk_by(|a, b| a == b)
        .filter(|run| run.len() >= 2 && seed.terms.iter().all(|&(v, _)| v != run[0]));
    let mut candidates: Vec<_> =
        runs.map(|run| (run[0], (y[run[0] as usize] + 0.01) * run.len() as f64)).collect();
    candidates.sort_by(|a, b| b.1.total_cmp(&a.1));
    for (v, _) in candidates.into_iter().take(2 * MOST_LIFTED) {
        let is_hopeless = y[v as usize] < 1e-6 && lifting.row.violation(y) <= 0.0;
        if lifting.row.terms.len() == MOST_LIFTED || is_hopeless {
            break;
        }
        *work += lifting.lift(v);
    }
    let (row, seeded) = (lifting.row, seed.terms.len());
    let lemma = seed.lemma.clone().map(|star| {
        if row.terms.len() == seeded {
            return star;
        }
        let row = row.clone();
        Lemma::new(move |proof, root| {
            let star = star.id(proof, root);
            justify_lifted(proof, root, &row, star, seeded)
        })
    });
    Some(Row { lemma, ..row })
}

/// Proves the lifted `row` by contradiction. Its first `seeded` terms are those of `star`.
///
/// Suppose that a solution breaks the row. Repeating the search for the last lifted vertex shows that
/// this vertex is deleted, with one clause for each set that the search tries. So it goes on, back to
/// the first lifted vertex. Then the solution breaks `star`.
fn justify_lifted(proof: &mut Proof, root: &Subproblem, row: &Row, star: Id, seeded: usize) -> Id {
    let deleted = Vec::from_iter(row.terms.iter().map(|&(v, _)| proof.literal(v, Fate::Deleted)));
    // With `best` at the row's limit from the start, a search prunes whatever cannot break the row.
    let (mut lifting, mut best) = (Lifting::new(root, &row.terms, row.limit + 1), row.limit);
    let inequality = row.in_proof(proof);
    proof.lines.by_contradiction(inequality, |lines, broken| {
        for place in (seeded..row.terms.len()).rev() {
            lifting.steps = 0;
            lifting.search(0, place, (1 << place) - 1, 0, &mut best, &mut |chosen| {
                lines.rup(format_args!("{}>= 1", sum(members(chosen).map(|place| deleted[place]))));
            });
        }
        lines.pol(format_args!("{broken} {star} +"));
    })
}

/// The Chvátal–Gomory cut from the row of the simplex tableau in which the fractional `v` is basic.
/// There is none unless that row's multipliers have a small common denominator, and the cut has at most
/// `longest` terms. Adds its cost to `work`.
pub fn rounded(simplex: &Simplex, v: u32, longest: usize, work: &mut usize) -> Option<Row> {
    let multipliers: Vec<_> = simplex.multipliers(v).collect();
    *work += simplex.rows().len() + 30 * multipliers.len();
    let is_whole = |x: f64| (x - x.round()).abs() < 1e-6;
    let denominator = (2..=LARGEST_DENOMINATOR)
        .find(|&q| multipliers.iter().all(|(_, x)| is_whole(x * q as f64)))?;
    *work += 60 * multipliers.iter().map(|(row, _)| row.terms.len()).sum::<usize>();
    let (y, numerator) = (simplex.y(), |x: f64| (x * denominator as f64).round() as i64);
    // Any whole multiple of the multipliers gives a cut. It is violated by the fractional part of that
    // multiple of y(v), so take the one for which that is largest.
    let remainder = |factor: &i64| (factor * numerator(y[v as usize])).rem_euclid(denominator);
    let factor = (1..denominator).max_by_key(remainder)?;

    // The sum of the rows, times `denominator`. Only the fractional part of a multiplier is used.
    let (mut sum, mut limit) = (BTreeMap::<u32, i64>::new(), 0);
    let (mut rows, mut rounded_down) = (Sum::default(), Vec::new());
    for &(row, x) in &multipliers {
        let times = (numerator(x) % denominator * factor).rem_euclid(denominator);
        if times > 0 {
            limit += times * i64::from(row.limit);
            rows.0.extend(row.lemma.clone().map(|lemma| (lemma, times)));
            for &(u, a) in &row.terms {
                *sum.entry(u).or_default() += times * i64::from(a);
            }
        }
    }
    let (mut terms, has_proof) = (Vec::new(), !rows.0.is_empty());
    for (u, a) in sum {
        // Adding a multiple of y ≤ 1 rounds a coefficient up instead, which loses less where y is
        // large.
        let added = if y[u as usize] > 0.5 { (-a).rem_euclid(denominator) } else { 0 };
        limit += added;
        if has_proof && (a + added) % denominator != 0 {
            rounded_down.push((u, a % denominator));
        }
        terms.push((u, i16::try_from((a + added) / denominator).ok()?.into()));
    }
    terms.retain(|&(_, a)| a != 0);
    let limit = (limit / denominator).try_into().ok()?;
    let lemma = has_proof.then(|| justify_rounded(rows, rounded_down, denominator));
    (terms.len() <= longest).then_some(Row { terms, limit, lemma })
}

/// Proves such a cut: the sum of `rows`, divided by `denominator`. VeriPB's division rounds each
/// coefficient up. So where one is to be rounded down, its remainder is `dropped` from the sum first.
fn justify_rounded(rows: Sum, dropped: Vec<(u32, i64)>, denominator: i64) -> Lemma {
    Lemma::new(move |proof, root| {
        let rows = rows.steps(proof, root);
        let drop =
            |&(v, times): &(u32, i64)| format!(" {} {times} * +", proof.literal(v, Fate::Kept));
        let dropped = String::from_iter(dropped.iter().map(drop));
        // `steps` puts a `+` after every row, but the first has nothing before it to be added to.
        proof.lines.pol(format_args!("{}{dropped} {denominator} d", rows.replacen(" +", "", 1)))
    })
}
