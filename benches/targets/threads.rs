//! What `practical` gains from a second thread, by the wall clock.

use serde_json::Value;

use crate::speed::run;

/// Each takes a second or more. The bitsets close the first three, and the tree with its linear program the others.
const PROBLEMS: [(&str, &str); 6] = [
    ("random --n 250 --p 0.55", "-d 1 --complement"),
    ("random --n 500 --p 0.3", "-d 2 --complement"),
    ("regular --n 64 --degree 8", "-d 3"),
    ("regular --n 130 --degree 3", "-d 1"),
    ("regular --n 96 --degree 4", "-d 2"),
    ("random --n 130 --degree 5", "-d 2"),
];

pub fn of_practical() {
    let folder = tempfile::tempdir().unwrap();
    for (recipe, flags) in PROBLEMS {
        run(&folder, &format!("generate {recipe} --seed 1 -o g.col --force"));
        let [one, two] = [1, 2].map(|threads| {
            let solved = run(&folder, &format!("solve g.col --json {flags} --threads {threads}"));
            serde_json::from_str::<Value>(&solved).unwrap()["seconds"].as_f64().unwrap()
        });
        println!("{recipe}, {flags}: {one:.1} s, and {:.2} times as fast on two", one / two);
    }
}
