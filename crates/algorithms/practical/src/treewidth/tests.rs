use bdvd_graph::{Graph, verify};
use bdvd_search::Task;
use itertools::Itertools;

use super::solve;
use crate::context::Context;
use crate::subproblem::{Fate, Subproblem};
use crate::tests::{Example, mask};
use crate::{LARGEST_UNRENUMBERED, Techniques};

fn solved(instance: &Subproblem, effort: u64) -> Option<Vec<u32>> {
    let part = instance.vertices().filter(|&v| instance.fate(v) != Fate::Deleted).collect_vec();
    let task = Task::minimize(0);
    solve(&mut Context::new(&task, Techniques::ALL), instance, &part, effort).unwrap()
}

fn from_pairs(n: u32, is_edge: impl Fn(u32, u32) -> bool) -> Graph {
    let pairs = (0..n).array_combinations().map(|[u, v]| (u, v));
    Graph::new(n as usize, &pairs.filter(|&(u, v)| is_edge(u, v)).collect_vec())
}

#[test]
fn it_finds_the_optimum_of_brute_force() {
    let (mut with_heavy_kept, mut with_negative_capacity, mut with_large_optimum) = (0, 0, 0);
    for seed in 0..400 {
        let Example { instance, staying_sets } = Example::new(seed, 11);
        let deleted = solved(&instance, 1 << 30).unwrap();
        let gone = mask(&deleted) | mask(&instance.trail) & !staying_sets[0];
        let staying = ((1 << 11) - 1) & !gone;
        assert!(deleted.iter().all_unique(), "seed {seed}");
        assert!(staying_sets.contains(&staying), "seed {seed}: no solution");
        let most = staying_sets.iter().map(|set| set.count_ones()).max();
        assert_eq!(Some(staying.count_ones()), most, "seed {seed}");

        with_heavy_kept += usize::from(instance.trail.iter().any(|&v| instance.is_heavy(v)));
        with_negative_capacity +=
            usize::from(instance.free_vertices().any(|v| instance.capacity(v) < 0));
        with_large_optimum += usize::from(deleted.len() >= 5);
    }
    assert!(with_heavy_kept > 50 && with_negative_capacity > 20 && with_large_optimum > 50);
}

#[test]
fn the_largest_capacity_and_the_widest_bag_fit_the_packed_loads() {
    // Of a clique, exactly d+1 vertices can stay.
    let clique = |n, d| solved(&Subproblem::new(&from_pairs(n, |_, _| true), d), 1 << 40);
    assert_eq!(clique(16, 6).map(|deleted| deleted.len()), Some(9));
    assert_eq!(clique(17, 6), None);
    assert_eq!(clique(10, 7), None);
}

#[test]
fn it_gives_up_without_enough_effort() {
    let instance = Subproblem::new(&from_pairs(16, |u, v| (u ^ v).is_power_of_two()), 1);
    // Of a hypercube, at most half can stay with a degree of 1.
    assert_eq!(solved(&instance, 1 << 30).map(|deleted| deleted.len()), Some(8));
    assert_eq!(solved(&instance, 1000), None);
}

#[test]
fn a_sweep_solves_a_long_cycle() {
    let n = LARGEST_UNRENUMBERED as u32 + 2;
    let graph = Graph::new(n as usize, &(0..n).map(|v| (v, (v + 1) % n)).collect_vec());
    let deleted = solved(&Subproblem::new(&graph, 1), 1 << 30).unwrap();
    assert_eq!(deleted.len() as u32, n.div_ceil(3));
    assert!(verify(&graph, 1, false, &deleted).is_ok());
}
