//! The checker refuses each way to cheat.

use itertools::Itertools;
use rayon::prelude::*;

use crate::{VALID, checked};

fn refusal(text: &str) -> String {
    checked(text).expect_err("the checker accepts a doctored file")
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
fn doctored(key: &str, change: impl Fn(&str) -> Option<String> + Sync) -> Vec<Result<(), String>> {
    let lines = VALID.lines().enumerate().filter(|(_, line)| line.starts_with(key)).collect_vec();
    let check = |&(place, line): &(usize, &str)| Some(checked(&with_line(place, &change(line)?)));
    let results: Vec<_> = lines.par_iter().filter_map(check).collect();
    assert!(results.len() > 2, "{key}");
    results
}

#[track_caller]
fn refuses_each(key: &str, change: impl Fn(&str) -> Option<String> + Sync, reason: &str) {
    for result in doctored(key, change) {
        let refusal = result.expect_err("the checker accepts a doctored file");
        assert!(refusal.contains(reason) && refusal.contains("line "), "{refusal}");
    }
}

#[test]
fn a_missing_answer_or_phase_is_refused() {
    checked(&VALID).unwrap();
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
    assert!(refusal(&VALID.replace("bdvd-rules 1", "bdvd-rules 3")).contains("version"));
}
