//! The enumeration against published counts. `tests/cli/mutants.rs` shows that the audit can fail.

use bdvd_audit::brute_force::Optima;
use bdvd_audit::{Scope, enumerate, run, worst_case};
use bdvd_graph::testing::mixed_graph;
use bdvd_graph::{Graph, verify};
use itertools::Itertools;

use crate::algorithm;

fn counts(max_degree: usize, most: usize) -> Vec<usize> {
    let mut counts = Vec::new();
    enumerate::connected(max_degree, most, |level| counts.push(level.len())).unwrap();
    counts
}

#[test]
fn the_brute_force_finds_what_trying_every_set_does() {
    for seed in 0..400 {
        let d = seed as usize % 5;
        let graph = mixed_graph(seed, d, 10);
        let set = |bits: u32| graph.vertices().filter(|v| bits >> v & 1 == 1).collect_vec();
        let sets = (0..1 << graph.vertex_count()).map(set);
        let optima =
            sets.filter(|set| verify(&graph, d, false, set).is_ok()).min_set_by_key(Vec::len);
        assert!(
            Optima::of(&graph, d).all().sorted().eq(optima.into_iter().sorted()),
            "seed {seed}"
        );
    }
}

#[test]
fn the_enumeration_matches_published_counts() {
    // Connected graphs of maximum degree at most 3, and of any degree (OEIS A001349).
    assert_eq!(counts(3, 13), [1, 1, 2, 6, 10, 29, 64, 194, 531, 1733, 5524, 19430, 69322]);
    assert_eq!(counts(usize::MAX, 8), [1, 1, 2, 6, 21, 112, 853, 11117]);
}

#[test]
#[ignore = "needs nauty's geng"]
fn the_enumeration_matches_geng() {
    for (d, most) in [(1, 14), (2, 12), (3, 10), (4, 9)] {
        let by_geng = (1..=most).map(|n| {
            let arguments = ["-cq".to_owned(), format!("-D{}", (d + 1).min(n - 1)), n.to_string()];
            let geng = |name| std::process::Command::new(name).args(&arguments).output();
            String::from_utf8(geng("nauty-geng").or_else(|_| geng("geng")).unwrap().stdout)
                .unwrap()
                .lines()
                .count()
        });
        assert_eq!(counts(d + 1, most), by_geng.collect::<Vec<_>>());
    }
}

#[test]
fn the_paper_passes_and_every_case_that_can_fire_is_reached() {
    for d in 0..=4 {
        let audit = run(
            &algorithm("paper", d),
            Scope { max_vertices: 8, any_degree_vertices: 7, seeds: 1 },
        )
        .unwrap();
        assert_eq!(audit.counterexamples, []);
        for case in audit.cases {
            assert_eq!(case.matches > 0, case.can_fire, "d = {d}: {case:?}");
        }
    }
}

#[test]
fn a_known_witness_has_its_published_profile() {
    let found =
        worst_case::search(&algorithm("paper", 2), &worst_case::Effort::exhaustive(7)).unwrap();
    assert_eq!((found.best.vertices, &*found.best.vector.to_string()), (7, "[0, 6, 10]"));
    assert!((found.best.growth - 3.04668).abs() < 1e-5 && found.confirmed_at_k == Some(4));
}

#[test]
fn a_wrong_vector_fails_its_confirmation() {
    use worst_case::Confirmation::*;
    let (paper, star) = (algorithm("paper", 2), Graph::new(4, &[(0, 1), (0, 2), (0, 3)]));
    let confirm = |vector: &str| {
        worst_case::confirm(&paper, &star, &vector.parse().unwrap(), Default::default())
            .unwrap()
            .unwrap()
    };
    assert_eq!(confirm("[3]"), Confirmed { k: 2 });
    assert_eq!(confirm("[4]"), Failed { k: 2, leaves: 9, predicted: 12 });
    assert_eq!(confirm("[1, 0×30, 1]"), TooLarge);
}

/// A hub needs both its groups at every degree, although no graph of 8 vertices shows that.
#[test]
fn no_group_of_step_1_is_offered_as_spare() {
    for d in 2..=4 {
        let audit = run(
            &algorithm("paper", d),
            Scope { max_vertices: 8, any_degree_vertices: 8, seeds: 0 },
        )
        .unwrap();
        let hubs: Vec<_> = audit.cases.iter().filter(|case| case.step == 1).collect();
        assert!(hubs.len() >= 6 - d);
        assert!(
            hubs.iter().all(|case| case.slack.iter().all(|slack| slack.spare_groups.is_empty())),
            "{hubs:?}"
        );
    }
}
