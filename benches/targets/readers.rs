//! Reading large files, beside igraph. It needs `python3` with `igraph`.

use std::process::Command;

use crate::{number_after, output, own_peak_bytes, seconds};

const IGRAPH: &str = "
import igraph, sys, timeit
print('seconds:', min(timeit.repeat(lambda: igraph.Graph.Read_Edgelist(sys.argv[1], directed=False), number=1, repeat=3)))";

pub fn child(file: &str) {
    let read = || {
        let (graph, labels) = bdvd::Graph::read(file).unwrap();
        (graph.edge_count(), labels.len())
    };
    read();
    let peak = own_peak_bytes();
    println!("peak: {peak} seconds: {}", seconds(read));
}

pub fn measure() {
    let scratch = tempfile::tempdir().unwrap();
    for m in [1_000_000, 10_000_000] {
        let mut recipe = bdvd_generators::Recipe::new(bdvd_generators::Family::Random);
        (recipe.n, recipe.m) = (Some(m / 10), Some(m.into()));
        let edges = recipe.generate().unwrap().edges;
        // In no order, and with no header to say what the file is.
        let shuffled =
            || bdvd_generators::permutation(m, 0).into_iter().map(|index| edges[index as usize]);
        let list: String = shuffled().map(|(u, v)| format!("{u} {v}\n")).collect();
        let dimacs: String = shuffled().map(|(u, v)| format!("e {} {}\n", u + 1, v + 1)).collect();
        std::fs::write(scratch.path().join("edge list"), list).unwrap();
        std::fs::write(scratch.path().join("DIMACS"), format!("p edge {} {m}\n{dimacs}", m / 10))
            .unwrap();
        let igraph = number_after(
            &output(
                Command::new("python3").args(["-c", IGRAPH, "edge list"]).current_dir(&scratch),
            )
            .0,
            "seconds:",
        );
        for file in ["edge list", "DIMACS"] {
            let (stdout, _) = output(
                Command::new(std::env::current_exe().unwrap())
                    .args(["reader-child", file])
                    .current_dir(&scratch),
            );
            let (time, peak) = (number_after(&stdout, "seconds:"), number_after(&stdout, "peak:"));
            println!(
                "{file}, {m} edges: {time:.3} s, {:.1} times as fast as igraph, {:.1} bytes an edge",
                igraph / time,
                peak / f64::from(m)
            );
        }
    }
}
