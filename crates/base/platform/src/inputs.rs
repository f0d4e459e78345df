//! Remembers the files that this process has read, so that no output can land on one.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use anyhow::{Result, bail, ensure};
use indexmap::IndexSet;

static READ: Mutex<Option<IndexSet<PathBuf>>> = Mutex::new(None);

/// `-` is standard input, which may be a file too.
pub fn note(path: &Path) {
    let mut read = READ.lock().unwrap_or_else(PoisonError::into_inner);
    read.get_or_insert_default().insert(path.to_owned());
}

/// Fails if `output` is a file that was read, through any link or spelling of its path.
pub fn ensure_spared(output: &Path) -> Result<()> {
    if !output.is_file() {
        return Ok(());
    }
    let Ok(target) = same_file::Handle::from_path(output) else { return Ok(()) };
    for input in READ.lock().unwrap_or_else(PoisonError::into_inner).iter().flatten() {
        let handle = match input.to_str() {
            Some("-") => same_file::Handle::stdin(),
            // To open a pipe a second time could wait for ever.
            _ if !input.is_file() => continue,
            _ => same_file::Handle::from_path(input),
        };
        if handle.is_ok_and(|handle| handle == target) {
            bail!("writing {} would overwrite an input; choose another name", output.display());
        }
    }
    Ok(())
}

/// Fails if two outputs are one file, whether or not it exists yet.
pub fn ensure_apart(first: &Path, second: &Path) -> Result<()> {
    let resolved = |path: &Path| {
        let path = std::path::absolute(path).ok()?;
        Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
    };
    let are_files = first.is_file() && second.is_file();
    let is_same = are_files && same_file::is_same_file(first, second).unwrap_or(false)
        || !first.exists() && resolved(first).is_some_and(|path| Some(path) == resolved(second));
    ensure!(!is_same, "two outputs would both be written to {}", first.display());
    Ok(())
}
