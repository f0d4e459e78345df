//! Rule sets against brute force: the built-in ones, new ones, and damaged ones that still pass.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use bdvd_audit::brute_force::Optima;
use bdvd_audit::{Audit, Fault};
use bdvd_discover::Discovery;
use bdvd_formats::Source;
use bdvd_graph::testing::{mixed_graph, seeded, seeds};
use bdvd_guards::deadline::Deadline;
use bdvd_rule_set::RuleSet;
use bdvd_search::branching::Verdict;
use bdvd_search::{Algorithm, Engine, Representation, Task};
use itertools::Itertools;
use proptest::prelude::*;
use rayon::prelude::*;

/// `path` is from the top of the repository.
fn text_of(path: &str) -> String {
    Source::open(Path::new(path)).unwrap().read_to_string().unwrap()
}

fn assert_agrees_with_brute_force(set: &RuleSet, seeds: std::ops::Range<u64>, largest: u32) {
    seeds.into_par_iter().for_each(|seed| {
        let graph = mixed_graph(seed, set.d(), largest);
        let found = bdvd_search::answer(set, &graph, &Task::minimize(set.d())).unwrap();
        assert_eq!(found.lower_bound, Optima::of(&graph, set.d()).size, "seed {seed}");
        let most = |k: usize| set.factor().powi(k as i32) / set.least_potential();
        assert!(found.trees.iter().all(|tree| tree.leaves as f64 <= most(tree.k)), "seed {seed}");
    });
}

fn audited(set: &Arc<RuleSet>, max_vertices: usize) -> Audit {
    let algorithm = Algorithm {
        potentials: None,
        name: "set".into(),
        d: set.d(),
        claim: Some(set.factor()),
        engine: set.clone(),
    };
    bdvd_audit::run(
        &algorithm,
        bdvd_audit::Scope { max_vertices, any_degree_vertices: 7, seeds: 1 },
    )
    .unwrap()
}

fn search(d: usize, from: Option<&RuleSet>) -> Discovery<'_> {
    Discovery {
        d,
        from: from.map(RuleSet::file),
        deadline: Deadline::Never,
        progress: &|_, _, _| {},
    }
}

/// One of each format.
static SAMPLES: LazyLock<[String; 2]> = LazyLock::new(|| {
    [1, 2].map(|version| text_of(&format!("tests/fixtures/format-{version}.rules")))
});

#[test]
fn the_built_in_sets_pass_the_checker_the_audit_and_brute_force() {
    for (d, max_vertices) in [(1, 14), (2, 11), (3, 9), (4, 8), (5, 8), (6, 8)] {
        let text = text_of(&format!("rule-sets/d{d}.rules.xz"));
        let set = RuleSet::checked(&text).unwrap();
        assert_eq!(set.d(), d);
        assert_eq!(
            bdvd_prove::rule_set::proof(&set, "discovered", Deadline::Never).unwrap().verdict,
            Verdict::Proved
        );
        assert!(audited(&set, max_vertices).passed);
        assert_agrees_with_brute_force(&set, seeds(6000), 17);
    }
}

#[test]
#[ignore = "slow"]
fn slow_a_search_gives_the_same_sound_file_on_any_number_of_threads() {
    for (d, factor) in [(0, 1.5), (1, 1.75), (2, 2.6), (3, 3.8), (6, 6.9)] {
        let on_threads = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| search(d, None).reach(factor)).unwrap().text
        };
        let text = on_threads(1);
        assert_eq!(text, on_threads(3));
        let set = RuleSet::checked(&text).unwrap();
        assert!(d == 0 || set.carries());
        assert_agrees_with_brute_force(&set, seeds(2500), 16);
    }
}

#[test]
fn a_search_goes_on_from_a_file_of_either_format() {
    for text in &*SAMPLES {
        let given = RuleSet::checked(text).unwrap();
        let from_it = search(given.d(), Some(&given));
        // With no time at all, only what the file has can reach its factor.
        let at_once = |search| {
            Discovery { deadline: Deadline::after_looks(0), ..search }.reach(given.factor())
        };
        RuleSet::checked(&at_once(search(given.d(), Some(&given))).unwrap().text).unwrap();
        assert!(at_once(search(given.d(), None)).is_err());
        let better = RuleSet::checked(&from_it.reach(2.55).unwrap().text).unwrap();
        assert_agrees_with_brute_force(&better, 0..300, 14);
    }
}

#[test]
fn every_set_that_minimize_hands_over_is_checked_and_better() {
    let mut factors = Vec::new();
    let stopped =
        Discovery { deadline: Deadline::after_looks(3000), ..search(1, None) }.minimize(|found| {
            factors.push(RuleSet::checked(&found.text)?.factor());
            Ok(())
        });
    assert!(stopped.unwrap().reason.contains("time ran out"));
    assert!(
        factors.len() > 5 && factors.is_sorted_by(|a, b| a > b) && factors.last() < Some(&1.9),
        "{factors:?}"
    );
}

#[test]
fn a_set_that_carries_has_one_tree_however_it_is_searched() {
    let set = RuleSet::checked(&SAMPLES[1]).unwrap().counting_by_rule();
    let deep = (0..150u64).into_par_iter().filter(|&seed| {
        let (graph, task) = (
            mixed_graph(seed, 2, [20, 50, 90][seed as usize % 3]),
            Task::decide(2, 6 + seed as usize % 6),
        );
        let answer =
            |engine: &dyn Engine, task| bdvd_search::answer(engine, &graph, &task).unwrap();
        let walked = bdvd_search::answer_by_forks(&*set, &graph, &task).unwrap();
        let sorted = |mut outcome: bdvd_search::Outcome| {
            outcome.solution.iter_mut().for_each(|solution| solution.sort_unstable());
            outcome
        };
        let lists = Task { representation: Some(Representation::Lists), ..task };
        for other in [task, lists, Task { threads: 3, ..task }] {
            assert_eq!(sorted(answer(&*set, other)), sorted(walked.clone()), "seed {seed}");
        }
        walked.nodes > 500
    });
    assert!(deep.count() > 10);
}

#[test]
fn the_audit_checks_the_nodes_that_no_root_leads_to() {
    assert!(audited(&RuleSet::checked(&SAMPLES[1]).unwrap(), 10).passed);
    // Only a carried patch has marks, so every graph's first node is still right.
    let without_a_branch =
        |patch: &str| match patch.split_once("\nbranch ").filter(|_| patch.contains("\nmarks ")) {
            Some((before, after)) => format!("{before}\n#{after}"),
            None => patch.to_owned(),
        };
    let text = SAMPLES[1].split("\npatch ").map(without_a_branch).join("\npatch ");
    let audit =
        audited(&RuleSet::unchecked(&Source::from_bytes("doctored", text.as_bytes())).unwrap(), 10);
    assert!(
        !audit.passed
            && audit.counterexamples.iter().all(|failure| failure.fault == Fault::Promise)
    );
}

proptest! {
    #![proptest_config(seeded(2500))]

    #[test]
    fn a_damaged_file_is_refused_or_still_right(version in 0..2usize, edits in prop::collection::vec((any::<prop::sample::Index>(), 0..3usize, any::<prop::sample::Index>()), 1..3)) {
        const PIECES: [&str; 18] = ["", "0", "1", "3", "7", "63", "99999999999999999999", " ", "\n", "/", "..", "é", "|", " > ", ".", "#", "\nmarks 0\n", " > edge/0\n"];
        let mut text = SAMPLES[version].clone();
        for (place, removed, piece) in edits {
            let start = text.floor_char_boundary(place.index(text.len()));
            text.replace_range(start..text.ceil_char_boundary(start + removed), piece.get::<&str>(&PIECES));
        }
        if let Ok(set) = RuleSet::checked(&text) {
            assert_agrees_with_brute_force(&set, 0..12, 12);
        }
    }
}
