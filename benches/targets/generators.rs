//! How the generators' time and memory grow from 100,000 vertices to a million.

use std::process::Command;

use bdvd_generators::Recipe;

use crate::{number_after, output, own_peak_bytes, seconds};

const FAMILIES: [&str; 6] =
    ["random", "regular", "scale-free", "geometric", "small-world", "planar"];

/// Generates graphs of degree 4, and prints the time and the peak memory.
pub fn child(family: &str, n: &str) {
    let mut recipe = Recipe::new(bdvd_experiment::typed::family(family).unwrap());
    (recipe.n, recipe.degree) = (n.parse().ok(), Some(4));
    // The number of attempts of `regular` depends on the seed.
    let taken = seconds(|| {
        for seed in 0..5 {
            recipe.seed = Some(seed);
            recipe.generate().unwrap();
        }
    });
    println!("seconds: {} peak: {}", taken / 5.0, own_peak_bytes());
}

pub fn scale() {
    for family in FAMILIES {
        let [small, large] = ["100000", "1000000"].map(|n| {
            let mut own = Command::new(std::env::current_exe().unwrap());
            let (stdout, _) = output(own.args(["generator-child", family, n]));
            ["seconds:", "peak:"].map(|label| number_after(&stdout, label))
        });
        println!(
            "{family}: ten times the vertices take {:.1} times as long, {:.2} s, and {:.0} bytes each",
            large[0] / small[0],
            large[0],
            large[1] / 1e6
        );
    }
}
