//! No command loses a user's work, or goes on from a damaged record in silence.

use crate::sandbox::Sandbox;

const SPEC: &str =
    "d = 1\nsolvers = ['paper', 'practical']\n[[instances]]\nfiles = 'g.txt'\nrelabel = 1\n";
const GRAPH: &str = "ash birch\nbirch cedar\nbirch elm\nelm fir\nfir oak\nfir yew\n";

fn record() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("g.txt", GRAPH).write("s.toml", SPEC).bdvd("run s.toml --out r").exits(0);
    sandbox
}

#[test]
fn no_output_lands_on_an_input() {
    let sandbox = record();
    std::fs::hard_link(sandbox.path("g.txt"), sandbox.path("link")).unwrap();
    for line in [
        "solve g.txt -d 1 --tree ./g.txt",
        "convert g.txt --to dimacs --labels r/../g.txt",
        "convert g.txt --to dimacs -o link",
        "audit -d 1 g.txt --html g.txt",
        "compare r r --html r/runs.csv",
        "compare r r --html r/manifest.json",
    ] {
        sandbox.bdvd(line).exits(2).says("overwrite an input");
    }
    sandbox.bdvd("convert g.txt --to dimacs -o new --labels ./new").exits(2).says("two outputs");
    assert_eq!(sandbox.read("g.txt"), GRAPH);
}

#[test]
fn a_record_that_is_not_whole_is_refused() {
    let sandbox = record();
    for file in ["r/runs.csv", "r/rules.csv", "r/solutions.csv"] {
        let whole = sandbox.read(file);
        let last = whole.lines().last().unwrap().to_owned() + "\n";
        sandbox.write(file, whole.clone() + &last).bdvd("report r").exits(2).says("not whole");
        let shorter = sandbox.write(file, whole.strip_suffix(&last).unwrap()).bdvd("report r");
        shorter.exits(2).says("not whole");
        sandbox.write(file, whole);
    }
    // Early records do not say how many runs they had, but their rules show it.
    for version in [1, 2] {
        sandbox.copy_in(&format!("tests/fixtures/format-{version}"), "early");
        let runs = sandbox.read("early/runs.csv");
        let header = &runs[..=runs.find('\n').unwrap()];
        sandbox.write("early/runs.csv", header).bdvd("report early").exits(2).says("lost rows");
    }
    let runs = sandbox.read("r/runs.csv");
    sandbox.write("r/runs.csv", &runs[..=runs.find('\n').unwrap()]);
    sandbox.bdvd("run s.toml --out r").exits(0).says("2 runs");
    sandbox.copy_in("tests/fixtures/format-1", "old");
    let rules = sandbox.read("old/rules.csv");
    sandbox
        .write("old/rules.csv", &rules[..rules.len() / 2])
        .bdvd("report old")
        .exits(2)
        .says("lost rows");
}

#[test]
fn a_record_from_a_spreadsheet_opens_and_keeps_the_users_column() {
    let sandbox = record();
    let mut writer = csv::WriterBuilder::new()
        .delimiter(b';')
        .terminator(csv::Terminator::CRLF)
        .from_writer(Vec::new());
    let text = sandbox.read("r/runs.csv");
    for (row, note) in csv::ReaderBuilder::new()
        .has_headers(false)
        .from_reader(text.as_bytes())
        .records()
        .zip(["note", "mine; ok", ""])
    {
        let respelled = |cell: &str| match cell {
            "true" | "false" => cell.to_uppercase(),
            _ if cell.parse::<f64>().is_ok() => cell.replace('.', ","),
            _ => cell.into(),
        };
        writer.write_record(row.unwrap().iter().map(respelled).chain([note.into()])).unwrap();
    }
    sandbox
        .write("r/runs.csv", writer.into_inner().unwrap())
        .bdvd("report r")
        .exits(0)
        .says("2 runs");
    sandbox
        .write("s.toml", SPEC.replace("d = 1", "d = [1, 0]"))
        .bdvd("run s.toml --out r")
        .exits(0)
        .says("2 of 4 runs are already done");
    let notes: Vec<_> =
        sandbox.csv("r/runs.csv").into_iter().map(|run| run["note"].clone()).collect();
    assert_eq!(notes, ["mine; ok", "", "", ""]);
}

#[test]
fn a_stored_solution_can_be_verified_on_the_original_file() {
    let sandbox = record();
    let id = sandbox.csv("r/runs.csv").remove(0)["id"].clone();
    let own = sandbox.csv("r/solutions.csv").into_iter().filter(|row| row["id"] == id);
    let labels: Vec<_> = own.map(|row| row["vertex"].clone()).collect();
    assert_eq!(labels, ["birch", "fir"]);
    sandbox.write("solution", labels.join("\n")).bdvd("verify g.txt solution -d 1").exits(0);
}

#[test]
#[cfg(unix)]
fn a_failure_of_the_environment_is_tried_again() {
    let sandbox = Sandbox::new();
    // The first command hides the graph from the run after it, and only the first time.
    let spec = "d = 1\nsolvers = ['hides', 'paper']\n[commands]\nhides = { run = ['mv', '-n', 'g.txt', 'hidden'], ignore = ['g.txt', 'hidden'] }\n[[instances]]\nfiles = 'g.txt'\n";
    sandbox
        .write("g.txt", GRAPH)
        .write("s.toml", spec)
        .bdvd("run s.toml --out r --jobs 1")
        .says("2 crashed");
    let runs = sandbox.csv("r/runs.csv");
    assert_eq!([&runs[0]["transient"], &runs[1]["transient"]], ["false", "true"]);
    let id = &runs[1]["id"];
    sandbox.bdvd(&format!("rerun r {id}")).exits(2).says("cannot be repeated");
    sandbox.write("g.txt", GRAPH).bdvd("run s.toml --out r --dry-run").says("2 have no result");
    sandbox.bdvd(&format!("rerun r {id}")).exits(1);
    sandbox.bdvd("run s.toml --out r").says("1 optimal, 1 crashed");
}

#[test]
fn the_size_in_a_pace_solution_is_no_vertex() {
    let sandbox = Sandbox::new();
    sandbox
        .write("g.gr", "p ds 6 5\n1 2\n2 3\n2 4\n1 5\n5 6\n")
        .write("bad", "2\n5\n6\n")
        .write("good", "c mine\n2\n2\n5\n");
    sandbox.bdvd("verify g.gr bad -d 1").exits(1);
    sandbox.bdvd("verify g.gr good -d 1").exits(0).says("these 2 vertices");
    sandbox.bdvd("convert g.gr --to dimacs -o g.col").exits(0);
    sandbox.bdvd("verify g.col bad -d 1").exits(2).says("--solution-format");
    sandbox.bdvd("verify g.col bad -d 1 --solution-format labels").exits(0);
}

#[test]
fn two_series_that_make_one_graph_both_keep_it() {
    let sandbox = Sandbox::new();
    let spec = "d = 2\nbudget = '0..1'\n[[instances]]\nfamily = 'regular'\nn = 6\ngirth = [3, 4]\nseeds = 12\n";
    sandbox.write("s.toml", spec).bdvd("run s.toml --out r").exits(0).says("48 runs");
    let graphs: std::collections::BTreeSet<_> =
        sandbox.csv("r/runs.csv").into_iter().map(|run| run["graph"].clone()).collect();
    assert!(graphs.len() < 24, "no two samples are the same graph");
    assert_eq!(sandbox.csv("r/tables/by-girth.csv")[1]["pairs"], "12");
}
