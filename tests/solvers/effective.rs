//! Effective factors and shares, against their definition and against values that were computed apart.

use std::collections::BTreeMap;

use bdvd_estimate::Sampling;
use bdvd_generators::{Family, Recipe};
use bdvd_graph::Graph;
use bdvd_graph::testing::{generate, mixed_graph, seeds};
use bdvd_search::{Answer, CaseEffect, Outcome, Task, Walk};
use bdvd_solvers::{BuiltInSet, Registry, Solver};
use rayon::prelude::*;

use crate::{algorithm, solver};

fn measured(solver: &Solver, graph: &Graph, task: Task) -> Outcome {
    solver.run(graph, &task.with_effective_factors()).unwrap()
}

/// The factor and the share of Step 1, of Step 2 in its two cases, of Step 3 and of Step 7.
type Columns = [Option<(f64, f64)>; 5];

fn assert_values(
    family: Family,
    set: fn(&mut Recipe),
    (d, k, leaves): (usize, usize, u64),
    expected: Columns,
) {
    let outcome = measured(&solver("paper"), &generate(family, d, set), Task::decide(d, k));
    assert_eq!(outcome.effective.map(|tree| (tree.k, tree.leaves)), Some((k, leaves)));
    let cases = CaseEffect::all(&outcome.rules);
    let columns = [(1, ""), (2, "dominated"), (2, "dominates"), (3, ""), (7, "")];
    for ((step, case), expected) in columns.into_iter().zip(expected) {
        let own = cases.iter().filter(|own| own.step == step && own.case.starts_with(case));
        let share: f64 = own.clone().map(|own| own.share).sum();
        let entropy: f64 = own.filter_map(|own| Some(own.share * own.factor?.ln())).sum();
        let found = (share > 0.0).then(|| ((entropy / share).exp(), share));
        let rounded = |pair: Option<(f64, f64)>| {
            pair.map(|(factor, share)| format!("{factor:.6} {share:.6}"))
        };
        assert_eq!(rounded(found), rounded(expected), "{family:?}, Step {step} {case}");
    }
}

#[test]
#[rustfmt::skip]
fn the_paper_has_the_values_of_a_separate_implementation() {
    use Family::*;
    assert_values(Petersen, |_| {}, (2, 2, 6), [None, None, None, None, Some((2.449490, 1.0))]);
    assert_values(Petersen, |own| own.copies = Some(6), (2, 11, 159_975),
        [None, Some((3.0, 0.099237)), Some((2.951740, 0.236986)), None, Some((2.975577, 0.663777))]);
    assert_values(Hypercube, |own| own.copies = Some(7), (2, 11, 152_864),
        [None, Some((2.969121, 0.215414)), Some((2.934977, 0.141530)), None, Some((2.962574, 0.643055))]);
    assert_values(Regular, |own| (own.n, own.seed) = (Some(56), Some(1)), (2, 12, 557_685),
        [None, Some((3.0, 0.178013)), Some((3.0, 0.621006)), None, Some((3.060562, 0.200980))]);
    assert_values(Regular, |own| (own.n, own.seed) = (Some(56), Some(1)), (3, 9, 262_142),
        [None, Some((4.0, 0.140832)), Some((3.999999, 0.546673)), Some((3.999991, 0.312495)), None]);
    assert_values(Random, |own| (own.n, own.m, own.seed) = (Some(60), Some(120), Some(1)), (2, 12, 34_731),
        [Some((2.389974, 1.0)), None, None, None, None]);
}

/// Returns the leaves below the walk's node, and adds H and B to each rule and case, word for word as they are defined.
fn by_definition(
    walk: &mut dyn Walk,
    k: usize,
    sums: &mut BTreeMap<(usize, usize), (f64, f64)>,
) -> f64 {
    if k == 0 {
        return 1.0;
    }
    let fork = walk.fork().unwrap();
    let mut children = Vec::new();
    for branch in fork.branches(k) {
        walk.take(&fork, &branch);
        children.push((by_definition(walk, k - branch.len(), sums), branch.len() as f64));
        walk.back();
    }
    let leaves: f64 = children.iter().map(|(leaves, _)| leaves).sum();
    for (below, deleted) in &children {
        let (entropy, deletions) = sums.entry(fork.case_id()).or_default();
        *entropy += below * (leaves / below).ln();
        *deletions += below * deleted;
    }
    leaves.max(1.0)
}

/// Returns whether the tree has a deletion.
fn assert_that_the_numbers_make_the_tree(solver: &Solver, graph: &Graph, task: Task) -> bool {
    let (outcome, close) = (measured(solver, graph, task), |a: f64, b: f64| (a - b).abs() < 1e-7);
    let Some(tree) = outcome.effective.filter(|tree| tree.mean_depth > 0.0) else { return false };
    let cases = CaseEffect::all(&outcome.rules);
    let ln_product: f64 =
        cases.iter().filter_map(|case| Some(case.share * case.factor?.ln())).sum();
    assert!(close(ln_product * tree.mean_depth, (tree.leaves as f64).ln()));
    assert!(close(cases.iter().map(|case| case.share).sum(), 1.0));
    assert!(outcome.rules.iter().all(|row| row.effective_factor <= Some(row.factor + 1e-9)));

    let (engine, mut sums) = (solver.engine(task.d).unwrap(), BTreeMap::new());
    assert_eq!(
        by_definition(&mut *engine.walk(graph, task.d), tree.k, &mut sums),
        tree.leaves as f64
    );
    let spending = Vec::from_iter(cases.iter().filter(|case| case.share > 0.0));
    assert_eq!(spending.len(), sums.len());
    for (case, (entropy, deletions)) in spending.into_iter().zip(sums.into_values()) {
        assert!(close(case.factor.unwrap(), (entropy / deletions).exp()));
        assert!(close(case.share * tree.mean_depth, deletions / tree.leaves as f64));
    }
    true
}

#[test]
fn each_solver_has_factors_that_multiply_out_to_its_leaves_and_are_within_the_emitted_ones() {
    static SETS: [BuiltInSet; 1] =
        [BuiltInSet::new(2, include_bytes!("../../rule-sets/d2.rules.xz"))];
    let registry = Registry::new(&SETS, Vec::new());
    let walked =
        registry.names().map(|name| registry.get(name).unwrap()).filter(Solver::can_be_walked);
    for solver in walked {
        let is_real = |&seed: &u64| {
            let d = if solver.built_in_sets().is_empty() { seed as usize % 5 } else { 2 };
            // Every fourth graph is too large for bitsets.
            let small = mixed_graph(seed, d, 30);
            let large = Graph::new(300, &Vec::from_iter(small.edges()));
            let graph = if seed % 4 == 0 { large } else { small };
            assert_that_the_numbers_make_the_tree(
                &solver,
                &graph,
                Task::decide(d, 1 + seed as usize % 6),
            )
        };
        let all = seeds(500);
        assert!(
            all.clone().into_par_iter().filter(is_real).count() > all.count() / 5,
            "{}",
            solver.name()
        );
    }
}

#[test]
fn asking_changes_no_counter_and_threads_change_no_number() {
    let graph = generate(Family::Regular, 2, |own| (own.n, own.seed) = (Some(44), Some(2)));
    for solver in ["paper", "marking", "hitting-set"].map(solver) {
        let task = Task::decide(2, 10);
        let (plain, alone) = (solver.run(&graph, &task).unwrap(), measured(&solver, &graph, task));
        let counters =
            |outcome: &Outcome| Vec::from_iter(outcome.rules.iter().map(|row| row.fired));
        assert_eq!(
            (plain.nodes, plain.leaves, counters(&plain)),
            (alone.nodes, alone.leaves, counters(&alone))
        );
        assert!(
            plain.effective.is_none() && plain.rules.iter().all(|row| row.deletion_share.is_none())
        );
        assert_eq!(measured(&solver, &graph, Task { threads: 3, ..task }), alone);
    }
}

#[test]
fn only_the_last_whole_tree_is_measured() {
    let (paper, petersen) = (solver("paper"), generate(Family::Petersen, 2, |_| {}));
    let minimised = measured(&paper, &petersen, Task::minimize(2));
    let optimum = minimised.lower_bound;
    let below = measured(&paper, &petersen, Task::decide(2, optimum - 1));
    assert_eq!((minimised.effective, below.effective.unwrap().k), (below.effective, optimum - 1));
    assert_eq!(CaseEffect::all(&minimised.rules), CaseEffect::all(&below.rules));
    let yes = measured(&paper, &petersen, Task::decide(2, optimum));
    assert!(
        yes.answer == Answer::Yes
            && yes.effective.is_none()
            && CaseEffect::all(&yes.rules).is_empty()
    );
    assert!(
        solver("practical").run(&petersen, &Task::minimize(2).with_effective_factors()).is_err()
    );
}

#[test]
fn an_estimate_has_the_shares_of_the_counted_tree_and_no_factor() {
    let cubic = generate(Family::Regular, 2, |own| (own.n, own.seed) = (Some(56), Some(1)));
    let copies = generate(Family::Petersen, 2, |own| own.copies = Some(6));
    let random =
        generate(Family::Random, 2, |own| (own.n, own.m, own.seed) = (Some(50), Some(80), Some(1)));
    for (name, graph) in itertools::iproduct!(["paper", "marking"], [&cubic, &copies, &random]) {
        let counted = CaseEffect::all(&measured(&solver(name), graph, Task::decide(2, 10)).rules);
        let sampling = Sampling { first_k: 10, last_k: 10, paths: 20_000, seed: 0 };
        let estimate = bdvd_estimate::run(&algorithm(name, 2), graph, &Task::minimize(2), sampling);
        let estimated = estimate.unwrap().unwrap().effective;
        assert!(!counted.is_empty() && estimated.iter().all(|case| case.factor.is_none()));
        for case in counted {
            let same =
                estimated.iter().find(|own| (&own.rule, &own.case) == (&case.rule, &case.case));
            assert!(
                (same.map_or(0.0, |own| own.share) - case.share).abs() < 0.02,
                "{name}: {case:?}, {same:?}"
            );
        }
    }
}
