//! A file is written under a temporary name, as a *draft*, and is renamed once it is whole. So whatever happens,
//! there is either the old file or the new one. If a process is killed, its drafts and scratch files stay behind, and
//! the next process that makes one in that folder removes them.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use anyhow::{Context, Result};
use bdvd_platform::signals;
use tempfile::TempPath;

/// A file is taken for a draft by its name alone, and may then be removed. So the name is one that no user would choose.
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
        if bdvd_platform::HAS_ADVISORY_LOCKS
            && entry.file_type().is_ok_and(|kind| kind.is_file())
            && let Ok(file) = File::options().append(true).open(entry.path())
            && file.try_lock().is_ok()
        {
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn create_locked(path: &Path, is_private: bool) -> io::Result<File> {
    let file = bdvd_platform::create_new(path, is_private)?;
    // A file system with no locks keeps its abandoned drafts, since none can be locked.
    if bdvd_platform::HAS_ADVISORY_LOCKS {
        let _ = file.lock();
    }
    // Another process may have taken it for abandoned just now. This error asks for a new name.
    if path.exists() { Ok(file) } else { Err(ErrorKind::AlreadyExists.into()) }
}

/// A file under a name of ours, which is removed when it is dropped.
pub struct Scratch {
    file: File,
    path: PathBuf,
}

impl Scratch {
    pub fn for_graph() -> io::Result<Self> {
        Self::for_another_program(GRAPH_SUFFIX)
    }

    pub fn for_model() -> io::Result<Self> {
        Self::for_another_program(MODEL_SUFFIX)
    }

    fn for_another_program(suffix: &str) -> io::Result<Self> {
        // The temporary folder may be large, and each run needs such a file.
        static SWEPT: Once = Once::new();
        let folder = std::env::temp_dir();
        SWEPT.call_once(|| remove_abandoned(&folder));
        Self::new(&folder, suffix, true)
    }

    fn new(folder: &Path, suffix: &str, is_private: bool) -> io::Result<Self> {
        let mut open = open_drafts();
        let create = |path: &Path| create_locked(path, is_private);
        let made =
            tempfile::Builder::new().prefix(PREFIX).suffix(suffix).make_in(folder, create)?;
        let (file, path) = made.keep()?;
        open.push(path.clone());
        Ok(Self { file, path })
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    pub fn path(&self) -> &Path {
        &self.path
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
        open_drafts().retain(|path| *path != self.path);
    }
}

/// It is removed when it is dropped, and at Ctrl-C or SIGTERM.
pub struct Draft {
    scratch: Scratch,
    target: PathBuf,
    /// Of the file that it will replace, whose permissions it takes. Until then it is private.
    predecessor: Option<Metadata>,
}

impl Draft {
    pub fn of(target: &Path) -> Result<Self> {
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
        let folder = folder.unwrap_or(Path::new("."));
        remove_abandoned(folder);
        signals::before_ending(discard_drafts);
        let predecessor = target.metadata().ok();
        // The draft's name would mean nothing to the user.
        let scratch = Scratch::new(folder, SUFFIX, predecessor.is_some())
            .map_err(|error| io::Error::from(error.kind()))
            .with_context(failure(target))?;
        Ok(Self { scratch, target: target.to_owned(), predecessor })
    }

    pub fn fill<T>(&mut self, write: impl FnOnce(&mut File) -> Result<T>) -> Result<T> {
        write(&mut self.scratch.file).map_err(|error| match error.is::<io::Error>() {
            true => error.context(failure(&self.target)()),
            false => error,
        })
    }

    /// Whether the file that it would replace has the same bytes.
    pub fn changes_nothing(&self) -> bool {
        let are_equal = || {
            let mut left = self.metadata()?.len();
            if self.target.metadata()?.len() != left {
                return Ok(false);
            }
            // In blocks, since a certificate may be larger than the memory.
            let (mut old, mut new) = (File::open(&self.target)?, File::open(&self.scratch.path)?);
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

    pub fn metadata(&self) -> io::Result<Metadata> {
        self.scratch.file.metadata()
    }

    fn seal(&self) -> Result<()> {
        if let Some(predecessor) = &self.predecessor {
            // Some file systems have no permissions.
            let _ = bdvd_platform::copy_access(predecessor, &self.scratch.file);
        }
        self.scratch.file.sync_data().with_context(failure(&self.target))
    }

    /// Takes the target's name, whatever has it.
    pub fn replace(self) -> Result<()> {
        self.seal()?;
        let _open = open_drafts();
        fs::rename(&self.scratch.path, &self.target).with_context(failure(&self.target))
    }

    /// Takes the target's name once that is free. Other processes may be writing there too, so
    /// `make_way` is called for as long as it is not. No signal ends the process in between.
    pub fn finish(self, make_way: impl Fn() -> Result<()>) -> Result<()> {
        self.seal()?;
        let _open = open_drafts();
        loop {
            let draft = TempPath::try_from_path(&self.scratch.path)?;
            let Err(mut refusal) = draft.persist_noclobber(&self.target) else { return Ok(()) };
            refusal.path.disable_cleanup(true);
            // A file system that cannot rename without replacing gives another error.
            if refusal.error.kind() != ErrorKind::AlreadyExists && !self.target.exists() {
                return fs::rename(&refusal.path, &self.target).with_context(failure(&self.target));
            }
            make_way()?;
        }
    }
}

fn failure(target: &Path) -> impl Fn() -> String {
    move || format!("cannot write {}", target.display())
}

pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    let mut draft = Draft::of(path)?;
    draft.fill(|file| Ok(file.write_all(bytes)?))?;
    draft.replace()
}

/// With its permissions, so that a program stays one.
pub fn copy_atomically(from: &Path, to: &Path) -> Result<()> {
    let draft = Draft { predecessor: None, ..Draft::of(to)? };
    fs::copy(from, &draft.scratch.path).with_context(failure(to))?;
    draft.replace()
}
