//! Programs that misbehave get the right status and leave no process behind.
#![cfg(target_os = "linux")]

use std::fs;

use crate::sandbox::{BDVD, Sandbox, wait_until};

/// The optimum is 1, and vertex 1 is the centre.
const STAR: &str = "d = 1\n[[instances]]\nfamily = 'big-star'\n";

/// Processes whose working folder is the sandbox.
fn processes(sandbox: &Sandbox) -> usize {
    let folder = sandbox.path("").canonicalize().unwrap();
    fs::read_dir("/proc")
        .unwrap()
        .flatten()
        .filter(|entry| fs::read_link(entry.path().join("cwd")).is_ok_and(|cwd| cwd == folder))
        .count()
}

fn with_scripts(settings: &str, scripts: &[(&str, String)]) -> Sandbox {
    let (sandbox, names): (_, Vec<_>) =
        (Sandbox::new(), scripts.iter().map(|(name, _)| name).collect());
    let mut spec = format!("solvers = {names:?}\n{settings}\n{STAR}[commands]\n");
    for (name, script) in scripts {
        sandbox.write(name, script);
        spec += &format!("{name} = ['sh', '{name}', '{{file}}', '{{d}}', '; touch injected']\n");
    }
    sandbox.write("s.toml", spec);
    sandbox
}

fn answer(solution: &str) -> String {
    format!(
        "echo 'a log line'; echo '{{\"status\": \"optimal\", \"solution\": {solution}, \"nodes\": 7}}'"
    )
}

#[test]
#[ignore = "slow"]
fn slow_each_misbehaviour_gets_its_status() {
    let cases = [
        (
            "honest",
            format!("grep -q 'p edge 4 3' \"$1\" && test \"$2\" = 1 && {}", answer("[1]")),
            "optimal",
        ),
        ("hangs", "echo stuck; sleep 600".into(), "timeout"),
        ("orphan", format!("setsid sleep 600 & {}", answer("[\"1\"]")), "optimal"),
        ("garbage", "head -c 999 /dev/urandom".into(), "crashed"),
        ("floods", "yes".into(), "timeout"),
        ("hoards", "tail /dev/zero".into(), "memory-out"),
        ("lies", answer("[2]"), "wrong"),
        ("invents", answer("[9]"), "wrong"),
        ("dies", "echo last words >&2; kill -9 $$".into(), "crashed"),
        ("late", format!("sleep 3.05; {}", answer("[1]")), "timeout"),
    ];
    let sandbox = with_scripts(
        "timeout = 3\nmemory = '50M'",
        &cases.clone().map(|(name, script, _)| (name, script)),
    );
    sandbox.bdvd("run s.toml --out r --jobs 4").exits(1).says("leaves vertex 1 with degree 2");
    let runs = sandbox.csv("r/runs.csv");
    for (run, (name, _, status)) in runs.iter().zip(&cases) {
        assert_eq!(run["status"], *status, "{name}: {}", run["output"]);
    }
    assert!(
        runs[0]["nodes"] == "7"
            && runs[1]["output"].contains("stuck")
            && runs[8]["output"].contains("last words")
    );
    assert!(runs[5]["peak_mib"].parse::<f64>().unwrap() > 50.0);
    assert_eq!((processes(&sandbox), sandbox.path("injected").exists()), (0, false));
}

#[test]
fn a_disagreement_is_at_the_top_of_the_report() {
    let sandbox =
        with_scripts("repeats = 2", &[("honest", answer("[1]")), ("lazy", answer("[2, 3]"))]);
    let report = sandbox.bdvd("run s.toml --out r --json").exits(1).json();
    assert_eq!((&report["runs"], &report["solvers"][0]["solved"]), (&4.into(), &1.into()));
    let page = sandbox.read("r/report.html");
    assert!(page.find("disagrees with honest").unwrap() < page.find("<nav").unwrap());
}

#[test]
fn nothing_outlives_a_killed_harness() {
    let sandbox =
        with_scripts("", &[("hangs", "setsid sleep 600 & touch started; sleep 600".into())]);
    let mut harness = sandbox.command(BDVD, "run s.toml").spawn().unwrap();
    wait_until("the solver starts", || sandbox.path("started").exists());
    harness.kill().unwrap();
    harness.wait().unwrap();
    wait_until("all processes end", || processes(&sandbox) == 0);
}

#[test]
fn a_built_in_solver_has_a_memory_limit_too() {
    let sandbox = Sandbox::new();
    let spec =
        "d = 2\nbudget = 1\nmemory = 40\n[[instances]]\nfamily = 'star'\ncopies = [400000, 2]";
    sandbox
        .write("s.toml", spec)
        .bdvd("run s.toml --out r --jobs 1")
        .exits(0)
        .says("1 no, 1 memory-out");
}

/// Some of the large graphs end just above the limit, between two looks at their memory.
#[test]
fn a_run_is_not_charged_for_the_memory_of_the_graph_before_it() {
    let sandbox = Sandbox::new();
    let copies = "[100000, 2, 110000, 3, 120000, 4, 130000, 5, 140000, 6]";
    let spec = format!(
        "d = 2\nbudget = 1\nmemory = 40\n[[instances]]\nfamily = 'star'\ncopies = {copies}"
    );
    sandbox.write("s.toml", spec).bdvd("run s.toml --out r --jobs 1").exits(0);
    let runs = sandbox.csv("r/runs.csv");
    let small = runs.iter().filter(|run| run["copies"].len() == 1).map(|run| &run["status"]);
    assert_eq!(Vec::from_iter(small), ["no"; 5]);
}

#[test]
#[ignore = "needs Python with scipy"]
fn the_example_adapter_agrees_with_practical() {
    let sandbox = Sandbox::new();
    sandbox.copy_in("examples", ".");
    let spec = "d = [1, 2]\nsolvers = ['practical', 'scipy']\n[[instances]]\nfamily = 'random'\nn = 40\nseeds = 3\n[commands]\nscipy = ['python3', 'scipy_adapter.py', '{file}', '{d}', '{timeout}']";
    sandbox.write("s.toml", spec).bdvd("run s.toml").exits(0).says("12 runs: 12 optimal");
}

#[test]
fn a_command_may_take_the_complement_itself() {
    let sandbox = Sandbox::new();
    let solve =
        format!("'{}', 'solve', '{{original}}', '-d', '{{d}}', '--json'", crate::sandbox::BDVD);
    let spec = format!(
        "d = 1\ncomplement = true\nsolvers = ['right', 'forgetful']\n[commands]\nright = [{solve}, '--complement']\nforgetful = [{solve}]\n[[instances]]\nfamily = 'petersen'"
    );
    sandbox.write("s.toml", spec).bdvd("run s.toml --out r").exits(1);
    let statuses: Vec<_> =
        sandbox.csv("r/runs.csv").iter().map(|run| run["status"].clone()).collect();
    assert_eq!(statuses, ["optimal", "wrong"]);
}

#[test]
#[ignore = "needs python3"]
fn a_command_whose_main_thread_has_ended_keeps_its_limits() {
    let program = "import ctypes, sys, threading, time
def work():
    time.sleep(0.3)
    held = b'x' * (int(sys.argv[1]) << 20)
    time.sleep(600)
threading.Thread(target=work).start()
ctypes.CDLL(None).pthread_exit(None)";
    let scripts = [("hoards", 200), ("waits", 1)]
        .map(|(name, mebibytes)| (name, format!("exec python3 threads.py {mebibytes}")));
    let sandbox = with_scripts("timeout = 5\nmemory = 100", &scripts);
    sandbox.write("threads.py", program).bdvd("run s.toml --out r").exits(0);
    let runs = sandbox.csv("r/runs.csv");
    assert_eq!([&runs[0]["status"], &runs[1]["status"]], ["memory-out", "timeout"]);
    // The peak is also known once it has ended, but by then it has had all its time.
    assert!(runs[0]["seconds"].parse::<f64>().unwrap() < 5.0);
    assert_eq!(processes(&sandbox), 0);
}
