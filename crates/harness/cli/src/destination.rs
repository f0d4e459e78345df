//! Writes the files that a command is told to write. Whatever is in the way is moved aside.

use std::fs::{self, Metadata};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use anyhow::{Context, Result, ensure};
use bdvd_formats::write_packed;
use bdvd_record::{Draft, move_aside};

use super::output;

#[derive(clap::Args, Default)]
pub struct Destination {
    /// Replace a file that is in the way, and keep no copy of it
    #[arg(long)]
    force: bool,
    /// The files that this command has made, and so may replace.
    #[arg(skip)]
    made: Mutex<Vec<Stamp>>,
}

impl Destination {
    /// Writes to standard output, or to a file that is compressed as its name asks.
    pub fn write(
        &self,
        path: Option<&Path>,
        write: &dyn Fn(&mut dyn Write) -> Result<()>,
    ) -> Result<()> {
        let path = path.unwrap_or(Path::new("-"));
        self.deliver(path, &|target| {
            write_packed(path, target, &|target| {
                let mut out = BufWriter::new(target);
                write(&mut out)?;
                Ok(out.flush()?)
            })
        })
    }

    /// For what is packed already, or never is.
    pub fn write_as_is(&self, path: &Path, bytes: &[u8]) -> Result<()> {
        self.deliver(path, &|out| Ok(out.write_all(bytes)?))
    }

    pub fn write_text(&self, path: &Path, text: &str) -> Result<()> {
        self.write(Some(path), &|out| Ok(out.write_all(text.as_bytes())?))
    }

    /// Also makes the page's folder.
    pub fn write_page(&self, path: &Path, html: &str) -> Result<()> {
        let made = path.parent().map_or(Ok(()), fs::create_dir_all);
        made.with_context(|| format!("cannot write {}", path.display()))?;
        self.write_text(path, html)
    }

    /// Frees the name of a file that may be the user's own.
    pub fn make_way(&self, path: &Path) -> Result<()> {
        if self.force {
            return fs::remove_file(path)
                .with_context(|| format!("cannot replace {}", path.display()));
        }
        let moved =
            move_aside(path).with_context(|| format!("cannot move {} aside", path.display()));
        let Some(kept) = moved? else { return Ok(()) };
        // Only now can no other command exchange the file that is looked at.
        if self.made().contains(&Stamp::of(path, &kept.symlink_metadata()?)) {
            return Ok(fs::remove_file(kept)?);
        }
        output::note(format!("note: the file that was in the way is now {}", kept.display()));
        Ok(())
    }

    fn deliver(&self, path: &Path, write: &dyn Fn(&mut dyn Write) -> Result<()>) -> Result<()> {
        if path == Path::new("-") {
            return write(&mut std::io::stdout().lock());
        }
        bdvd_platform::inputs::ensure_spared(path)?;
        let path = behind_link(path);
        if is_no_file(&path) {
            // Standard output may lead to a log, which is not to be emptied.
            let stream = fs::File::options().create(true).append(true).open(&path);
            return write(&mut stream.with_context(|| format!("cannot write {}", path.display()))?);
        }
        let mut draft = Draft::of(&path)?;
        draft.fill(|file| write(file))?;
        self.finish(draft, &path)
    }

    /// For a file that is of use only if `is_whole` says so of what `write` gives. Otherwise none is left.
    pub fn write_if<T>(
        &self,
        path: &Path,
        write: impl FnOnce(&mut fs::File) -> Result<T>,
        is_whole: impl FnOnce(&T) -> bool,
    ) -> Result<T> {
        bdvd_platform::inputs::ensure_spared(path)?;
        let path = behind_link(path);
        ensure!(
            path != Path::new("-") && !is_no_file(&path),
            "{} is not an ordinary file, so what is written there could not be taken back",
            path.display()
        );
        let mut draft = Draft::of(&path)?;
        let written = draft.fill(write)?;
        if is_whole(&written) {
            self.finish(draft, &path)?;
        }
        Ok(written)
    }

    fn finish(&self, draft: Draft, path: &Path) -> Result<()> {
        if draft.changes_nothing() {
            return Ok(());
        } else if self.force {
            return draft.replace();
        }
        let stamp = Stamp::of(path, &draft.metadata()?);
        draft.finish(|| self.make_way(path))?;
        self.made().push(stamp);
        Ok(())
    }

    fn made(&self) -> MutexGuard<'_, Vec<Stamp>> {
        self.made.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Tells a file that this command has written from one that has since taken its name.
#[derive(PartialEq)]
struct Stamp {
    path: PathBuf,
    length: u64,
    modified: Option<SystemTime>,
}

impl Stamp {
    fn of(path: &Path, file: &Metadata) -> Self {
        Self { path: path.into(), length: file.len(), modified: file.modified().ok() }
    }
}

/// Whether something else has that name, such as a pipe or a device.
fn is_no_file(path: &Path) -> bool {
    path.symlink_metadata().is_ok_and(|existing| !existing.is_file())
}

/// A link to a file stays a link. `/dev/stdout` may lead to a file too, but means the stream.
fn behind_link(path: &Path) -> PathBuf {
    let is_stream =
        path.starts_with("/dev") && !path.starts_with("/dev/shm") || path.starts_with("/proc");
    path.canonicalize().ok().filter(|_| path.is_symlink() && !is_stream).unwrap_or(path.into())
}
