//! What `solve` leaves: the plex that it speaks of, and the graph that `--remaining` writes.

use crate::sandbox::Sandbox;

/// A cycle of four with a tail. Its one largest 2-plex is the cycle.
const KITE: &str = "from,to\nAnn Lee,b\nb,c\nc,d\nd,Ann Lee\nd,tail\ntail,tip\n";

#[test]
fn with_complement_the_answer_is_a_plex_that_verify_takes() {
    let sandbox = Sandbox::new();
    let solve =
        |flags: &str| sandbox.bdvd(&format!("solve g.csv -d 1 --complement {flags}")).exits(0);
    sandbox.write("g.csv", KITE).write("keep", "tip").write("apart", "tip b tail c");
    let printed = solve("").stdout;
    let opening = "optimal: the largest 2-plex has 4 of 6 vertices\n2-plex of 4 vertices: \"Ann Lee\" b c d\n";
    assert!(printed.starts_with(opening) && !printed.contains("tip"), "{printed}");
    let verify = |text: &str| sandbox.write("s", text).bdvd("verify g.csv s -d 1 --complement");
    for text in [&printed, &solve("--json").stdout] {
        verify(text).exits(0).says("a 2-plex of 4 vertices");
    }
    verify(&printed.replace(" c d", " c d tip")).exits(1).says("misses 2 of the others");

    assert_eq!(solve("--json").json()["solution"], serde_json::json!(["tail", "tip"]));
    solve("-k 1").says("no: the largest 2-plex has at most 4 of 6 vertices");
    solve("-k 2").says("yes: a 2-plex has 4 of 6 vertices");
    solve("--keep keep").says("the largest 2-plex with the vertices to keep has 3 of 6");
    solve("--keep apart").says("no: the vertices to keep are no 2-plex");
}

#[test]
fn a_timeout_bounds_the_plex_and_leaves_the_best_one_found() {
    let sandbox = Sandbox::new();
    sandbox.bdvd("generate random --n 200 --p 0.9 -o g.col").exits(0);
    let solve = "solve g.col -d 4 --complement --timeout 200-looks";
    let found = sandbox.bdvd(&format!("{solve} --json --remaining left.edges")).exits(3).json();
    let [least, most] = ["size", "lower_bound"].map(|field| 200 - found[field].as_u64().unwrap());
    let bounds = format!("has at least {least} and at most {most} of 200 vertices");
    sandbox.bdvd(solve).exits(3).says(&bounds);
    assert!(sandbox.read("left.edges").starts_with(&format!("# Nodes: {least} ")));
}

#[test]
fn the_remaining_graph_has_the_inputs_edges_and_labels() {
    let sandbox = Sandbox::new();
    sandbox
        .write("g.csv", KITE)
        .bdvd("solve g.csv -d 1 --complement --remaining plex.txt")
        .exits(0);
    let cycle = "# Nodes: 4 Edges: 4\n\"Ann Lee\" b\n\"Ann Lee\" d\nb c\nc d\n";
    assert_eq!(sandbox.read("plex.txt"), cycle);
    for name in ["left.graphml", "left.col", "left.edges.gz"] {
        for (d, size) in [(0, [3, 0]), (1, [4, 2])] {
            sandbox.bdvd(&format!("solve g.csv -d {d} --remaining {name} --force")).exits(0);
            let left = sandbox.bdvd(&format!("solve {name} -d {d} --json")).exits(0).json();
            assert_eq!([&left["vertices"], &left["edges"], &left["size"]], [size[0], size[1], 0]);
        }
    }
}

#[test]
fn no_remaining_graph_is_written_without_a_solution_or_over_another_file() {
    let sandbox = Sandbox::new();
    let solve =
        |flags: &str| sandbox.write("g.txt", KITE).bdvd(&format!("solve g.txt -d 0 {flags}"));
    solve("-k 1 --remaining left.txt").exits(0).says("has written nothing");
    assert!(!sandbox.path("left.txt").exists());
    for (flags, reason) in [
        ("--remaining g.txt", "would overwrite an input"),
        ("--remaining left.dot --tree left.dot", "two outputs"),
        ("--remaining left.png", "cannot be written as .png"),
        ("--remaining -", "needs a file"),
    ] {
        assert!(solve(flags).exits(2).says(reason).stdout.is_empty());
    }
}
