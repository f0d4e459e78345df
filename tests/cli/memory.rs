//! Under a limit on address space, a command works or refuses. It never aborts.
#![cfg(target_os = "linux")]

use crate::sandbox::{BDVD, Output, Sandbox};

fn capped(sandbox: &Sandbox, kibibytes: u32, line: &str) -> Output {
    let script = format!("ulimit -v {kibibytes} && exec \"$0\" {line}");
    Output::of(sandbox.command("sh", "-c").args([&script, BDVD]))
}

#[test]
#[ignore = "slow"]
fn slow_a_graph_for_which_there_is_no_memory_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("vast", "p edge 99999999 0\n").write("large", "p edge 20000000 0\n");
    for line in [
        "convert vast --to dimacs",
        "solve large -d 1",
        "solve large -d 1 --complement",
        "solve large -d 1 --solver paper",
        "solve large -d 1 --solver smallest-star",
        "estimate large -d 1 -k 1",
    ] {
        capped(&sandbox, 700_000, line).exits(2).says("memory");
    }
    capped(&sandbox, 700_000, "convert large --to dimacs").exits(0);
}

#[test]
#[ignore = "slow"]
fn slow_labels_for_which_there_is_no_memory_are_refused() {
    let sandbox = Sandbox::new();
    let lines = |line: fn(u32) -> String| (0..1_000_000).map(line).collect::<String>();
    let rows = lines(|edge| format!("left-{edge},right-{edge}\n"));
    let edges = lines(|edge| format!("<edge source='left-{edge}' target='right-{edge}'/>\n"));
    sandbox.write("g.csv", format!("source,target\n{rows}"));
    sandbox.write("g.graphml", format!("<graphml><graph>{edges}</graph></graphml>"));
    for file in ["g.csv", "g.graphml"] {
        capped(&sandbox, 250_000, &format!("solve {file} -d 1")).exits(2).says("memory");
    }
}

#[test]
fn a_search_with_no_room_for_its_heap_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.bdvd("generate random --n 30000 --m 100000 -o g").exits(0);
    let solve = |kibibytes| capped(&sandbox, kibibytes, "solve g -d 1 --timeout 20-looks").code;
    let codes = Vec::from_iter((200_000..=600_000).step_by(50_000).map(solve));
    assert!(codes.iter().all(|code| matches!(code, Some(2 | 3))), "{codes:?}");
    assert_eq!((codes[0], codes[8]), (Some(2), Some(3)));
}

#[test]
fn a_plan_for_which_there_is_no_memory_is_refused() {
    let sandbox = Sandbox::new();
    let plan = |seeds: u32| {
        sandbox.write(
            "s.toml",
            format!("d = 1\n[[instances]]\nfamily = 'regular'\nn = 4\nseeds = {seeds}"),
        );
        capped(&sandbox, 1_000_000, "run s.toml --dry-run")
    };
    plan(3_000_000).exits(2).says("memory");
    plan(3000).exits(0).says("3000 runs");
}

#[test]
fn a_search_takes_only_the_threads_that_fit() {
    let sandbox = Sandbox::new();
    sandbox.bdvd("generate regular --n 60 --degree 3 -o g").exits(0);
    for solver in ["paper", "discovered", "practical"] {
        let line = format!("solve g -d 2 -k 12 --solver {solver} --json");
        let many = capped(&sandbox, 1_000_000, &format!("{line} --threads 1024")).exits(0).json();
        assert_eq!(many["nodes"], sandbox.bdvd(&line).json()["nodes"]);
    }
}
