//! A record: a folder with `manifest.json`, `runs.csv` and `rules.csv`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{Build, Machine, RuleRow, Run, RunWithRules, Spec};

pub const FORMAT_VERSION: u64 = 1;
pub const MANIFEST: &str = "manifest.json";
pub const RUNS: &str = "runs.csv";
pub const RULES: &str = "rules.csv";

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Manifest {
    pub format_version: u64,
    pub name: String,
    pub spec: String,
    /// The spec's folder, relative to the record, if files or commands need it.
    pub spec_folder: Option<PathBuf>,
    pub planned_runs: usize,
    #[serde(flatten)]
    pub build: Build,
    pub machine: Machine,
}

pub struct Record {
    pub folder: PathBuf,
    pub manifest: Manifest,
    pub runs: Vec<RunWithRules>,
}

impl Manifest {
    pub fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(MANIFEST);
        let not_a_record = |reason| format!("{} is not a record: {reason}", folder.display());
        let text = fs::read_to_string(&path)
            .ok()
            .with_context(|| not_a_record("it has no manifest.json"))?;
        let value: serde_json::Value = serde_json::from_str(text.trim_start_matches('\u{feff}'))
            .with_context(|| not_a_record("its manifest.json is not JSON"))?;
        let version = value["format_version"]
            .as_u64()
            .with_context(|| not_a_record("its manifest.json has no format_version"))?;
        ensure!(
            version <= FORMAT_VERSION,
            "{} has format version {version}, which is newer than this bdvd's {FORMAT_VERSION}; upgrade bdvd to open it",
            folder.display()
        );
        serde_json::from_value(value).with_context(|| path.display().to_string())
    }
}

impl Record {
    pub fn exists(folder: &Path) -> bool {
        folder.join(MANIFEST).exists()
    }

    /// Works on a record that is still being written. A run counts once its row in `runs.csv`,
    /// which is written after its rules, is whole.
    pub fn read(folder: &Path) -> Result<Self> {
        let manifest = Manifest::read(folder)?;
        let runs: Vec<Run> = read_csv(&folder.join(RUNS))?;
        let mut rules = FxHashMap::<String, Vec<RuleRow>>::default();
        for row in read_csv::<RuleRow>(&folder.join(RULES))? {
            rules.entry(row.id.clone()).or_default().push(row);
        }
        ensure!(
            runs.is_empty() || folder.join(RULES).exists(),
            "{} has lost its {RULES}",
            folder.display()
        );
        let runs = runs
            .into_iter()
            .map(|run| RunWithRules { rules: rules.remove(&run.id).unwrap_or_default(), run });
        Ok(Self { folder: folder.to_owned(), manifest, runs: runs.collect() })
    }

    /// Planned runs that have no row yet.
    pub fn missing(&self) -> usize {
        self.manifest
            .planned_runs
            .saturating_sub(self.runs.iter().filter(|run| run.in_spec).count())
    }

    pub fn spec(&self) -> Result<Spec> {
        let folder = self
            .folder
            .canonicalize()?
            .join(self.manifest.spec_folder.as_deref().unwrap_or(Path::new("")));
        Spec::parse(&self.manifest.spec, &self.manifest.name, folder).context("the record's spec")
    }

    /// Reads a further table of the record, which is empty if it is not there.
    pub fn table<T: DeserializeOwned>(&self, name: &str) -> Result<Vec<T>> {
        read_csv(&self.folder.join(name))
    }
}

/// A last line without its end was cut off while being written, and is left out.
fn read_csv<T: DeserializeOwned>(path: &Path) -> Result<Vec<T>> {
    let bytes = match fs::read(path) {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => Vec::new(),
        bytes => bytes.with_context(|| format!("cannot read {}", path.display()))?,
    };
    let whole = &bytes[..memchr::memrchr2(b'\n', b'\r', &bytes).map_or(0, |end| end + 1)];
    let rows: Result<_, _> = csv::Reader::from_reader(whole).deserialize().collect();
    rows.with_context(|| format!("{} is damaged", path.display()))
}

/// The header is written even with no rows, so that pandas and R can read the file.
pub fn csv_bytes<T: Serialize>(
    rows: impl IntoIterator<Item = T>,
    header_of: Option<&T>,
) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if let Some(sample) = header_of {
        csv::Writer::from_writer(&mut bytes).serialize(sample)?;
        bytes.truncate(memchr::memchr(b'\n', &bytes).map_or(0, |end| end + 1));
    }
    let mut writer =
        csv::WriterBuilder::new().has_headers(false).buffer_capacity(1024).from_writer(bytes);
    rows.into_iter().try_for_each(|row| writer.serialize(row))?;
    Ok(writer.into_inner()?)
}

pub fn write_csv<T: Serialize>(path: &Path, rows: &[T]) -> Result<()> {
    write_atomically(path, &csv_bytes(rows, rows.first().as_ref())?)
}

/// Leaves either the old file or the new one, whatever happens.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    let draft = path.with_added_extension("draft");
    let write = || {
        let mut file = fs::File::create(&draft)?;
        std::io::Write::write_all(&mut file, bytes)?;
        file.sync_data()?;
        fs::rename(&draft, path)
    };
    write()
        .inspect_err(|_| _ = fs::remove_file(&draft))
        .with_context(|| format!("cannot write {}", path.display()))
}
