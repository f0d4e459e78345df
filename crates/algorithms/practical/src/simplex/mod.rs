//! A dual simplex method for "maximise Σ y, with rows `a·y ≤ b` and bounds on each y".
//!
//! The search adds rows, drops rows and moves bounds thousands of times a second, and stops a
//! solve as soon as the bound prunes. The LP crates for Rust offer no such warm starts. Only the
//! *kernel* of the basis is inverted: the tight rows by the basic columns.
//!
//! No answer rests on its accuracy. [`Simplex::certify`] turns any multipliers into a valid bound.

mod pivot;

use super::context::{Context, Stopped};
use super::proof::{Lemma, Proof};
use super::subproblem::Fate;

const TOLERANCE: f64 = 1e-7;
const NOWHERE: u32 = u32::MAX;

#[derive(Clone)]
pub struct Row {
    pub terms: Vec<(u32, i32)>,
    pub limit: i32,
    /// Only in a run with a proof.
    pub lemma: Option<Lemma>,
}

impl Row {
    /// As a proof has it, in x = 1 − y.
    pub fn in_proof(&self, proof: &Proof) -> String {
        let term = |&(v, a): &(u32, i32)| format!("{a} {} ", proof.literal(v, Fate::Deleted));
        let total: i64 = self.terms.iter().map(|&(_, a)| i64::from(a)).sum();
        format!(
            "{}>= {}",
            String::from_iter(self.terms.iter().map(term)),
            total - i64::from(self.limit)
        )
    }

    pub fn violation(&self, y: &[f64]) -> f64 {
        self.terms.iter().map(|&(v, a)| f64::from(a) * y[v as usize]).sum::<f64>()
            - f64::from(self.limit)
    }
}

/// Variables are the columns, and then one slack for each row.
#[derive(Clone, Default)]
pub struct Basis {
    /// `inverse[c][r]` for the basic column `columns[c]` and the tight row `tight[r]`.
    inverse: Vec<Vec<f64>>,
    columns: Vec<u32>,
    tight: Vec<u32>,
    /// A column's place in `columns`, or a slack's in `tight`.
    place: Vec<u32>,
    value: Vec<f64>,
    reduced_cost: Vec<f64>,
    /// The steepest-edge weight of a basic variable.
    weight: Vec<f64>,
    objective: f64,
}

pub struct Simplex {
    n: usize,
    rows: Vec<Row>,
    /// Each column's entries, as (row, coefficient).
    entries: Vec<Vec<(u32, f64)>>,
    /// Each is 1, plus a little that breaks ties.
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

    fn reset(&mut self) {
        let all = self.n + self.rows.len();
        let (place, weight) = (vec![NOWHERE; all], vec![1.0; all]);
        self.basis = Basis {
            place,
            weight,
            value: vec![1.0; all],
            reduced_cost: vec![0.0; all],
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

    /// Takes out the rows that are not tight, and returns them.
    pub fn drop_loose_rows(&mut self) -> Vec<Row> {
        let (n, old) = (self.n, std::mem::take(&mut self.rows));
        let (places, values) = (self.basis.place.split_off(n), self.basis.value.split_off(n));
        let (weights, costs) =
            (self.basis.weight.split_off(n), self.basis.reduced_cost.split_off(n));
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

    /// For a basic column, the multipliers of the tight rows whose sum isolates it.
    pub fn multipliers(&self, v: u32) -> impl Iterator<Item = (&Row, f64)> {
        let inverse = self
            .basis
            .inverse
            .get(self.basis.place[v as usize] as usize)
            .map_or(&[][..], |row| row);
        self.basis
            .tight
            .iter()
            .zip(inverse)
            .filter(|(_, x)| x.abs() > TOLERANCE)
            .map(|(&i, &x)| (&self.rows[i as usize], x))
    }

    /// The tight rows that a bound rests on, each with its multiplier.
    pub fn prices(&self) -> impl Iterator<Item = (&Row, f64)> {
        let priced =
            |&i: &u32| (&self.rows[i as usize], -self.basis.reduced_cost[self.n + i as usize]);
        self.basis.tight.iter().map(priced).filter(|&(_, price)| price > 0.0 && price < 1e3)
    }

    /// A true upper bound on Σ y, and how much it falls for each unit that a y moves off the
    /// bound that it prefers: positive for the upper one. This is weak duality, from the rows.
    pub fn certify(&self) -> (f64, Vec<f64>) {
        let (mut bound, mut gain) = (0.0, vec![1.0; self.n]);
        for (row, price) in self.prices() {
            bound += price * f64::from(row.limit);
            row.terms.iter().for_each(|&(v, a)| gain[v as usize] -= price * f64::from(a));
        }
        bound += gain
            .iter()
            .zip(&self.bounds)
            .map(|(gain, (low, high))| (gain * low).max(gain * high))
            .sum::<f64>();
        // The margin is far above the rounding error of these sums.
        (bound + 1e-5, gain)
    }

    /// Recomputes prices and values from the inverse. False if that has drifted.
    fn refresh(&mut self) -> bool {
        let (n, basis) = (self.n, &mut self.basis);
        let mut prices = vec![0.0; basis.tight.len()];
        for (row, &v) in basis.inverse.iter().zip(&basis.columns) {
            prices.iter_mut().zip(row).for_each(|(price, x)| *price += self.cost[v as usize] * x);
        }
        basis.reduced_cost[..n].copy_from_slice(&self.cost);
        for (&i, price) in basis.tight.iter().zip(prices) {
            basis.reduced_cost[n + i as usize] = -price;
            self.rows[i as usize]
                .terms
                .iter()
                .for_each(|&(v, a)| basis.reduced_cost[v as usize] -= price * f64::from(a));
        }
        for (v, &(low, high)) in self.bounds.iter().enumerate() {
            basis.value[v] = match basis.reduced_cost[v] {
                _ if basis.place[v] != NOWHERE => 0.0,
                cost if cost.abs() < TOLERANCE => basis.value[v].round().clamp(low, high),
                cost => {
                    if cost > 0.0 {
                        high
                    } else {
                        low
                    }
                }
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
        if !self.refresh() {
            self.reset();
            self.refresh();
        }
        for _ in 0..pivots {
            context.spend(std::mem::take(&mut self.work))?;
            if self.basis.objective < cutoff || !self.pivot() {
                break;
            }
        }
        Ok(())
    }
}

/// Eight running sums, so that the compiler may use vector instructions.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_chunks, a_rest), (b_chunks, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a_chunks.iter().zip(b_chunks) {
        (0..8).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}
