use std::path::{Path, PathBuf};

use anyhow::Result;
use bdvd_guards::spelling::quantity;
use bdvd_record::{Build, RUNS, Record, Results, write_atomically};
use bdvd_report::record::Report;
use bdvd_report::{export, saved};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{Destination, Exit, output};

pub const SUMMARY: &str = ".bdvd-summary";

/// Whether `folder` has a report whose runs are gone, as a published summary does.
pub fn is_only_a_summary(folder: &Path) -> bool {
    Record::exists(folder)
        && !folder.join(RUNS).exists()
        && [saved::PAGE, "figures", "tables"].iter().any(|name| folder.join(name).exists())
}

/// Rebuild the report of a record. This runs nothing
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  bdvd report results/latest\n  bdvd report results/baseline --export bencher-v1"
)]
pub struct Arguments {
    /// The record's folder
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Print totals and growths for a dashboard instead, and write nothing
    #[arg(long, conflicts_with = "json")]
    export: Option<Export>,
    #[command(flatten)]
    destination: Destination,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

#[derive(Clone, clap::ValueEnum)]
enum Export {
    /// Bencher Metric Format, version 0
    #[value(alias = "bencher-v0")]
    Bencher,
    /// Bencher Metric Format, version 1, on which new projects start
    BencherV1,
    /// github-action-benchmark's customSmallerIsBetter
    GithubBenchmark,
}

impl Arguments {
    pub fn run(self) -> Result<Exit> {
        let results = Record::read(&self.folder)?.into_results();
        let Some(export) = self.export else {
            return publish(&results, self.json, &self.destination);
        };
        anyhow::ensure!(
            results.missing() == 0,
            "the record lacks {}, so its totals would mislead",
            quantity(results.missing(), "run", "runs")
        );
        let exported = match export {
            Export::Bencher => export::bencher_v0(&results),
            Export::BencherV1 => export::bencher_v1(&results),
            Export::GithubBenchmark => export::github_benchmark(&results),
        };
        anyhow::ensure!(
            exported != json!([]) && exported != json!({}),
            "there is nothing to export: the record has no counted run and no reliable growth"
        );
        output::print_json(&exported)?;
        Ok(Exit::Answer)
    }
}

/// What was printed of a report.
#[derive(Serialize, Deserialize)]
struct Summary {
    /// A digest of all that it depends on.
    source: String,
    printed: String,
    has_failed: bool,
}

impl Summary {
    /// Also writes the page.
    fn new(results: &Results, as_json: bool, destination: &Destination) -> Result<Self> {
        let report = Report::new(results)?;
        saved::save(&results.folder, &report.page()?.files()?, &|path| destination.make_way(path))?;
        let printed = if as_json { report.json().to_string() + "\n" } else { report.text() };
        Ok(Self { source: String::new(), printed, has_failed: report.has_failed() })
    }

    fn print(&self, results: &Results) -> Result<Exit> {
        output::print(&self.printed)?;
        output::note(format!("The report is {}", results.folder.join(saved::PAGE).display()));
        Ok(Exit::failed_if(self.has_failed))
    }
}

/// Writes the page, and prints the summary.
pub fn publish(results: &Results, as_json: bool, destination: &Destination) -> Result<Exit> {
    Summary::new(results, as_json, destination)?.print(results)
}

/// Like `publish`, but spares the work if this `build` has made the same report before.
pub fn publish_once(
    results: &Results,
    as_json: bool,
    build: &Build,
    destination: &Destination,
) -> Result<Exit> {
    let (path, runs) = (results.folder.join(SUMMARY), results.digest()?);
    let source = || format!("{} {as_json} {runs} {}", build.id, saved::state(&results.folder));
    let earlier = std::fs::read_to_string(&path).unwrap_or_default();
    let earlier = serde_json::from_str::<Summary>(&earlier).ok();
    if let Some(summary) = earlier.filter(|summary| summary.source == source()) {
        return summary.print(results);
    }
    let summary = Summary::new(results, as_json, destination)?;
    let summary = Summary { source: source(), ..summary };
    write_atomically(&path, &serde_json::to_vec(&summary)?)?;
    summary.print(results)
}
