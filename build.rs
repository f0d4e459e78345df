//! Stamps the binary with its commit and compiler, for the manifest of a record.

use std::path::Path;
use std::process::Command;

fn output(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program)
        .args(arguments)
        .output()
        .ok()
        .filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

fn git(arguments: &[&str]) -> Option<String> {
    output("git", &[&["--no-optional-locks"], arguments].concat())
}

/// The commit, and whether the sources differ from it.
fn revision() -> Option<(String, bool)> {
    const SOURCES: [&str; 8] = [
        "src",
        "crates",
        "generators",
        "experiments",
        "rule-sets",
        "build.rs",
        "Cargo.toml",
        "Cargo.lock",
    ];
    if let Ok(packaged) = std::fs::read_to_string(".cargo_vcs_info.json") {
        let commit = packaged.split("\"sha1\"").nth(1)?.split('"').nth(1)?;
        return Some((commit.to_owned(), packaged.contains("\"dirty\": true")));
    }
    // `git archive` and the Python package's source distribution fill this in.
    let stamp = std::fs::read_to_string(".commit").unwrap_or_default();
    if let Some(commit) = stamp.split_whitespace().next().filter(|word| !word.starts_with('$')) {
        return Some((commit.to_owned(), stamp.contains("dirty")));
    }
    // Without this, a copy inside some other repository would take that one's commit.
    if !Path::new(".git").exists() {
        return None;
    }
    let moving = ["HEAD", "logs/HEAD"]
        .into_iter()
        .filter_map(|file| git(&["rev-parse", "--git-path", file]));
    for path in moving.chain(SOURCES.map(String::from)).filter(|path| Path::new(path).exists()) {
        println!("cargo::rerun-if-changed={path}");
    }
    let changes = git(&[&["status", "--porcelain", "--"][..], &SOURCES].concat())?;
    Some((git(&["rev-parse", "HEAD"])?, !changes.is_empty()))
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let (commit, is_dirty) = revision().unwrap_or_default();
    let compiler = std::env::var("RUSTC").ok().and_then(|rustc| output(&rustc, &["--version"]));
    println!("cargo::rustc-env=BDVD_COMMIT={commit}");
    println!("cargo::rustc-env=BDVD_DIRTY={is_dirty}");
    println!("cargo::rustc-env=BDVD_COMPILER={}", compiler.unwrap_or_default());
}
