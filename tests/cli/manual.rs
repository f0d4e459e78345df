//! The README and the manual say what is true.
#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};

use crate::sandbox::{BDVD, Output, Sandbox, example, in_project};

fn pages() -> impl Iterator<Item = PathBuf> {
    let docs = fs::read_dir(in_project("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.chain([in_project("README.md").into()])
}

/// A line that ends in `# long` or `# needs …` is left out, and so is the test command itself.
#[test]
#[ignore = "slow"]
fn slow_the_commands_in_the_manual_work() {
    let path = format!(
        "{}:{}",
        Path::new(BDVD).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let mut count = 0;
    for page in pages() {
        let (sandbox, text) = (Sandbox::new(), fs::read_to_string(&page).unwrap());
        sandbox.copy_in("experiments", "experiments");
        sandbox.copy_in("results/baseline", "results/baseline");
        // A page may ask its reader to save a file.
        for rest in text.split("Save this as `").skip(1) {
            let (name, rest) = rest.split_once("`:\n\n```").unwrap();
            let (_language, rest) = rest.split_once('\n').unwrap();
            sandbox.write(name, rest.split("```").next().unwrap());
        }
        let blocks = text.split("```sh\n").skip(1).map(|rest| rest.split("```").next().unwrap());
        for line in blocks.flat_map(str::lines).filter(|line| {
            !line.ends_with("# long") && !line.contains("# needs ") && *line != "cargo test"
        }) {
            // The binaries are built already, and the main job has tests of its own.
            let mut line =
                line.replace("cargo run --release -- reproduce", "bdvd reproduce --help");
            for name in ["own_rule", "leaner_step7", "marked_list"] {
                let command = format!("cargo run --profile rules --example {name} --");
                line = line.replace(&command, &example(name).to_string_lossy());
            }
            let output =
                Output::of(sandbox.command("bash", "-o pipefail -c").arg(&line).env("PATH", &path));
            assert_eq!(output.code, Some(0), "{}: {line}\n{}", page.display(), output.stderr);
            count += 1;
        }
    }
    assert!(count > 20, "only {count} commands were found");
}

#[test]
#[ignore = "slow"]
fn slow_the_readme_shows_what_the_main_job_prints() {
    let printed = Sandbox::new().bdvd("reproduce").exits(0).stdout;
    let readme = fs::read_to_string(in_project("README.md")).unwrap();
    assert!(readme.contains(&format!("```text\n{printed}```")), "{printed}");
}

/// As GitHub makes them of the headings.
fn anchors(page: &Path) -> Vec<String> {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && c != '-', "")
    };
    let text = fs::read_to_string(page).unwrap();
    text.lines().filter(|line| line.starts_with('#')).map(anchor).collect()
}

#[test]
fn every_link_leads_somewhere() {
    for page in pages().chain([in_project("CONTRIBUTING.md").into()]) {
        let text = fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let is_there =
                target.exists() && (anchor.is_empty() || anchors(&target).contains(&anchor.into()));
            assert!(is_there, "{}: {link}", page.display());
        }
    }
}

/// The folders of the crates, in the order of the architecture's table.
fn crates_in_the_architecture() -> Vec<String> {
    let page = fs::read_to_string(in_project("docs/architecture.md")).unwrap();
    let folders = page.lines().filter_map(|row| row.strip_prefix("| `")?.split('`').next());
    let is_crate = |folder: &&str| Path::new(&in_project(folder)).join("Cargo.toml").exists();
    folders.filter(is_crate).map(String::from).collect()
}

#[test]
fn each_crate_uses_only_those_above_it_in_the_architecture() {
    let (folders, mut above) = (crates_in_the_architecture(), vec![]);
    for folder in folders.iter().filter(|&folder| folder != "python") {
        let manifest = fs::read_to_string(in_project(&format!("{folder}/Cargo.toml"))).unwrap();
        let used = manifest
            .lines()
            .filter_map(|line| line.strip_prefix("bdvd-")?.split(['.', ' ']).next());
        above.push(folder.rsplit('/').next().unwrap());
        for other in used {
            assert!(above.contains(&other), "{folder} uses {other}");
        }
    }
    let groups = fs::read_dir(in_project("crates")).unwrap();
    let count: usize = groups.map(|own| own.unwrap().path().read_dir().unwrap().count()).sum();
    assert_eq!(folders.iter().filter(|folder| folder.starts_with("crates/")).count(), count);
}

#[test]
fn each_crate_runs_its_unit_tests_and_has_the_lints_of_the_workspace() {
    for folder in crates_in_the_architecture().iter().filter(|&folder| folder != "python") {
        let manifest = fs::read_to_string(in_project(&format!("{folder}/Cargo.toml"))).unwrap();
        assert!(!manifest.contains("test = false"), "{folder} turns its tests off");
        assert!(manifest.contains("[lints]\nworkspace = true"), "{folder} has lints of its own");
    }
}
