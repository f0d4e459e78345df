//! Measures the figures of `docs/performance.md`, as ratios within one run or as instruction
//! counts: `cargo bench --bench targets`, or with some sections' names after `--`.

mod certificates;
mod discovered;
mod effective;
mod generators;
mod harness;
mod marking;
mod plain;
mod readers;
mod report;
mod search;
mod speed;
mod threads;
mod timing;

use std::time::Instant;

const SECTIONS: [(&str, fn()); 18] = [
    ("gate", search::gate),
    ("instructions", search::instructions),
    ("speed", speed::by_size),
    ("threads", speed::threads),
    ("practical-threads", threads::of_practical),
    ("effective", effective::cost),
    ("scale", search::scale),
    ("generators", generators::scale),
    ("start", discovered::start),
    ("discovered", discovered::beside_the_paper),
    ("marking", marking::beside_the_paper),
    ("certificates", certificates::measure),
    ("readers", readers::measure),
    ("cores", harness::cores),
    ("harness", harness::overhead),
    ("report", report::scale),
    ("timing", timing::verdicts),
    ("memory", harness::memory_alarms),
];

fn main() {
    let arguments: Vec<_> =
        std::env::args().skip(1).filter(|word| !word.starts_with("--")).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["search-child", ref rest @ ..] => search::child(rest),
        ["generator-child", family, n] => generators::child(family, n),
        ["report-child", record] => report::child(record),
        ["reader-child", file] => readers::child(file),
        ref names => {
            assert!(
                names.iter().all(|name| SECTIONS.iter().any(|(known, _)| known == name)),
                "unknown section in {names:?}"
            );
            SECTIONS
                .iter()
                .filter(|(name, _)| names.is_empty() || names.contains(name))
                .for_each(|(_, measure)| measure());
        }
    }
}

/// The least of three timings, or of fewer if they are long.
fn seconds<T>(mut work: impl FnMut() -> T) -> f64 {
    let begun = Instant::now();
    let mut once = |_| {
        let started = Instant::now();
        std::hint::black_box(work());
        started.elapsed().as_secs_f64()
    };
    (0..3)
        .map_while(|round| Some(round).filter(|_| begun.elapsed().as_secs() < 5).map(&mut once))
        .fold(f64::MAX, f64::min)
}

/// The standard output and error of a command that must succeed.
fn output(command: &mut std::process::Command) -> (String, String) {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(output.status.success(), "{command:?}: {stderr}");
    (stdout, stderr)
}

/// The first number after `label`.
fn number_after(text: &str, label: &str) -> f64 {
    let word = text.split_once(label).and_then(|(_, rest)| rest.split_whitespace().next());
    word.and_then(|word| word.replace(',', "").parse().ok())
        .unwrap_or_else(|| panic!("no {label:?} in {text}"))
}

fn own_peak_bytes() -> f64 {
    1024.0 * number_after(&std::fs::read_to_string("/proc/self/status").unwrap(), "VmHWM:")
}
