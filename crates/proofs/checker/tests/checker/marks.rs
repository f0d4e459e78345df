//! The checker refuses each way to cheat with marks, links and potentials.

use itertools::Itertools;

use crate::{FOUND, SMALL, checked};

fn edited(text: &str, edits: &[(&str, &str)]) -> String {
    edits.iter().fold(text.to_owned(), |text, (old, new)| {
        assert!(text.contains(old), "{old}");
        text.replacen(old, new, 1)
    })
}

#[track_caller]
fn refuses(edits: &[(&str, &str)], reason: &str) {
    let refusal = checked(&edited(&SMALL, edits)).expect_err("the checker accepts a doctored file");
    assert!(refusal.contains(reason) && refusal.contains("line "), "{refusal}");
}

#[test]
fn both_samples_pass_and_neither_does_without_its_links() {
    for text in [&*SMALL, &*FOUND] {
        checked(text).unwrap();
        let unlinked = text.lines().map(|line| line.split('>').next().unwrap()).join("\n");
        assert!(checked(&unlinked).unwrap_err().contains("exceed the factor"));
    }
}

#[test]
fn a_mark_that_nothing_implies_is_refused() {
    refuses(&[("marks 0 1", "marks 0 1 2")], "implies a mark on vertex 3");
    refuses(
        &[("edges 0-1 1-2 2-3", "edges 0-1 1-2 2-3\nmarks 3")],
        "marks vertex 3, which is not marked",
    );
    refuses(&[("patch 4 2", "patch 4 2\nmarks 0")], "marks vertex 0, which is not marked");
}

#[test]
fn branches_out_of_order_are_refused() {
    let (first, last) = ("branch 1\nbranch 2\n", "branch 0 > edge/2 1 2 3\n");
    refuses(
        &[(&format!("{first}{last}"), &format!("{last}{first}"))],
        "implies a mark on vertex 1",
    );
    refuses(
        &[(&format!("{first}{last}"), &format!("branch 1\n{last}branch 2\n"))],
        "implies a mark on vertex 2",
    );
}

#[test]
fn an_exchange_onto_a_marked_vertex_must_make_the_solution_smaller() {
    // With every vertex closed and 0 marked, both exchanges would be sound but for the mark.
    let rule = |exchange: &str| {
        format!(
            "patch 3 2 2 2\nedges 0-1 1-2 0-2\nmarks 0\nweights 0 1 1\nbranch 1\nbranch 2\n{exchange}\nstart 1"
        )
    };
    refuses(&[("start 1", &rule("exchange 1 / 1 / 0"))], "adds a marked vertex");
    checked(&edited(&SMALL, &[("start 1", &rule("exchange 1 2 / 1 2 / 0"))])).unwrap();
}

#[test]
fn a_link_to_a_patch_that_need_not_fit_is_refused() {
    let linked = |link: &'static str, reason| refuses(&[("branch 0 > edge/2 1 2 3", link)], reason);
    linked("branch 0 > edge/2 0 1 2", "still there");
    linked("branch 0 > edge/2", "still there");
    linked("branch 0 > edge/2 1 2 1", "distinct vertices");
    linked("branch 0 > edge/2 1 3 2", "not known to have");
    linked("branch 0 > edge/7 1 2 3", "there is no patch 7");
    linked("branch 0 > degree3/0 1 2 3", "there is no phase degree3");
    // Vertex 3 is open, so it may have an edge to 0.
    refuses(&[("patch 2 1..2 2 1..2", "patch 2 1..2 2 2")], "not known to have");
    // A path 0-1-2 and an edge 3-4, whose ends may be light once 5 is deleted.
    let with_edges = |edges: &str| {
        let rule = |number: usize, edges: &str, potential, branch| {
            let degrees = " 0..2".repeat(number + 2);
            let weights = " 0".repeat(number + 2);
            format!(
                "patch {number}{degrees}\nedges 0-1 1-2 {edges}\npotential {potential}\nweights{weights}\n{branch}\nbranch 0|1|2\n"
            )
        };
        let rules = rule(3, edges, 2, "") + &rule(4, "3-4", 9, "branch 5 > edge/3") + "start 1";
        checked(&edited(&SMALL, &[("start 1", &rules)]))
    };
    with_edges("").unwrap();
    assert!(with_edges("3-4").unwrap_err().contains("not known to have"));
}

#[test]
fn a_link_into_regular_or_a_lower_degree_is_refused() {
    refuses(&[("> edge/2 1 2 3", "> regular/2 1 2 3")], "into the phase regular");
    let (before, after) = FOUND.split_once("> degree4/").unwrap();
    let refusal = checked(&format!("{before}> edge/{after}")).unwrap_err();
    assert!(refusal.contains("phase of lower degree"), "{refusal}");
}

#[test]
fn a_potential_that_rises_is_too_low_or_is_not_positive_is_refused() {
    refuses(
        &[("edges 0-1 1-2 2-3", "edges 0-1 1-2 2-3\npotential 1.000000001")],
        "higher potential",
    );
    refuses(&[("patch 4 2", "patch 4 2\npotential 1.5")], "higher potential");
    refuses(&[("potential 0.4", "potential 0.399999999")], "exceed the factor, at its potential");
    checked(&edited(&SMALL, &[("potential 0.4", "potential 0.5")])).unwrap();
    refuses(&[("potential 0.4", "potential 0.500000001")], "exceed the factor");
    // A rule with no branch costs nothing, so only the test for 0 stands in the way.
    let dead_end = |potential| {
        format!(
            "patch 3 2 1 1\nedges 0-1 0-2\nmarks 0 1 2\npotential {potential}\nweights 0 0 0\nstart 1"
        )
    };
    checked(&edited(&SMALL, &[("start 1", &dead_end("0.001"))])).unwrap();
    refuses(&[("start 1", &dead_end("0"))], "not positive");
    refuses(&[("potential 0.4", "potential -1")], "expected a decimal");
    refuses(&[("potential 0.4", "potential 0.4000000000")], "at most 9 decimal places");
}

#[test]
fn each_choice_is_a_branch_and_version_1_has_none_of_this() {
    checked(&edited(&SMALL, &[("branch 1\nbranch 2", "branch 1|2")])).unwrap();
    refuses(&[("branch 1\nbranch 2", "branch 1|2|3")], "exceed the factor");
    refuses(&[("branch 1\nbranch 2", "branch 1|2 1")], "named twice");
    refuses(&[("bdvd-rules 2", "bdvd-rules 1")], "needs version 2");
    let wide = (0..21).map(|word| (0..3).map(|v| 3 * word + v).join("|")).join(" ");
    let bomb =
        format!("patch 3{}\nweights{}\nbranch {wide}\nstart 1", " 1".repeat(63), " 0".repeat(63));
    refuses(&[("start 1", &bomb)], "choices may make at most");
}
