//! The main job, in a folder with no checkout.

use std::process::Stdio;

use itertools::Itertools;

use crate::sandbox::{BDVD, Row, Sandbox, wait_until};

#[test]
#[ignore = "slow"]
fn slow_the_claims_hold() {
    let sandbox = Sandbox::new();
    let output =
        sandbox.bdvd("reproduce --quick").exits(0).says("No counted tree exceeded its bound");
    let screen_lines = output.stdout.lines().map(|line| line.chars().count().div_ceil(80).max(1));
    assert!(screen_lines.sum::<usize>() <= 30, "{}", output.stdout);
    assert!(!sandbox.csv("results/latest/tables/proof-paper-d2.csv").is_empty());
    let claims = sandbox.csv("results/latest/claims.csv");
    let claim = |name: &str, d: &str| {
        claims.iter().find(|claim| claim["claim"] == name && claim["d"] == d).unwrap()
    };
    assert!(claim("step7", "2")["measured"].starts_with("3.0644"));
    assert!((1..=7).all(|step| claim(&format!("step{step}"), "3")["verdict"] == "proved"));
    assert_eq!(
        [claim("theorem2", "2"), claim("theorem1", "4"), claim("step7", "4")]
            .map(|row| &row["verdict"]),
        ["proved", "supported", "supported"]
    );
    assert!(["2", "3"].iter().all(|d| claim("proof", d)["verdict"] == "proved"));
    assert_eq!(
        (&*claim("answers", "")["verdict"], &*claim("polynomial-n", "2")["verdict"]),
        ("supported", "measured")
    );
    let marking = claim("marking-trees", "2");
    assert_eq!(
        [&marking["verdict"], &marking["measured"], &marking["constant"]],
        ["supported", "1.0", "15.0002"]
    );
    let lean =
        claims.iter().filter(|claim| claim["claim"].starts_with("lean")).exactly_one().unwrap();
    assert!(lean["verdict"] == "not-exercised" && lean["evidence"].contains("did not check it"));
    // Each case has a row of its own, so that one with no match is no pass.
    assert!(
        claims.iter().filter(|claim| claim["rests_on"] == "0").all(|claim| [
            "not-exercised",
            "unreachable"
        ]
        .contains(&&*claim["verdict"]))
    );
    for idle in ["step3", "step4"] {
        assert_eq!(
            (&*claim(idle, "2")["verdict"], &*claim(idle, "2")["measured"]),
            ("unreachable", "")
        );
    }
    assert_eq!(claims.iter().filter(|claim| claim["verdict"] == "erratum").count(), 3);
    assert!(claim("erratum-step5-order", "2")["measured"].starts_with("3.6457"));
    assert_every_family_has_a_growth(&sandbox.csv("results/latest/runs.csv"));
    crate::ledger::assert_that_no_tree_contradicts_a_row(&sandbox, "results/latest");

    let page = sandbox.read("results/latest/report.html");
    assert!(page.contains("C·α^k") && !page.contains("above its bound"));
    assert_the_steps_agree(&sandbox, &claims, &page);
    let first_screen = crate::reports::outline(&page[..page.find("</nav>").unwrap()]);
    expect_test::expect_file![crate::sandbox::in_project("tests/snapshots/reproduce.html")]
        .assert_eq(&first_screen);
    sandbox.write("results/latest/report.html", "").bdvd("report results/latest").exits(0);
    assert_eq!(page, sandbox.read("results/latest/report.html"));
    assert!(sandbox.read("results/latest/tables/headline.tex").contains("\\toprule"));
    for file in ["claims.csv", "evidence.json", "runs.csv"] {
        let (path, aside) =
            (sandbox.path(&format!("results/latest/{file}")), sandbox.path("aside"));
        std::fs::rename(&path, &aside).unwrap();
        sandbox.bdvd("report results/latest").exits(2).says(file);
        std::fs::rename(aside, path).unwrap();
    }
}

#[test]
#[ignore = "slow"]
fn slow_an_interrupted_run_agrees_with_a_whole_one() {
    let sandbox = Sandbox::new();
    sandbox.bdvd("reproduce --quick").exits(0);
    let (first, claims) =
        (sandbox.counters("results/latest"), sandbox.csv("results/latest/claims.csv"));
    sandbox.write("results/latest/figures/mine.svg", "mine");
    reproduce_with_interruptions(&sandbox);
    assert_eq!(sandbox.read("results/latest/figures/mine.svg"), "mine");
    assert!(first == sandbox.counters("results/latest"));
    let untimed = |claims: Vec<Row>| {
        Vec::from_iter(claims.into_iter().filter(|claim| claim["kind"] != "polynomial"))
    };
    assert_eq!(untimed(sandbox.csv("results/latest/claims.csv")), untimed(claims));
}

fn assert_every_family_has_a_growth(runs: &[Row]) {
    let estimates = Vec::from_iter(runs.iter().filter(|run| run["method"] == "estimate"));
    let unreliable = Vec::from_iter(estimates.iter().filter(|run| run["status"] != "estimated"));
    assert!(100 * unreliable.len() <= 3 * estimates.len(), "{}", unreliable.len());
    assert!(unreliable.iter().all(|run| run["solver"] == "hitting-set"));
}

/// The ledger, the page, the tables and the first figure's numbers.
fn assert_the_steps_agree(sandbox: &Sandbox, claims: &[Row], page: &str) {
    let steps = Vec::from_iter(claims.iter().filter(|claim| claim["kind"] == "step"));
    let verdicts = Vec::from_iter(steps.iter().map(|claim| &claim["verdict"]));
    let table = sandbox.csv("results/latest/tables/steps.csv");
    assert_eq!(Vec::from_iter(table.iter().map(|row| &row["verdict"])), verdicts);
    let section = page.split("<section").nth(1).unwrap();
    let shown =
        section.split("class=\"verdict ").skip(1).map(|rest| rest.split('"').next().unwrap());
    let by_step = steps.iter().sorted_by_key(|claim| &claim["claim"]);
    assert_eq!(shown.collect_vec(), by_step.map(|claim| &claim["verdict"]).collect_vec());

    let uses = sandbox.csv("results/latest/tables/step-bounds.csv");
    let number = |row: &Row, column: &str| row[column].parse::<f64>().unwrap();
    for claim in steps {
        let own = uses.iter().filter(|row| {
            (format!("step{}", row["step"]), &row["d"], &row["case"])
                == (claim["claim"].clone(), &claim["d"], &claim["case"])
        });
        assert_eq!(own.clone().count(), 4, "one for each group of families");
        assert_eq!(own.map(|row| number(row, "firings")).sum::<f64>(), number(claim, "rests_on"));
    }
    for link in page.split("<a href=\"").skip(1).map(|rest| rest.split('"').next().unwrap()) {
        let path = sandbox.path("results/latest").join(link.replace("&#x2f;", "/"));
        assert!(link.starts_with('#') || path.exists(), "{link}");
    }
    assert!(page.contains("the factor 3.0645 comes from Step 7, x = 1"));
    let picture = sandbox.read("results/latest/figures/step7.svg");
    assert_eq!(
        ["₁₃⁻", "₁⁻", "₂⁻", "₃⁻"].map(|set| picture.matches(&format!(">{set}<")).count()),
        [1; 4]
    );
}

/// Starts afresh, and is killed among the runs, among the audits and before the report.
fn reproduce_with_interruptions(sandbox: &Sandbox) {
    let kill_when = |options: &str, is_due: &dyn Fn(&str) -> bool| {
        let log = std::fs::File::create(sandbox.path("log")).unwrap();
        let mut command = sandbox.command(BDVD, &format!("reproduce --quick {options}"));
        let mut child = command.stdout(Stdio::null()).stderr(log).spawn().unwrap();
        wait_until("it has got far enough", || is_due(&sandbox.read("log")));
        child.kill().and_then(|()| child.wait()).unwrap();
        sandbox.read("log")
    };
    let size = || sandbox.path("results/latest/runs.csv").metadata().map_or(0, |file| file.len());
    kill_when("--fresh --jobs 3", &|log| log.contains("Counting") && size() > 50_000);
    sandbox.bdvd("report results/latest").exits(0).says("partial");
    let log = kill_when("", &|log| log.contains("Auditing the rules at d = 3"));
    assert!(log.contains("runs are already done") && log.contains("Proving the rules at d = 2"));
    let runs = sandbox.read("results/latest/runs.csv");
    let log = kill_when("", &|log| log.contains("writing the ledger"));
    // The built-in rule sets are checked last. All else at d = 2 was stored before the kill.
    let redone = log.lines().filter(|line| line.contains("at d = 2")).collect_vec();
    assert_eq!(redone, ["Checking the built-in rule set at d = 2"]);
    assert!(!log.contains("Proving") && log.contains("at d = 5"));
    let last =
        sandbox.bdvd("reproduce --quick").exits(0).says("No counted tree exceeded its bound");
    assert!(!last.stderr.contains("at d ="), "{}", last.stderr);
    assert!(runs == sandbox.read("results/latest/runs.csv"));
}

#[test]
#[ignore = "slow"]
fn slow_a_wasteful_rule_is_violated_and_leaves_a_witness() {
    let sandbox = Sandbox::new();
    sandbox.mutant("waste 7", "reproduce --quick --out r").exits(1);
    let claims = sandbox.csv("r/claims.csv");
    let step7 = claims.iter().find(|claim| claim["claim"] == "step7" && claim["d"] == "2").unwrap();
    assert_eq!(step7["verdict"], "violated");
    for name in ["theorem2", "proof", "proof-step7", "audit-step7", "worst-case"] {
        assert!(
            claims.iter().any(|claim| claim["claim"] == name && claim["verdict"] == "violated"),
            "{name}"
        );
    }
    assert!(
        claims
            .iter()
            .filter(|claim| claim["claim"] == "step2")
            .all(|claim| claim["verdict"] != "violated")
    );
    // This program's solver has the name `paper`, and nothing that is said of the built-in one.
    assert_eq!(step7["solver"], "user:paper");
    let is_of_the_paper = |claim: &Row| ["lean", "lemma", "erratum"].contains(&&*claim["kind"]);
    assert!(!claims.iter().any(is_of_the_paper));
    let witness = step7["evidence"].rsplit(' ').next().unwrap();
    let rules = sandbox
        .mutant("waste 7", &format!("solve r/{witness} -d 2 -k 6 --solver paper --json"))
        .json()["rules"]
        .take();
    assert!(
        rules
            .as_array()
            .unwrap()
            .iter()
            .any(|rule| rule["factor"].as_f64() > rule["bound"].as_f64())
    );
}

#[test]
fn another_solver_takes_the_papers_place_and_leaves_no_stale_table() {
    let sandbox = Sandbox::new();
    sandbox.bdvd("reproduce --quick --out r --solver practical").exits(2);
    sandbox.write(
        "mine",
        std::fs::read(crate::sandbox::in_project("tests/fixtures/format-1.rules")).unwrap(),
    );
    sandbox
        .bdvd("reproduce --quick --out r --solver rules:mine")
        .exits(0)
        .says("proved by machine at d = 2.");
    assert!(sandbox.csv("r/claims.csv").iter().all(|claim| claim["verdict"] != "erratum"));

    let annotated = ["runs", "claims"].map(|table| {
        let text = sandbox.with_column(&format!("r/{table}.csv"), "remark");
        sandbox.write(&format!("r/{table}.csv"), &text);
        (table, text)
    });
    let mut child =
        sandbox.command(BDVD, "reproduce --out r").stderr(Stdio::null()).spawn().unwrap();
    wait_until("it has started", || {
        sandbox.read("r/manifest.json").contains("\"name\": \"standard\"")
    });
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(
        !sandbox.path("r/tables/headline.csv").exists() && !sandbox.path("r/claims.csv").exists()
    );
    for (table, text) in annotated {
        assert!(sandbox.read(&format!("r/{table}.kept-1.csv")) == text, "{table}");
    }
}
