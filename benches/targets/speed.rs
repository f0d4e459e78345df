//! Time per node of `paper`, on graphs of several sizes and on two threads.

use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

use crate::output;

/// The graph, d and k.
const SEARCHES: [(&str, u32, u32); 6] = [
    ("regular --n 128 --degree 3", 2, 15),
    ("regular --n 256 --degree 3", 2, 15),
    ("regular --n 1000 --degree 3", 2, 15),
    ("regular --n 100000 --degree 3", 2, 15),
    ("regular --n 1000 --degree 4", 3, 11),
    ("random --n 1000 --m 2000", 2, 15),
];

/// The trees, and so the cost of a node, differ from graph to graph.
const SEEDS: [u32; 3] = [1, 2, 3];
const ROUNDS: usize = 3;

pub fn run(folder: &TempDir, line: &str) -> String {
    output(Command::new(env!("CARGO_BIN_EXE_bdvd")).args(line.split(' ')).current_dir(folder)).0
}

/// Nanoseconds per node for each graph and its flags, as the least of some interleaved rounds.
fn in_turns<const N: usize>(searches: [(String, String); N]) -> [f64; N] {
    let ready = searches.map(|(recipe, flags)| {
        let folder = tempfile::tempdir().unwrap();
        run(&folder, &format!("generate {recipe} -o g.col"));
        (folder, format!("solve g.col --solver paper --json {flags}"))
    });
    let mut least = [f64::INFINITY; N];
    for (_, place) in itertools::iproduct!(0..ROUNDS, 0..N) {
        let (folder, line) = &ready[place];
        let solved: Value = serde_json::from_str(&run(folder, line)).unwrap();
        let [seconds, nodes] = ["seconds", "nodes"].map(|field| solved[field].as_f64().unwrap());
        least[place] = least[place].min(1e9 * seconds / nodes);
    }
    least
}

pub fn by_size() {
    for seed in SEEDS {
        let times =
            in_turns(SEARCHES.map(|(recipe, d, k)| {
                (format!("{recipe} --seed {seed}"), format!("-d {d} -k {k}"))
            }));
        for ((recipe, ..), time) in SEARCHES.iter().zip(times) {
            println!(
                "{recipe} --seed {seed}: {time:.0} ns per node, {:.1} times the first",
                time / times[0]
            );
        }
    }
}

pub fn threads() {
    let graph = format!("{} --seed 1", SEARCHES[2].0);
    let [one, two] =
        in_turns([1, 2].map(|threads| (graph.clone(), format!("-d 2 -k 16 --threads {threads}"))));
    println!("two threads are {:.2} times as fast as one", one / two);
}
