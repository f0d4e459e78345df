//! This checker and the verified one in `formal/` accept the same files.

use std::io::Write;
use std::process::Command;
use std::sync::Once;

use itertools::Itertools;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use crate::{FOUND, SMALL, VALID, checked};

/// With this variable set, every file that a test checks goes to both checkers.
pub const COMPARING: &str = "BDVD_COMPARE_WITH_LEAN";
pub const AGREED: &str = "both checkers agree";

pub fn assert_agrees(text: &str, own: &Result<(), String>) {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(text.as_bytes()).unwrap();
    let mut command = Command::new("../../../formal/.lake/build/bin/check-rules");
    let lean = command.stdin(file.reopen().unwrap()).output().unwrap();
    if lean.status.code() != Some(own.is_err().into()) {
        panic!("on {:?} Rust says {own:?}, and Lean {lean:?}", file.keep().unwrap().1);
    }
}

fn build() {
    static BUILT: Once = Once::new();
    let mut lake = Command::new("lake");
    lake.args(["build", "--quiet", "check-rules"]).current_dir("../../../formal");
    BUILT.call_once(|| assert!(lake.status().unwrap().success()));
}

#[test]
#[ignore = "needs Lean"]
fn both_agree_on_every_doctored_file_of_the_other_tests() {
    build();
    let mut others = Command::new(std::env::current_exe().unwrap());
    let output = others.arg("--nocapture").env(COMPARING, "").output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert!(String::from_utf8_lossy(&output.stdout).matches(AGREED).count() > 1000);
}

/// Most edits keep a line readable, so that the checks behind the parser have to decide.
fn mutate(lines: &mut Vec<String>, random: &mut ChaCha8Rng) {
    const LINES: [&str; 8] = [
        "marks 0",
        "marks 1",
        "potential 0.9",
        "potential 1.1",
        "edges 0-2",
        "branch 0",
        "answer none 0",
        "exchange 0 1 / 0 1 / 2",
    ];
    const ODD: [&str; 12] =
        ["", "+1", "01", "63", "-1", "1..", "0|1", ">", "/", "#", "é", "99999999999999999999"];
    let place = random.random_range(1..lines.len() - 1);
    let mut words = lines[place].split(' ').map(String::from).collect_vec();
    let [word, other] = [(); 2].map(|()| random.random_range(1.min(words.len() - 1)..words.len()));
    match random.random_range(0..12) {
        0 => return drop(lines.remove(place)),
        1 => return lines.swap(place, place + 1),
        2 => return lines.insert(place, lines[place].clone()),
        3 => return lines.insert(place, LINES.choose(random).unwrap().to_string()),
        4 => drop(words.remove(word)),
        5 => words.swap(word, other),
        6 => words.insert(word, random.random_range(0..8).to_string()),
        7 => words[word] = ODD.choose(random).unwrap().to_string(),
        _ => {
            let digits = words[word].match_indices(|c: char| c.is_ascii_digit()).map(|(at, _)| at);
            if let Some(&at) = digits.collect_vec().choose(random) {
                let digit =
                    (words[word].as_bytes()[at] - b'0' + [1, 9].choose(random).unwrap()) % 10;
                words[word].replace_range(at..=at, &digit.to_string());
            }
        }
    }
    lines[place] = words.join(" ");
}

#[test]
#[ignore = "needs Lean"]
fn both_agree_on_seeded_mutations() {
    const MUTATIONS: u64 = 4000;
    build();
    let accepted = (0..MUTATIONS).into_par_iter().filter(|&seed| {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let sample = [&SMALL, &VALID, &SMALL, &FOUND][seed as usize % 4];
        let mut lines = sample.lines().map(String::from).collect_vec();
        for _ in 0..random.random_range(1..3) {
            mutate(&mut lines, &mut random);
        }
        let text = lines.join("\n");
        let verdict = checked(&text);
        assert_agrees(&text, &verdict);
        verdict.is_ok()
    });
    assert!((MUTATIONS / 10..MUTATIONS / 2).contains(&(accepted.count() as u64)));
}
