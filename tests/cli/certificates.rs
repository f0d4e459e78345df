//! Certificates on the command line and in specs. `tests/solvers` has VeriPB check thousands more.
#![cfg(unix)]

use std::path::Path;
use std::process::Command;

use crate::sandbox::{BDVD, Output, Sandbox, wait_until};

const SPEC: &str = "solvers = ['practical', 'paper']\nd = 2\nbudget = ['minimize', 'optimum-1']\n\
    certify = true\ntimeout = 5\n[[instances]]\nfamily = 'petersen'";

/// With nothing on the path but the sandbox's `bin`.
fn with_own_path(sandbox: &Sandbox, line: &str) -> Output {
    Output::of(sandbox.command(BDVD, line).env("PATH", sandbox.path("bin")))
}

/// Runs the commands that `solve` has printed, as a user would.
fn follow(sandbox: &Sandbox, solved: &Output) -> Output {
    let commands = solved.stdout.split_once("veripb`:\n").unwrap().1;
    let path = format!(
        "{}:{}",
        Path::new(BDVD).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    Output::of(sandbox.command("sh", "-e -c").arg(commands).env("PATH", path))
}

#[test]
fn the_model_is_the_one_that_the_manual_describes() {
    let sandbox = Sandbox::new();
    sandbox.write("g.txt", "a b\nb c\nb d\n").write("keep.txt", "d a d");
    let model = |options: &str| {
        sandbox.bdvd(&format!("convert g.txt --to opb -d 1 {options}")).exits(0).stdout
    };
    let star = "+2 x2 +1 x1 +1 x3 +1 x4 >= 2 ;\n";
    assert_eq!(
        model(""),
        format!("* #variable= 4 #constraint= 1\nmin: +1 x1 +1 x2 +1 x3 +1 x4 ;\n{star}")
    );
    let rest = "-1 x1 >= 0 ;\n-1 x4 >= 0 ;\n-1 x1 -1 x2 -1 x3 -1 x4 >= -3 ;\n";
    assert_eq!(
        model("-k 3 --keep keep.txt"),
        format!("* #variable= 4 #constraint= 4\n{star}{rest}")
    );
    assert!(model("--complement").ends_with("+1 x4 +1 x1 +1 x3 >= 1 ;\n"));
    sandbox.bdvd("convert g.txt --to lp -d 1 -k 3").exits(2).says("only --to opb");
    sandbox.bdvd("convert g.txt --to opb").exits(2).says("-d");
}

#[test]
fn no_certificate_is_left_unless_it_states_the_answer() {
    let sandbox = Sandbox::new();
    sandbox.bdvd("generate regular --n 200 --degree 8 -o g.col").exits(0);
    let solve =
        |options: &str| sandbox.bdvd(&format!("solve g.col -d 2 --certificate p.pbp {options}"));
    solve("--solver marking").exits(2).says("marking writes no certificate");
    solve("--solver practical:no-marks").exits(2).says("keeps branches apart");
    solve("-k 100 --timeout 20-looks").exits(3).says("no certificate was written");
    sandbox.bdvd("solve g.col -d 2 --certificate -").exits(2).says("not an ordinary file");
    sandbox.bdvd("solve g.col -d 2 --certificate g.col").exits(2);
    assert_eq!(std::fs::read_dir(sandbox.path("")).unwrap().count(), 1);

    sandbox.write("p.pbp", "mine");
    let found = solve("--timeout 200-looks --json").exits(3).says("veripb p.opb p.pbp").json();
    let (lower, size, proof) = (&found["lower_bound"], &found["size"], sandbox.read("p.pbp"));
    let conclusion = proof.lines().nth_back(1).unwrap();
    assert!(
        conclusion.starts_with(&format!("conclusion BOUNDS {lower} :"))
            && conclusion.contains(&format!(" {size} : "))
    );
    assert_eq!(
        (&found["certificate"], sandbox.read("p.kept-1.pbp")),
        (&"p.pbp".into(), "mine".into())
    );
}

#[test]
fn a_spec_says_how_to_install_the_checker_and_trusts_only_the_right_conclusion() {
    let sandbox = Sandbox::new();
    with_own_path(sandbox.write("s.toml", SPEC), "run s.toml --out r")
        .exits(2)
        .says("cargo install veripb");
    sandbox.write("none.toml", SPEC.replace("'practical', ", "").replace(", 'optimum-1'", ""));
    sandbox.bdvd("run none.toml --out r").exits(2).says("asks for none");
    for (banner, complaint) in [
        ("echo 'VeriPB 2.2.2'", "3.0.2 or later, and the path has 2.2.2"),
        ("echo 'no libgmp' >&2; exit 127", "no libgmp"),
    ] {
        with_own_path(sandbox.script("bin/veripb", banner), "run s.toml --out r")
            .exits(2)
            .says(complaint);
    }
    assert!(!sandbox.path("r").exists());
    for refusal in [
        "echo 'Error: Verification error at p:7!' >&2; exit 1",
        "echo 'Error: Syntax error while parsing proof file!' >&2; exit 1",
        "echo 's VERIFIED BOUNDS 2 <= obj <= 3'",
    ] {
        with_checker(&sandbox, refusal).exits(1).says("veripb did not verify");
        assert_eq!(verdicts(&sandbox), ["wrong false"; 2], "{refusal}");
    }
}

/// Runs the spec with a `veripb` of the right version, which runs `script` in place of a check.
fn with_checker(sandbox: &Sandbox, script: &str) -> Output {
    Output::of(&mut command_with_checker(sandbox, script))
}

fn command_with_checker(sandbox: &Sandbox, script: &str) -> Command {
    let version = "[ \"$1\" = --version ] && exec echo 'veripb 3.10.0'";
    sandbox.script("bin/veripb", &format!("{version}\n{script}")).write("tmp/other", "");
    let mut command = sandbox.command(BDVD, "run s.toml --out r");
    let path = format!("{}:{}", sandbox.path("bin").display(), std::env::var("PATH").unwrap());
    command.env("PATH", path).env("TMPDIR", sandbox.path("tmp"));
    command
}

/// Of the runs of `practical`.
fn verdicts(sandbox: &Sandbox) -> Vec<String> {
    let runs = sandbox.csv("r/runs.csv").into_iter().filter(|run| run["solver"] == "practical");
    runs.map(|run| format!("{} {}", run["status"], run["certified"])).collect()
}

const ACCEPTS: &str = "echo 's VERIFIED BOUNDS 3 <= obj <= 3'; echo 's VERIFIED UNSATISFIABLE'";

#[test]
fn a_check_that_fails_refuses_nothing_and_is_made_again() {
    for (failure, words) in [
        ("echo 'libgmp.so: no such file' >&2; exit 127", "libgmp.so: no such file"),
        ("echo 'Error: No space left on device' >&2; exit 1", "No space left on device"),
        ("exit 0", "gave no verdict"),
        ("kill -9 $$", "SIGKILL"),
    ] {
        let sandbox = Sandbox::new();
        with_checker(sandbox.write("s.toml", SPEC), failure)
            .exits(0)
            .says("VeriPB gave no verdict for 3 runs")
            .says(words);
        assert_eq!(verdicts(&sandbox), ["optimal false", "timeout false"]);
        assert!(sandbox.read("r/report.html").contains("certificate of 0 of the 2 runs"));
        let report = sandbox.bdvd("report r --json").json();
        assert_eq!(report["unchecked"].as_array().unwrap().len(), 3);
        // No solver is charged for a budget that could not be had.
        assert_eq!([&report["solvers"][0]["solved"], &report["solvers"][0]["problems"]], [1, 1]);

        with_checker(&sandbox, ACCEPTS).exits(0).says("1 of 4 runs are already done");
        assert_eq!(verdicts(&sandbox), ["optimal true", "no true"]);
        let again = with_checker(&sandbox, failure).exits(0).says("4 of 4 runs are already done");
        assert!(!again.stdout.contains("Unchecked"));
    }
}

#[test]
fn a_check_that_ran_out_of_time_is_made_again() {
    let sandbox = Sandbox::new();
    let spec = "solvers = 'practical'\nd = 2\ncertify = true\n[[instances]]\nfamily = 'petersen'";
    sandbox.write("s.toml", format!("timeout = 0.3\n{spec}"));
    with_checker(&sandbox, "exec sleep 600").exits(0).says("veripb did not finish within 3 s");
    assert_eq!(verdicts(&sandbox), ["optimal false"]);
    with_checker(sandbox.write("s.toml", spec), ACCEPTS).exits(0);
    assert_eq!(verdicts(&sandbox), ["optimal true"]);
}

#[test]
fn a_kill_leaves_no_model_for_good() {
    let sandbox = Sandbox::new();
    let spec = "solvers = 'practical'\nd = 2\ncertify = true\n[[instances]]\nfamily = 'petersen'";
    let files = || sandbox.path("tmp").read_dir().unwrap().count();
    // The checker's parent is the worker, which has no chance to clean up.
    with_checker(sandbox.write("s.toml", spec), "kill -9 $PPID").exits(0);
    assert_eq!(files(), 2);
    with_checker(&sandbox, ACCEPTS).exits(0);
    assert_eq!((files(), verdicts(&sandbox)), (1, vec!["optimal true".into()]));

    let mut command = command_with_checker(&sandbox, "touch started; exec sleep 600");
    let mut harness = command.arg("--fresh").spawn().unwrap();
    wait_until("the check starts", || sandbox.path("started").exists());
    assert_eq!(files(), 2);
    harness.kill().and_then(|()| harness.wait()).unwrap();
    wait_until("the model is gone", || files() == 1);
}

#[test]
#[ignore = "needs veripb"]
fn the_real_checker_refuses_a_damaged_proof_and_not_a_missing_file() {
    let real = Output::of(Command::new("sh").args(["-c", "command -v veripb"])).exits(0).stdout;
    let real = real.trim();
    for (script, verdict) in [
        (format!("grep -v '^\\(rup\\|pol\\|red\\)' >p; {real} \"$1\" p"), "wrong false"),
        (format!("sed 's/^conclusion/nonsense/' >p; {real} \"$1\" p"), "wrong false"),
        (format!("{real} missing.opb \"$2\""), "optimal false"),
        (format!("{real} \"$@\""), "optimal true"),
    ] {
        let sandbox = Sandbox::new();
        with_checker(sandbox.write("s.toml", SPEC), &script);
        assert_eq!(verdicts(&sandbox)[0], verdict, "{script}");
    }
}

#[test]
#[ignore = "needs veripb"]
fn a_record_says_which_runs_are_certified() {
    let sandbox = Sandbox::new();
    sandbox
        .write("s.toml", SPEC)
        .bdvd("run s.toml --out r")
        .exits(0)
        .says("certificate of 2 of the 2 runs");
    for run in sandbox.csv("r/runs.csv") {
        assert_eq!(run["certified"], if run["solver"] == "practical" { "true" } else { "" });
        sandbox.bdvd(&format!("rerun r {}", run["id"])).exits(0);
    }
}

#[test]
#[ignore = "needs veripb"]
fn the_printed_commands_check_each_kind_of_answer() {
    let sandbox = Sandbox::new();
    sandbox.bdvd("generate petersen -o it's;.col").exits(0);
    sandbox.write("keep.txt", "1 2").write("all.txt", "1 2 3 4 5 6 7 8 9 10");
    for (options, conclusion) in [
        ("", "BOUNDS 3 <= obj <= 3"),
        ("-k 2", "UNSATISFIABLE"),
        ("-k 3 --keep keep.txt", "SATISFIABLE"),
        ("--keep all.txt", "BOUNDS INF <= obj <= INF"),
        ("--complement --format dimacs", "BOUNDS 5 <= obj <= 5"),
    ] {
        let solved =
            sandbox.bdvd(&format!("solve it's;.col -d 2 --certificate p.pbp {options}")).exits(0);
        follow(&sandbox, &solved).exits(0).says(&format!("s VERIFIED {conclusion}"));
    }
    // The last proof is of the complement, and says nothing of the graph itself.
    sandbox.bdvd("convert it's;.col --to opb -d 2 -o other.opb").exits(0);
    Output::of(&mut sandbox.command("veripb", "other.opb p.pbp")).exits(1);
}

#[test]
#[ignore = "needs veripb and ../shared"]
fn the_quick_real_cases_are_certified_with_their_published_optima() {
    let seconds = |row: &crate::sandbox::Row| {
        ["cpsat_seconds", "highs_seconds"]
            .iter()
            .filter_map(|name| row[*name].parse().ok())
            .fold(f64::MAX, f64::min)
    };
    let quick = Vec::from_iter(
        crate::corpus::table("corpus/OPTIMA.tsv").into_iter().filter(|row| seconds(row) < 1.0),
    );
    assert!(quick.len() > 50);
    for row in quick {
        let (sandbox, optimum) = (Sandbox::new(), &row["upper"]);
        let line =
            format!("solve @../shared/corpus/{} -d {} --certificate p.pbp", row["file"], row["d"]);
        let solved = sandbox.bdvd(&line).exits(0);
        follow(&sandbox, &solved)
            .exits(0)
            .says(&format!("s VERIFIED BOUNDS {optimum} <= obj <= {optimum}"));
    }
}
