//! What the harness itself costs.

use std::process::Command;

use crate::{output, seconds};

fn timed(folder: &tempfile::TempDir, line: &str) -> f64 {
    seconds(|| {
        output(Command::new(env!("CARGO_BIN_EXE_bdvd")).args(line.split(' ')).current_dir(folder))
    })
}

fn with_spec(n: u32, budget: u32, seeds: u32) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let spec = format!(
        "d = 2\nsolvers = ['paper', 'hitting-set']\nbudget = {budget}\n[[instances]]\nfamily = 'regular'\nn = {n}\nseeds = {seeds}"
    );
    std::fs::write(folder.path().join("s.toml"), spec).unwrap();
    folder
}

pub fn cores() {
    let folder = with_spec(64, 12, 40);
    let [one, two] = [1, 2]
        .map(|jobs| timed(&folder, &format!("run s.toml --fresh --out r{jobs} --jobs {jobs}")));
    output(
        Command::new(env!("CARGO_BIN_EXE_bdvd"))
            .args(["compare", "r1", "r2", "--require-all"])
            .current_dir(&folder),
    );
    println!("an experiment of {one:.1} s is {:.2} times as fast on two cores", one / two);
}

pub fn overhead() {
    for runs in [10_000, 100_000] {
        let folder = with_spec(20, 1, runs / 2);
        let [run, resume] = ["run s.toml --fresh --out r --jobs 1", "run s.toml --out r"]
            .map(|line| 1e3 * timed(&folder, line) / f64::from(runs));
        println!("{runs} runs, in ms for each: run {run:.3}, resume {resume:.3}");
    }
}

/// How often `--fail-on-memory 0` fails on two records of one binary, whose workers had other runs before.
pub fn memory_alarms() {
    const COMPARISONS: usize = 40;
    const SIZES: &str = "solvers = ['paper', 'discovered', 'hitting-set', 'practical']\nd = [2, 3]\nbudget = 3\n\
        [[instances]]\nfamily = ['regular', 'random']\nn = [100, 60000, 3000, 20000]\nseeds = 2";
    let suite = include_str!("../../experiments/regression.toml");
    for (name, spec) in [("the regression suite", suite), ("graphs of mixed sizes", SIZES)] {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("s.toml"), spec).unwrap();
        let fails = |line: String| crate::timing::fails(folder.path(), &line);
        let record =
            |round: usize| fails(format!("run s.toml --out r{round} --jobs {}", 1 + round % 3));
        assert!(!(0..=COMPARISONS).any(record));
        let alarm =
            |round: &usize| fails(format!("compare r{round} r{} --fail-on-memory 0", round + 1));
        println!("{name}: {} of {COMPARISONS} fail", (0..COMPARISONS).filter(alarm).count());
    }
}
