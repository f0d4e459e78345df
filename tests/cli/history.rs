//! Revisions of a small repository, whose binary hands its arguments to the mutant.

use std::fs;

use crate::sandbox::{BDVD, Output, Sandbox, example};

const SUITE: &str = "d = 2\nbudget = [3, 10]\n[[instances]]\nfamily = 'petersen'\ncopies = 4\n";

fn commit(sandbox: &Sandbox, subject: &str, mutation: &str, first_statement: &str) -> String {
    let main = format!(
        "fn main() {{ {first_statement}; let status = std::process::Command::new({:?}).env(\"MUTANT\", {mutation:?})\
         .args(std::env::args().skip(1)).status(); std::process::exit(status.unwrap().code().unwrap()) }}",
        example("mutant")
    );
    sandbox.write("src/main.rs", main).git("add Cargo.toml src suite.toml");
    sandbox.git(&format!("commit -qm {subject}"));
    sandbox.git("rev-parse HEAD")
}

/// A good commit, one that does not build, one that enlarges the trees, and a later one.
pub fn repository() -> (Sandbox, [String; 4]) {
    let sandbox = Sandbox::new();
    sandbox
        .write(
            "Cargo.toml",
            "[package]\nname = 'bdvd'\nversion = '0.1.0'\nedition = '2024'\n[workspace]\n",
        )
        .write("suite.toml", SUITE)
        .git("init -q");
    let commits = [
        ("good", "", "()"),
        ("broken", "", "no such thing"),
        ("<b>larger", "waste 7", "()"),
        ("later", "waste 7", "{}"),
    ];
    let hashes = commits
        .map(|(subject, mutation, statement)| commit(&sandbox, subject, mutation, statement));
    (sandbox, hashes)
}

#[test]
#[ignore = "slow"]
fn slow_history_shows_each_commit_and_bisect_names_the_regression() {
    let (sandbox, [good, _, larger, _]) = repository();
    sandbox.write("src/main.rs", "unsaved work");
    let before = sandbox.git("status --porcelain");
    let first = sandbox.bdvd("history HEAD --spec suite.toml --json").exits(0).json();
    let commits = first["commits"].as_array().unwrap();
    let summary: Vec<_> = commits
        .iter()
        .map(|entry| (entry["status"].as_str().unwrap(), entry["regressed"] == true))
        .collect();
    assert_eq!(summary, [("ok", false), ("skipped", false), ("ok", true), ("ok", false)]);
    assert!(fs::read_to_string(commits[1]["log"].as_str().unwrap()).unwrap().contains("error"));
    assert_eq!(
        (sandbox.git("status --porcelain"), &*sandbox.read("src/main.rs")),
        (before, "unsaved work")
    );

    sandbox.write("mine/source/Cargo.toml", "mine");
    sandbox.bdvd("history HEAD --spec suite.toml --cache mine").exits(2).says("no cache");
    assert_eq!(sandbox.read("mine/source/Cargo.toml"), "mine");

    // The same times can only come from the cache.
    let line = "history HEAD --spec suite.toml --json --html mine/page.html --out mine";
    let again = sandbox.write("mine/page.html", "a").write("mine/report.html", "b").bdvd(line);
    assert_eq!(again.exits(0).json(), first);
    let kept = ["page", "report"].map(|name| sandbox.read(&format!("mine/{name}.kept-1.html")));
    assert_eq!(kept, ["a", "b"]);
    let found = sandbox
        .bdvd(&format!("history {good}..HEAD --bisect --spec suite.toml --json"))
        .exits(1)
        .json();
    assert_eq!(found["first_regression"]["commit"], larger);
    assert!(!sandbox.path(".git/bdvd/history.kept-1.html").exists());

    sandbox
        .bdvd(&format!("compare {good} {larger} --spec suite.toml"))
        .exits(1)
        .says("the change is in Step 7 proper-triple");
    sandbox
        .bdvd("compare HEAD . --spec suite.toml")
        .exits(2)
        .says("work tree (dirty) does not build");
    for _ in 0..20 {
        sandbox.bdvd(&format!("compare {good} {good} --spec suite.toml --repeats 2")).exits(0);
    }
    sandbox.bdvd("run suite.toml --out record").exits(0);
    sandbox.bdvd(&format!("compare record {good} --require-all")).exits(0).says("2 matched runs");
}

#[test]
fn a_branch_is_not_blamed_for_what_main_did_later() {
    let (sandbox, [good, ..]) = repository();
    sandbox.git("checkout -q -b feature");
    commit(&sandbox, "harmless", "waste 7", "_ = 1");
    sandbox.git("checkout -q main");
    commit(&sandbox, "mended", "", "_ = 2");
    let found =
        sandbox.bdvd("history main..feature --bisect --spec suite.toml --json").exits(0).json();
    assert!(found["first_regression"].is_null() && found["commits"][0]["subject"] == "later");
    assert_ne!(found["commits"][0]["commit"], good);
}

#[test]
fn a_build_that_failed_once_is_tried_again() {
    let (sandbox, [good, ..]) = repository();
    let compare =
        || sandbox.command(BDVD, &format!("compare {good} {good} --spec suite.toml --repeats 2"));
    Output::of(compare().env("RUSTFLAGS", "-Clinker=false")).exits(2).says("does not build");
    Output::of(&mut compare()).exits(0);
}

#[test]
#[ignore = "slow"]
fn slow_other_settings_of_the_compiler_make_another_build() {
    let (sandbox, [good, ..]) = repository();
    let builds_with = |variables: &[(&str, &str)]| {
        let mut compare =
            sandbox.command(BDVD, &format!("compare {good} {good} --spec suite.toml --repeats 0"));
        let said = Output::of(compare.envs(variables.iter().copied())).exits(0).stderr;
        assert!(said.contains("Running the suite on"));
        let logs = said.lines().filter_map(|line| line.split_once(". The log is "));
        logs.filter(|(_, log)| fs::exists(log).unwrap()).count()
    };
    assert_eq!([builds_with(&[]), builds_with(&[("CARGO_BUILD_JOBS", "1")])], [1, 0]);
    for variable in [("RUSTFLAGS", "-Copt-level=2"), ("CARGO_PROFILE_RELEASE_PANIC", "abort")] {
        assert_eq!([builds_with(&[variable]), builds_with(&[variable])], [1, 0]);
    }
    let home = sandbox.path("home").display().to_string();
    for setting in ["opt-level=1", "opt-level=2"] {
        sandbox.write("home/config.toml", format!("build.rustflags = ['-C{setting}']"));
        assert_eq!(builds_with(&[("CARGO_HOME", &home)]), 1);
    }
    assert_eq!(builds_with(&[]), 0);
}

#[test]
fn a_revision_is_built_with_its_lock_file_or_not_at_all() {
    let (sandbox, [good, ..]) = repository();
    sandbox.git(&format!("checkout -q {good}"));
    for (version, exit) in [("0.1.0", 0), ("0.0.9", 2)] {
        let lock =
            format!("version = 4\n\n[[package]]\nname = \"bdvd\"\nversion = \"{version}\"\n");
        sandbox
            .write("Cargo.lock", lock)
            .bdvd("compare HEAD . --spec suite.toml --repeats 0")
            .exits(exit);
    }
}

#[test]
fn an_old_build_has_its_own_cargo_settings_and_none_of_the_work_tree() {
    let (sandbox, [good, ..]) = repository();
    let no_linker = "[build]\nrustflags = ['-Clinker=false']";
    sandbox.write(".cargo/config.toml", no_linker);
    sandbox.bdvd(&format!("compare {good} {good} --spec suite.toml --repeats 0")).exits(0);
    sandbox.git("add .cargo");
    sandbox.git("commit -qm settings");
    fs::remove_dir_all(sandbox.path(".cargo")).unwrap();
    sandbox.bdvd(&format!("compare {good} HEAD --spec suite.toml")).exits(2).says("does not build");
}

#[test]
fn a_commit_that_leaves_the_binary_alone_shares_its_runs() {
    let (sandbox, _) = repository();
    sandbox.write("notes.md", "words").git("add notes.md");
    sandbox.git("commit -qm notes");
    for (option, is_release) in [("", false), ("--time", true)] {
        let found =
            sandbox.bdvd(&format!("history HEAD~1..HEAD --spec suite.toml --json {option}"));
        let found = found.exits(0).json();
        assert_eq!(found["commits"][0]["seconds"], found["commits"][1]["seconds"]);
        assert_eq!(found["release_builds"], is_release);
    }
    assert_eq!(fs::read_dir(sandbox.path(".git/bdvd/builds")).unwrap().count(), 2);
}

#[test]
fn a_sparse_checkout_is_clean_until_a_file_in_it_changes() {
    let (sandbox, _) = repository();
    commit(&sandbox, "mended", "", "()");
    sandbox.write("docs/a.md", "a").write("src/b.md", "b").write(".gitignore", "").git("add .");
    sandbox.git("commit -qm docs");
    sandbox.git("sparse-checkout set src");
    let new_side = || {
        let found = sandbox.bdvd("compare :/mended . --spec suite.toml --repeats 0 --json");
        found.exits(0).json()["new"].take()
    };
    assert_eq!(new_side(), sandbox.git("rev-parse HEAD")[..10]);
    fs::remove_file(sandbox.path("src/b.md")).unwrap();
    assert_eq!(new_side(), "work tree (dirty)");
    let exported = |name: &str| sandbox.path(&format!(".git/bdvd/source/{name}")).exists();
    assert!(exported("docs/a.md") && !exported("src/b.md"));
}

#[test]
fn the_users_submodules_are_left_alone() {
    let ((sandbox, _), (library, _)) = (repository(), repository());
    commit(&sandbox, "mended", "", "()");
    sandbox.git(&format!(
        "-c protocol.file.allow=always submodule -q add {} library",
        library.path("").display()
    ));
    sandbox.git("commit -qm library");
    sandbox.git("config submodule.recurse true");
    let before = sandbox.read(".git/modules/library/config");
    sandbox.bdvd("compare HEAD~1 HEAD --spec suite.toml --repeats 2").exits(0);
    assert_eq!(sandbox.read(".git/modules/library/config"), before);
}

#[test]
fn a_timeout_and_a_crash_are_not_a_failed_build() {
    let (sandbox, _) = repository();
    sandbox.write("suite.toml", "timeout = 1\nd = 2\n[[instances]]\nfamily = 'petersen'");
    commit(&sandbox, "hangs", "", "std::thread::sleep(std::time::Duration::from_secs(600))");
    commit(&sandbox, "crashes", "panic 7", "()");
    let commits =
        sandbox.bdvd("history HEAD~1..HEAD --spec suite.toml --json").exits(0).json()["commits"]
            .take();
    assert_eq!([&commits[0]["status"], &commits[1]["status"]], ["timeout", "crashed"]);
}

#[test]
fn what_cannot_be_compared_exits_2() {
    let (sandbox, _) = repository();
    sandbox.bdvd("compare HEAD nowhere").exits(2).says("nowhere is unknown");
    sandbox.bdvd("history nowhere..HEAD").exits(2).says("nowhere is unknown");
    sandbox.bdvd("compare src HEAD").exits(2).says("not a record");
    sandbox.bdvd("run suite.toml --out a").exits(0);
    sandbox
        .write("suite.toml", SUITE.replace("d = 2", "d = 3"))
        .bdvd("run suite.toml --out b")
        .exits(0);
    sandbox.bdvd("compare a b").exits(2).says("no run in common");
    let shallow = Sandbox::new();
    shallow.git(&format!("clone -q --depth 1 file://{} .", sandbox.path("").display()));
    shallow.bdvd("history HEAD").exits(2).says("shallow");
    shallow.bdvd("compare HEAD~1 HEAD").exits(2).says("shallow");

    // As in a pull request's checkout.
    shallow.git("checkout -q --detach");
    shallow.git("branch -D main");
    shallow.bdvd("compare main .").exits(2).says("use origin/main");
    shallow.git("update-ref -d refs/remotes/origin/main");
    let advice = shallow.bdvd("compare main .").exits(2).stderr;
    shallow.git(advice.split('`').nth(1).unwrap().strip_prefix("git ").unwrap());
    shallow.git("rev-parse --verify origin/main");
}

#[test]
#[ignore = "needs valgrind"]
fn instructions_find_a_commit_that_only_slows() {
    let (sandbox, _) = repository();
    let base = commit(&sandbox, "fast", "", "()");
    let slow =
        commit(&sandbox, "slow", "", "(0..500_000).for_each(|i| _ = std::hint::black_box(i))");
    sandbox.bdvd(&format!("compare {base} {slow} --spec suite.toml")).exits(0);
    let line = format!("history {base}..HEAD --bisect --instructions --spec suite.toml --json");
    let found = Output::of(sandbox.command(BDVD, &line).env("VALGRIND_OPTS", "-q")).exits(1).json();
    assert_eq!(found["first_regression"]["commit"], slow);
}
