//! The commands that take one graph or none.

use std::process::Stdio;

use serde_json::json;

use crate::sandbox::{BDVD, Output, Sandbox, example};

#[test]
fn solve_prints_the_fields_that_scripts_rely_on() {
    let sandbox = Sandbox::new();
    sandbox.bdvd("generate petersen -o p.col").exits(0);
    let mut printed = sandbox.bdvd("solve p.col -d 2 -k 1 --solver paper --json").exits(0).json();
    assert!(printed["seconds"].take().is_f64());
    assert!((printed["rules"][0]["factor"].take().as_f64().unwrap() - 3.0606).abs() < 1e-4);
    assert!((printed["rules"][0]["bound"].take().as_f64().unwrap() - 3.0606).abs() < 1e-4);
    let rule = json!({"step": 7, "rule": "proper-triple", "case": "x=0", "vector": "[1, 5, 4]", "fired": 1, "factor": null, "bound": null, "recurrence": "[1, 5, 4]"});
    let expected = json!({
        "vertices": 10, "edges": 15, "d": 2, "k": 1, "solver": "paper", "complement": false, "status": "no", "size": null, "lower_bound": 2,
        "solution": null, "nodes": 2, "leaves": 1, "seconds": null, "rules": [rule], "techniques": {}, "alpha": 3.0645,
        "tree_k": 1, "tree_leaves": 1, "tree_bound": null, "notes": [],
    });
    assert_eq!(printed, expected);
}

#[test]
fn kept_vertices_stay_or_the_answer_is_no() {
    let sandbox = Sandbox::new();
    sandbox.write("g", "hub a\nhub b\nhub c\n").write("one", "hub").write("all", "hub a b");
    assert_eq!(sandbox.bdvd("solve g -d 1 --keep one --json").exits(0).json()["size"], 2);
    sandbox.bdvd("solve g -d 1 --keep all").exits(0).says("no: the vertices to keep");
    sandbox.bdvd("solve g -d 1 --keep one --solver paper").exits(2).says("paper cannot keep");
}

#[test]
fn verify_takes_what_solve_prints_and_what_people_type() {
    let sandbox = Sandbox::new();
    sandbox.write("g.csv", "from,to\nAnn Lee,b\nAnn Lee,c\nAnn Lee,d\nx,y\nx,z\n");
    for form in ["", "--json"] {
        sandbox.write("s", sandbox.bdvd(&format!("solve g.csv -d 1 {form}")).exits(0).stdout);
        sandbox.bdvd("verify g.csv s -d 1").exits(0).says("these 2 vertices");
    }
    for typed in
        ["\u{feff}Ann Lee\r\nx\r\n", "Ann Lee, x", "# mine\n\"Ann Lee\" x", "[\"x\", \"Ann Lee\"]"]
    {
        sandbox.write("s", typed).bdvd("verify g.csv s -d 1").exits(0);
    }
    sandbox.write("s", "x").bdvd("verify g.csv s -d 1").exits(1).says("Ann Lee keeps degree 3");
    sandbox.write("s", "x\nq").bdvd("verify g.csv s -d 1").exits(2).says("line 2");
}

#[test]
fn a_limit_exits_3_with_valid_bounds() {
    let sandbox = Sandbox::new();
    sandbox.bdvd("generate planted-hard -d 3 -k 400 -o g.col --certificate proof.json").exits(0);
    sandbox.bdvd("verify g.col proof.json -d 3").exits(0).says("these 400 vertices");
    assert_eq!(
        sandbox.bdvd("solve g.col -d 3 --solver paper --timeout 3-looks --json").exits(3).json()["status"],
        "timeout"
    );
    let output = sandbox.bdvd("solve g.col -d 3 --timeout 3-looks --json").exits(3);
    assert!(
        output.json()["lower_bound"].as_u64() <= Some(400)
            && output.json()["size"].as_u64() >= Some(400)
    );
    sandbox.write("s.json", output.stdout).bdvd("verify g.col s.json -d 3").exits(0);
}

#[test]
fn bad_input_exits_2_and_names_the_cause() {
    let sandbox = Sandbox::new();
    sandbox
        .write("bad.col", "p edge 2 1\ne 1 x\n")
        .write("two.g6", "DQc\nDQc\n")
        .write("kept", "old");
    for (line, cause) in [
        ("solve bad.col -d 1", "bad.col: line 2"),
        ("solve missing -d 1", "cannot open missing"),
        ("solve two.g6 -d 1", "--graph"),
        ("solve two.g6 -d -1", "-d"),
        ("solve two.g6 -d 1 --solver papr", "did you mean \"paper\""),
        ("solve two.g6 -d 1 --timeout nan", "at least 0"),
        ("generate regular --n 7 --degree 3", "regular"),
        ("generate planted -d 2", "k is needed"),
        ("convert two.g6 --graph 2 --to lp -o kept", "-d"),
        ("audit -d 2 --solver practical", "not a list of branching rules"),
    ] {
        sandbox.bdvd(line).exits(2).says(cause);
    }
    assert_eq!(sandbox.read("kept"), "old");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::new();
    let mut child = sandbox
        .command(BDVD, "generate regular --n 100000 -d 2")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn the_drawn_tree_is_the_searched_tree() {
    let sandbox = Sandbox::new();
    sandbox
        .write("g.txt", "<b>&\"x a\n<b>&\"x b\n<b>&\"x c\n")
        .bdvd("solve g.txt -d 1 --tree t.svg")
        .exits(0);
    assert!(sandbox.read("t.svg").contains("&lt;b&gt;&amp;&quot;x"));
    sandbox.bdvd("generate petersen --copies 8 -o p.col").exits(0);
    let nodes =
        sandbox.bdvd("solve p.col -d 2 -k 4 --tree t.dot --json").exits(0).json()["nodes"].clone();
    assert_eq!(nodes, sandbox.read("t.dot").matches("->").count() + 1);
}

#[test]
fn the_hitting_set_instance_has_every_star() {
    let sandbox = Sandbox::new();
    let output = sandbox
        .write("g.col", "p edge 4 3\ne 1 2\ne 1 3\ne 1 4\n")
        .bdvd("convert g.col --to hitting-set -d 1")
        .exits(0);
    assert_eq!(output.stdout, "p hs 4 3\n1 2 3\n1 2 4\n1 3 4\n");
    sandbox.bdvd("generate big-star --degree 200 -o hub.col").exits(0);
    sandbox.bdvd("convert hub.col --to hitting-set -d 30").exits(2).says("limit");
}

#[test]
fn bounds_match_the_factors_of_a_separate_implementation() {
    let rules = Sandbox::new().bdvd("bounds -d 3 --json").exits(0).json()["rules"].take();
    let factors: Vec<_> = rules
        .as_array()
        .unwrap()
        .iter()
        .map(|rule| format!("{:.4}", rule["factor"].as_f64().unwrap()))
        .collect();
    assert_eq!(
        factors.join(" "),
        "3.7016 4.0000 4.0000 4.0000 3.7913 3.0000 3.8730 3.0000 3.9381 3.8645 3.9291"
    );
}

#[test]
fn a_users_rule_gets_every_command() {
    let sandbox = Sandbox::new();
    let own = |line| Output::of(&mut sandbox.command(example("own_rule"), line)).exits(0);
    let cases = own("audit -d 2 --max-vertices 9 --solver reducing --json").json()["cases"].take();
    assert!(
        cases
            .as_array()
            .unwrap()
            .iter()
            .any(|case| case["rule"] == "dominator" && case["verdict"] == "holds")
    );
    own("bounds -d 2 --solver reducing").says("dominator");
    sandbox.write("s.toml", "solvers = 'reducing'\nd = 2\nbudget = 'optimum-1'\n[[instances]]\nfamily = 'star'\ncopies = 9");
    own("run s.toml --out r");
    assert_eq!(sandbox.csv("r/runs.csv")[0]["leaves"], "1");
}

#[test]
fn practical_counts_the_nodes_of_russian_dolls() {
    let sandbox = Sandbox::new();
    let nodes = [40, 50].map(|n| {
        sandbox.bdvd(&format!("generate random -n {n} -p 0.5 -o {n}.col")).exits(0);
        let solved = sandbox
            .bdvd(&format!("solve {n}.col -d 3 --solver practical:no-bitsets --json"))
            .exits(0)
            .json();
        assert_eq!(solved["techniques"]["dolls"], 1);
        let [nodes, leaves] = ["nodes", "leaves"].map(|name| solved[name].as_u64().unwrap());
        // Each vertex starts a search of its own, and some of those branch.
        assert!(n < leaves && leaves < nodes, "{solved}");
        nodes
    });
    assert!(nodes[0] < nodes[1]);
}

#[test]
fn the_help_is_grouped_lists_the_formats_once_and_has_a_spec_that_runs() {
    let sandbox = Sandbox::new();
    let overview = sandbox.bdvd("--help").exits(0).says("Work on one graph:\n  solve ").stdout;
    let commands = overview.lines().filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let commands = commands.filter(|word| word.starts_with(char::is_alphabetic) && *word != "bdvd");
    let help = |command: &str| sandbox.bdvd(&format!("{command} --help")).exits(0).stdout;
    let with_formats = commands.filter(|command| help(command).contains("pajek"));
    assert_eq!(Vec::from_iter(with_formats), ["convert"]);
    sandbox.bdvd("solve g -d 1 --format nothing").exits(2).says("pajek");

    let run = help("run");
    let spec = run.split_once("study.toml:").unwrap().1.split_once("Examples:").unwrap().0;
    sandbox.write("study.toml", spec).bdvd("run study.toml --dry-run").exits(0).says("40 runs");
}
