//! Runs on a cluster. `scripts/slurm-sandbox` starts one for the ignored test.

use crate::sandbox::{BDVD, Output, Sandbox, wait_until};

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
    assert!(
        std::env::var_os("SLURM_CONF").is_some(),
        "set SLURM_CONF to the sandbox's, so that no real cluster is used"
    );
    let sandbox = Sandbox::new();
    sandbox
        .write("s.toml", SPEC)
        .bdvd("run s.toml --out r --slurm --detach")
        .exits(0)
        .says("Submitted 12 runs");
    wait_until("the first task waits", || sandbox.path("started").exists());
    sandbox.bdvd("run s.toml --out r --slurm --detach").exits(0).says("Submitted 0 runs");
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
