use bdvd_search::Task;
use rand::seq::index;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Row, Simplex};
use crate::Techniques;
use crate::context::Context;

const N: usize = 20;
/// The objective is perturbed by up to 10⁻⁵ in each column.
const ERROR: f64 = 1e-3;

/// It holds while at most one of its columns is above 0.
fn random_row(random: &mut ChaCha8Rng) -> Row {
    let length = random.random_range(2..=7);
    let columns = index::sample(random, N, length).into_iter();
    let terms: Vec<_> = columns.map(|v| (v as u32, random.random_range(1..=4))).collect();
    let coefficients = || terms.iter().map(|&(_, a)| a);
    let limit = random.random_range(coefficients().max().unwrap()..coefficients().sum());
    Row { terms, limit, lemma: None }
}

fn with_rows(count: usize, random: &mut ChaCha8Rng) -> Simplex {
    let mut simplex = Simplex::new(N);
    (0..count).for_each(|_| simplex.add_row(random_row(random)));
    simplex
}

fn solve(simplex: &mut Simplex, cutoff: f64, pivots: usize) {
    let task = Task::minimize(0);
    simplex.solve(&mut Context::new(&task, Techniques::ALL), cutoff, pivots).unwrap();
}

/// Checks that y is feasible, and that the prices are a dual solution of the same value. By weak
/// duality both are then optimal. Returns that value.
fn checked_optimum(simplex: &Simplex) -> f64 {
    let y = simplex.y();
    for (y, (low, high)) in y.iter().zip(&simplex.bounds) {
        assert!(low - 1e-6 <= *y && *y <= high + 1e-6, "{y} is out of bounds");
    }
    for row in simplex.rows() {
        let left: f64 = row.terms.iter().map(|&(v, a)| f64::from(a) * y[v as usize]).sum();
        assert!(left <= f64::from(row.limit) + 1e-6, "a row is broken");
    }
    let (mut dual, mut reduced_costs) = (0.0, [1.0; N]);
    for (row, price) in simplex.prices() {
        assert!(price >= 0.0);
        dual += price * f64::from(row.limit);
        row.terms.iter().for_each(|&(v, a)| reduced_costs[v as usize] -= price * f64::from(a));
    }
    for (cost, (low, high)) in reduced_costs.iter().zip(&simplex.bounds) {
        dual += cost * if *cost > 0.0 { high } else { low };
    }
    let primal: f64 = y.iter().sum();
    assert!((dual - primal).abs() < ERROR, "{primal} is not {dual}");
    assert!((primal..primal + ERROR).contains(&simplex.certify().0));
    primal
}

#[test]
fn it_stays_optimal_while_rows_and_bounds_change() {
    let (mut fractional, mut dropped, mut risen) = (0, 0, 0);
    for seed in 0..60 {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let (mut simplex, mut last) = (with_rows(15, random), f64::INFINITY);
        for _ in 0..20 {
            solve(&mut simplex, 0.0, 1000);
            let optimum = checked_optimum(&simplex);
            fractional += usize::from((optimum - optimum.round()).abs() > 0.01);
            risen += usize::from(optimum > last + 0.01);
            last = optimum;

            if random.random_bool(0.4) {
                dropped += simplex.drop_loose_rows().len();
                // The basis is still optimal, so this takes no pivot.
                solve(&mut simplex, 0.0, 0);
                assert!((checked_optimum(&simplex) - optimum).abs() < ERROR);
            }
            (0..random.random_range(0..4)).for_each(|_| simplex.add_row(random_row(random)));
            simplex.bounds.fill((0.0, 1.0));
            (0..3).for_each(|_| simplex.bounds[random.random_range(0..N)] = (0.0, 0.0));
            simplex.bounds[random.random_range(0..N)] = (1.0, 1.0);
        }
    }
    assert!(fractional > 500 && dropped > 500 && risen > 200, "{fractional} {dropped} {risen}");
}

#[test]
fn the_bound_holds_wherever_a_solve_stops() {
    let (mut loose, mut cut_short) = (0, 0);
    for seed in 0..100 {
        let fresh = || with_rows(30, &mut ChaCha8Rng::seed_from_u64(seed));
        let mut simplex = fresh();
        solve(&mut simplex, 0.0, 1000);
        let optimum = checked_optimum(&simplex);
        for pivots in 0..8 {
            let mut simplex = fresh();
            solve(&mut simplex, 0.0, pivots);
            assert!(simplex.certify().0 >= optimum);
            loose += usize::from(simplex.certify().0 > optimum + 0.1);
        }
        let mut simplex = fresh();
        solve(&mut simplex, optimum + 1.0, 1000);
        assert!((optimum..optimum + 1.0 + ERROR).contains(&simplex.certify().0));
        cut_short += usize::from(simplex.certify().0 > optimum + 0.1);
    }
    assert!(loose > 400 && cut_short > 50, "{loose} {cut_short}");
}

#[test]
fn the_multipliers_of_a_column_cancel_the_other_fractional_ones() {
    let mut pairs = 0;
    for seed in 0..50 {
        let mut simplex = with_rows(30, &mut ChaCha8Rng::seed_from_u64(seed));
        solve(&mut simplex, 0.0, 1000);
        let fractional = || (0..N).filter(|&v| (0.01..0.99).contains(&simplex.y()[v]));
        for v in fractional() {
            let mut sum = [0.0; N];
            for (row, times) in simplex.multipliers(v as u32) {
                row.terms.iter().for_each(|&(u, a)| sum[u as usize] += times * f64::from(a));
            }
            assert!(fractional().all(|u| (sum[u] - f64::from(u == v)).abs() < 1e-6));
            pairs += fractional().count() - 1;
        }
    }
    assert!(pairs > 1000, "{pairs}");
}
