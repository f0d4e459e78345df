//! Results go to standard output. Notes go to standard error, and progress only to a terminal.

use std::fmt::Display;
use std::io::{BufWriter, ErrorKind, Write};
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde::Serialize;

pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error
        .downcast_ref::<std::io::Error>()
        .is_some_and(|error| error.kind() == ErrorKind::BrokenPipe)
}

/// A reader that has gone away is no error, and leaves the exit status as it would have been.
pub fn print(text: impl Display) -> Result<()> {
    let written = write_to(None, |out| Ok(out.write_all(text.to_string().as_bytes())?));
    written.or_else(|error| if is_closed_pipe(&error) { Ok(()) } else { Err(error) })
}

pub fn print_json(value: &impl Serialize) -> Result<()> {
    print(serde_json::to_string(value)? + "\n")
}

pub fn note(text: impl Display) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

/// Writes to standard output, or to a file that is replaced only if all goes well.
pub fn write_to(
    path: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let buffered = |target: &mut dyn Write| {
        let mut out = BufWriter::new(target);
        write(&mut out)?;
        anyhow::Ok(out.flush()?)
    };
    let Some(path) = path.filter(|path| *path != Path::new("-")) else {
        return buffered(&mut std::io::stdout().lock());
    };
    bdvd_graph::inputs::ensure_spared(path)?;
    let create = |path: &Path| {
        std::fs::File::create(path).with_context(|| format!("cannot write {}", path.display()))
    };
    if path.symlink_metadata().is_ok_and(|existing| !existing.is_file()) {
        return buffered(&mut create(path)?);
    }
    bdvd_record::replace_file(path, buffered)
}

fn styled(bar: ProgressBar, template: &str) -> ProgressBar {
    let bar = bar.with_style(
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()),
    );
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(200));
    }
    bar.with_finish(ProgressFinish::AndClear)
}

pub fn progress_bar(total: usize, done: usize) -> ProgressBar {
    styled(
        ProgressBar::new(total as u64).with_position(done as u64),
        "{elapsed:>4} {bar:30} {pos}/{len} runs {wide_msg}",
    )
}

pub fn spinner(message: &'static str) -> ProgressBar {
    styled(ProgressBar::new_spinner().with_message(message), "{elapsed:>4} {wide_msg}")
}
