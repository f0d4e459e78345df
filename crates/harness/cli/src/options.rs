//! Arguments that several commands share.

use std::cell::Cell;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use bdvd_experiment::{Spec, host, plan};
use bdvd_formats::{Columns, Encoding, Format, Hints, Reading};
use bdvd_guards::spelling::quantity;
use bdvd_record::{Job, Record};
use bdvd_regression::history::{Builder, Profile, Repository, Source, SuiteRunner, Tolerances};
use bdvd_solvers::Registry;
use clap::Args;

use super::{Embedded, output};

pub fn amount(text: &str) -> Result<f64, String> {
    let number = text
        .trim_end_matches('%')
        .parse()
        .ok()
        .filter(|number: &f64| *number >= 0.0 && number.is_finite());
    number.ok_or_else(|| "expected a number that is at least 0".into())
}

fn finite(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|number: &f64| number.is_finite()).ok_or("expected a number")
}

// What the user may say about a graph's file. A doc comment would become each command's help.
#[derive(Args)]
pub struct Reader {
    /// The file's format, if it should not be recognised by content. `convert --help` lists them
    #[arg(long, ignore_case = true, hide_possible_values = true)]
    format: Option<Format>,
    /// The two ends of an edge in a table, and perhaps its weight, by header or by number from 1
    #[arg(long, value_name = "A,B[,W]")]
    columns: Option<Columns>,
    /// The file's encoding, such as windows-1250 [default: UTF-8]
    #[arg(long, value_name = "LABEL")]
    pub encoding: Option<Encoding>,
    /// In a table, a row with a lower weight than this is no edge. Its ends stay as vertices
    #[arg(long, value_name = "W", allow_negative_numbers = true, value_parser = finite)]
    min_weight: Option<f64>,
}

impl Reader {
    fn hints(&self) -> Hints {
        let Self { format, encoding, min_weight, .. } = *self;
        Hints { format, columns: self.columns.clone(), encoding, min_weight }
    }

    /// The file's only graph, or the one at `position`.
    pub fn read(&self, path: &Path, position: Option<usize>) -> Result<Reading> {
        let source = bdvd_formats::Source::open(path)?;
        let reading = bdvd_formats::read(&source, &self.hints(), position)?;
        print_notes(&source, &reading);
        Ok(reading)
    }

    pub fn read_each(
        &self,
        path: &Path,
        each: &mut dyn FnMut(Reading) -> Result<()>,
    ) -> Result<()> {
        let source = bdvd_formats::Source::open(path)?;
        bdvd_formats::read_each(&source, &self.hints(), &mut |reading| {
            print_notes(&source, &reading);
            each(reading)
        })
    }
}

fn print_notes(source: &bdvd_formats::Source, reading: &Reading) {
    if !reading.notes.is_empty() {
        output::note(format!("note: {}: {}", source.name(), reading.notes.join("; ")));
    }
}

#[derive(Args)]
pub struct GraphFile {
    /// The graph, or - for standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub reader: Reader,
    /// Which graph to take from a file that holds many, from 1
    #[arg(long = "graph", value_name = "N")]
    position: Option<usize>,
}

impl GraphFile {
    pub fn read(&self) -> Result<Reading> {
        self.reader.read(&self.file, self.position)
    }

    /// Those with which another command reads the same graph.
    pub fn arguments(&self) -> Vec<String> {
        let mut words = vec![self.file.display().to_string()];
        words.extend(self.reader.hints().arguments());
        words.extend(self.position.into_iter().flat_map(|own| ["--graph".into(), own.to_string()]));
        words
    }
}

#[derive(Args)]
pub struct Jobs {
    /// How many runs go at once [default: all cores]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

impl Jobs {
    pub fn count(&self) -> usize {
        self.jobs.map_or_else(|| host::machine().cores, usize::from)
    }
}

pub fn plan_with_notes(spec: &Spec, registry: &Registry) -> Result<Vec<Job>> {
    const MOST_NOTES: usize = 2;
    let count = Cell::new(0);
    let jobs = plan(spec, registry, &|text| {
        if count.replace(count.get() + 1) < MOST_NOTES {
            output::note(format!("note: {text}"));
        }
    })?;
    if count.get() > MOST_NOTES {
        let others = quantity(count.get() - MOST_NOTES, "more file has", "more files have");
        output::note(format!(
            "note: {others} notes on what was dropped or chosen. A record's report lists them."
        ));
    }
    Ok(jobs)
}

/// A record's folder, or else a revision of the repository around the current folder.
pub fn source(name: &str) -> Result<Source> {
    let folder = Path::new(name);
    if Record::exists(folder) {
        return Ok(Source::Record(Box::new(Record::read(folder)?.into_results())));
    }
    let problem = if folder.is_dir() {
        "is a folder, but not a record, as it has no manifest.json"
    } else {
        "is no record's folder"
    };
    let revision =
        Repository::around_current_folder().and_then(|repository| repository.resolve(name));
    revision.map(Source::Revision).map_err(|error| anyhow!("{name} {problem}, and {error:#}"))
}

/// How revisions are run and judged.
#[derive(Args)]
pub struct Suite {
    /// The spec to run on a revision [default: the regression suite]
    #[arg(long, value_name = "FILE")]
    spec: Option<PathBuf>,
    /// The rise in nodes that is no regression
    #[arg(long, value_name = "PERCENT", default_value = "0", value_parser = amount)]
    tolerance: f64,
    /// Also count instructions with valgrind
    #[arg(long)]
    instructions: bool,
    /// The rise in instructions that is no regression
    #[arg(long, value_name = "PERCENT", default_value = "3", value_parser = amount)]
    instruction_tolerance: f64,
    /// Where builds and results are kept [default: bdvd in the git folder]
    #[arg(long, value_name = "DIR")]
    cache: Option<PathBuf>,
    #[command(flatten)]
    jobs: Jobs,
}

impl Suite {
    /// What the revisions among `sources` are to run. Beside a record, that is by default the record's own spec.
    pub fn spec(&self, sources: &[Source], embedded: &Embedded) -> Result<Spec> {
        match (&self.spec, sources.iter().find_map(Source::record)) {
            (Some(path), _) => Spec::read(path),
            (None, Some(record)) => Spec::of_record(&record.folder, &record.manifest),
            (None, None) => Spec::parse(embedded.specs.regression, "regression", ".".into()),
        }
    }

    pub fn runner<'a>(
        &self,
        repository: &'a Repository,
        spec: &'a Spec,
        registry: &Registry,
        embedded: &Embedded,
        is_timed: bool,
        progress: &'a dyn Fn(String),
    ) -> Result<SuiteRunner<'a>> {
        let (jobs, harness) = (plan_with_notes(spec, registry)?, embedded.build()?);
        let cache = self.cache.clone().unwrap_or(repository.git_folder.join("bdvd"));
        let profile =
            if is_timed || self.instructions { Profile::Release } else { Profile::Counters };
        let builder = Builder { repository, cache: std::path::absolute(cache)?, profile };
        SuiteRunner::open(builder, spec, jobs, self.jobs.count(), harness, progress)
    }

    pub fn tolerances(&self, sources: &[Source]) -> Result<Tolerances> {
        ensure!(
            !self.instructions || sources.iter().all(|source| source.record().is_none()),
            "--instructions needs two revisions, since a record has no binary"
        );
        let instructions = self.instructions.then_some(self.instruction_tolerance);
        Ok(Tolerances { nodes: self.tolerance, instructions, time: None })
    }
}
