//! What the user says of a file reaches its reader, and what the reader says reaches the user.

use serde_json::json;

use crate::sandbox::Sandbox;

/// A star around Brno-Židenice, in Windows-1250.
const CZECH: &[u8] = b"source,target,weight\nBrno-\x8Eidenice,Plze\xF2,2\nBrno-\x8Eidenice,Cheb,3\nBrno-\x8Eidenice,Most,5\n";
const SPEC: &str = "d = 1\nsolvers = 'practical'\n[[instances]]\nfiles = 'in/g.csv'\n";

fn with_graph() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("in/g.csv", CZECH).write("typed", b"Brno-\x8Eidenice\n");
    sandbox
}

#[test]
fn each_command_that_reads_a_graph_takes_its_encoding() {
    let sandbox = with_graph();
    for line in [
        "solve in/g.csv -d 1",
        "estimate in/g.csv -d 1 -k 1",
        "verify in/g.csv typed -d 1",
        "convert in/g.csv --to edges",
        "audit in/g.csv -d 1",
        "worst-case --start in/g.csv -d 1 --rounds 1",
    ] {
        sandbox.bdvd(line).exits(2).says("--encoding");
        sandbox.bdvd(&format!("{line} --encoding windows-1250")).exits(0).says("dropped weights");
    }
    sandbox.bdvd("solve in/g.csv -d 1 --encoding czech").exits(2).says("WHATWG");
}

#[test]
fn a_list_of_labels_may_be_in_utf_8_or_like_its_graph() {
    let sandbox = with_graph();
    let solve = "solve in/g.csv -d 1 --encoding cp1250 --json";
    let printed = sandbox.bdvd(solve).exits(0);
    assert_eq!(printed.json()["solution"], json!(["Brno-Židenice"]));
    sandbox
        .write("printed", printed.stdout)
        .bdvd("verify in/g.csv printed -d 1 --encoding cp1250")
        .exits(0);
    assert_eq!(sandbox.bdvd(&format!("{solve} --keep typed")).json()["size"], 2);
    sandbox.bdvd("convert in/g.csv --encoding cp1250 --to edges -o utf-8").exits(0);
    sandbox.bdvd("verify utf-8 typed -d 1").exits(2).says("not in UTF-8");
}

#[test]
fn the_json_has_the_readers_notes() {
    let sandbox = with_graph();
    sandbox.write("plain", "1 2\n2 3\n");
    for command in ["solve -d 1", "estimate -d 1 -k 1"] {
        let notes =
            |file| sandbox.bdvd(&format!("{command} {file} --json")).json()["notes"].clone();
        assert!(
            notes("in/g.csv --encoding cp1250")
                .as_array()
                .unwrap()
                .contains(&json!("dropped weights"))
        );
        assert_eq!(notes("plain"), json!([]));
    }
}

#[test]
fn a_record_has_the_encoding_and_the_readers_notes() {
    let sandbox = with_graph();
    sandbox.write("s.toml", SPEC).bdvd("run s.toml --out r").exits(2).says("encoding");
    sandbox
        .write("s.toml", format!("{SPEC}encoding = 'cp1250'"))
        .bdvd("run s.toml --out r")
        .exits(0);
    assert_eq!(sandbox.csv("r/solutions.csv")[0]["vertex"], "Brno-Židenice");
    sandbox.bdvd(&format!("rerun r {}", sandbox.csv("r/runs.csv")[0]["id"])).exits(0);
    // The note is there as long as the run counts.
    let of_file = sandbox.read("s.toml");
    let of_family = SPEC.replace("files = 'in/g.csv'", "family = 'petersen'");
    for (spec, has_note) in [(&of_file, true), (&of_family, false), (&of_file, true)] {
        sandbox.write("s.toml", spec).bdvd("run s.toml --out r").exits(0);
        for file in ["r/manifest.json", "r/report.html"] {
            assert_eq!(sandbox.read(file).contains("g.csv: dropped weights"), has_note, "{file}");
        }
    }
}

#[test]
fn a_spec_in_a_code_page_is_refused_unless_that_shows_only_in_comments() {
    let sandbox = Sandbox::new();
    let spec = |line: &[u8]| [b"d = 1\n[[instances]]\nfamily = 'petersen'\n", line].concat();
    sandbox.write("s.toml", spec(b"# caf\xE9")).bdvd("run s.toml --dry-run").exits(0);
    sandbox
        .write("s.toml", spec(b"label = 'caf\xE9'"))
        .bdvd("run s.toml --dry-run")
        .exits(2)
        .says("UTF-8");
}

#[test]
fn a_record_in_a_code_page_is_never_garbled() {
    let sandbox = Sandbox::new();
    let spec = "d = 1\n[[instances]]\nfamily = 'petersen'\nlabel = 'ours'\n";
    sandbox.write("s.toml", spec).bdvd("run s.toml --out r").exits(0);
    let annotated = sandbox.with_column("r/runs.csv", "remark");
    let with_accent =
        |word| annotated.split(word).map(str::as_bytes).collect::<Vec<_>>().join(&0xE9);
    sandbox.write("r/runs.csv", with_accent("ours")).bdvd("report r").exits(2).says("UTF-8");
    // The user's own column is not read, but it would be written back.
    sandbox.write("r/runs.csv", with_accent("mine")).bdvd("report r").exits(0);
    sandbox.write("s.toml", spec.replace("d = 1", "d = [1, 2]"));
    sandbox.bdvd("run s.toml --out r").exits(2).says("UTF-8");
    assert_eq!(std::fs::read(sandbox.path("r/runs.csv")).unwrap(), with_accent("mine"));
}

#[test]
fn a_least_weight_goes_through_a_spec_a_rerun_and_a_certificate() {
    let sandbox = Sandbox::new();
    sandbox.write("g.txt", "a b 9 0.9\na c 9 0.8\na d 9 0.1\nd e 9 0.7\n");
    let spec = "d = 1\n[[instances]]\nfiles = 'g.txt'\ncolumns = [1, 2, 4]\nmin_weight = 0.75";
    sandbox.write("s.toml", spec).bdvd("run s.toml --out r").exits(0).says("left out 2 edges");
    let run = sandbox.csv("r/runs.csv").remove(0);
    assert_eq!([&run["vertices"], &run["edges"]], ["5", "2"]);
    sandbox.bdvd(&format!("rerun r {}", run["id"])).exits(0);
    let solved = sandbox.bdvd("solve g.txt -d 1 --min-weight -1.5 --certificate p.pbp").exits(0);
    solved.says("took column 3 as the weight").says("convert g.txt --min-weight -1.5 --to opb");
    sandbox.bdvd("solve g.txt -d 1 --min-weight nan").exits(2).says("expected a number");
}
