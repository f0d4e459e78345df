//! A search has one tree, whatever holds its graph or its rules, and on any number of threads.

use bdvd_generators::{Family, permutation};
use bdvd_graph::Graph;
use bdvd_graph::testing::{any_graph, generate, mixed_graph, seeded};
use bdvd_search::{Answer, Representation, Task, answer_by_forks};
use proptest::prelude::*;

use super::solve;
use crate::embedded::registry;

/// The branching solvers that can run at `d`.
fn branching(d: usize) -> Vec<&'static str> {
    ["paper", "star"].into_iter().chain((1..=6).contains(&d).then_some("discovered")).collect()
}

#[test]
fn each_built_in_rule_set_is_for_its_own_d_and_no_other_d_has_one() {
    let discovered = registry().get("discovered").unwrap();
    assert!((1..=6).all(|d| discovered.rule_set(d).unwrap().unwrap().d() == d));
    assert!(discovered.rule_set(7).err().unwrap().to_string().contains("d = 1, 2, 3, 4, 5, 6"));
}

#[test]
fn threads_change_neither_the_solution_nor_a_counter() {
    let mut answers = Vec::new();
    for (seed, name) in itertools::iproduct!(0..12, ["paper", "star", "discovered", "hitting-set"])
    {
        let graph = generate(Family::PlantedHard, 2, |recipe| {
            (recipe.k, recipe.seed) = (Some(9), Some(seed))
        });
        let graph = if seed % 3 == 0 { mixed_graph(seed + 1, 2, 70) } else { graph };
        let task = if seed % 3 == 1 { Task::minimize(2) } else { Task::decide(2, 9) };
        let alone = solve(name, &graph, task);
        for threads in [2, 5] {
            assert_eq!(solve(name, &graph, Task { threads, ..task }), alone, "{name} {seed}");
        }
        answers.push(alone.answer);
    }
    assert!(
        [Answer::Yes, Answer::No, Answer::Optimal].iter().all(|answer| answers.contains(answer))
    );
}

#[test]
fn a_large_graph_offers_each_high_degree_once_wherever_the_walk_has_been() {
    let engine = registry().get("paper").unwrap().engine(2).unwrap();
    for seed in 0..20 {
        let graph = generate(Family::Random, 2, |recipe| {
            (recipe.n, recipe.m, recipe.seed) = (Some(80), Some(160), Some(seed))
        });
        let (mut walk, mut path) = (engine.walk(&graph, 2), Vec::new());
        for step in permutation(30, seed) {
            if step % 3 == 0 && path.pop().is_some() {
                walk.back();
            } else if let Some(fork) = walk.fire() {
                let branches: Vec<_> = fork.branches(4).collect();
                let branch = branches[step as usize % branches.len()].to_vec();
                walk.take(&fork, &branch);
                path.push(branch);
            }
            let deleted = path.concat();
            let is_left = |v: &&u32| !deleted.contains(v);
            let is_high =
                |v: &u32| is_left(&v) && graph.neighbors(*v).iter().filter(is_left).count() > 3;
            let anchors: Vec<_> = walk.matches(0).iter().map(|fork| fork.anchor).collect();
            assert_eq!(anchors, graph.vertices().filter(is_high).collect::<Vec<_>>());
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    /// A large graph's state catches up only when it is asked, so this often does not ask.
    #[test]
    fn a_large_graph_fires_like_a_small_one_however_rarely_it_is_asked(
        seed in 0..10_000u64, d in 2..5usize, pause in 1..9u32,
    ) {
        let small = mixed_graph(seed, d, 62);
        let large = Graph::new(100, &small.edges().collect::<Vec<_>>());
        let engine = registry().get("paper").unwrap().engine(d).unwrap();
        let (mut walks, mut depth) = ([&small, &large].map(|graph| engine.walk(graph, d)), 0);
        for step in permutation(600, seed) {
            let fork = walks[0].fire();
            if step / 7 % pause == 0 {
                prop_assert_eq!(&walks[1].fire(), &fork);
            }
            match fork.filter(|_| step % 7 < 4) {
                Some(fork) => {
                    let branches: Vec<_> = fork.branches(3).take(50).collect();
                    let branch = &branches[step as usize % branches.len()];
                    walks.iter_mut().for_each(|walk| walk.take(&fork, branch));
                    depth += 1;
                }
                None => {
                    for _ in 0..depth.min(1 + usize::from(step % 31 == 0) * 6) {
                        walks.iter_mut().for_each(|walk| walk.back());
                        depth -= 1;
                    }
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    /// The budgets are large enough for the tree to be shared out.
    #[test]
    fn every_representation_gives_the_same_outcome_on_any_number_of_threads(
        seed in 0..10_000u64, half in 15..32u32, k in 9..11usize, threads in 2..6usize,
    ) {
        use Representation::*;
        let family = [Family::Regular, Family::Random][seed as usize % 2];
        let graph = generate(family, 2, |recipe| {
            (recipe.n, recipe.seed) = (Some(2 * half), Some(seed));
            recipe.m = (family == Family::Random).then_some(4 * u64::from(half));
        });
        let (engine, task) = (registry().get("paper").unwrap().engine(2).unwrap(), Task::decide(2, k));
        let mut walked = answer_by_forks(&*engine, &graph, &task).unwrap();
        walked.solution.iter_mut().for_each(|solution| solution.sort_unstable());
        for representation in [Bits64, Bits128, Bits256, Lists].map(Some) {
            prop_assert_eq!(&solve("paper", &graph, Task { representation, threads, ..task }), &walked);
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_walk_and_the_fused_search_have_one_tree(
        random in any_graph(1..90), seed in 0..10_000u64, d in 0..5usize, k in 0..6usize,
    ) {
        for (graph, name) in itertools::iproduct!([random, mixed_graph(seed, d, 20), mixed_graph(seed, d, 80)], branching(d)) {
            let (engine, task) = (registry().get(name).unwrap().engine(d).unwrap(), Task::decide(d, k));
            let mut walked = answer_by_forks(&*engine, &graph, &task).unwrap();
            walked.solution.iter_mut().for_each(|solution| solution.sort_unstable());
            prop_assert_eq!(walked, solve(name, &graph, task));
        }
    }

    #[test]
    fn every_representation_gives_the_same_outcome(
        random in any_graph(1..40), seed in 0..10_000u64, d in 0..5usize, k in 0..7usize,
    ) {
        let families = [Family::Prism, Family::BlownUpClique, Family::Biclique, Family::Hypercube, Family::Star];
        let structured = generate(families[seed as usize % 5], d, |recipe| recipe.copies = Some(2));
        let shuffled = structured.renamed(&permutation(structured.vertex_count() as u32, seed));
        for graph in [random, shuffled, mixed_graph(seed, d, 60)] {
            // Spreading the vertices out, in order, puts them in all the words of a set.
            let spread = |step: u32| {
                let edges: Vec<_> = graph.edges().map(|(u, v)| (u * step, v * step)).collect();
                Graph::new(graph.vertex_count() * step as usize, &edges)
            };
            for name in branching(d) {
                let expected = solve(name, &graph, Task::decide(d, k));
                for (representation, step) in [(Representation::Bits128, 2), (Representation::Bits256, 4), (Representation::Lists, 130)] {
                    let task = Task { representation: Some(representation), ..Task::decide(d, k) };
                    let mut outcome = solve(name, &spread(step), task);
                    outcome.solution.iter_mut().flatten().for_each(|v| *v /= step);
                    prop_assert_eq!(&outcome, &expected);
                }
            }
        }
    }
}
