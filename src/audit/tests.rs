//! The enumeration against published counts. `tests/mutants.rs` shows that the audit can fail.

use super::*;

fn counts(max_degree: usize, most: usize) -> Vec<usize> {
    let mut counts = Vec::new();
    enumerate::connected(max_degree, most, |level| counts.push(level.len())).unwrap();
    counts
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
    let paper = Solver::built_in("paper").unwrap();
    for d in 0..=4 {
        let audit =
            run(&paper, d, Scope { max_vertices: 8, any_degree_vertices: 7, seeds: 1 }).unwrap();
        assert_eq!(audit.counterexamples, []);
        for case in audit.cases {
            assert_eq!(case.matches > 0, case.can_fire, "d = {d}: {case:?}");
        }
    }
}

#[test]
fn a_known_witness_has_its_published_profile() {
    let (paper, effort) = (
        Solver::built_in("paper").unwrap(),
        worst_case::Effort {
            exhaustive_vertices: 7,
            rounds: 0,
            time_limit: None,
            seed: 0,
            step: None,
        },
    );
    let found = worst_case::search(&paper, 2, effort).unwrap();
    assert_eq!((found.best.vertices, &*found.best.vector.to_string()), (7, "[0, 6, 10]"));
    assert!((found.best.growth - 3.04668).abs() < 1e-5 && found.confirmed_at_k == Some(4));
}
