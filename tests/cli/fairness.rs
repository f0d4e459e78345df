//! A command is judged by what it is now, by its own memory, and by all that it has answered.
#![cfg(target_os = "linux")]

use std::process::Stdio;

use crate::sandbox::{BDVD, Output, Row, Sandbox, send_signal, wait_until};

/// The optimum is 1, and vertex 1 is the centre.
const STAR: &str = "d = 1\n[[instances]]\nfamily = 'big-star'\n";
const RIGHT: &str = r#"echo '{"status": "optimal", "solution": [1]}'"#;
const BOUNDS: &str = r#"echo '{"status": "timeout", "solution": [2, 3], "lower_bound": 1}'"#;

fn spec(sandbox: &Sandbox, settings: &str, command: &str) {
    sandbox.write(
        "s.toml",
        format!("solvers = 'mine'\n{settings}\n{STAR}[commands]\nmine = {command}"),
    );
}

fn run(sandbox: &Sandbox) -> Output {
    sandbox.bdvd("run s.toml --out r").exits(0)
}

/// The row of a script's one run.
fn run_of(settings: &str, body: &str) -> Row {
    let sandbox = Sandbox::new();
    spec(&sandbox, settings, "['sh', 'mine', '{file}']");
    sandbox.write("mine", body).bdvd("run s.toml --out r");
    sandbox.csv("r/runs.csv").remove(0)
}

#[test]
fn an_edit_to_any_file_of_a_command_has_it_run_again() {
    for command in [
        "['./mine']",
        "['mine']",
        "['sh', 'mine']",
        "['./wrapper', '--script=mine']",
        "{ run = ['./wrapper'], files = 'mi*' }",
    ] {
        let sandbox = Sandbox::new();
        spec(&sandbox, "", command);
        sandbox.script("wrapper", "sh mine");
        let path = format!("{}:{}", sandbox.path("").display(), std::env::var("PATH").unwrap());
        let with = |body: &str| {
            sandbox.script("mine", body);
            Output::of(sandbox.command(BDVD, "run s.toml --out r").env("PATH", &path)).exits(0)
        };
        with(RIGHT).says("1 run: 1 optimal");
        with(RIGHT).says("already done");
        with("exit 1").says("1 run: 1 crashed").says("1 run is from earlier versions");
        assert_eq!(sandbox.csv("r/runs.csv").len(), 2, "{command}");
        with(RIGHT).says("already done").says("1 run: 1 optimal");
        run(sandbox.write("s.toml", STAR)).says("1 run: 1 optimal").says("2 runs are from");
    }
}

#[test]
fn an_edited_command_keeps_its_seed_and_is_compared_under_its_name() {
    let sandbox = Sandbox::new();
    spec(&sandbox, "", "{ run = ['./mine', '{seed}', 'log'], ignore = 'log' }");
    for (record, ending) in [("old", RIGHT), ("old", RIGHT), ("new", "exit 1")] {
        sandbox.script("mine", &format!("echo $1 >>$2; {ending}"));
        sandbox.bdvd(&format!("run s.toml --out {record}")).exits(0);
    }
    let log = sandbox.read("log");
    assert!(matches!(Vec::from_iter(log.lines())[..], [old, new] if old == new), "{log}");
    let found = sandbox.bdvd("compare old new").exits(1);
    found.says("no longer finishes: 1").says("The command of mine changed");
}

#[test]
fn a_crash_and_a_run_during_an_edit_are_tried_again() {
    let sandbox = Sandbox::new();
    spec(&sandbox, "", "['./mine']");
    sandbox.script(
        "mine",
        &format!("test -e module || exit 1; rm edit && touch -d 2001-01-01 mine; {RIGHT}"),
    );
    run(&sandbox).says("1 crashed");
    run(sandbox.write("module", "").write("edit", "")).says("1 optimal");
    assert!(sandbox.csv("r/runs.csv")[0]["output"].contains("mine has changed"));
    assert!(!run(&sandbox).stderr.contains("already done"));
    run(&sandbox).says("already done");
}

#[test]
fn lower_limits_judge_stored_runs_and_lose_none() {
    let sandbox = Sandbox::new();
    sandbox.script(
        "mine",
        &format!("echo >>calls; head -c 20000000 /dev/zero | tail >/dev/null; sleep 0.2; {RIGHT}"),
    );
    let with = |settings| {
        spec(&sandbox, settings, "['./mine']");
        run(&sandbox);
        sandbox.csv("r/runs.csv").remove(0)
    };
    let first = with("timeout = 60");
    let judged = with("timeout = 0.1");
    let columns = ["status", "timeout", "measured_status", "measured_timeout"];
    assert_eq!(columns.map(|column| &judged[column]), ["timeout", "0.1", "optimal", "60.0"]);
    assert_eq!(sandbox.bdvd("report r --json").json()["solvers"][0]["par2"], 0.2);
    sandbox.bdvd(&format!("rerun r {}", first["id"])).exits(0);
    assert_eq!(with("memory = 10")["status"], "memory-out");
    assert_eq!(with("timeout = 30")["status"], "optimal");
    assert_eq!((with("timeout = 60"), sandbox.read("calls").len()), (first, 2));
}

#[test]
fn a_command_is_charged_its_own_memory_alone() {
    let sandbox = Sandbox::new();
    let spec = "solvers = ['tiny', 'burst']\nd = 60\nmemory = 15\n[[instances]]\nfamily = 'random'\n\
        n = [20, 200000]\ndegree = 10\n[commands]\ntiny = ['./tiny']\nburst = ['./burst']";
    let answer = r#"echo '{"status": "optimal", "solution": []}'"#;
    sandbox.script("tiny", answer);
    sandbox.script("burst", &format!("head -c 200000000 /dev/zero | tail >/dev/null; {answer}"));
    run(sandbox.write("s.toml", spec));
    for run in sandbox.csv("r/runs.csv") {
        let is_tiny = run["solver"] == "tiny";
        assert_eq!(run["status"], if is_tiny { "optimal" } else { "memory-out" });
        assert_eq!(
            (0.5..5.0).contains(&run["peak_mib"].parse::<f64>().unwrap()),
            is_tiny,
            "{run:?}"
        );
    }
}

#[test]
fn a_built_in_solver_is_not_charged_for_the_rule_set_of_another() {
    let sandbox = Sandbox::new();
    let spec = "d = 2\n[[instances]]\nsolvers = 'discovered'\nmethod = 'estimate'\nbudget = 150\nfamily = 'regular'\nn = 2000\n\
        [[instances]]\nsolvers = 'star'\nbudget = 1\nfamily = 'petersen'";
    sandbox.write("s.toml", spec).bdvd("run s.toml --out r --jobs 1").exits(0);
    let runs = sandbox.csv("r/runs.csv");
    let [before, own] = [0, 1].map(|row| runs[row]["peak_mib"].parse::<f64>().unwrap());
    assert!(own + 2.0 < before, "{before} {own}");
}

#[test]
fn the_last_whole_answer_counts_at_a_limit() {
    let on_signal = format!("report() {{ {BOUNDS}; exit; }}; trap report TERM; sleep 600 & wait");
    let bodies = [
        on_signal.clone(),
        // The script dies of the signal, and what it has started answers.
        format!("({on_signal}); true"),
        format!("trap '' TERM; {BOUNDS}; printf '{{\"status\": \"optimal\", \"solu'; sleep 600"),
    ];
    std::thread::scope(|scope| {
        for body in &bodies {
            scope.spawn(move || {
                let run = run_of("timeout = 4", body);
                let found = ["status", "size", "lower_bound"].map(|column| &run[column]);
                assert_eq!(found, ["timeout", "2", "1"], "{body}");
            });
        }
    });
    let run = run_of("memory = 30", &format!("{BOUNDS}; tail /dev/zero"));
    assert_eq!([&run["status"], &run["size"]], ["memory-out", "2"]);
    assert_eq!(run_of("", &format!("{BOUNDS}; kill -SEGV $$"))["status"], "crashed");
}

#[test]
fn an_answer_is_read_as_solvers_print_it_or_refused_by_its_field() {
    let printing = |text: &str| run_of("", &format!("printf '{text}'"));
    for text in [
        r#"{"status": "optimal", "solution": [1.0], "nodes": 7.0, "lower_bound": 1e0}"#,
        r#"{"status": "optimal", "solution": [1], "nodes": 7, "gap": Infinity, "x": [NaN, -Infinity]}"#,
        r#"50 of 100\r{"status": "optimal", "solution": [1], "nodes": 7}\n{"status": "bye"}"#,
    ] {
        let run = printing(text);
        assert_eq!([&run["status"], &run["nodes"]], ["optimal", "7"], "{text}");
    }
    for (text, field) in [
        (r#"{"status": "optimal", "solution": [1], "nodes": 7.5}"#, "nodes"),
        (r#"{"status": "optimal", "solution": "1"}"#, "solution"),
        (r#"{"status": "solved", "solution": [1]}"#, "status"),
    ] {
        let run = printing(text);
        assert!(
            run["status"] == "crashed" && run["output"].contains(&format!("{field} is refused"))
        );
    }
}

#[test]
fn solve_prints_its_bounds_at_sigterm_even_if_two_come() {
    let sandbox = Sandbox::new();
    Output::of(&mut sandbox.command("mkfifo", "graph")).exits(0);
    let mut solve = sandbox.command(BDVD, "solve graph -d 2 --solver paper");
    let child = solve.stdout(Stdio::piped()).spawn().unwrap();
    // This returns once it has opened the pipe, by when its handlers are in place.
    sandbox.write("graph", sandbox.bdvd("generate regular -d 2 --n 2000").stdout);
    let twice = format!("kill {0}; kill {0}", child.id());
    Output::of(sandbox.command("sh", "-c").arg(twice));
    let ended = child.wait_with_output().unwrap();
    assert_eq!(ended.status.code(), Some(3));
    assert!(ended.stdout.starts_with(b"timeout: the optimum is at least"));
}

#[test]
fn a_run_that_was_suspended_is_measured_again() {
    let sandbox = Sandbox::new();
    spec(&sandbox, "timeout = 2", "['./mine']");
    // The first try cannot end in time, as if it had been stopped together with the harness.
    sandbox.script("mine", &format!("mkdir started && sleep 600; {RIGHT}"));
    let mut harness =
        sandbox.command(BDVD, "run s.toml --out r").stdout(Stdio::null()).spawn().unwrap();
    wait_until("the first try starts", || sandbox.path("started").exists());
    send_signal("STOP", &harness);
    std::thread::sleep(std::time::Duration::from_secs(3));
    send_signal("CONT", &harness);
    assert!(harness.wait().unwrap().success());
    assert_eq!(sandbox.csv("r/runs.csv")[0]["status"], "optimal");
}

#[test]
fn already_done_names_the_files_that_were_looked_at() {
    let sandbox = Sandbox::new();
    spec(&sandbox, "", "{ run = ['./mine'], files = 'listed' }");
    sandbox.script("mine", ". ./imported").write("imported", RIGHT).write("listed", "");
    assert!(!run(&sandbox).stderr.contains("unchanged"));
    run(&sandbox).says("The command mine counts as unchanged, by its line, listed and mine.");
}
