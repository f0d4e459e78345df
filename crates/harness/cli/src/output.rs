//! Results go to standard output. Notes go to standard error, and moving progress only to a terminal.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{ErrorKind, IsTerminal, Write};
use std::time::Duration;

use anyhow::Result;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde::Serialize;

pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error
        .downcast_ref::<std::io::Error>()
        .is_some_and(|error| error.kind() == ErrorKind::BrokenPipe)
}

/// A reader that has gone away is no error, and leaves the exit status as it would have been.
pub fn print(text: impl Display) -> Result<()> {
    let mut out = std::io::stdout().lock();
    let written = out.write_all(text.to_string().as_bytes()).and_then(|()| out.flush());
    let written = written.map_err(anyhow::Error::from);
    written.or_else(|error| if is_closed_pipe(&error) { Ok(()) } else { Err(error) })
}

pub fn print_json(value: &impl Serialize) -> Result<()> {
    print(with_escapes(serde_json::to_string(value)?) + "\n")
}

/// A file is read with these two characters as a blank and as nothing, so a label needs them spelt out.
pub fn with_escapes(json: String) -> String {
    json.replace('\u{a0}', "\\u00a0").replace('\u{feff}', "\\ufeff")
}

pub fn note(text: impl Display) {
    let _ = writeln!(std::io::stderr(), "{text}");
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

pub fn spinner(message: impl Into<Cow<'static, str>>) -> ProgressBar {
    styled(ProgressBar::new_spinner().with_message(message), "{elapsed:>4} {wide_msg}")
}

/// A line on a long command's progress, for those who have redirected its output.
pub fn log(stage: &str) {
    if !(std::io::stdout().is_terminal() && std::io::stderr().is_terminal()) {
        note(stage);
    }
}

/// Starts a stage of a long command: on the `spinner`, or as a line if the output is redirected.
pub fn announce(spinner: &ProgressBar, stage: impl Into<String>) {
    let stage = stage.into();
    log(&stage);
    spinner.set_message(stage);
}
