use bdvd_search::Task;

use super::{lifted, rounded};
use crate::Techniques;
use crate::context::Context;
use crate::simplex::{Row, Simplex};
use crate::subproblem::Subproblem;
use crate::tests::Example;

const N: u32 = 11;

fn left_side(row: &Row, staying: u32) -> i32 {
    row.terms.iter().filter(|&&(v, _)| staying >> v & 1 == 1).map(|&(_, a)| a).sum()
}

fn violation(row: &Row, y: &[f64]) -> f64 {
    let terms = row.terms.iter().map(|&(v, a)| f64::from(a) * y[v as usize]);
    terms.sum::<f64>() - f64::from(row.limit)
}

/// For each free heavy vertex, a smallest star and the one with all its free neighbours.
fn stars(instance: &Subproblem) -> Vec<Row> {
    let mut rows = Vec::new();
    for v in instance.free_vertices().filter(|&v| instance.is_heavy(v)) {
        let capacity = instance.capacity(v);
        for count in [capacity + 1, instance.degree(v)].into_iter().filter(|_| capacity >= 0) {
            let leaves = instance.free_neighbors(v).take(count as usize).map(|u| (u, 1));
            let terms = [(v, count - capacity)].into_iter().chain(leaves).collect();
            rows.push(Row { terms, limit: count, lemma: None });
        }
    }
    rows
}

fn optimum_under(rows: &[Row]) -> Simplex {
    let (mut simplex, task) = (Simplex::new(N as usize), Task::minimize(0));
    rows.iter().for_each(|row| simplex.add_row(row.clone()));
    simplex.solve(&mut Context::new(&task, Techniques::ALL), 0.0, 1000).unwrap();
    simplex
}

#[test]
fn a_lifted_star_holds_for_every_solution_and_has_the_largest_coefficients() {
    let (mut cutting, mut above_one) = (0, 0);
    for seed in 0..400 {
        let Example { instance, staying_sets } = Example::new(seed, N);
        let stars = stars(&instance);
        let y = optimum_under(&stars).y().to_vec();
        for star in &stars {
            let cut = lifted(&instance, star, &y, &mut 0).unwrap();
            let holds = |&set: &u32| left_side(&cut, set) <= cut.limit;
            assert!(staying_sets.iter().all(holds), "seed {seed}: {:?}", cut.terms);
            assert!(violation(&cut, &y) >= violation(star, &y) - 1e-9);

            // Lifting ignores the capacities of kept vertices, so it is exact only without those.
            let added = &cut.terms[star.terms.len()..];
            for &(v, _) in added.iter().filter(|_| instance.trail.is_empty()) {
                let is_tight = |&set: &u32| set >> v & 1 == 1 && left_side(&cut, set) == cut.limit;
                assert!(staying_sets.iter().any(is_tight), "seed {seed}: {v} could weigh more");
            }
            cutting += usize::from(violation(&cut, &y) > 0.1);
            above_one += usize::from(added.iter().any(|&(_, a)| a > 1));
        }
    }
    // y obeys every star, so only lifting can have cut it off.
    assert!(cutting > 300 && above_one > 20, "{cutting} {above_one}");
}

#[test]
fn a_rounded_cut_holds_for_every_solution_and_cuts_off_its_point() {
    let (mut cuts, mut of_later_rounds) = (0, 0);
    for seed in 0..400 {
        let Example { instance, staying_sets } = Example::new(seed, N);
        let mut rows = stars(&instance);
        for round in 0..3 {
            let simplex = optimum_under(&rows);
            let y = simplex.y();
            for v in (0..N).filter(|&v| (0.01..0.99).contains(&y[v as usize])) {
                let Some(cut) = rounded(&simplex, v, usize::MAX, &mut 0) else { continue };
                let holds = |&set: &u32| left_side(&cut, set) <= cut.limit;
                assert!(staying_sets.iter().all(holds), "seed {seed}: {:?}", cut.terms);
                // Some multiple of any fraction has a fractional part of at least a half.
                assert!(violation(&cut, y) > 0.499, "seed {seed}: {:?}", cut.terms);
                assert!(rounded(&simplex, v, cut.terms.len() - 1, &mut 0).is_none());
                cuts += 1;
                of_later_rounds += usize::from(round > 0);
                rows.push(cut);
            }
        }
    }
    assert!(cuts > 500 && of_later_rounds > 100, "{cuts} {of_later_rounds}");
}
