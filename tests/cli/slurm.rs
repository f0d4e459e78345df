//! Runs on a cluster. `scripts/slurm-sandbox` starts one for the ignored test.

use crate::sandbox::{BDVD, Output, Sandbox, in_project, wait_until};

/// The first task waits for a file, so that the test can cancel it in mid-run.
const SPEC: &str = r#"
d = 2
budget = "optimum-1"
[[instances]]
family = "petersen"
solvers = ["paper", "waits"]
[[instances]]
family = "regular"
n = 20
seeds = 10
[commands]
waits = ["sh", "-c", "touch started; until test -e go; do sleep 0.1; done; echo '{\"status\": \"no\"}'"]
[slurm]
batch = 2
partition = "main"
comment = "it's $(touch injected)"
"#;

fn require_sandbox() {
    assert!(
        std::env::var_os("SLURM_CONF").is_some(),
        "set SLURM_CONF to the sandbox's, so that no real cluster is used"
    );
}

#[test]
fn a_dry_run_needs_no_slurm_and_a_real_one_says_that_it_does() {
    let sandbox = Sandbox::new();
    let without_slurm =
        |line| Output::of(sandbox.write("s.toml", SPEC).command(BDVD, line).env("PATH", ""));
    without_slurm("run s.toml --slurm --dry-run")
        .exits(0)
        .says("#SBATCH --array=0-5")
        .says("'--partition=main'");
    without_slurm("run s.toml --slurm").exits(2).says("sbatch");
    assert!(!sandbox.path("results").exists());
}

#[test]
#[ignore = "needs Slurm: see scripts/slurm-sandbox"]
fn a_cancelled_study_resumes_to_the_counters_of_a_local_one() {
    require_sandbox();
    let sandbox = Sandbox::new();
    sandbox
        .write("s.toml", SPEC)
        .bdvd("run s.toml --out r --slurm --detach")
        .exits(0)
        .says("Submitted 12 runs");
    wait_until("the first task waits", || sandbox.path("started").exists());
    let mut again = sandbox.command(BDVD, "run s.toml --out r --slurm --detach");
    Output::of(again.env("SQUEUE_STATES", "failed").env("SQUEUE_PARTITION", "other"))
        .exits(0)
        .says("Submitted 0 runs");
    let arrays = std::fs::read_dir(sandbox.path("r/slurm"))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let arrays: Vec<_> = arrays.filter(|name| name.starts_with("bdvd-")).collect();
    assert_eq!(arrays.len(), 2, "six tasks need two arrays of at most four");
    for name in &arrays {
        Output::of(&mut sandbox.command("scancel", &format!("--name={name}"))).exits(0);
    }
    let queue = format!("--noheader --name={}", arrays.join(","));
    wait_until("the queue empties", || {
        Output::of(&mut sandbox.command("squeue", &queue)).stdout.is_empty()
    });
    let resumed =
        sandbox.write("go", "").bdvd("run s.toml --out r --slurm").exits(0).says("12 runs: 12 no");
    assert!(
        !resumed.stderr.contains("Submitted 12") && !resumed.stderr.contains("Submitted 0"),
        "{}",
        resumed.stderr
    );
    sandbox.bdvd("run s.toml --out local").exits(0);
    assert!(
        sandbox.counters("r") == sandbox.counters("local") && !sandbox.path("injected").exists()
    );
}

#[test]
fn options_are_read_as_sbatch_reads_them() {
    let sandbox = Sandbox::new();
    let preview = |option: &str| {
        sandbox
            .write("s.toml", format!("memory = 100\n{SPEC}{option}"))
            .bdvd("run s.toml --slurm --dry-run")
    };
    for option in ["cluster = 'other'", "options = '--arr=1-3'", "options = '-HJname'"] {
        preview(option).exits(2).says("would hide the jobs");
    }
    preview("mem_bind = 'local'\ncluster_constraint = 'x'\nat_once = 2")
        .exits(0)
        .says("#SBATCH --mem=")
        .says("%2");
    preview("wait = true\noptions = ['-W', '-HW', '-pW']")
        .exits(0)
        .says("injected)' '-H' '-pW' '--partition=main' SCRIPT");
    assert!(!preview("mem_per_cpu = '1G'").exits(0).stdout.contains("#SBATCH --mem="));
}

/// In front of the real commands: a first `squeue` that times out, and the answer that `sbatch` gives
/// under a limit of two jobs, which the sandbox cannot set without an accounting database.
const WRAPPERS: [(&str, &str); 2] = [
    (
        "squeue",
        "test -e asked || { touch asked; echo 'Socket timed out on send/recv operation' >&2; exit 1; }",
    ),
    (
        "sbatch",
        r#"for word; do case $word in */job.sh)
            last=$(sed -n 's/.*--array=0-\([0-9]*\).*/\1/p' "$word")
            queued=$(PATH=$REAL squeue --noheader --array --format=%o | grep -c "$PWD")
            test $((last + queued)) -lt 2 || { echo 'sbatch: error: AssocMaxSubmitJobLimit' >&2; exit 1; }
        esac; done"#,
    ),
];

#[test]
#[cfg(unix)]
#[ignore = "needs Slurm: see scripts/slurm-sandbox"]
fn a_busy_scheduler_and_a_limit_on_submissions_only_slow_a_study() {
    require_sandbox();
    let (sandbox, real) = (Sandbox::new(), std::env::var("PATH").unwrap());
    for (name, script) in WRAPPERS {
        sandbox.script(&format!("bin/{name}"), &format!("{script}\nPATH=$REAL exec {name} \"$@\""));
    }
    let mut run =
        sandbox.write("go", "").write("s.toml", SPEC).command(BDVD, "run s.toml --out r --slurm");
    run.env("PATH", format!("{}:{real}", sandbox.path("bin").display())).env("REAL", real);
    Output::of(&mut run)
        .exits(0)
        .says("8 runs wait for room")
        .says("asking again")
        .says("12 runs: 12 no");
}

const SMALL_SPEC: &str = "d = 2\nbudget = 3\nmemory = 100\n[[instances]]\nfamily = 'regular'\nn = 20\nseeds = 4\n[slurm]\nbatch = 1\n";

#[test]
#[ignore = "needs Slurm: see scripts/slurm-sandbox"]
fn tasks_that_can_never_start_are_cancelled_and_a_mended_spec_goes_on() {
    require_sandbox();
    let sandbox = Sandbox::new();
    let run = |options: &str| {
        sandbox.write("s.toml", format!("{SMALL_SPEC}{options}")).bdvd("run s.toml --out r --slurm")
    };
    run("partition = 'short'\ncancel_after = 1")
        .exits(2)
        .says("refusing to start the tasks (Partition");
    run("partition = 'short'\ntime = 1").exits(0).says("Submitted 4 runs").says("4 runs: 4 no");
}

#[test]
#[cfg(unix)]
#[ignore = "needs Slurm: see scripts/slurm-sandbox"]
fn an_objection_cancels_tasks_only_if_it_persists() {
    require_sandbox();
    let (sandbox, real) = (Sandbox::new(), std::env::var("PATH").unwrap());
    sandbox.script("bin/squeue", "PATH=$REAL squeue \"$@\" | sed s/JobHeldUser/$REASON/");
    // Held tasks stay pending, and are shown with this reason.
    let look = |reason: &str, seconds: u32| {
        sandbox.write("s.toml", format!("{SMALL_SPEC}hold = true\ncancel_after = {seconds}"));
        let mut run = sandbox.command(BDVD, "run s.toml --out r --slurm --detach");
        run.env("PATH", format!("{}:{real}", sandbox.path("bin").display()));
        Output::of(run.env("REAL", &real).env("REASON", reason))
    };
    look("InvalidAccount", 300).exits(0).says("Submitted 4 runs");
    look("InvalidAccount", 300).exits(0).says("4 were already queued");
    look("Priority", 0).exits(0).says("4 were already queued");
    // The first of a command's two looks is where this objection starts.
    look("PartitionNodeLimit", 0)
        .exits(2)
        .says("4 were already queued")
        .says("(PartitionNodeLimit)");
}

#[test]
#[ignore = "needs Slurm: see scripts/slurm-sandbox"]
fn a_crash_on_the_cluster_is_stored_once_and_then_tried_again() {
    require_sandbox();
    let sandbox = Sandbox::new();
    let spec = "d = 3\nsolvers = 'mine'\n[[instances]]\nfamily = 'petersen'\n[commands]\nmine = ['sh', 'mine']";
    sandbox.write("s.toml", spec).write("mine", "cat answer");
    let poll = || sandbox.bdvd("run s.toml --out r --slurm --detach").exits(0).stdout;
    crate::sandbox::wait_until("the crash is collected", || poll().contains("1 crashed"));
    sandbox.write("answer", r#"{"status": "optimal", "solution": []}"#);
    sandbox.bdvd("run s.toml --out r --slurm").exits(0).says("1 run: 1 optimal");
}

#[test]
#[ignore = "needs Slurm: see scripts/slurm-sandbox"]
fn the_environment_changes_no_limit_and_waiting_tasks_give_their_reason() {
    require_sandbox();
    let sandbox = Sandbox::new();
    sandbox.write("s.toml", format!("{SMALL_SPEC}hold = true\nwait = true"));
    let variables =
        [("SBATCH_TIMELIMIT", "1"), ("SBATCH_MEM_PER_NODE", "7"), ("SLURM_CLUSTERS", "other")];
    Output::of(sandbox.command(BDVD, "run s.toml --out r --slurm --detach").envs(variables))
        .exits(0)
        .says("SBATCH_TIMELIMIT is ignored")
        .says("SBATCH_MEM_PER_NODE is ignored")
        .says("JobHeldUser");
    let names = std::fs::read_dir(sandbox.path("r/slurm")).unwrap();
    let mut names = names.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let name = format!("--name={}", names.find(|name| name.starts_with("bdvd-")).unwrap());
    let asked =
        Output::of(&mut sandbox.command("squeue", &format!("--noheader --format=%l,%m {name}")));
    Output::of(&mut sandbox.command("scancel", &name)).exits(0);
    assert_eq!(asked.stdout.trim(), "5:00,325M");
}

#[test]
#[ignore = "needs Slurm's daemons, and root"]
fn a_full_controller_only_slows_a_study() {
    let sandbox = Sandbox::new();
    let script = |line: &str| {
        let mut script = sandbox.command(in_project("scripts/slurm-sandbox"), line);
        Output::of(script.env("SLURM_SANDBOX_PORT", "16827"))
    };
    #[cfg(unix)]
    std::fs::set_permissions(sandbox.path(""), std::os::unix::fs::PermissionsExt::from_mode(0o755))
        .unwrap();
    script("start slurm MaxJobCount=3 MinJobAge=2").exits(0);
    let mut run = sandbox.write("s.toml", SMALL_SPEC).command(BDVD, "run s.toml --out r --slurm");
    let output = Output::of(run.env("SLURM_CONF", sandbox.path("slurm/slurm.conf")));
    script("stop slurm");
    output.exits(0).says("2 runs wait for room").says("4 runs: 4 no");
}
