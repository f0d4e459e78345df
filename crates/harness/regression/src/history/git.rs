//! The git commands that are needed. None changes the work tree, the index or a ref.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, anyhow, ensure};
use serde::Serialize;

/// The user's own values could make git run hooks, touch submodules, leave files in the repository
/// or check out something other than the commit.
const FIXED_SETTINGS: [&str; 9] = [
    "submodule.recurse=false",
    "core.hooksPath=/dev/null",
    "core.fsmonitor=false",
    "core.splitIndex=false",
    "core.sparseCheckout=false",
    "core.untrackedCache=false",
    "core.ignoreStat=false",
    "core.safecrlf=false",
    "i18n.logOutputEncoding=UTF-8",
];
const PATHS_PER_COMMAND: usize = 100;

pub struct Repository {
    root: PathBuf,
    pub git_folder: PathBuf,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct Revision {
    /// A commit, or the tree of a dirty work tree.
    pub commit: String,
    pub subject: String,
    pub dirty: bool,
}

impl Revision {
    pub fn name(&self) -> String {
        if self.dirty { "work tree (dirty)".into() } else { self.commit.chars().take(10).collect() }
    }
}

fn git(folder: &Path, arguments: &[&str], environment: &[(&str, &Path)]) -> Result<String> {
    let mut command = Command::new("git");
    command
        .current_dir(folder)
        .arg("--no-optional-locks")
        .args(FIXED_SETTINGS.iter().flat_map(|setting| ["-c", setting]))
        .args(arguments)
        .envs(environment.iter().copied());
    let output = command.output().context("cannot run git")?;
    ensure!(
        output.status.success(),
        "git {}: {}",
        arguments[0],
        String::from_utf8_lossy(&output.stderr).trim()
    );
    Ok(String::from_utf8_lossy(&output.stdout).trim_end().to_owned())
}

impl Repository {
    pub fn around_current_folder() -> Result<Self> {
        let ask = |what| {
            git(Path::new("."), &["rev-parse", "--path-format=absolute", what], &[])
                .context("this is not a git repository")
        };
        let root = ask("--show-toplevel")?;
        // An older git prints back the option that it does not know.
        ensure!(!root.starts_with("--"), "comparing revisions needs git 2.31 or later");
        Ok(Self { root: root.into(), git_folder: ask("--git-common-dir")?.into() })
    }

    fn git(&self, arguments: &[&str]) -> Result<String> {
        git(&self.root, arguments, &[])
    }

    fn refuse_shallow(&self, need: &str) -> Result<()> {
        let is_shallow = self.git(&["rev-parse", "--is-shallow-repository"])? == "true";
        ensure!(!is_shallow, "{need}, and this is a shallow clone; run `git fetch --unshallow`");
        Ok(())
    }

    /// In two steps, since a suffix would become a part of the text in `:/text`.
    fn commit_of(&self, name: &str) -> Option<String> {
        let parse =
            |name: &str| self.git(&["rev-parse", "--verify", "--quiet", "--end-of-options", name]);
        parse(&format!("{}^{{commit}}", parse(name).ok()?)).ok()
    }

    /// A pull request's checkout has no local branches, and may have fetched no other.
    fn why_unknown(&self, name: &str) -> anyhow::Error {
        let problem = format!("the revision {name} is unknown");
        let start = name.split(['~', '^']).next().unwrap_or(name);
        let is_branch = !start.starts_with(':')
            && !start.chars().all(|c| c.is_ascii_hexdigit())
            && self.commit_of(start).is_none();
        let remotes = self.git(&["remote"]).unwrap_or_default();
        let mut remotes = remotes.lines().filter(|_| is_branch);
        let has_it = |remote: &&str| self.commit_of(&format!("{remote}/{start}")).is_some();
        if let Some(remote) = remotes.clone().find(has_it) {
            anyhow!("{problem}; use {remote}/{name}")
        } else if let Some(remote) = remotes.next() {
            let branch = start.strip_prefix(&format!("{remote}/")).unwrap_or(start);
            anyhow!(
                "{problem} to git; if it is a branch of {remote}, run `git fetch {remote} {branch}:refs/remotes/{remote}/{branch}` and use {remote}/{branch}"
            )
        } else {
            self.refuse_shallow(&problem).err().unwrap_or(anyhow!("{problem} to git"))
        }
    }

    /// `.` is the work tree.
    pub fn resolve(&self, name: &str) -> Result<Revision> {
        if name == "." {
            return self.work_tree();
        }
        let Some(commit) = self.commit_of(name) else { return Err(self.why_unknown(name)) };
        Ok(Revision {
            subject: self.git(&[
                "log",
                "-1",
                "--no-show-signature",
                "--format=%s",
                &commit,
                "--",
            ])?,
            commit,
            dirty: false,
        })
    }

    /// Snapshots the files that git does not ignore, through an index of its own.
    fn work_tree(&self) -> Result<Revision> {
        let (head, scratch) = (self.resolve("HEAD")?, tempfile::tempdir()?);
        let index = scratch.path().join("index");
        let with_index =
            |arguments: &[&str]| git(&self.root, arguments, &[("GIT_INDEX_FILE", &index)]);
        with_index(&["read-tree", "HEAD"])?;
        with_index(&["add", "--ignore-removal", "."])?;
        // A sparse checkout lacks files that nobody has deleted.
        let listed = self.git(&["ls-files", "-t", "-z"])?;
        let left_out: HashSet<_> =
            listed.split('\0').filter_map(|line| line.strip_prefix("S ")).collect();
        let absent = with_index(&["ls-files", "--deleted", "-z"])?;
        let deleted = absent.split_terminator('\0').filter(|path| !left_out.contains(path));
        for paths in Vec::from_iter(deleted).chunks(PATHS_PER_COMMAND) {
            with_index(&[&["update-index", "--force-remove", "--"], paths].concat())?;
        }
        let tree = with_index(&["write-tree"])?;
        if tree == self.git(&["rev-parse", "HEAD^{tree}"])? {
            return Ok(head);
        }
        Ok(Revision { commit: tree, subject: format!("changes on {}", head.name()), dirty: true })
    }

    /// The commits of `range` along first parents, oldest first, after the first one's parent.
    pub fn range(&self, range: &str) -> Result<Vec<Revision>> {
        self.refuse_shallow("history needs all commits")?;
        ensure!(!range.contains("..."), "give a range with two dots, as in main~10..main");
        let (base, tip) =
            range.split_once("..").map_or((None, range), |(base, tip)| (Some(base), tip));
        let resolve =
            |name: &str| self.resolve(if name.is_empty() || name == "." { "HEAD" } else { name });
        let (base, tip) = (base.map(resolve).transpose()?, resolve(tip)?);
        let span = base
            .as_ref()
            .map_or(tip.commit.clone(), |base| format!("{}..{}", base.commit, tip.commit));
        let log = self.git(&[
            "log",
            "--first-parent",
            "--reverse",
            "--no-show-signature",
            "--format=%H %s",
            &span,
            "--",
        ])?;
        ensure!(!log.is_empty(), "the range {range} has no commit");
        let commits = log.lines().map(|line| line.split_once(' ').unwrap_or((line, "")));
        // The range's own base may have moved on, and its later changes are nobody's fault here.
        let first = log.split([' ', '\n']).next().unwrap_or_default();
        Ok(base
            .and_then(|_| self.resolve(&format!("{first}^")).ok())
            .into_iter()
            .chain(commits.map(|(commit, subject)| Revision {
                commit: commit.into(),
                subject: subject.into(),
                dirty: false,
            }))
            .collect())
    }

    /// The text of a file at the revision's top level, if it has one of that name.
    pub fn file(&self, revision: &Revision, name: &str) -> Option<String> {
        self.git(&["cat-file", "blob", &format!("{}:{name}", revision.commit)]).ok()
    }

    /// Makes `folder` hold the revision. Unchanged files keep their times, so cargo skips them.
    pub fn export(&self, revision: &Revision, folder: &Path) -> Result<()> {
        std::fs::create_dir_all(folder)?;
        let index = folder.with_extension("index");
        // The cache's own lock is held, so this one can only be left over from a killed run.
        let _ = std::fs::remove_file(folder.with_extension("index.lock"));
        let environment =
            [("GIT_INDEX_FILE", &*index), ("GIT_WORK_TREE", folder), ("GIT_DIR", &self.git_folder)];
        git(
            folder,
            &[
                "read-tree",
                "--reset",
                "-u",
                "--no-sparse-checkout",
                "--no-recurse-submodules",
                &revision.commit,
            ],
            &environment,
        )
        .map(drop)
    }
}
