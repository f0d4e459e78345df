//! A file in the way of an output is moved aside, as `g.col` to `g.kept-1.col`.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

const MARK: &str = ".kept-";

/// Gives the new name, or `None` if another process has moved the file first.
pub fn move_aside(path: &Path) -> io::Result<Option<PathBuf>> {
    let kept = reserve_name(path)?;
    match fs::rename(path, &kept) {
        Ok(()) => Ok(Some(kept)),
        Err(error) => {
            fs::remove_file(kept)?;
            if error.kind() == ErrorKind::NotFound { Ok(None) } else { Err(error) }
        }
    }
}

/// Makes an empty file under the first free name, so that no other process can take that name too.
fn reserve_name(path: &Path) -> io::Result<PathBuf> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let (stem, endings) = name.split_at(name.find('.').filter(|&at| at > 0).unwrap_or(name.len()));
    let mut number = 0;
    loop {
        number += 1;
        let kept = path.with_file_name(format!("{stem}{MARK}{number}{endings}"));
        match File::create_new(&kept) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            made => return made.map(|_| kept),
        }
    }
}

/// Whether a `pattern` has matched a file that it does not ask for: one that bdvd has moved aside or
/// is still writing.
pub fn is_leftover(path: &Path, pattern: &str) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let is_numbered = |rest: &str| rest.split('.').next().is_some_and(|n| n.parse::<u32>().is_ok());
    let is_kept = name.split(MARK).skip(1).any(is_numbered);
    is_kept && !pattern.contains(MARK) || super::draft::is_draft(&name)
}
