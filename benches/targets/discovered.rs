//! The built-in rule sets: how soon a search starts, and whether it pays.

use std::process::Command;
use std::time::Instant;

use serde_json::Value;

use crate::output;

const BDVD: &str = env!("CARGO_BIN_EXE_bdvd");

/// `discovered` and `paper` at k = optimum − 1: the least time from start to exit, over interleaved
/// rounds, and the JSON. `graph` is a line for `generate` that ends in d.
fn beside_paper(graph: &str, rounds: usize) -> [(f64, Value); 2] {
    let folder = tempfile::tempdir().unwrap();
    let run = |line: String| -> (f64, Value) {
        let started = Instant::now();
        let (stdout, _) = output(Command::new(BDVD).args(line.split(' ')).current_dir(&folder));
        (started.elapsed().as_secs_f64(), serde_json::from_str(&stdout).unwrap_or_default())
    };
    run(format!("generate {graph} -o g.col"));
    let d = graph.rsplit(' ').next().unwrap();
    let k = run(format!("solve g.col -d {d} --json")).1["size"].as_u64().unwrap() - 1;
    let solve = |solver| run(format!("solve g.col -d {d} -k {k} --json --solver {solver}"));
    let rounds = Vec::from_iter((0..rounds).map(|_| ["discovered", "paper"].map(solve)));
    [0, 1].map(|side| {
        rounds.iter().map(|round| round[side].clone()).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
    })
}

/// On a graph this small, all that `discovered` takes more is the reading of its rule set.
pub fn start() {
    for d in 1..=6 {
        let [(own, _), (paper, _)] = beside_paper(&format!("regular --n 12 -d {d}"), 15);
        println!("d = {d}: {:.0} ms, against {:.0} for `paper`", 1e3 * own, 1e3 * paper);
    }
}

pub fn beside_the_paper() {
    for ((d, n), seed) in itertools::iproduct!([(1, 66), (2, 60), (3, 56), (3, 64), (3, 70)], 1..=3)
    {
        let [(own, ours), (paper, theirs)] =
            beside_paper(&format!("regular --n {n} --seed {seed} -d {d}"), 3);
        let fewer = theirs["leaves"].as_f64().unwrap() / ours["leaves"].as_f64().unwrap();
        println!(
            "d = {d}, n = {n}, seed {seed}: {own:.3} s against {paper:.3}, {:.1} times as fast and {:.1} without the start, with {fewer:.0} times fewer leaves",
            paper / own,
            theirs["seconds"].as_f64().unwrap() / ours["seconds"].as_f64().unwrap()
        );
    }
}
