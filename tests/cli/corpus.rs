//! Real graphs with published values, and other programs' reading of what bdvd writes.

use serde_json::Value;

use crate::sandbox::{Output, Row, Sandbox, in_project};

pub fn table(path: &str) -> Vec<Row> {
    let reader = csv::ReaderBuilder::new()
        .delimiter(b'\t')
        .quoting(false)
        .from_path(in_project(&format!("../shared/{path}")));
    let rows: Vec<_> = reader.unwrap().deserialize().map(Result::unwrap).collect();
    assert!(rows.len() > 5);
    rows
}

fn solve(file: &str, arguments: &str) -> Value {
    Sandbox::new().bdvd(&format!("solve @../shared/corpus/{file} --json {arguments}")).json()
}

fn number(text: &str) -> u64 {
    text.parse().unwrap()
}

#[test]
#[ignore = "needs ../shared"]
fn every_file_gives_its_listed_size_or_refusal() {
    for (folder, list) in [
        ("corpus", "GRAPHS.tsv"),
        ("format-cases", "EXPECTED.tsv"),
        ("dialects", "EXPECTED.tsv"),
        ("faults", "EXPECTED.tsv"),
        ("ambiguous", "EXPECTED.tsv"),
        ("columns", "EXPECTED.tsv"),
    ] {
        for row in table(&format!("{folder}/{list}")) {
            let (file, output) = (
                &row["file"],
                Sandbox::new()
                    .bdvd(&format!("solve @../shared/{folder}/{} -d 999999 --json", row["file"])),
            );
            let may_refuse = row.get("error_mentions").is_some_and(|word| !word.is_empty());
            if row["vertices"].is_empty() || may_refuse && output.code != Some(0) {
                let refusal = output.exits(2).stderr.split(file).last().unwrap().to_lowercase();
                assert!(refusal.contains(&row["error_mentions"]), "{file}: {refusal}");
            } else {
                assert_eq!(
                    [&output.json()["vertices"], &output.json()["edges"]],
                    [number(&row["vertices"]), number(&row["edges"])],
                    "{file}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_flag_that_a_refusal_names_first_gives_the_listed_graph() {
    let rows = ["ambiguous", "columns"].into_iter().flat_map(|folder| {
        table(&format!("{folder}/EXPECTED.tsv")).into_iter().map(move |row| (folder, row))
    });
    for (folder, row) in rows.filter(|(_, row)| !row["vertices"].is_empty()) {
        let line = format!("solve @../shared/{folder}/{} -d 999999 --json", row["file"]);
        let unaided = Sandbox::new().bdvd(&line);
        let refusal = if unaided.code == Some(0) { "" } else { &unaided.stderr };
        let words = refusal.split(' ').skip_while(|word| !word.starts_with("--"));
        let flag = words.take(2).collect::<Vec<_>>().join(" ");
        let found = Sandbox::new().bdvd(&format!("{line} {flag}")).json();
        let listed = [number(&row["vertices"]), number(&row["edges"])];
        assert_eq!([&found["vertices"], &found["edges"]], listed, "{line} {flag}");
    }
    let linked = solve("../columns/known-pairs.txt", "-d 1 --min-weight 1");
    assert_eq!([&linked["vertices"], &linked["edges"]], [6, 3]);
    let (sandbox, file) = (Sandbox::new(), "@../shared/columns/line-break-in-name.csv");
    let printed = sandbox.bdvd(&format!("solve {file} -d 1")).exits(0).stdout;
    sandbox.write("printed", printed).bdvd(&format!("verify {file} printed -d 1")).exits(0);
    let polish = solve("../ambiguous/polish.csv", "-d 1 --encoding windows-1250");
    assert_eq!(polish["solution"], serde_json::json!(["Łódź"]));
}

#[test]
#[ignore = "needs ../shared"]
fn paper_solves_a_road_network_and_a_spec_runs_over_files() {
    let found = solve("bremen_subgraph_100.gr", "-d 3 --solver paper");
    assert_eq!((&found["status"], &found["size"]), (&"optimal".into(), &12.into()));
    let (sandbox, patterns) = (
        Sandbox::new(),
        ["gr", "col"].map(|ending| in_project(&format!("../shared/corpus/*.{ending}"))),
    );
    sandbox
        .write("s.toml", format!("d = 3\nbudget = 6\n[[instances]]\nfiles = {patterns:?}"))
        .bdvd("run s.toml --out r")
        .exits(0)
        .says("7 runs: 7 no");
    assert!(sandbox.read("r/report.html").contains("homer.col"));
}

#[test]
#[ignore = "needs ../shared"]
fn practical_never_contradicts_the_known_bounds() {
    for row in table("corpus/OPTIMA.tsv") {
        let found = solve(&row["file"], &format!("-d {} --timeout 1", row["d"]));
        let (lower, size) =
            (found["lower_bound"].as_u64().unwrap(), found["size"].as_u64().unwrap());
        assert!(
            lower <= number(&row["upper"]) && size >= number(&row["lower"]),
            "{row:?}: {lower} to {size}"
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn practical_proves_the_published_plex_sizes() {
    for row in table("corpus/PLEXES.tsv") {
        let found = solve(&row["file"], &format!("-d {} --complement", row["d"]));
        // The published 18 is impossible. Each member of a 10-plex of 17 or more has 7 neighbours
        // in it, and by networkx this graph's 7-core is empty.
        let expected = if row["file"] == "chesapeake.mtx" && row["s"] == "10" {
            16
        } else {
            number(&row["maximum_plex"])
        };
        assert_eq!(
            (&found["status"], found["plex"].as_array().unwrap().len() as u64),
            (&"optimal".into(), expected),
            "{row:?}"
        );
    }
}

#[test]
#[ignore = "needs Python with networkx and highspy"]
fn networkx_and_highs_read_what_bdvd_writes() {
    const SCRIPT: &str = "
import highspy, networkx as nx
edges = lambda graph, first: sorted(sorted(int(v) - first for v in edge) for edge in graph.edges)
for n in (2, 4, 8, 16, 70):
    wanted = edges(nx.read_edgelist(f'{n}.edges'), 1)
    for graph, first in ((nx.read_graphml(f'{n}.graphml'), 1), (nx.read_graph6(f'{n}.graph6'), 0), (nx.read_sparse6(f'{n}.sparse6'), 0)):
        assert len(graph) == n and edges(graph, first) == wanted
highs = highspy.Highs()
highs.setOptionValue('output_flag', False)
highs.readModel('70.lp')
highs.run()
print(round(highs.getObjectiveValue()))";
    let sandbox = Sandbox::new();
    for (n, format) in [2, 4, 8, 16, 70]
        .into_iter()
        .flat_map(|n| ["edges", "graphml", "graph6", "sparse6", "lp"].map(|format| (n, format)))
    {
        sandbox
            .bdvd(&format!(
                "generate random --n {n} --m {} -d 1 --format {format} -o {n}.{format}",
                (2 * n).min(n * n / 4)
            ))
            .exits(0);
    }
    let by_highs = Output::of(sandbox.command("python3", "-c").arg(SCRIPT)).exits(0).json();
    assert_eq!(by_highs, sandbox.bdvd("solve 70.graphml -d 1 --json").exits(0).json()["size"]);
}

#[test]
#[ignore = "needs nauty's geng"]
fn the_audit_reads_from_geng() {
    let sandbox = Sandbox::new();
    let mut pipeline = sandbox.command("sh", "-c");
    pipeline.args(["nauty-geng -qc -D3 11 | \"$0\" audit -d 2 - --json", crate::sandbox::BDVD]);
    assert_eq!(Output::of(&mut pipeline).exits(0).json()["graphs"], 5524);
}
