//! However a spec and its files were edited on the way, a record says what a fresh one says.
#![cfg(unix)]

use std::collections::BTreeMap;
use std::fs;

use bdvd_graph::testing::seeded;
use proptest::prelude::*;
use serde_json::Value;

use crate::sandbox::{BDVD, Output, Sandbox};

/// Each thing that a user may edit, with its three states. A name with a dot is a file, and any other
/// is a line of `SPEC`.
const PARTS: [(&str, [&str; 3]); 13] = [
    ("d", ["d = [1, 2]", "d = 1", "d = [2, 0, 1]"]),
    ("solvers", ["'mine', 'paper'", "'star'", "'paper', 'mine'"]),
    ("budget", ["'minimize'", "['optimum-1', 'minimize']", "'1..3'"]),
    ("limits", ["timeout = 50", "timeout = 100", "timeout = 30\nrepeats = 2"]),
    ("certify", ["", "certify = true", "complement = true"]),
    ("files", ["['a.txt', 'b.txt']", "'b.txt'", "['b.txt', 'a.txt']"]),
    ("naming", ["", "label = 'both'", "relabel = 2"]),
    ("columns", ["'1,2'", "'2,3'", "'1,3'"]),
    ("family", ["'petersen'", "'regular'\nn = [6, 8]\ndegree = 3", "'regular'\nn = 4\ndegree = 3"]),
    // The second is the first under other names, and the third is one state of b.txt.
    ("a.txt", ["a b\na c\na d\nd e\nd d", "p q\np r\np s\ns t", "1 2\n2 3\n3 1\n3 4"]),
    ("b.txt", ["1 2\n2 3\n3 1\n3 4", "1 2\n1 3\n1 4\n2 3\n2 4\n3 4", "1 2\n2 3\n3 4\n4 5"]),
    ("c.txt", ["1 2 5\n1 3 5\n1 4 6\n2 3 7", "1 2 3\n1 3 4\n1 4 2", "1 2 5\n3 4 5\n6 7 5"]),
    ("mine.sh", [DELETES_ALL, "echo '{\"status\": \"timeout\", \"lower_bound\": 1}'", "exit 1"]),
];
const SPEC: &str = "{d}\nsolvers = ['practical', {solvers}]\nbudget = {budget}\n{limits}\n{certify}
[commands]\nmine = ['sh', 'mine.sh', '{file}']
[[instances]]\nfiles = {files}\n{naming}
[[instances]]\nfiles = 'c.txt'\ncolumns = {columns}
[[instances]]\nfamily = {family}";
/// Its solution is valid, and never the optimum that it claims to be.
const DELETES_ALL: &str = r#"n=$(sed -n 's/^p edge \([0-9]*\).*/\1/p' "$1")
echo "{\"status\": \"optimal\", \"nodes\": $n, \"solution\": [$(seq -s, "$n")]}""#;
/// Accepts any proof, since this test is about which runs count.
const VERIPB: &str = "echo veripb 3.0.2; echo s VERIFIED SATISFIABLE; echo s VERIFIED UNSATISFIABLE
for n in $(seq 0 9); do echo \"s VERIFIED BOUNDS $n <= obj <= $n\"; done";

fn write_study(sandbox: &Sandbox, states: &[usize]) {
    let mut spec = SPEC.to_owned();
    for ((name, texts), &state) in PARTS.iter().zip(states) {
        match name.contains('.') {
            true => _ = sandbox.write(name, texts[state]),
            false => spec = spec.replace(&format!("{{{name}}}"), texts[state]),
        }
    }
    sandbox.write("s.toml", spec);
}

const TIMED_FILES: [&str; 8] =
    ["solvers", "ratios", "cactus", "scatter", "profile", "paired-tests", "per-graph", "time-by"];

/// Blanks each time, and each entry of an export that holds one.
fn without_times(value: Value) -> Value {
    let is_time =
        |name: &str| name.contains("seconds") || ["par2", "tests", "best"].contains(&name);
    match value {
        Value::Object(fields) if fields.get("unit").is_some_and(|unit| unit == "seconds") => {
            fields["name"].clone()
        }
        Value::Object(fields) => {
            let kept = fields.into_iter().filter(|(name, _)| !is_time(name));
            kept.map(|(name, value)| (name, without_times(value))).collect()
        }
        Value::Array(items) => items.into_iter().map(without_times).collect(),
        other => other,
    }
}

/// All that the record in `folder` says after a run of the spec, apart from times.
fn summaries(sandbox: &Sandbox, folder: &str) -> BTreeMap<String, String> {
    let path = format!("{}:{}", sandbox.path("bin").display(), std::env::var("PATH").unwrap());
    let mut command = sandbox.command(BDVD, &format!("run s.toml --out {folder} --json"));
    let run = Output::of(command.env("PATH", path));
    let mut all = BTreeMap::from([
        ("exit".into(), format!("{:?}", run.code)),
        ("json".into(), without_times(run.json()).to_string()),
    ]);
    for export in ["bencher", "bencher-v1", "github-benchmark"] {
        let exported = sandbox.bdvd(&format!("report {folder} --export {export}")).exits(0);
        all.insert(export.into(), without_times(exported.json()).to_string());
    }
    for kind in ["tables", "figures"] {
        for entry in fs::read_dir(sandbox.path(&format!("{folder}/{kind}"))).unwrap() {
            let name = entry.unwrap().file_name().into_string().unwrap();
            // The JSON has what these files hold besides times.
            let is_timed = TIMED_FILES.iter().any(|own| name.starts_with(own));
            let is_compared = !is_timed && !name.ends_with(".pdf") && name != "long";
            let text = is_compared.then(|| sandbox.read(&format!("{folder}/{kind}/{name}")));
            all.insert(format!("{kind}/{name}"), text.unwrap_or_default());
        }
    }
    let mut graphs = sandbox.csv(&format!("{folder}/tables/per-graph.csv"));
    graphs.iter_mut().for_each(|row| row.retain(|column, _| !column.contains("seconds")));
    all.insert("graphs".into(), format!("{graphs:?}"));
    let (runs, _) = sandbox.counters(folder);
    let solutions = sandbox.csv(&format!("{folder}/solutions.csv"));
    for run in runs.iter().filter(|run| run["in_spec"] == "true") {
        let solution = solutions.iter().filter(|row| row["id"] == run["id"]);
        let solution = Vec::from_iter(solution.map(|row| &row["vertex"]));
        let names = ["instance", "series", "origin", "n", "seed"].map(|column| &run[column]);
        all.insert(run["id"].clone(), format!("{names:?} {solution:?}"));
    }
    all
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(5) })]

    #[test]
    fn a_record_that_went_through_edits_equals_a_fresh_one(
        rounds in prop::collection::vec([(0..PARTS.len(), 1..3usize), (0..PARTS.len(), 1..3)], 6),
    ) {
        let (sandbox, mut states) = (Sandbox::new(), [0; PARTS.len()]);
        sandbox.script("bin/veripb", VERIPB);
        write_study(&sandbox, &states);
        summaries(&sandbox, "kept");
        for (round, edits) in rounds.into_iter().enumerate() {
            for (part, step) in edits {
                states[part] = (states[part] + step) % 3;
            }
            write_study(&sandbox, &states);
            let [kept, fresh] =
                ["kept", &format!("fresh-{round}")].map(|folder| summaries(&sandbox, folder));
            for name in kept.keys().chain(fresh.keys()) {
                prop_assert_eq!(kept.get(name), fresh.get(name), "{} at {:?}", name, states);
            }
        }
    }
}
