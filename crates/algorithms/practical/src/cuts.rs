//! Inequalities that strengthen the relaxation. All are derived in integers, so all are valid.
//!
//! - *Lifting* starts from a star and adds nearby vertices, each with the largest coefficient
//!   that an exact search allows. That finds cliques, bicliques and much in between.
//! - *Rounding* adds up tight rows with the multipliers of the basis, and rounds down.

use std::collections::BTreeMap;

use bdvd_graph::bitmask::members;

use super::proof::{Id, Lemma, Proof, Sum, sum};
use super::simplex::{Row, Simplex};
use super::subproblem::{Fate, Subproblem};

/// A lifted inequality has at most this many vertices.
const MOST_LIFTED: usize = 32;
/// A search for one coefficient gives up, with 0, after this many steps.
const STEPS_PER_COEFFICIENT: usize = 2000;
const LARGEST_DENOMINATOR: i64 = 24;

/// An inequality over a few vertices, with the graph on them as bitsets.
struct Lifting<'a> {
    instance: &'a Subproblem,
    row: Row,
    around: [u32; MOST_LIFTED + 1],
    room: [i32; MOST_LIFTED + 1],
    steps: usize,
}

impl<'a> Lifting<'a> {
    fn new(instance: &'a Subproblem, terms: &[(u32, i32)], limit: i32) -> Self {
        let row = Row { terms: Vec::new(), limit, lemma: None };
        let mut lifting = Self { instance, row, around: [0; _], room: [0; _], steps: 0 };
        terms.iter().for_each(|&(v, coefficient)| _ = lifting.place(v, coefficient));
        lifting
    }

    /// Adds `v` to the graph, and returns its place.
    fn place(&mut self, v: u32, coefficient: i32) -> usize {
        let new = self.row.terms.len();
        self.around[new] = 0;
        for (old, &(u, _)) in self.row.terms.iter().enumerate() {
            let is_edge = u32::from(self.instance.adjacent(v, u));
            self.around[new] |= is_edge << old;
            self.around[old] = self.around[old] & !(1 << new) | is_edge << new;
        }
        self.room[new] = self.instance.capacity(v);
        self.row.terms.push((v, coefficient));
        new
    }

    /// Raises `best` to the most that the left side reaches with `chosen` and `v` staying. `done`
    /// hears each set of vertices once all its extensions are searched.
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
        let touched = self.around[v] & (chosen | open);
        members(touched).for_each(|u| self.room[u] -= 1);
        for u in members(touched | 1 << v) {
            if chosen >> u & 1 == 1 && self.room[u] <= 0 {
                open &= !self.around[u];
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

    /// Adds `v` if it earns a positive coefficient. Returns the work done.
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

/// Lifts `seed`, by the vertices with the largest y first. Adds its cost to `work`.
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

/// Supposes that `row` is broken, and repeats its searches from the last back. Each shows that its vertex
/// cannot stay then. That leaves the first `seeded` terms, which are those of `star`.
fn justify_lifted(proof: &mut Proof, root: &Subproblem, row: &Row, star: Id, seeded: usize) -> Id {
    let deleted = Vec::from_iter(row.terms.iter().map(|&(v, _)| proof.literal(v, Fate::Deleted)));
    // Only a sum above the row's limit is of interest, and there is none.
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

/// The Chvátal–Gomory cut for the fractional `v`, if its multipliers are simple fractions.
pub fn rounded(simplex: &Simplex, v: u32, longest: usize, work: &mut usize) -> Option<Row> {
    let multipliers: Vec<_> = simplex.multipliers(v).collect();
    *work += simplex.rows().len() + 30 * multipliers.len();
    let is_whole = |x: f64| (x - x.round()).abs() < 1e-6;
    let denominator = (2..=LARGEST_DENOMINATOR)
        .find(|&q| multipliers.iter().all(|(_, x)| is_whole(x * q as f64)))?;
    let y = simplex.y();
    let cut = |factor: i64| {
        let (mut sum, mut limit) = (BTreeMap::<u32, i64>::new(), 0);
        let (mut rows, mut dropped) = (Sum::default(), Vec::new());
        for (row, x) in &multipliers {
            let times = ((x * denominator as f64).round() as i64 % denominator * factor)
                .rem_euclid(denominator);
            limit += times * i64::from(row.limit);
            rows.0.extend(row.lemma.clone().filter(|_| times > 0).map(|lemma| (lemma, times)));
            for &(u, a) in row.terms.iter().filter(|_| times > 0) {
                *sum.entry(u).or_default() += times * i64::from(a);
            }
        }
        let mut terms = Vec::new();
        for (u, a) in sum {
            // Adding y ≤ 1 rounds a coefficient up instead, which loses less where y is large.
            let added = if y[u as usize] > 0.5 { (-a).rem_euclid(denominator) } else { 0 };
            limit += added;
            if !rows.0.is_empty() && (a + added) % denominator != 0 {
                dropped.push((u, a % denominator));
            }
            terms.push((u, i16::try_from((a + added) / denominator).ok()?.into()));
        }
        terms.retain(|&(_, a)| a != 0);
        let lemma = (!rows.0.is_empty()).then(|| rounding(rows, dropped, denominator));
        (terms.len() <= longest).then_some(Row {
            terms,
            limit: (limit / denominator).try_into().ok()?,
            lemma,
        })
    };
    // The multiple that leaves the largest remainder on the right is the most violated.
    let remainder = (y[v as usize] * denominator as f64).round() as i64;
    *work += 60 * multipliers.iter().map(|(row, _)| row.terms.len()).sum::<usize>();
    cut((1..denominator).max_by_key(|factor| (factor * remainder).rem_euclid(denominator))?)
}

/// A proof's division rounds each coefficient up. So what is to be rounded down is `dropped` first.
fn rounding(rows: Sum, dropped: Vec<(u32, i64)>, denominator: i64) -> Lemma {
    Lemma::new(move |proof, root| {
        let rows = rows.steps(proof, root);
        let drop =
            |&(v, times): &(u32, i64)| format!(" {} {times} * +", proof.literal(v, Fate::Kept));
        let dropped = String::from_iter(dropped.iter().map(drop));
        // The first row has nothing before it to be added to.
        proof.lines.pol(format_args!("{}{dropped} {denominator} d", rows.replacen(" +", "", 1)))
    })
}
