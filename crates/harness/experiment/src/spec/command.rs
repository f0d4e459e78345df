//! One entry of a spec's `[commands]`.

use anyhow::{Context, Result, ensure};
use bdvd_guards::spelling;
use toml::Value;

use super::fields::{Fields, text};

const KEYS: [&str; 3] = ["run", "files", "ignore"];
const PLACEHOLDERS: [&str; 6] = ["original", "file", "d", "k", "timeout", "seed"];

#[derive(Default)]
pub struct Command {
    /// The program and its arguments, with their placeholders.
    pub words: Vec<String>,
    /// Patterns for further files that its results depend on.
    pub files: Vec<String>,
    /// Files that its line names and that its results do not depend on, such as a log.
    pub ignore: Vec<String>,
}

impl Command {
    /// The entry `name` is a list of words, or a table that has that list as `run`.
    pub fn parse(commands: &Fields, name: &str) -> Result<Self> {
        if commands.one(name, &|value| Ok(value.is_table()))? != Some(true) {
            let words = commands.one(name, &words)?.unwrap_or_default();
            return Ok(Self { words, ..Self::default() });
        }
        let table = &commands.tables(name, &KEYS)?[0];
        let lacks_run = || format!("{}: the command {name} has no run = [...]", table.place());
        Ok(Self {
            words: table.one("run", &words)?.with_context(lacks_run)?,
            files: table.list("files", &text)?.unwrap_or_default(),
            ignore: table.list("ignore", &text)?.unwrap_or_default(),
        })
    }
}

fn words(value: &Value) -> Result<Vec<String>> {
    let words = value.as_array().filter(|words| !words.is_empty());
    let words = words
        .context("expected a list such as [\"solver\", \"{file}\"]; no shell splits a command")?;
    let words: Vec<_> = words.iter().map(text).collect::<Result<_>>()?;
    let has = |name: &str| words.iter().any(|word| word.contains(name));
    ensure!(
        !(has("{file}") && has("{original}")),
        "a command takes {{file}} or {{original}}, not both"
    );
    // Braces inside a longer argument may be a script's own.
    for name in words.iter().filter_map(|word| word.strip_prefix('{')?.strip_suffix('}')) {
        if !name.is_empty() && name.chars().all(char::is_alphabetic) {
            let known = PLACEHOLDERS[spelling::position("placeholder", name, PLACEHOLDERS)?];
            ensure!(known == name, "write {{{name}}} as {{{known}}}");
        }
    }
    Ok(words)
}
