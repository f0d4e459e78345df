//! The checker against doctored and damaged files, and rule sets against brute force.

use std::sync::LazyLock;

use proptest::prelude::*;
use rayon::prelude::*;

use super::*;
use crate::audit::brute_force::Optima;
use crate::branching::{Bound, Verdict};
use crate::search::{self, Task};
use crate::solvers::Solver;
use crate::testing::{mixed_graph, seeded};
use crate::{audit, discover};

/// The fixture of format 1, with the factor 2.8 at d = 2.
static VALID: LazyLock<String> =
    LazyLock::new(|| std::fs::read_to_string("tests/fixtures/format-1.rules").unwrap());

fn refusal(text: &str) -> String {
    format!("{:#}", RuleSet::checked(text).err().expect("the checker accepts a doctored file"))
}

/// The file with the line at `place` replaced.
fn with_line(place: usize, new: &str) -> String {
    VALID
        .lines()
        .enumerate()
        .map(|(index, line)| if index == place { new } else { line })
        .join("\n")
}

/// Doctors each line that starts with `key`, and gives the refusals. `change` may pass a line by.
fn doctored(
    key: &str,
    change: impl Fn(&str) -> Option<String> + Sync,
) -> Vec<Result<Arc<RuleSet>, String>> {
    let lines = VALID.lines().enumerate().filter(|(_, line)| line.starts_with(key)).collect_vec();
    let check = |&(place, line): &(usize, &str)| {
        Some(
            RuleSet::checked(&with_line(place, &change(line)?))
                .map_err(|error| format!("{error:#}")),
        )
    };
    let results: Vec<_> = lines.par_iter().filter_map(check).collect();
    assert!(results.len() > 2, "{key}");
    results
}

#[track_caller]
fn refuses_each(key: &str, change: impl Fn(&str) -> Option<String> + Sync, reason: &str) {
    for result in doctored(key, change) {
        let refusal = result.err().expect("the checker accepts a doctored file");
        assert!(refusal.contains(reason) && refusal.contains("line "), "{refusal}");
    }
}

#[test]
fn a_missing_answer_or_phase_is_refused() {
    RuleSet::checked(&VALID).unwrap();
    refuses_each("answer", |_| Some(String::new()), "is missing");
    refuses_each("start", |_| Some(String::new()), "");
    let parts = VALID.split("\nphase ").collect_vec();
    for (lost, reason) in [
        (1, "too low for a vertex of degree 4"),
        (2, "phase edge is missing"),
        (3, "without the phase regular"),
    ] {
        let rest = parts
            .iter()
            .enumerate()
            .filter(|(place, _)| *place != lost)
            .map(|(_, part)| part)
            .join("\nphase ");
        assert!(refusal(&rest).contains(reason), "{}", refusal(&rest));
    }
}

#[test]
fn a_missing_or_enlarged_branch_is_refused() {
    refuses_each("branch", |_| Some(String::new()), "has no branch in it");
    let enlarged = |line: &str| {
        (0..3)
            .map(|v| v.to_string())
            .find(|v| line.split(' ').all(|word| word != v))
            .map(|v| format!("{line} {v}"))
    };
    refuses_each("branch", enlarged, "has no branch in it");
    refuses_each("branch", |line| Some(format!("{line}\nbranch")), "empty");
}

#[test]
fn a_false_exchange_or_wrong_weights_are_refused() {
    let adds_nothing = |line: &str| line.rsplit_once("/ ").map(|(rest, _)| format!("{rest}/"));
    refuses_each("exchange", adds_nothing, "too high a degree");
    // Both directions of a trade cannot be lighter.
    let with_reverse = |line: &str| {
        let [_, removed, added] = line["exchange".len()..].split('/').collect_array()?;
        Some(format!("{line}\nexchange {added} / {added} / {removed}"))
    };
    refuses_each("exchange", with_reverse, "not lighter");
    let equal = |line: &str| Some(format!("weights{}", " 1".repeat(line.split(' ').count() - 1)));
    let refusals = doctored("weights", equal).into_iter().filter_map(Result::err).collect_vec();
    assert!(refusals.len() > 20 && refusals.iter().all(|refusal| refusal.contains("not lighter")));
}

#[test]
fn a_wrong_map_a_cycle_or_too_low_a_factor_is_refused() {
    let mapped = |line: &str| {
        Some(line.split(' ').map(String::from).collect_vec()).filter(|words| words.len() > 4)
    };
    refuses_each(
        "answer",
        |line| {
            mapped(line).map(|words| [&words[..4], &words[3..words.len() - 1]].concat().join(" "))
        },
        "distinct vertices",
    );
    let reversed = |line: &str| {
        mapped(line).map(|words| words[..3].iter().chain(words[3..].iter().rev()).join(" "))
    };
    let results = doctored("answer", reversed);
    let refused = results.iter().filter(|result| {
        result.as_ref().is_err_and(|refusal| refusal.contains("not known to have"))
    });
    assert!(2 * refused.count() > results.len());
    let place = VALID.lines().position(|line| line.starts_with("answer new")).unwrap();
    let own = VALID
        .lines()
        .take(place)
        .filter_map(|line| line.strip_prefix("patch ")?.split(' ').next())
        .last()
        .unwrap();
    assert!(refusal(&with_line(place, &format!("answer new {own}"))).contains("cycle"));
    assert!(refusal(&VALID.replace("factor 2.8", "factor 2.7")).contains("exceed the factor"));
    assert!(
        refusal(&VALID.replace("factor 2.8", "factor 2.5"))
            .contains("too low for a vertex of degree 5")
    );
    assert!(refusal(&VALID.replace("bdvd-rules 1", "bdvd-rules 2")).contains("version"));
}

fn assert_agrees_with_brute_force(set: &RuleSet, seeds: std::ops::Range<u64>, largest: u32) {
    seeds.into_par_iter().for_each(|seed| {
        let graph = mixed_graph(seed, set.d(), largest);
        let found = search::answer(set, &graph, &Task::minimize(set.d())).unwrap();
        assert_eq!(found.lower_bound, Optima::of(&graph, set.d()).size, "seed {seed}");
        let bound = Bound::decimal(set.factor());
        assert!(found.trees.iter().all(|tree| bound.allows_leaves(tree.leaves, tree.k)));
    });
}

#[test]
fn the_built_in_sets_pass_the_checker_the_audit_and_brute_force() {
    let discovered = Solver::built_in("discovered").unwrap();
    for (d, factor, max_vertices) in [(2, 2.5, 11), (3, 3.65, 9), (4, 4.7, 8), (5, 5.8, 8)] {
        let set = built_in(d).unwrap();
        assert_eq!(
            (set.factor(), set.proof("").unwrap().concluded(0.0).verdict),
            (factor, Verdict::Proved)
        );
        let scope = audit::Scope { max_vertices, any_degree_vertices: 7, seeds: 1 };
        assert!(audit::run(&discovered, d, scope).unwrap().passed);
        assert_agrees_with_brute_force(&set, 0..6000, 17);
    }
    assert!(built_in(6).err().unwrap().to_string().contains("d = 2, 3, 4, 5"));
}

#[test]
fn a_search_gives_the_same_sound_file_on_any_number_of_threads() {
    for (d, factor) in [(0, 1.5), (1, 1.9), (2, 2.75), (3, 3.9)] {
        let search = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| discover::run(d, factor, None, &|_, _, _, _| {})).unwrap().text
        };
        let text = search(1);
        assert_eq!(text, search(3));
        assert_agrees_with_brute_force(&RuleSet::checked(&text).unwrap(), 0..500, 14);
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_damaged_file_is_refused_or_still_right(edits in prop::collection::vec((any::<prop::sample::Index>(), 0..3usize, any::<prop::sample::Index>()), 1..3)) {
        const PIECES: [&str; 12] = ["", "0", "1", "3", "7", "63", "99999999999999999999", " ", "\n", "/", "..", "é"];
        let mut text = VALID.clone();
        for (place, removed, piece) in edits {
            let start = text.floor_char_boundary(place.index(text.len()));
            text.replace_range(start..text.ceil_char_boundary(start + removed), piece.get::<&str>(&PIECES));
        }
        if let Ok(set) = RuleSet::checked(&text) {
            assert_agrees_with_brute_force(&set, 0..12, 12);
        }
    }
}
