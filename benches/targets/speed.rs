//! Time per node beside another build, which `BDVD_OTHER` names, and on two threads.

use std::process::Command;

use serde_json::Value;

use crate::output;

const OWN: &str = env!("CARGO_BIN_EXE_bdvd");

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

fn run(program: &str, folder: &tempfile::TempDir, line: &str) -> String {
    output(Command::new(program).args(line.split(' ')).current_dir(folder)).0
}

fn with_graph(recipe: &str, seed: u32) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    run(OWN, &folder, &format!("generate {recipe} --seed {seed} -o g.col"));
    folder
}

/// Nanoseconds per node for two commands, as the least of some interleaved rounds.
fn side_by_side(folder: &tempfile::TempDir, commands: [(&str, &str); 2]) -> [f64; 2] {
    let rounds = [(); ROUNDS].map(|()| {
        commands.map(|(program, flags)| {
            let line = format!("solve g.col --solver paper --json {flags}");
            serde_json::from_str::<Value>(&run(program, folder, &line)).unwrap()
        })
    });
    let [first, second] = &rounds[0];
    for counter in ["nodes", "leaves", "rules"] {
        assert_eq!(first[counter], second[counter], "the two searches must have one tree");
    }
    let per_node =
        |run: &Value| 1e9 * run["seconds"].as_f64().unwrap() / run["nodes"].as_f64().unwrap();
    [0, 1]
        .map(|side| rounds.iter().map(|round| per_node(&round[side])).fold(f64::INFINITY, f64::min))
}

pub fn beside_another_build() {
    let Ok(other) = std::env::var("BDVD_OTHER") else {
        return println!(
            "set BDVD_OTHER to the path of another build, to compare the time per node"
        );
    };
    for ((recipe, d, k), seed) in itertools::iproduct!(SEARCHES, SEEDS) {
        let flags = format!("-d {d} -k {k}");
        let [own, other] =
            side_by_side(&with_graph(recipe, seed), [(OWN, &flags), (&other, &flags)]);
        println!(
            "{recipe} --seed {seed}: {own:.1} ns per node against {other:.1}, {:.2} times as fast",
            other / own
        );
    }
}

pub fn threads() {
    let commands = [(OWN, "-d 2 -k 16 --threads 1"), (OWN, "-d 2 -k 16 --threads 2")];
    let [one, two] = side_by_side(&with_graph(SEARCHES[2].0, SEEDS[0]), commands);
    println!("two threads are {:.2} times as fast as one", one / two);
}
