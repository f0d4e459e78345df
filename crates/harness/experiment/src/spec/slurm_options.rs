//! The `[slurm]` table of a spec.

use std::time::Duration;

use anyhow::{Result, bail};
use bdvd_guards::spelling;
use toml::Value;

use super::fields::{Fields, at_least_one, text, whole};

/// With one of these, tasks would not be where bdvd looks for them.
const OWN_OPTIONS: [&str; 5] = ["--array", "--job-name", "--wrap", "--clusters", "--test-only"];
const OWN_LETTERS: [char; 3] = ['a', 'J', 'M'];
/// The short options of `sbatch` that take no value, and so may stand in front of another.
const SWITCH_LETTERS: [char; 9] = ['H', 'h', 'O', 'Q', 's', 'u', 'V', 'v', 'W'];

#[derive(Default)]
pub struct SlurmOptions {
    /// Runs for each array task.
    pub batch: Option<usize>,
    /// The most tasks that run at one time.
    pub at_once: Option<usize>,
    /// In seconds. Use `patience()`.
    cancel_after: Option<u64>,
    pub sbatch: Vec<String>,
}

/// Whether `sbatch` may take `option` for the long option `name`. It accepts any abbreviation.
fn abbreviates(option: &str, name: &str) -> bool {
    let typed = option.split(['=', ' ']).next().unwrap_or_default();
    typed.len() > 2 && name.starts_with(typed)
}

/// `sbatch --wait` would not return until the jobs end, and bdvd does its own waiting.
fn without_wait(option: &str) -> Option<String> {
    let Some(letters) = option.strip_prefix('-') else { return Some(option.into()) };
    let rest = letters.trim_start_matches(SWITCH_LETTERS);
    let switches = letters[..letters.len() - rest.len()].replace('W', "");
    Some(format!("-{switches}{rest}")).filter(|option| !["-", "--wait"].contains(&&**option))
}

impl SlurmOptions {
    /// Every key but `batch`, `at_once`, `cancel_after` and `options` becomes a long option of `sbatch`.
    pub fn parse(fields: &Fields) -> Result<Self> {
        let mut options = Self::default();
        for key in fields.keys() {
            let count = || anyhow::Ok(fields.one(key, &at_least_one)?.map(|count| count as usize));
            match spelling::plain(key).as_str() {
                "batch" => options.batch = count()?,
                "at-once" => options.at_once = count()?,
                "cancel-after" => options.cancel_after = fields.one(key, &whole)?,
                "options" => options.sbatch.extend(fields.list(key, &text)?.unwrap_or_default()),
                name => {
                    let option = |value: &Value| match value {
                        Value::Boolean(is_on) => Ok(is_on.then(|| format!("--{name}"))),
                        _ => Ok(Some(format!("--{name}={}", text(value)?))),
                    };
                    options.sbatch.extend(fields.one(key, &option)?.flatten());
                }
            }
        }
        options.sbatch = options.sbatch.iter().filter_map(|option| without_wait(option)).collect();
        let is_own = |option: &&String| {
            let letters =
                option.strip_prefix('-').unwrap_or_default().trim_start_matches(SWITCH_LETTERS);
            letters.starts_with(OWN_LETTERS)
                || OWN_OPTIONS.iter().any(|own| abbreviates(option, own))
        };
        if let Some(option) = options.sbatch.iter().find(is_own) {
            bail!(
                "{}: {option} would hide the jobs from bdvd, which tracks them by name and index",
                fields.place()
            );
        }
        Ok(options)
    }

    /// How long Slurm may object to a task before that is cancelled.
    pub fn patience(&self) -> Duration {
        Duration::from_secs(self.cancel_after.unwrap_or(300))
    }

    pub fn sets_memory(&self) -> bool {
        let names = ["--mem", "--mem-per-cpu", "--mem-per-gpu"];
        self.sbatch.iter().any(|option| names.iter().any(|name| abbreviates(option, name)))
    }
}
