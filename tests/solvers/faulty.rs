//! A copy of `practical` with faults planted in it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Its name, its file, the right code, and the wrong code that `FAULT=name` turns on.
pub type Fault = [&'static str; 4];

/// Builds it with `main`, and returns the program.
pub fn build(folder: &Path, faults: &[Fault], main: &str) -> PathBuf {
    let project = Path::new(env!("CARGO_MANIFEST_DIR"));
    let sources = [project.join("crates/algorithms/practical/src"), project.join("Cargo.lock")];
    assert!(Command::new("cp").arg("-r").args(sources).arg(folder).status().unwrap().success());
    for [name, file, right, wrong] in faults {
        let path = folder.join("src").join(file);
        let source = fs::read_to_string(&path).unwrap();
        assert_eq!(source.matches(right).count(), 1, "{file} no longer has {right}");
        let switch = format!(
            r#"(if std::env::var("FAULT").unwrap() == "{name}" {{ {wrong} }} else {{ {right} }})"#
        );
        fs::write(path, source.replace(right, &switch)).unwrap();
    }
    let ours =
        [("base", "graph"), ("base", "guards"), ("algorithms", "search")].map(|(group, name)| {
            format!("bdvd-{name}.path = {:?}\n", project.join("crates").join(group).join(name))
        });
    let others =
        ["anyhow", "batsat", "itertools", "rand", "rand_chacha", "rustc-hash"].map(|name| {
            let manifest = fs::read_to_string(project.join("Cargo.toml")).unwrap();
            format!(
                "{}\n",
                manifest.lines().find(|line| line.starts_with(&format!("{name} = "))).unwrap()
            )
        });
    let manifest = "[package]\nname = 'faulty'\nedition = '2024'\n[profile.dev]\ndebug = false\n[dependencies]\n";
    fs::write(folder.join("Cargo.toml"), [manifest, &ours.concat(), &others.concat()].concat())
        .unwrap();
    fs::write(folder.join("src/main.rs"), main).unwrap();
    let mut build = Command::new(env!("CARGO"));
    let built = build
        .args(["build", "--offline", "--target-dir", "target"])
        .current_dir(folder)
        .output()
        .unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    folder.join("target/debug/faulty")
}
