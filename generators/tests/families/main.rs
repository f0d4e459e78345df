//! Checks each family's promise with code of its own.

mod networks;

use std::collections::{BTreeSet, HashMap};

use bdvd_generators::{Family, Generated, Recipe};

fn try_build(family: Family, set: impl FnOnce(&mut Recipe)) -> Result<Generated, String> {
    let mut recipe = Recipe::new(family);
    set(&mut recipe);
    recipe.generate().map_err(|error| error.to_string())
}

/// Also asserts that the graph is simple.
fn neighbors(graph: &Generated) -> Vec<BTreeSet<u32>> {
    let mut near = vec![BTreeSet::new(); graph.vertices as usize];
    for &(u, v) in &graph.edges {
        assert!(u != v && near[u as usize].insert(v) && near[v as usize].insert(u));
    }
    near
}

fn regular(n: u32, degree: u32, girth: Option<u32>, seed: u64) -> Generated {
    let set = |r: &mut Recipe| {
        (r.n, r.degree, r.girth, r.seed) = (Some(n), Some(degree), girth, Some(seed))
    };
    try_build(Family::Regular, set).unwrap()
}

fn girth(graph: &Generated) -> u32 {
    let near = neighbors(graph);
    let detour = |&(a, b): &(u32, u32)| {
        let mut reached: BTreeSet<u32> =
            near[a as usize].iter().copied().filter(|&v| v != b).collect();
        (3..=graph.vertices).find(|_| {
            let next: Vec<u32> = reached.iter().flat_map(|&v| &near[v as usize]).copied().collect();
            reached.extend(next.into_iter().filter(|&v| v != a));
            reached.contains(&b)
        })
    };
    graph.edges.iter().filter_map(detour).min().unwrap_or(u32::MAX)
}

#[test]
fn every_feasible_regular_graph_is_simple_and_regular() {
    let small = (1..=24).flat_map(|n| (0..n).map(move |degree| (n, degree)));
    for (n, degree) in small.chain([(200, 12), (200, 99)]).filter(|(n, degree)| n * degree % 2 == 0)
    {
        for seed in 0..5 {
            let near = neighbors(&regular(n, degree, None, seed));
            assert!(near.iter().all(|set| set.len() == degree as usize), "n={n} degree={degree}");
        }
    }
}

#[test]
fn regular_graphs_are_close_to_uniform() {
    // There are 70 labelled cubic graphs on 6 vertices, and 465 labelled 2-regular ones on 7.
    for (n, degree, graphs) in [(6, 3, 70), (7, 2, 465)] {
        let mut counts = HashMap::new();
        for seed in 0..graphs * 100 {
            *counts.entry(neighbors(&regular(n, degree, None, seed))).or_insert(0.0) += 1.0;
        }
        assert_eq!(counts.len() as u64, graphs);
        let chi_squared: f64 =
            counts.values().map(|count: &f64| (count - 100.0).powi(2) / 100.0).sum();
        assert!(chi_squared < graphs as f64 + 4.0 * (2.0 * graphs as f64).sqrt(), "{chi_squared}");
    }
}

#[test]
fn a_minimum_girth_is_met() {
    for (n, degree, least) in
        [(10, 3, 5), (14, 3, 6), (40, 3, 7), (30, 4, 5), (20, 5, 4), (60, 5, 5), (9, 2, 9)]
    {
        let graph = regular(n, degree, Some(least), 1);
        assert!(girth(&graph) >= least);
        assert!(neighbors(&graph).iter().all(|set| set.len() == degree as usize));
    }
    assert_eq!(girth(&try_build(Family::Petersen, |_| ()).unwrap()), 5);
    assert_eq!(girth(&try_build(Family::Incidence, |r| r.d = Some(3)).unwrap()), 6);
}

#[test]
fn random_graphs_have_the_edges_asked_for() {
    for m in [0, 1, 20, 45] {
        let graph = try_build(Family::Random, |r| (r.n, r.m) = (Some(10), Some(m))).unwrap();
        assert_eq!(neighbors(&graph).iter().map(BTreeSet::len).sum::<usize>() as u64, 2 * m);
    }
    let edges = |n, p| {
        let graph = try_build(Family::Random, |r| (r.n, r.p) = (Some(n), Some(p))).unwrap();
        neighbors(&graph).iter().map(BTreeSet::len).sum::<usize>() / 2
    };
    assert_eq!((edges(10, 0.0), edges(10, 1.0)), (0, 45));
    assert!(edges(100_000, 1e-5).abs_diff(50_000) < 1000);
}

#[test]
fn certificates_prove_both_directions() {
    for (d, k, spare) in
        (0..6).flat_map(|d| (0..7).flat_map(move |k| [0, 1, 9].map(|spare| (d, k, spare))))
    {
        for family in [Family::Planted, Family::PlantedHard] {
            let graph = try_build(family, |r| {
                (r.d, r.k, r.copies, r.seed) = (Some(d), Some(k), Some(2), Some(spare.into()));
                if family == Family::Planted {
                    (r.n, r.degree) = (Some(k * (d + 2) + spare), Some(d + 1 + spare / 2));
                }
            })
            .unwrap();
            let (near, proof) = (neighbors(&graph), graph.certificate.unwrap());
            let deleted: BTreeSet<u32> = proof.solution.into_iter().collect();
            assert_eq!((deleted.len(), proof.stars.len()), (2 * k as usize, 2 * k as usize));
            for v in (0..graph.vertices).filter(|v| !deleted.contains(v)) {
                assert!(near[v as usize].difference(&deleted).count() <= d as usize);
            }
            let covered: BTreeSet<&u32> = proof.stars.iter().flatten().collect();
            assert_eq!(covered.len() as u32, 2 * k * (d + 2));
            for star in &proof.stars {
                assert!(star[1..].iter().all(|leaf| near[star[0] as usize].contains(leaf)));
            }
        }
    }
}

#[test]
fn impossible_recipes_name_the_cause() {
    let refused = |family, set: fn(&mut Recipe), cause| {
        let error = try_build(family, set).unwrap_err();
        assert!(error.contains(cause), "{error}");
    };
    refused(Family::Regular, |r| (r.n, r.degree) = (Some(5), Some(3)), "odd");
    refused(Family::Regular, |r| (r.n, r.d, r.girth) = (Some(8), Some(2), Some(5)), "Moore");
    refused(Family::Random, |r| (r.n, r.p) = (Some(5), Some(f64::NAN)), "between 0 and 1");
    refused(Family::Planted, |r| (r.n, r.d, r.k) = (Some(7), Some(2), Some(2)), "k(d+2)");
    refused(Family::Planar, |r| (r.n, r.d) = (Some(50), Some(5)), "at most 6, not 7");
    refused(Family::ScaleFree, |r| (r.n, r.degree) = (Some(4), Some(4)), "below n = 4");
    refused(Family::SmallWorld, |r| (r.n, r.d, r.p) = (Some(9), Some(2), Some(1.5)), "between 0");
    let nearly_complete =
        |r: &mut Recipe| (r.n, r.degree, r.p) = (Some(2000), Some(1998), Some(1.0));
    refused(Family::SmallWorld, nearly_complete, "too few free ends");
    refused(Family::Geometric, |r| (r.n, r.d) = (Some(u32::MAX), Some(2)), "limit");
    refused(Family::Hypercube, |r| r.d = Some(500), "limit");
    refused(Family::Prism, |r| r.n = Some(6), "n does not apply");
}

#[test]
fn a_seed_keeps_its_graph() {
    let fingerprint = |family, set: fn(&mut Recipe)| {
        let graph = try_build(family, |r| {
            (r.d, r.seed) = (Some(3), Some(7));
            set(r);
        });
        let ends = graph.unwrap().edges.into_iter().flat_map(|(u, v)| [u, v]);
        ends.fold(0xcbf2_9ce4_8422_2325u64, |hash, v| {
            (hash ^ u64::from(v)).wrapping_mul(0x100_0000_01b3)
        })
    };
    let structured = Family::ALL.iter().filter(|family| !family.is_seeded());
    let found = [
        fingerprint(Family::Random, |r| (r.n, r.p) = (Some(300), Some(0.03))),
        fingerprint(Family::Random, |r| r.n = Some(300)),
        fingerprint(Family::Regular, |r| r.n = Some(300)),
        fingerprint(Family::Regular, |r| (r.n, r.degree) = (Some(24), Some(21))),
        fingerprint(Family::Regular, |r| (r.n, r.girth) = (Some(60), Some(5))),
        fingerprint(Family::Planted, |r| (r.k, r.degree) = (Some(9), Some(6))),
        fingerprint(Family::PlantedHard, |r| r.k = Some(9)),
        structured.fold(0, |all, &family| all ^ fingerprint(family, |_| ())),
        fingerprint(Family::ScaleFree, |r| r.n = Some(300)),
        fingerprint(Family::Geometric, |r| r.n = Some(300)),
        fingerprint(Family::SmallWorld, |r| r.n = Some(300)),
        fingerprint(Family::Planar, |r| r.n = Some(300)),
    ];
    let pinned = [
        17557037675648321685,
        8523644315703112103,
        13267966870042713605,
        13365939977456211717,
        17636111313596864571,
        9741759145465155121,
        16132258565893556431,
        3244496302215273575,
        3566395517645130640,
        586370266419521796,
        3575580472032339489,
        3645313638707670772,
    ];
    assert_eq!(found, pinned);
    assert_eq!(bdvd_generators::permutation(6, 1), [5, 0, 2, 3, 4, 1]);
}
