//! A file is written under another name, and takes its own once it is whole. So whatever happens,
//! there is either the old file or the new one. What a kill leaves of such a draft, or of a scratch
//! file, is removed by the next process that makes one.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use anyhow::{Context, Result};
use bdvd_platform::signals;
use tempfile::NamedTempFile;

/// Drafts are removed by their name alone, so it is one that nobody else would choose.
const PREFIX: &str = "unfinished-by-bdvd-";
const SUFFIX: &str = ".draft";
const GRAPH_SUFFIX: &str = ".draft.col";
const MODEL_SUFFIX: &str = ".draft.opb";
const BLOCK: usize = 1 << 14;

/// The drafts of this process.
static OPEN: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn open_drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    OPEN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// For a process that is about to end. No draft can be begun or finished afterwards.
pub fn discard_drafts() {
    let open = open_drafts();
    open.iter().for_each(|path| _ = fs::remove_file(path));
    std::mem::forget(open);
}

pub(super) fn is_draft(name: &str) -> bool {
    name.starts_with(PREFIX)
        && [SUFFIX, GRAPH_SUFFIX, MODEL_SUFFIX].iter().any(|own| name.ends_with(own))
}

/// A draft is locked while its process lives, so one that can be locked was left by a kill.
fn remove_abandoned(folder: &Path) {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    for entry in entries.filter(|entry| entry.file_name().to_str().is_some_and(is_draft)) {
        if entry.file_type().is_ok_and(|kind| kind.is_file())
            && let Ok(file) = File::options().append(true).open(entry.path())
            && file.try_lock().is_ok()
        {
            let _ = fs::remove_file(entry.path());
        }
    }
}

/// A temporary file would be private, and this has the usual permissions.
fn create_locked(path: &Path) -> io::Result<File> {
    let file = File::create_new(path)?;
    // A file system with no locks keeps its abandoned drafts, since none can be locked.
    let _ = file.lock();
    // Another process may have taken it for abandoned just now. This error asks for a new name.
    if path.exists() { Ok(file) } else { Err(ErrorKind::AlreadyExists.into()) }
}

/// It is removed when it is dropped, and at Ctrl-C or SIGTERM.
pub struct Draft {
    file: File,
    path: PathBuf,
    target: PathBuf,
}

impl Draft {
    pub fn of(target: &Path) -> Result<Self> {
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
        let folder = folder.unwrap_or(Path::new("."));
        remove_abandoned(folder);
        signals::before_ending(discard_drafts);
        let mut open = open_drafts();
        let made = tempfile::Builder::new()
            .prefix(PREFIX)
            .suffix(SUFFIX)
            .make_in(folder, create_locked)
            .and_then(|made| Ok(made.keep()?));
        // The draft's name would mean nothing to the user.
        let (file, path) =
            made.map_err(|error| io::Error::from(error.kind())).with_context(failure(target))?;
        open.push(path.clone());
        Ok(Self { file, path, target: target.to_owned() })
    }

    pub fn fill<T>(&mut self, write: impl FnOnce(&mut File) -> Result<T>) -> Result<T> {
        write(&mut self.file).map_err(|error| match error.is::<io::Error>() {
            true => error.context(failure(&self.target)()),
            false => error,
        })
    }

    /// Whether the file that it would replace has the same bytes.
    pub fn changes_nothing(&self) -> bool {
        let are_equal = || {
            let mut left = self.file.metadata()?.len();
            if self.target.metadata()?.len() != left {
                return Ok(false);
            }
            // In blocks, since a certificate may be larger than the memory.
            let (mut old, mut new) = (File::open(&self.target)?, File::open(&self.path)?);
            let (mut old_block, mut new_block) = ([0; BLOCK], [0; BLOCK]);
            while left > 0 && old_block == new_block {
                let length = left.min(BLOCK as u64);
                old.read_exact(&mut old_block[..length as usize])?;
                new.read_exact(&mut new_block[..length as usize])?;
                left -= length;
            }
            io::Result::Ok(old_block == new_block)
        };
        are_equal().unwrap_or(false)
    }

    /// Takes the target's name, after `make_way`. No signal ends the process between the two.
    pub fn finish(self, make_way: impl FnOnce() -> Result<()>) -> Result<()> {
        self.file.sync_data().with_context(failure(&self.target))?;
        let _open = open_drafts();
        make_way()?;
        fs::rename(&self.path, &self.target).with_context(failure(&self.target))
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
        open_drafts().retain(|path| *path != self.path);
    }
}

/// A private file in the temporary folder, for another program to read. It goes when it is dropped.
pub struct Scratch(NamedTempFile);

impl Scratch {
    pub fn for_graph() -> io::Result<Self> {
        Self::new(GRAPH_SUFFIX)
    }

    pub fn for_model() -> io::Result<Self> {
        Self::new(MODEL_SUFFIX)
    }

    fn new(suffix: &str) -> io::Result<Self> {
        // Elsewhere a lock would keep the other program out.
        const HAS_ADVISORY_LOCKS: bool = cfg!(unix);
        static SWEPT: Once = Once::new();
        if HAS_ADVISORY_LOCKS {
            SWEPT.call_once(|| remove_abandoned(&std::env::temp_dir()));
        }
        let mut open = open_drafts();
        loop {
            let made = tempfile::Builder::new().prefix(PREFIX).suffix(suffix).tempfile()?;
            if HAS_ADVISORY_LOCKS {
                let _ = made.as_file().lock();
            }
            // Another process may have taken it for abandoned just before the lock.
            if made.path().exists() {
                open.push(made.path().to_owned());
                return Ok(Self(made));
            }
        }
    }

    pub fn file(&self) -> &File {
        self.0.as_file()
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        open_drafts().retain(|path| path != self.path());
    }
}

fn failure(target: &Path) -> impl Fn() -> String {
    move || format!("cannot write {}", target.display())
}

pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    let mut draft = Draft::of(path)?;
    draft.fill(|file| Ok(file.write_all(bytes)?))?;
    draft.finish(|| Ok(()))
}

/// With its permissions, so that a program stays one.
pub fn copy_atomically(from: &Path, to: &Path) -> Result<()> {
    let draft = Draft::of(to)?;
    fs::copy(from, &draft.path).with_context(failure(to))?;
    draft.finish(|| Ok(()))
}
