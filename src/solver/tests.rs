//! The solvers against brute force, against each other, and against published values.

mod one_tree;

use bdvd_audit::brute_force::Optima;
use bdvd_generators::{Family, permutation};
use bdvd_graph::testing::{generate, mixed_graph, seeds};
use bdvd_graph::{Graph, verify};
use bdvd_paper::hitting_set::HittingSet;
use bdvd_practical::Technique;
use bdvd_search::{Answer, Engine, Outcome, Task, Tree};
use bdvd_solvers::Solver;
use rayon::prelude::*;

use crate::embedded::registry;

fn solve(name: &str, graph: &Graph, task: Task) -> Outcome {
    registry().get(name).unwrap().run(graph, &task).unwrap()
}

fn minimum(name: &str, graph: &Graph, d: usize) -> usize {
    let outcome = solve(name, graph, Task::minimize(d));
    assert_eq!(outcome.answer, Answer::Optimal);
    outcome.solution.unwrap().len()
}

/// Minimises, and decides on both sides of the optimum.
fn check(solver: &Solver, graph: &Graph, task: Task, optimum: usize) {
    let place =
        format!("{} at d = {} on {}", solver.name(), task.d, bdvd_formats::graph6::encode(graph));
    let run = |budget| {
        solver
            .run(graph, &Task { budget, ..task })
            .unwrap_or_else(|error| panic!("{place}: {error}"))
    };
    let found = run(None);
    assert_eq!((found.answer, found.lower_bound), (Answer::Optimal, optimum), "{place}");
    assert_eq!(found.solution.unwrap().len(), optimum, "{place}");
    let at_optimum = run(Some(optimum));
    assert_eq!(
        (at_optimum.answer, at_optimum.solution.map(|set| set.len())),
        (Answer::Yes, Some(optimum)),
        "{place}"
    );
    if optimum > 0 {
        let below = run(Some(optimum - 1));
        assert_eq!((below.answer, below.lower_bound), (Answer::No, optimum), "{place}");
    }
}

fn check_on_small_graphs(names: &[String], graphs: u64, largest: u32) {
    let solvers: Vec<_> = names.iter().map(|name| registry().get(name).unwrap()).collect();
    seeds(graphs).into_par_iter().for_each(|seed| {
        let d = (seed / 18 % 6) as usize;
        let graph = mixed_graph(seed, d, largest);
        let optimum = Optima::of(&graph, d).size;
        solvers.iter().for_each(|solver| check(solver, &graph, Task::minimize(d), optimum));
    });
}

fn practical_variants() -> Vec<String> {
    let switched = Technique::ALL
        .iter()
        .flat_map(|(_, name)| [format!("practical:no-{name}"), format!("practical:only-{name}")]);
    // Small graphs never reach the relaxation unless the exact side searches are off.
    let relaxed = [
        "practical",
        "practical:no-treewidth:no-dolls:no-bitsets",
        "practical:only-relaxation:only-cuts:only-marks",
    ];
    switched.chain(relaxed.map(String::from)).collect()
}

#[test]
fn branching_solvers_agree_with_brute_force() {
    check_on_small_graphs(
        &["paper", "star", "hitting-set", "smallest-star"].map(String::from),
        5000,
        12,
    );
}

#[test]
fn every_setting_of_practical_agrees_with_brute_force() {
    check_on_small_graphs(&practical_variants(), 20_000, 10);
}

#[test]
fn the_relaxation_agrees_with_brute_force_on_larger_graphs() {
    let names = [
        "practical",
        "practical:no-treewidth:no-dolls:no-bitsets:no-local-search",
        "practical:no-dolls:no-bitsets:no-packing",
    ];
    check_on_small_graphs(&names.map(String::from), 1200, 24);
}

#[test]
fn practical_agrees_with_paper_on_medium_graphs() {
    seeds(240).into_par_iter().for_each(|seed| {
        let d = (seed % 4) as usize;
        let graph =
            generate([Family::Regular, Family::Random][seed as usize / 4 % 2], d, |recipe| {
                (recipe.n, recipe.degree, recipe.seed) =
                    (Some(40), Some(d.max(1) as u32 + 1), Some(seed));
            });
        let optimum = minimum("paper", &graph, d);
        for name in ["practical", "practical:no-treewidth:no-dolls:no-bitsets:no-local-search"] {
            check(&registry().get(name).unwrap(), &graph, Task::minimize(d), optimum);
        }
    });
}

#[test]
fn plexes_agree_with_the_explicit_complement() {
    let practical = registry().get("practical").unwrap();
    seeds(2000).into_par_iter().for_each(|seed| {
        let d = (seed % 5) as usize;
        let graph = mixed_graph(seed, d, 13);
        let optimum = Optima::of(&graph.complement().unwrap(), d).size;
        check(&practical, &graph, Task { complement: true, ..Task::minimize(d) }, optimum);
    });
    // Sparse graphs too large to be complemented whole.
    (0..12u64).into_par_iter().for_each(|seed| {
        let graph = generate(Family::Random, 1, |r| {
            (r.n, r.degree, r.seed) = (Some(140), Some(5 + seed as u32), Some(seed))
        });
        let d = (seed % 2) as usize;
        let optimum =
            minimum("practical:no-relaxation:no-bitsets", &graph.complement().unwrap(), d);
        check(&practical, &graph, Task { complement: true, ..Task::minimize(d) }, optimum);
    });
}

#[test]
fn kept_vertices_cost_what_brute_force_says() {
    let solvers = practical_variants().into_iter().map(|name| registry().get(&name).unwrap());
    let solvers: Vec<_> = solvers.collect();
    let impossible = (0..1500u64).into_par_iter().filter(|&seed| {
        let (d, complement) = ((seed % 4) as usize, seed % 7 == 0);
        let graph = mixed_graph(seed, d, 10);
        let keep: Vec<_> =
            graph.vertices().filter(|v| (seed * 2_654_435_761) >> (2 * v) & 3 == 0).collect();
        let sets = (0..1u32 << graph.vertex_count())
            .map(|set| graph.vertices().filter(|v| set >> v & 1 == 1).collect::<Vec<_>>());
        let allowed = sets.filter(|set| {
            keep.iter().all(|v| !set.contains(v)) && verify(&graph, d, complement, set).is_ok()
        });
        let (optimum, task) = (
            allowed.map(|set| set.len()).min(),
            Task { keep: &keep, complement, ..Task::minimize(d) },
        );
        for solver in &solvers {
            match optimum {
                Some(optimum) => check(solver, &graph, task, optimum),
                None => assert_eq!(solver.run(&graph, &task).unwrap().answer, Answer::No),
            }
        }
        optimum.is_none()
    });
    assert!((50..1000).contains(&impossible.count()));
}

#[test]
fn the_kernel_and_the_dual_each_settle_graphs_alone() {
    let stars =
        generate(Family::BigStar, 2, |recipe| (recipe.degree, recipe.copies) = (Some(9), Some(50)));
    let found = solve("practical:only-kernel", &stars, Task::minimize(2));
    assert_eq!((found.techniques["kernel"], found.techniques["kernel-size"]), (50, 0));
    let planted = generate(Family::PlantedHard, 2, |recipe| recipe.k = Some(500));
    let found = solve("practical:only-dual", &planted, Task::decide(2, 499));
    assert_eq!((found.answer, found.techniques["dual"]), (Answer::No, 1));
}

#[test]
fn long_narrow_graphs_are_solved_in_any_order() {
    let n = 30_000;
    let path = Graph::new(n as usize, &(1..n).map(|v| (v - 1, v)).collect::<Vec<_>>());
    let cycle = Graph::new(n as usize, &(0..n).map(|v| (v, (v + 1) % n)).collect::<Vec<_>>());
    for graph in [path, cycle] {
        assert_eq!(minimum("practical", &graph.renamed(&permutation(n, 1)), 1), 10_000);
    }
}

#[test]
fn a_hub_does_not_make_a_sparse_graph_dense() {
    // With the hub, a cycle of the ring is a 5-plex if it has at most 7 vertices, and none has.
    // Each vertex of a path of 6 has the hub and one more neighbour, which makes 7.
    let ring = (0..3000).flat_map(|v| [(v, (v + 1) % 3000), (v, 3000)]);
    let wheel = Graph::new(3001, &ring.collect::<Vec<_>>());
    let found = solve("practical", &wheel, Task { complement: true, ..Task::minimize(4) });
    assert_eq!((found.answer, found.lower_bound), (Answer::Optimal, 3001 - 7));
}

#[test]
fn plexes_of_sparse_graphs_agree_with_and_without_bitsets() {
    seeds(400).into_par_iter().for_each(|seed| {
        let d = (seed % 5) as usize;
        let graph = generate(Family::Random, 1, |r| {
            (r.n, r.degree, r.seed) = (Some(22), Some(4 + seed as u32 % 7), Some(seed))
        });
        let optimum = minimum("practical:no-bitsets", &graph.complement().unwrap(), d);
        for name in ["practical", "practical:no-bitsets"] {
            check(
                &registry().get(name).unwrap(),
                &graph,
                Task { complement: true, ..Task::minimize(d) },
                optimum,
            );
        }
    });
}

#[test]
fn a_small_plex_may_be_disconnected() {
    // Two of these triangles are a 4-plex, and nothing larger is.
    let triangles = Graph::new(3, &[(0, 1), (1, 2), (0, 2)]).copies(60);
    let cycle: Vec<_> = (0..200).map(|v| (180 + v, 180 + (v + 1) % 200)).collect();
    let graph = Graph::new(380, &triangles.edges().chain(cycle).collect::<Vec<_>>());
    check(
        &registry().get("practical").unwrap(),
        &graph,
        Task { complement: true, ..Task::minimize(3) },
        380 - 6,
    );
}

#[test]
fn hypercubes_have_their_published_domination_numbers() {
    for (d, number) in [1, 2, 2, 4, 7].into_iter().enumerate() {
        for name in ["paper", "star", "practical"] {
            assert_eq!(minimum(name, &generate(Family::Hypercube, d, |_| ()), d), number);
        }
    }
    assert_eq!(minimum("practical", &generate(Family::Hypercube, 5, |_| ()), 5), 12);
    assert_eq!(minimum("paper", &generate(Family::Petersen, 2, |_| ()), 2), 3);
}

#[test]
fn copies_have_the_leaves_that_their_recurrences_predict() {
    let leaves = |family, d, copies, seed| {
        let graph = generate(family, d, |recipe| recipe.copies = Some(copies));
        let graph = graph.renamed(&permutation(graph.vertex_count() as u32, seed));
        solve("paper", &graph, Task::decide(d, minimum("practical", &graph, d) - 1)).leaves
    };
    for (d, seed) in [(2, 0), (2, 1), (3, 2), (4, 3)] {
        assert_eq!(leaves(Family::Star, d, 6, seed), (d as u64 + 1).pow(5));
        assert_eq!(leaves(Family::Prism, d, 4, seed), (d as u64).pow(6));
        assert_eq!(leaves(Family::Biclique, d, 4, seed), (d as u64).pow(6));
    }
    assert_eq!([2, 3].map(|d| leaves(Family::BigStar, d, 5, 4)), [55, 131]);
}

#[test]
fn a_search_thousands_of_levels_deep_has_stack_enough() {
    let stars = generate(Family::BigStar, 2, |recipe| recipe.copies = Some(20_000));
    assert_eq!(solve("paper", &stars, Task::decide(2, 20_000)).answer, Answer::Yes);
}

#[test]
fn the_practical_tree_moves_to_new_stacks_as_it_deepens() {
    let stars = generate(Family::BigStar, 2, |recipe| recipe.copies = Some(3000));
    let found = solve("smallest-star", &stars, Task::decide(2, 9000));
    assert!(found.answer == Answer::Yes && found.nodes > 3000);
}

#[test]
fn the_rival_stays_within_its_recurrence() {
    let tightest = seeds(600).into_par_iter().map(|seed| {
        let d = (seed / 18 % 5) as usize;
        let outcome = solve("hitting-set", &mixed_graph(seed, d, 26), Task::minimize(d));
        let bound = HittingSet.leaf_bound(d).unwrap();
        let share = |tree: &Tree| tree.leaves as f64 / bound.most_leaves(tree.k) as f64;
        outcome.trees.iter().skip(2).map(share).fold(0.0, f64::max)
    });
    assert_eq!(tightest.reduce(|| 0.0, f64::max), 1.0);
}
