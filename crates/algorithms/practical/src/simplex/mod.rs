//! A dual simplex method for "maximise Σ y, with rows `a·y ≤ b` and bounds on each y".
//!
//! The search adds rows, drops rows and moves bounds thousands of times a second, and stops a
//! solve as soon as the bound prunes. The LP crates for Rust offer no such warm starts.
//!
//! A row is *tight* if its slack b − a·y is nonbasic, and so 0. Most rows are not. So only the square
//! part of the basis that has the tight rows and the basic columns is inverted, as a dense matrix.
//!
//! No answer rests on its accuracy. [`Simplex::certify`] turns any multipliers into a valid bound.

mod pivot;
#[cfg(test)]
mod tests;

use bdvd_search::with_bit_instructions;

use super::context::{Context, Stopped};
use super::proof::{Lemma, Proof};
use super::subproblem::Fate;

const TOLERANCE: f64 = 1e-7;
const NOWHERE: u32 = u32::MAX;

/// The inequality Σ a·y(v) ≤ `limit`, over its terms (v, a).
#[derive(Clone)]
pub struct Row {
    pub terms: Vec<(u32, i32)>,
    pub limit: i32,
    /// Only in a run with a proof.
    pub lemma: Option<Lemma>,
}

impl Row {
    /// The same inequality in the proof's variables x = 1 − y, which are 1 for a deleted vertex.
    pub fn in_proof(&self, proof: &Proof) -> String {
        let term = |&(v, a): &(u32, i32)| format!("{a} {} ", proof.literal(v, Fate::Deleted));
        let total: i64 = self.terms.iter().map(|&(_, a)| i64::from(a)).sum();
        let terms = String::from_iter(self.terms.iter().map(term));
        format!("{terms}>= {}", total - i64::from(self.limit))
    }

    pub fn violation(&self, y: &[f64]) -> f64 {
        self.terms.iter().map(|&(v, a)| f64::from(a) * y[v as usize]).sum::<f64>()
            - f64::from(self.limit)
    }
}

/// The variables are numbered with the n columns first. The slack of row i is variable n + i.
#[derive(Clone, Default)]
pub struct Basis {
    /// `inverse[c][r]` for the basic column `columns[c]` and the tight row `tight[r]`.
    inverse: Vec<Vec<f64>>,
    columns: Vec<u32>,
    tight: Vec<u32>,
    /// By variable: a basic column's place in `columns`, a tight row's in `tight`, or else `NOWHERE`.
    place: Vec<u32>,
    value: Vec<f64>,
    reduced_cost: Vec<f64>,
    /// The steepest-edge weight of a basic variable.
    weight: Vec<f64>,
    objective: f64,
}

#[derive(Clone)]
pub struct Simplex {
    n: usize,
    rows: Vec<Row>,
    /// Each column's entries, as (row, coefficient).
    entries: Vec<Vec<(u32, f64)>>,
    /// The objective's coefficients. Each is 1, perturbed by up to 10⁻⁵ so that the ratio test has few
    /// ties.
    cost: Vec<f64>,
    pub bounds: Vec<(f64, f64)>,
    pub basis: Basis,
    work: usize,
}

impl Simplex {
    pub fn new(n: usize) -> Self {
        let cost = (0..n as u64)
            .map(|v| 1.0 + (v.wrapping_mul(2_654_435_761) % 1009) as f64 * 1e-8)
            .collect();
        let mut simplex = Self {
            n,
            rows: Vec::new(),
            entries: vec![Vec::new(); n],
            cost,
            bounds: vec![(0.0, 1.0); n],
            basis: Basis::default(),
            work: 0,
        };
        simplex.reset();
        simplex
    }

    /// Goes back to the basis of all slacks, in which no row is tight.
    fn reset(&mut self) {
        let all = self.n + self.rows.len();
        self.basis = Basis {
            place: vec![NOWHERE; all],
            value: vec![1.0; all],
            reduced_cost: vec![0.0; all],
            weight: vec![1.0; all],
            ..Basis::default()
        };
    }

    pub fn y(&self) -> &[f64] {
        &self.basis.value[..self.n]
    }

    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    pub fn add_row(&mut self, row: Row) {
        for &(v, a) in &row.terms {
            self.entries[v as usize].push((self.rows.len() as u32, a.into()));
        }
        let slack = -row.violation(self.y());
        self.basis.value.push(slack);
        self.basis.place.push(NOWHERE);
        self.basis.reduced_cost.push(0.0);
        self.basis.weight.push(row.terms.iter().map(|&(_, a)| f64::from(a).powi(2)).sum());
        self.rows.push(row);
    }

    /// Takes out the rows that hold with some slack, and returns them. The optimum stays as it is.
    pub fn drop_loose_rows(&mut self) -> Vec<Row> {
        let (n, old) = (self.n, std::mem::take(&mut self.rows));
        let places = self.basis.place.split_off(n);
        let values = self.basis.value.split_off(n);
        let weights = self.basis.weight.split_off(n);
        let costs = self.basis.reduced_cost.split_off(n);
        self.entries.iter_mut().for_each(Vec::clear);
        let mut dropped = Vec::new();
        for (i, row) in old.into_iter().enumerate() {
            if places[i] == NOWHERE && values[i] > 0.01 {
                dropped.push(row);
                continue;
            }
            let slack = n + self.rows.len();
            self.add_row(row);
            let basis = &mut self.basis;
            (basis.place[slack], basis.weight[slack], basis.reduced_cost[slack]) =
                (places[i], weights[i], costs[i]);
            if places[i] != NOWHERE {
                basis.tight[places[i] as usize] = (slack - n) as u32;
            }
        }
        dropped
    }

    /// The row of the inverse for a basic column `v`. Summed with these multipliers, the tight rows
    /// have the coefficient 1 for `v` and 0 for every other basic column. A nonbasic column has none.
    pub fn multipliers(&self, v: u32) -> impl Iterator<Item = (&Row, f64)> {
        let Basis { inverse, place, tight, .. } = &self.basis;
        let own = inverse.get(place[v as usize] as usize).map_or(&[][..], |row| row);
        let nonzero = tight.iter().zip(own).filter(|(_, x)| x.abs() > TOLERANCE);
        nonzero.map(|(&i, &x)| (&self.rows[i as usize], x))
    }

    /// The tight rows with their dual values, or *prices*. A huge price is left out, since it would
    /// magnify the rounding errors in `certify`.
    pub fn prices(&self) -> impl Iterator<Item = (&Row, f64)> {
        let priced =
            |&i: &u32| (&self.rows[i as usize], -self.basis.reduced_cost[self.n + i as usize]);
        self.basis.tight.iter().map(priced).filter(|&(_, price)| price > 0.0 && price < 1e3)
    }

    /// An upper bound on Σ y that holds however inexact the prices p are, and each column's reduced
    /// cost, its *gain* g = 1 − Σ p·a. By weak duality Σ y ≤ Σ p·b + Σ g·y, and the bound takes each y
    /// at the end of its range that g prefers. So it falls by |g| for each unit that y is forced away
    /// from there.
    pub fn certify(&self) -> (f64, Vec<f64>) {
        let (mut bound, mut gain) = (0.0, vec![1.0; self.n]);
        for (row, price) in self.prices() {
            bound += price * f64::from(row.limit);
            row.terms.iter().for_each(|&(v, a)| gain[v as usize] -= price * f64::from(a));
        }
        let best_end = |(gain, (low, high)): (&f64, &(f64, f64))| (gain * low).max(gain * high);
        bound += gain.iter().zip(&self.bounds).map(best_end).sum::<f64>();
        // The margin is far above the rounding error of these sums.
        (bound + 1e-5, gain)
    }

    /// Recomputes prices and values from the inverse, after bounds or rows have changed. Each nonbasic
    /// column goes to the bound that its reduced cost prefers, which makes the basis dual feasible.
    /// Returns false if the inverse has become too inexact to keep the tight rows tight.
    #[inline(always)]
    fn refresh(&mut self) -> bool {
        let (n, basis) = (self.n, &mut self.basis);
        let mut prices = vec![0.0; basis.tight.len()];
        for (row, &v) in basis.inverse.iter().zip(&basis.columns) {
            prices.iter_mut().zip(row).for_each(|(price, x)| *price += self.cost[v as usize] * x);
        }
        basis.reduced_cost[..n].copy_from_slice(&self.cost);
        for (&i, price) in basis.tight.iter().zip(prices) {
            basis.reduced_cost[n + i as usize] = -price;
            for &(v, a) in &self.rows[i as usize].terms {
                basis.reduced_cost[v as usize] -= price * f64::from(a);
            }
        }
        for (v, &(low, high)) in self.bounds.iter().enumerate() {
            basis.value[v] = match basis.reduced_cost[v] {
                _ if basis.place[v] != NOWHERE => 0.0,
                cost if cost.abs() < TOLERANCE => basis.value[v].round().clamp(low, high),
                cost if cost > 0.0 => high,
                _ => low,
            };
        }
        let room: Vec<_> =
            basis.tight.iter().map(|&i| -self.rows[i as usize].violation(&basis.value)).collect();
        for (row, &v) in basis.inverse.iter().zip(&basis.columns) {
            basis.value[v as usize] = dot(row, &room);
        }
        for (i, row) in self.rows.iter().enumerate() {
            basis.value[n + i] = -row.violation(&basis.value);
            self.work += 2 * row.terms.len();
        }
        basis.objective = dot(&self.cost, &basis.value[..n]);
        self.work += basis.tight.len().pow(2);
        basis.tight.iter().all(|&i| basis.value[n + i as usize].abs() < 1e-5)
    }

    /// Pivots until the solution is feasible, the objective is below `cutoff`, or `pivots` are used.
    pub fn solve(
        &mut self,
        context: &mut Context,
        cutoff: f64,
        pivots: usize,
    ) -> Result<(), Stopped> {
        // Vector instructions change no sum's order, so the result is the same on every processor.
        with_bit_instructions(
            #[inline(always)]
            || {
                // After a reset no row is tight, so the second try cannot fail.
                while !self.refresh() {
                    self.reset();
                }
                for _ in 0..pivots {
                    context.spend(std::mem::take(&mut self.work))?;
                    if self.basis.objective < cutoff || !self.pivot() {
                        break;
                    }
                }
                Ok(())
            },
        )
    }
}

/// Eight running sums, so that the compiler may use vector instructions.
#[inline(always)]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_chunks, a_rest), (b_chunks, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a_chunks.iter().zip(b_chunks) {
        (0..8).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}
