//! A spec: which graphs, solvers and budgets an experiment crosses. See `docs/experiments.md`.

mod command;
mod fields;
mod recipes;
mod slurm_options;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::typed;
use anyhow::{Context, Result, bail, ensure};
use bdvd_estimate::DEFAULT_PATHS;
use bdvd_formats::{Columns, Format, Hints, Source, UNDECODED};
use bdvd_generators::Recipe;
use bdvd_guards::{limits, spelling};
use bdvd_record::{Budget, Build, Clock, Job, Manifest, Method, Opening, SpecFile, Store};
use clap::ValueEnum;
use toml::Value;

pub use self::command::Command;
use self::fields::{Fields, at_least_one, flag, positive, real, text, whole};
use self::recipes::{RECIPE_KEYS, recipes};
use self::slurm_options::SlurmOptions;
use crate::host;

const GRID_KEYS: [&str; 8] =
    ["solvers", "d", "budget", "max_leaves", "complement", "method", "paths", "effective"];
const TOP_KEYS: [&str; 9] =
    ["name", "timeout", "clock", "memory", "repeats", "certify", "instances", "commands", "slurm"];
const FILE_KEYS: [&str; 4] = ["format", "columns", "encoding", "min_weight"];
const BLOCK_KEYS: [&str; 4] = ["family", "files", "relabel", "label"];

pub struct Spec {
    pub name: String,
    pub text: String,
    /// Patterns and commands are relative to this.
    pub folder: PathBuf,
    pub timeout: f64,
    pub clock: Clock,
    /// In MiB.
    pub memory: Option<f64>,
    pub repeats: u32,
    /// Whether VeriPB checks each answer of `practical`.
    pub certify: bool,
    pub blocks: Vec<Block>,
    pub commands: BTreeMap<String, Command>,
    pub slurm: SlurmOptions,
}

/// The axes that the top of a spec sets, and that any `[[instances]]` may set again.
#[derive(Clone)]
pub struct Grid {
    pub solvers: Vec<String>,
    pub d: Vec<u32>,
    /// `None` stands for "sweep".
    pub budgets: Vec<Option<Budget>>,
    pub max_leaves: f64,
    pub complement: bool,
    pub method: Method,
    pub paths: u32,
    /// Whether counted trees get effective factors, for each solver that can be walked.
    pub effective: bool,
}

pub struct Block {
    pub place: String,
    pub label: Option<String>,
    pub grid: Grid,
    pub graphs: Graphs,
    /// How many seeded vertex orders replace each graph's own.
    pub relabel: u32,
}

pub enum Graphs {
    /// Each lacks only d.
    Generated(Vec<Recipe>),
    Files {
        patterns: Vec<String>,
        hints: Hints,
    },
}

impl Spec {
    /// The one that the record in `folder` was made from.
    pub fn of_record(folder: &Path, manifest: &Manifest) -> Result<Self> {
        let Manifest { spec, name, spec_folder, .. } = manifest;
        let folder = folder.canonicalize()?.join(spec_folder.as_deref().unwrap_or(Path::new("")));
        Self::parse(spec, name, folder).context("the record's spec")
    }

    /// The record in `folder`, for running `jobs` of this spec on this machine.
    pub fn open_store(
        &self,
        folder: &Path,
        jobs: &[Job],
        build: Build,
        opening: Opening,
    ) -> Result<Store> {
        let spec = SpecFile {
            name: &self.name,
            text: &self.text,
            folder: &self.folder,
            clock: self.clock,
        };
        Store::open(folder, spec, jobs, build, host::machine(), opening)
    }

    pub fn read(path: &Path) -> Result<Self> {
        let source = Source::open(path)?;
        let folder = std::path::absolute(path)?.parent().map(Path::to_owned).unwrap_or_default();
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let content = source.read_to_string()?;
        // Stray bytes do no harm in a comment, and a table has none of those.
        let is_garbled = |table: toml::Table| format!("{table:?}").contains(UNDECODED);
        ensure!(
            source.broken_encoding().is_none() || !content.parse().is_ok_and(is_garbled),
            "{} is not in UTF-8, as TOML must be; save it again in that encoding",
            source.name()
        );
        Self::parse(&content, &name, folder).with_context(|| source.name().to_owned())
    }

    pub fn parse(content: &str, default_name: &str, folder: PathBuf) -> Result<Self> {
        let top = Fields::parse(content, &[&TOP_KEYS[..], &GRID_KEYS].concat())?;
        let (solvers, budgets) = (vec![bdvd_solvers::PAPER.into()], vec![Some(Budget::Minimize)]);
        let grid = Grid {
            solvers,
            d: Vec::new(),
            budgets,
            max_leaves: 1e6,
            complement: false,
            method: Method::Count,
            paths: DEFAULT_PATHS,
            effective: false,
        }
        .overridden(&top)?;
        let tables = top.tables(
            "instances",
            &[&BLOCK_KEYS[..], &FILE_KEYS, &RECIPE_KEYS, &GRID_KEYS].concat(),
        )?;
        ensure!(!tables.is_empty(), "the spec has no [[instances]]");
        let mut commands = BTreeMap::new();
        for table in top.tables("commands", &[])? {
            for name in table.keys() {
                commands.insert(name.to_owned(), Command::parse(&table, name)?);
            }
        }
        Ok(Self {
            name: top.one("name", &text)?.unwrap_or(default_name.into()),
            text: content.to_owned(),
            folder,
            timeout: top.one("timeout", &positive)?.unwrap_or(60.0).min(1e9),
            clock: top.one("clock", &clock)?.unwrap_or_default(),
            memory: top.one("memory", &mebibytes)?,
            repeats: top.one("repeats", &at_least_one)?.unwrap_or(1),
            certify: top.one("certify", &flag)?.unwrap_or(false),
            blocks: tables.iter().map(|table| block(table, &grid)).collect::<Result<_>>()?,
            commands,
            slurm: top
                .tables("slurm", &[])?
                .first()
                .map(SlurmOptions::parse)
                .transpose()?
                .unwrap_or_default(),
        })
    }
}

impl Grid {
    fn overridden(&self, fields: &Fields) -> Result<Self> {
        let budgets = |value: &Value| match spelling::plain(&text(value)?).as_str() {
            "sweep" => Ok(vec![None]),
            range if range.contains("..") => {
                let range = typed::range(&text(value)?)?;
                limits::ensure_room_for_runs((range.end() - range.start()) as u64)?;
                Ok(range.map(|k| Some(Budget::Fixed(k))).collect())
            }
            _ => Ok(vec![Some(text(value)?.parse()?)]),
        };
        let method = |value: &Value| {
            let place = spelling::position("method", &text(value)?, ["count", "estimate"])?;
            Ok([Method::Count, Method::Estimate][place])
        };
        let budgets = fields.list("budget", &budgets)?.map(|lists| lists.concat());
        Ok(Self {
            solvers: fields.list("solvers", &text)?.unwrap_or(self.solvers.clone()),
            d: fields.list("d", &whole)?.unwrap_or(self.d.clone()),
            budgets: budgets.unwrap_or(self.budgets.clone()),
            method: fields.one("method", &method)?.unwrap_or(self.method),
            paths: fields.one("paths", &at_least_one)?.unwrap_or(self.paths),
            max_leaves: fields.one("max_leaves", &positive)?.unwrap_or(self.max_leaves),
            effective: fields.one("effective", &flag)?.unwrap_or(self.effective),
            complement: fields.one("complement", &flag)?.unwrap_or(self.complement),
        })
    }
}

fn block(fields: &Fields, grid: &Grid) -> Result<Block> {
    let (place, grid) = (fields.place(), grid.overridden(fields)?);
    ensure!(!grid.d.is_empty(), "{place}: d is missing; give it here or at the top, as in d = [2]");
    let family = |value: &Value| typed::family(&text(value)?);
    let format = |value: &Value| {
        Format::from_str(&text(value)?, true).map_err(|_| anyhow::anyhow!("unknown format {value}"))
    };
    let graphs = match (fields.list("family", &family)?, fields.list("files", &text)?) {
        (Some(families), None) => {
            if let Some(key) = fields.keys().find(|key| FILE_KEYS.contains(key)) {
                bail!("{place}: {key} applies to files, not to a family");
            }
            Graphs::Generated(recipes(fields, families)?)
        }
        (None, Some(patterns)) => {
            if let Some(key) = fields.keys().find(|key| RECIPE_KEYS.contains(key)) {
                bail!("{place}: {key} applies to a family, not to files");
            }
            let hints = Hints {
                format: fields.one("format", &format)?,
                columns: fields.one("columns", &columns)?,
                encoding: fields.one("encoding", &|value| text(value)?.parse())?,
                min_weight: fields.one("min_weight", &real)?,
            };
            Graphs::Files { patterns, hints }
        }
        _ => bail!("{place}: give either family or files"),
    };
    Ok(Block {
        place,
        label: fields.one("label", &text)?,
        grid,
        graphs,
        relabel: fields.one("relabel", &whole)?.unwrap_or(0),
    })
}

fn clock(value: &Value) -> Result<Clock> {
    Ok(Clock::ALL[spelling::position("clock", &text(value)?, Clock::ALL.map(Clock::name))?])
}

/// As on the command line, or as a list.
fn columns(value: &Value) -> Result<Columns> {
    match value.as_array().map(Vec::as_slice) {
        Some(names @ ([_, _] | [_, _, _])) => {
            names.iter().map(text).collect::<Result<_>>().map(Columns)
        }
        _ => text(value)?.parse(),
    }
}

/// A number of MiB, or text such as "512M" or "4 GB".
fn mebibytes(value: &Value) -> Result<f64> {
    let written = text(value)?.to_lowercase();
    let unit = written.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.' || c == ' ');
    let scale = match unit.trim_end_matches(['i', 'b']) {
        "m" => 1.0,
        "g" => 1024.0,
        _ if unit.is_empty() => 1.0,
        _ => bail!("expected a size such as 512 (MiB) or \"4G\", found {value}"),
    };
    Ok(scale * positive(&Value::String(written[..written.len() - unit.len()].into()))?)
}
