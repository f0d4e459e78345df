//! Knows a command by its line and by the content of its files, so that no result outlives its solver.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::{Context, Result};
use bdvd_record::{Version, digest};

use crate::instances::matching;
use crate::spec::Command;

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|file| file.modified()).ok()
}

/// Its program, each file that a word or an `--option=value` names, and its further `files`.
fn files(command: &Command, folder: &Path, degree_bounds: &[u32]) -> Result<BTreeSet<PathBuf>> {
    // Of the placeholders, only d can choose between programs.
    let at_each_d = |word: &String| {
        Vec::from_iter(degree_bounds.iter().map(|d| word.replace("{d}", &d.to_string())))
    };
    let mut files = BTreeSet::new();
    for program in at_each_d(&command.words[0]) {
        let search_path = std::env::var_os("PATH").unwrap_or_default();
        let mut on_path =
            std::env::split_paths(&search_path).map(|own| folder.join(own).join(&program));
        files.extend(match program.contains('/') {
            true => Some(folder.join(&program)),
            false => on_path.find(|path| path.is_file()),
        });
    }
    for word in command.words[1..].iter().flat_map(at_each_d) {
        files.extend(word.split_once('=').map(|(_, value)| folder.join(value)));
        files.insert(folder.join(word));
    }
    for pattern in &command.files {
        files.extend(matching(folder, pattern)?);
    }
    let is_ignored = |path: &PathBuf| command.ignore.iter().any(|own| folder.join(own) == *path);
    files.retain(|path| path.is_file() && !is_ignored(path));
    Ok(files)
}

/// Paths are no part of the digest, so a study may move to another folder.
pub fn version(command: &Command, folder: &Path, degree_bounds: &[u32]) -> Result<Version> {
    let (mut contents, mut modified_at) = (Vec::new(), Vec::new());
    let paths = files(command, folder, degree_bounds)?;
    let files = paths.iter().map(|path| path.strip_prefix(folder).unwrap_or(path).into()).collect();
    for path in paths {
        // A system's own programs may have other times on each node of a cluster.
        if path.starts_with(folder) {
            modified_at.extend(modified(&path).map(|time| (path.clone(), time)));
        }
        let content = fs::read(&path).with_context(|| format!("cannot read {}", path.display()))?;
        contents.push((path.strip_prefix(folder).ok().map(Path::to_owned), digest(&content)));
    }
    contents.sort();
    let parts = command.words.iter().chain(contents.iter().map(|(_, content)| content));
    let parts = Vec::from_iter(parts.map(String::as_str));
    Ok(Version { digest: digest(parts.join("\0").as_bytes()), modified_at, files })
}

/// A file that has been written since the runs were planned.
pub fn changed_file(version: &Version) -> Option<&Path> {
    let changed = version.modified_at.iter().find(|(path, time)| modified(path) != Some(*time));
    changed.map(|(path, _)| &**path)
}
