//! What an output holds and who can read it: its format, its labels and its permissions, and several
//! commands that write it at once.
#![cfg(target_os = "linux")]

use std::collections::BTreeSet;
use std::fs;
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::process::Stdio;

use bdvd_graph::testing::seeded;
use itertools::Itertools;
use proptest::prelude::*;
use serde_json::json;

use crate::sandbox::{BDVD, Output, Sandbox, wait_until};

fn contents(sandbox: &Sandbox) -> BTreeSet<String> {
    let files = sandbox.path("").read_dir().unwrap();
    files.map(|entry| fs::read_to_string(entry.unwrap().path()).unwrap()).collect()
}

#[test]
fn writers_that_are_released_together_lose_no_file() {
    for _ in 0..20 {
        let sandbox = Sandbox::new();
        sandbox.write("g.edges", "precious");
        // Each waits for the end of its input, which comes for all at once.
        let mut writers = Vec::from_iter((0..8).map(|number| {
            let mut command = sandbox.command(BDVD, "convert - --to edges -o g.edges");
            let mut writer = command.stdin(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
            writeln!(writer.stdin.as_mut().unwrap(), "a b\nb c{number}").unwrap();
            writer
        }));
        writers.iter_mut().for_each(|writer| drop(writer.stdin.take()));
        writers.iter_mut().for_each(|writer| assert!(writer.wait().unwrap().success()));
        let found = contents(&sandbox);
        assert!(found.len() == 9 && found.contains("precious"), "{found:?}");
        assert_eq!(sandbox.path("").read_dir().unwrap().count(), 9);
    }
}

#[test]
fn a_file_that_comes_after_the_way_was_made_is_kept_too() {
    const PIPE_BYTES: usize = 1 << 16;
    let sandbox = Sandbox::new();
    // With a full pipe, the first writer stops at its note on the file that it has moved aside.
    let (mut notes, mut full) = std::io::pipe().unwrap();
    full.write_all(&[0; PIPE_BYTES]).unwrap();
    let line = "generate petersen -o g.col";
    let mut first =
        sandbox.write("g.col", "precious").command(BDVD, line).stderr(full).spawn().unwrap();
    wait_until("the way is made", || !sandbox.path("g.col").exists());
    sandbox.bdvd("generate big-star -d 1 -o g.col").exits(0);
    std::io::copy(&mut notes, &mut std::io::sink()).unwrap();
    assert!(first.wait().unwrap().success());
    let starts =
        ["g.kept-1.col", "g.kept-2.col", "g.col"].map(|name| sandbox.read(name)[..8].to_owned());
    assert_eq!(starts, ["precious", "p edge 4", "p edge 1"]);
}

#[test]
fn a_pattern_skips_what_was_moved_aside() {
    let sandbox = Sandbox::new();
    for family in ["petersen", "big-star"] {
        sandbox.bdvd(&format!("generate {family} -d 1 -o g.col")).exits(0);
    }
    let run = |files: &str| {
        let spec = format!("d = 1\n[[instances]]\nfiles = {files}");
        sandbox.write("s.toml", spec).bdvd("run s.toml --dry-run")
    };
    run("'*.col'").exits(0).says("1 run is planned");
    run("['*.col', 'g.kept-1.col']").exits(0).says("2 runs are planned");
    run("['*.col', '*.kept-*.col']").exits(0).says("2 runs are planned");
    run("'*1.col'").exits(2).says("only copies that were moved aside");
}

#[test]
fn a_new_file_has_the_permissions_of_the_one_before() {
    let sandbox = Sandbox::new();
    sandbox.write("s.toml", "d = 1\n[[instances]]\nfamily = 'petersen'").bdvd("run s.toml --out r");
    sandbox.write("g.col", "mine").write("s.toml", "d = 2\n[[instances]]\nfamily = 'petersen'");
    let mode = |name: &str| sandbox.path(name).metadata().unwrap().permissions().mode() & 0o777;
    for (line, name, wanted) in [
        ("generate petersen -o g.col --force", "g.col", 0o600),
        ("generate big-star -d 1 -o g.col", "g.col", 0o640),
        ("generate petersen -o g.col --force", "g.col", 0o444),
        ("run s.toml --out r", "r/runs.csv", 0o600),
        ("report r", "r/report.html", 0o600),
    ] {
        fs::set_permissions(sandbox.path(name), fs::Permissions::from_mode(wanted)).unwrap();
        sandbox.bdvd(line).exits(0);
        assert_eq!(mode(name), wanted, "{line}");
    }
    sandbox.bdvd("generate petersen -o new.col").exits(0);
    assert_eq!(mode("new.col"), mode("s.toml"));
}

#[test]
fn an_ending_names_the_format_unless_a_flag_does() {
    let sandbox = Sandbox::new();
    let in_format =
        |format| sandbox.bdvd(&format!("generate petersen -d 1 --format {format}")).stdout;
    for (name, format) in [
        ("p.g6", "graph6"),
        ("p.S6", "sparse6"),
        ("p.gr", "pace"),
        ("p.graph", "metis"),
        ("p.v1.mtx", "matrix-market"),
        ("p.graphml", "graphml"),
        ("p.gv", "dot"),
        ("p.lp", "lp"),
        ("p.txt", "dimacs"),
        ("g6", "dimacs"),
    ] {
        sandbox.bdvd(&format!("generate petersen -d 1 -o {name}")).exits(0);
        assert_eq!(sandbox.read(name), in_format(format), "{name}");
    }
    sandbox.bdvd("convert p.txt -o q.g6.gz").exits(0);
    let unpacked = Output::of(&mut sandbox.command("gzip", "-dc q.g6.gz")).stdout;
    assert_eq!(unpacked, in_format("graph6"));
    sandbox.bdvd("generate petersen --format pace -o p.gml").exits(0);
    assert_eq!(sandbox.read("p.gml"), in_format("pace"));

    for (name, start) in
        [("t.pdf", "%PDF"), ("t.svg", "<svg"), ("t.dot", "digraph"), ("t", "digraph")]
    {
        sandbox.bdvd(&format!("solve p.txt -d 2 --tree {name}")).exits(0);
        assert!(fs::read(sandbox.path(name)).unwrap().starts_with(start.as_bytes()), "{name}");
    }
    for line in [
        "generate petersen -o no.gml",
        "generate petersen -o no.col.zip",
        "generate petersen -o no.pdf",
        "convert p.txt -o no.csv",
        "convert p.txt -o no.txt",
        "solve p.txt -d 2 --tree no.png",
        "solve p.txt -d 2 --tree no.graphml",
    ] {
        let refused = sandbox.bdvd(line).exits(2);
        assert!(
            refused.stdout.is_empty() && !sandbox.path(line.rsplit(' ').next().unwrap()).exists()
        );
    }
}

/// A star at each of the `labels`, so that they are the only smallest solution at d = 1. GraphML can
/// spell any character.
fn stars(labels: &BTreeSet<String>) -> String {
    let star = |(place, label): (usize, &String)| {
        let id = label.chars().map(|c| format!("&#{};", u32::from(c))).join("");
        let leaf = |leaf| {
            format!(
                "<node id='leaf{place}{leaf}'/><edge source='{id}' target='leaf{place}{leaf}'/>"
            )
        };
        format!("<node id='{id}'/>{}", (0..3).map(leaf).join(""))
    };
    format!("<graphml><graph>{}</graph></graphml>", labels.iter().enumerate().map(star).join(""))
}

fn awkward_labels() -> impl Strategy<Value = BTreeSet<String>> {
    let parts = vec![
        "a", "b", " ", "\n", "\r", "\t", "\"", "'", "\\", ",", "#", "%", "(", ")", "[", "]", "{",
        "}", "7", "7.0", "NA", "&amp;", "\\N", "\u{a0}", "\u{feff}", "\u{2003}", "\u{85}", "=",
        "->",
    ];
    let label = prop::collection::vec(prop::sample::select(parts), 1..4);
    prop::collection::btree_set(label.prop_map(|parts| parts.concat()), 1..5)
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_label_comes_back_or_is_refused(labels in awkward_labels()) {
        let sandbox = Sandbox::new();
        let solution = |file: &str| {
            let found = sandbox.bdvd(&format!("solve {file} -d 1 --json")).exits(0).json();
            assert_eq!(found["vertices"], 4 * labels.len());
            serde_json::from_value::<BTreeSet<String>>(found["solution"].clone()).unwrap()
        };
        sandbox.write("g", stars(&labels));
        prop_assert_eq!(&solution("g"), &labels);
        for line in ["solve g -d 1", "solve g -d 1 --json"] {
            let verdict = sandbox.write("s", sandbox.bdvd(line).stdout).bdvd("verify g s -d 1 --json");
            prop_assert_eq!(&verdict.exits(0).json()["size"], &json!(labels.len()));
        }
        for format in ["edges", "graphml", "dot"] {
            let converted = sandbox.bdvd(&format!("convert g --to {format} -o {format}"));
            match converted.code {
                Some(0) => prop_assert_eq!(&solution(format), &labels, "{}", format),
                _ => drop(converted.exits(2).says("cannot hold")),
            }
        }
    }
}

#[test]
fn a_line_break_survives_where_a_format_has_room_for_it() {
    let sandbox = Sandbox::new();
    let labels = ["mill\npond", "mill pond", "=a \"b\""].map(String::from).into();
    sandbox.write("g", stars(&labels)).bdvd("solve g -d 1").says(r#""mill\npond""#);
    sandbox.bdvd("convert g -o g.edges").exits(2).says(r#""mill\npond""#);
    for line in ["convert g -o g.graphml", "convert g -o g.dot", "convert g -o g.col --labels all"]
    {
        sandbox.bdvd(line).exits(0);
    }
    assert_eq!(sandbox.bdvd("verify g all -d 0 --json").exits(0).json()["size"], 12);
    sandbox.write("g", stars(&["mill pond", "=a \"b\""].map(String::from).into()));
    sandbox.bdvd("convert g -o g.edges").exits(0);
    sandbox.write("g", stars(&["mill␤pond".into()].into()));
    sandbox.bdvd("convert g -o g.col --labels all").exits(2).says("cannot be stored");
}

#[test]
#[ignore = "needs minisat+"]
fn minisat_solves_each_kind_of_model() {
    let sandbox = Sandbox::new();
    sandbox
        .write("empty", "p edge 0 0")
        .write("keep", "1 2")
        .bdvd("generate petersen -o g")
        .exits(0);
    for (options, verdict) in [
        ("g --keep keep", "s OPTIMUM FOUND"),
        ("g --keep keep -k 3", "s SATISFIABLE"),
        ("g --keep keep -k 2", "s UNSATISFIABLE"),
        ("empty", "s OPTIMUM FOUND"),
        ("empty -k 0", "s SATISFIABLE"),
    ] {
        sandbox.bdvd(&format!("convert {options} -d 2 -o m.opb --force")).exits(0);
        Output::of(&mut sandbox.command("minisat+", "m.opb")).says(verdict);
    }
}
